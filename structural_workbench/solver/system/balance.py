"""The balance of loads and reactions, summed apart from the solution's own equations."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.system.equations import Response, System


@dataclass(frozen=True, eq=False)
class Balance:
    """Resultant forces and moments about `origin`. In second order the loads act on the deformed
    structure. `error` is their misfit as a share of all that acts."""

    origin: Floats
    loads: Floats
    reactions: Floats
    error: float


def reactions_of(system: System, response: Response) -> Floats:
    """At each freedom: from rigid supports, springs and the bed."""
    rigid, _ = system.constraints.forces(response.unbalanced)
    pulled = system.contact.settlement_forces(system.pieces, response.actions.settlements)
    return rigid + pulled - system.ground @ response.displacements


def balance_of(system: System, response: Response, reactions: Floats) -> Balance:
    pieces, actions = system.pieces, response.actions
    positions = pieces.positions
    origin = positions.min(axis=0)

    def nodal(forces: Floats) -> Floats:
        return forces[: 6 * len(positions)].reshape(-1, 6)

    def resultant(at: Floats, forces: Floats) -> Floats:
        lever = (at - origin).T @ forces[:, :3]
        turning = (lever - lever.T)[[1, 2, 0], [2, 0, 1]]
        return forces.sum(axis=0) + np.concatenate([np.zeros(3), turning])

    places, on_members = actions.members.resultants()
    applied = nodal(actions.nodal - system.added @ response.displacements)
    loads: Floats = resultant(positions, applied) + resultant(places, on_members)
    if system.members.axial.any() or system.members.coupling is not None:
        leaning = system.members.locked_forces(response.interior.ends[0])
        loads[3:] -= resultant(positions, nodal(system.members.nodal_forces(leaning)))[3:]
    supported = resultant(positions, nodal(reactions))
    arms = system.arms[:6]
    acting = sum(np.abs(part / arms).sum() for part in (applied, on_members, nodal(reactions)))
    misfit = np.abs((loads + supported) / arms).max()
    return Balance(
        origin, loads, supported, float(misfit / (max(acting, response.force_scale) or 1))
    )
