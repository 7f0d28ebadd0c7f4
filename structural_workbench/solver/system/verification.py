"""The checks that every solution passes before it becomes a result."""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.model import OUT_OF_PLANE
from structural_workbench.solver.places import member_finding, node_finding
from structural_workbench.solver.system.balance import Balance, balance_of, reactions_of
from structural_workbench.solver.system.conditioning import ill_conditioned, stiffest_part
from structural_workbench.solver.system.equations import Response, System
from structural_workbench.solver.system.stability import mechanism

WRONG = 1e-3
_DOUBTFUL = 1e-5
_NEGLIGIBLE = 1e-6


def verified(system: System, response: Response, warnings: list[Finding]) -> tuple[Floats, Balance]:
    """The reactions (nodes × 6) and their balance, or a refusal. Adds to `warnings`."""
    if not np.isfinite(response.displacements).all() or not np.isfinite(response.force_scale):
        raise ModelError(
            f"{response.actions.name}: its numbers overflow. Check the units of the model."
        )
    error = system.error(response)
    if error > WRONG:
        raise ill_conditioned(system)
    _refuse_torque_on_bars(system, response)
    _refuse_loaded_holds(system, response, max(_NEGLIGIBLE, 10 * error))
    reactions = reactions_of(system, response)
    balance = balance_of(system, response, reactions)
    error = max(error, balance.error)
    if error > WRONG:
        raise ill_conditioned(system)
    if error > _DOUBTFUL:
        cause = f"rounding leaves only about {int(-np.log10(error))} reliable digits, since"
        warnings.append(stiffest_part(system, cause))
    nodal = reactions[: 6 * len(system.structure.model.nodes)].reshape(-1, 6)
    warnings += _out_of_plane(system, response, nodal)
    return nodal, balance


def _refuse_torque_on_bars(system: System, response: Response) -> None:
    pieces, terms = system.pieces, response.actions.members.terms
    twists = np.abs(terms.values[:, 3]) > _NEGLIGIBLE * np.abs(terms.values[:, 3:6]).max(axis=1)
    loose = terms.piece[twists & (pieces.is_bar | pieces.spins)[terms.piece]]
    if len(loose):
        cause = (
            f"{response.actions.name} twists it, but it is free to spin about its axis, as a "
            "mechanism. Make it a beam whose torsion is held at one end, or remove that moment."
        )
        raise ModelError(member_finding(pieces.model, pieces.member[loose[0]], cause))


def _refuse_loaded_holds(system: System, response: Response, tolerance: float) -> None:
    holds = system.holds
    first = 3 * holds.triad
    forces = holds.movement(response.displacements) * system.scale[first]
    loaded = np.abs(forces) / system.arms[first] > tolerance * response.force_scale
    if not loaded.any():
        return
    push = np.zeros(system.pieces.size)
    np.add.at(push, holds.freedoms, (forces * loaded)[:, None] * holds.direction)
    basis = system.constraints.basis
    cause = (
        f"{response.actions.name} loads it in {{freedom}}, which nothing resists, so it is a "
        "mechanism. Hold that freedom, join a member to it rigidly, or move the load."
    )
    raise mechanism(system.structure, basis @ system.factorisation.solve(basis.T @ push), cause)


def _out_of_plane(system: System, response: Response, reactions: Floats) -> list[Finding]:
    model = system.structure.model
    if model.plane is None:
        return []
    held = list(OUT_OF_PLANE[model.plane])
    across = np.abs(reactions / system.arms[:6])[:, held].max(axis=1)
    if across.max() <= _NEGLIGIBLE * response.force_scale:
        return []
    cause = (
        f"in {response.actions.name} forces act out of the {model.plane} plane here. The plane "
        "analysis holds them, and they show as reactions. Remove the plane to analyse them."
    )
    return [node_finding(model, int(np.argmax(across)), cause)]
