"""Finds the lowest modes, refining the members until they show them, and proves none is missed."""

from contextlib import suppress

import numpy as np

from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.discretisation import Discretisation
from structural_workbench.solver.dynamics.equations import Equations
from structural_workbench.solver.dynamics.lanczos import WIDEST_RANGE, Lanczos
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.linalg import SingularMatrixError
from structural_workbench.solver.system.actions import actions_of
from structural_workbench.solver.system.conditioning import ill_conditioned, stiffest_part

SAME_EIGENVALUE = 1e-7
_ROUGH, _TIGHT = 0.05, 1e-7
_CLEARANCE = 2e-4  # between the shift and any eigenvalue, so that rounding cannot spoil the count
_MOST_WIDENINGS = 8
_WASTEFUL = 2  # members that were cut for an eigenvalue so much too high are cut anew
_WRONG, _DOUBTFUL = 1e-3, 1e-4


def lowest_modes(run: Run, discretisation: Discretisation) -> tuple[Equations, Floats, Floats]:
    """The equations that were needed, ω² ascending, and shapes with φᵀKφ = 1 at the unknowns."""
    wanted = run.model.settings.modes
    equations, lanczos = _refined(run, discretisation)
    if not len(lanczos.eigenvalues):
        raise ModelError(
            "analysis: nothing that can move has mass, so there are no modes. Give the materials a "
            "density, add point masses, or choose load cases as mass."
        )
    run.progress("Checking that no mode is missed", 0.6)
    _certify(equations, lanczos, wanted)
    values = lanczos.eigenvalues
    count = min(wanted, len(values))
    # A repeated frequency at the end is turned whole, and then cut.
    values = values[values <= values[count - 1] * (1 + SAME_EIGENVALUE)]
    shapes = _aligned(values, lanczos.vectors(len(values)), equations.shaking)[:count]
    if count < wanted:
        cause = f"its masses have {count} mode{'s' * (count > 1)} only, of the {wanted} asked for."
        run.warnings.append(Finding(f"analysis: {cause} Ask for fewer, or spread the mass."))
    _verify(run, equations, shapes)
    return equations, values[:count], shapes


def _refined(run: Run, discretisation: Discretisation) -> tuple[Equations, Lanczos]:
    wanted, refinement = run.model.settings.modes, discretisation.refinement
    fineness, most, rounds = refinement.coarsest, -1, 0
    bound = aimed_at = np.inf  # the last wanted eigenvalue is no higher than `bound`
    while True:
        run.progress("Finding the modes", 0.6 - 0.4 / (rounds := rounds + 1))
        equations = discretisation.equations(fineness)
        lanczos = Lanczos(equations.deflect, equations.mass, wanted)
        lanczos.converge(_ROUGH)
        if (found := len(lanczos.eigenvalues)) < wanted:
            if found <= most or (finer := refinement.doubled(fineness)) == fineness:
                break
            fineness, most = finer, found
            continue
        bound = min(bound, lanczos.eigenvalues[wanted - 1])
        finer = refinement.towards(fineness, bound)
        if finer == fineness or (
            aimed_at < _WASTEFUL * bound and refinement.suffices(fineness, bound)
        ):
            break
        fineness, aimed_at = finer, bound
    lanczos.converge(_TIGHT)
    return equations, lanczos


def _certify(equations: Equations, lanczos: Lanczos, wanted: int) -> None:
    """By Sylvester's law, K − σM has as many negative pivots as there are eigenvalues below σ."""
    for attempt in range(1, _MOST_WIDENINGS + 1):
        values = lanczos.eigenvalues[:wanted]
        shift = values[-1] if len(values) == wanted else 1e3 * values[-1]
        shift = min(shift, 0.5 * WIDEST_RANGE * values[0])
        while (np.abs(values / shift - 1) < _CLEARANCE / 2).any():
            shift *= 1 - _CLEARANCE
        missed = _count_below(equations, shift) - int((values < shift).sum())
        if not missed:
            return
        if missed < 0:
            break
        lanczos.widen(min(missed, wanted))
        lanczos.converge(_TIGHT, least_steps=6 * attempt)
    raise ill_conditioned(equations.system)


def _count_below(equations: Equations, shift: float) -> int:
    for nudge in (0, 1e-6, 2e-6):  # a pivot can vanish by chance
        with suppress(SingularMatrixError):
            return equations.factorise(1.0, -shift * (1 - nudge)).negative_pivots
    raise ill_conditioned(equations.system)


def _aligned(values: Floats, shapes: Floats, shaking: Floats) -> Floats:
    """Any mix of the modes of a repeated frequency is a mode. Choose those along X, Y and Z."""
    starts = np.flatnonzero(np.diff(values, prepend=0) > SAME_EIGENVALUE * values)
    for same in np.split(shapes, starts[1:]):
        if len(same) > 1:
            taken = same @ shaking.T
            sizes = np.linalg.norm(taken, axis=0)
            along = np.column_stack([taken[:, sizes > 1e-5 * sizes.max()], np.zeros(len(same))])
            same[:] = np.linalg.qr(along, mode="complete")[0].T @ same
    return shapes


def _verify(run: Run, equations: Equations, shapes: Floats) -> None:
    """The softest mode's energy, from the members' deformations, shows what rounding has cost."""
    system = equations.system
    moved = equations.expanded(shapes)
    nodal, own = moved[:, : system.pieces.size], moved[0, system.pieces.size :]
    unloaded = actions_of(run.structure, system.pieces, "", np.zeros(len(run.model.loads.cases)))
    held = np.einsum("ij,ji->i", nodal, system.holding @ nodal.T)
    energy = nodal[0] @ system.response_at(unloaded, nodal[0]).unbalanced + held[0] + own @ own
    if not abs(energy - 1) < _WRONG:
        raise ill_conditioned(system)
    if abs(energy - 1) > _DOUBTFUL:
        cause = "rounding leaves only about 4 reliable digits in the frequencies, since"
        run.warnings.append(stiffest_part(system, cause))
    if held.max() > _WRONG:
        mode = int(np.argmax(held > _WRONG)) + 1
        run.warnings.append(
            Finding(
                f"mode {mode}: it moves mass by a rotation that nothing resists, so its frequency "
                "is not real. Hold the torsion of the members that are free to spin."
            )
        )
