"""Second order: solves with the forces of the last solution until they stop changing."""

from dataclasses import dataclass, replace

import numpy as np

from structural_workbench.solver.analyses.buckling import BucklingProblem, buckling_place
from structural_workbench.solver.analyses.cable_iteration import NotSettled
from structural_workbench.solver.analyses.free_play import find_arrest
from structural_workbench.solver.analyses.imperfections import InitialShape
from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.analyses.settling import Settling, Solution, Unstable
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.members.cutting import Cuts, axial_cuts, twisting_counts
from structural_workbench.solver.places import largest_movement, node_finding
from structural_workbench.solver.results.case import Shape
from structural_workbench.solver.system.actions import actions_of
from structural_workbench.solver.system.conditioning import ill_conditioned
from structural_workbench.solver.system.prestress import Prestress, Stresses

_SMALLEST_STEP = 0.005
_NEARLY_SINGULAR = 1e-13


@dataclass(frozen=True, eq=False)
class Equilibrium:
    solution: Solution
    first_order: Solution
    stresses: Stresses  # those that stiffen the solution
    cuts: Cuts
    iterations: int


class _Critical(Exception):
    def __init__(self, problem: BucklingProblem, redistributed: bool) -> None:
        self.problem, self.redistributed = problem, redistributed


class _Relaxation:
    """Aitken's method, for forces that creep or swing towards their final values."""

    def __init__(self) -> None:
        self._share = 1.0
        self._last: Floats | None = None

    def next(self, used: Prestress, found: Prestress) -> Prestress:
        change, last = found.plus(used, -1.0), self._last
        self._last = change.axial
        if last is None or np.linalg.norm(change.axial) <= 0.1 * np.linalg.norm(last):
            self._share = 1.0
            return found
        turn = change.axial - last
        self._share = float(np.clip(-self._share * (last @ turn) / (turn @ turn or 1.0), 0.2, 5.0))
        return used.plus(change, self._share)


def first_order_solution(
    run: Run, name: str, factors: Floats, before: Solution | None = None
) -> Solution:
    actions = actions_of(run.structure, run.structure.pieces, name, factors)
    return Settling(run, actions, run.cables(factors)).solve(before)


def second_order(run: Run, name: str, factors: Floats) -> Equilibrium:
    try:
        return _iterated(run, name, factors, None)
    except (_Critical, NotSettled) as failure:
        if isinstance(failure, _Critical) and not run.has_cables:
            raise _past_critical(run, name, failure) from None
    return _in_steps(run, name, factors)


def _iterated(run: Run, name: str, factors: Floats, before: Equilibrium | None) -> Equilibrium:
    settings, whole = run.model.settings, run.structure.pieces
    start = None if before is None else before.first_order
    solution = first = first_order_solution(run, name, factors, start)
    stresses = Stresses(first.system, first.response)
    initial = _initial_shape(run, name, first, stresses)
    cuts = axial_cuts(whole, stresses.loads.terms, for_moments=True)
    coarse = whole.subdivided(cuts.subdivision)
    counts = np.maximum(twisting_counts(coarse), initial.counts(coarse))
    pieces = (
        whole if counts.sum() == len(whole) else whole.subdivided(cuts.subdivision.split(counts))
    )
    actions, cables = actions_of(run.structure, pieces, name, factors), run.cables(factors)
    prestress = updated = stresses.on(pieces, cuts)
    relaxation = _Relaxation()
    for iteration in range(1, settings.max_iterations + 1):
        imperfect = initial.acting(actions, stresses, prestress)
        try:
            solution = Settling(run, imperfect, cables, prestress).solve(solution)
        except Unstable as lost:
            if prestress is not updated:
                prestress, relaxation = updated, _Relaxation()
                continue
            problem = BucklingProblem(
                run, stresses, lost.contact, lost.arrest, None, solution.cables
            )
            raise _Critical(problem, iteration > 1) from None
        found = Stresses(solution.system, solution.response)
        updated = found.on(pieces, cuts)
        if _change(solution, prestress, updated) <= settings.tolerance:
            _refuse_if_just_critical(run, solution, stresses)
            return Equilibrium(solution, first, stresses, cuts, iteration)
        stresses, prestress = found, relaxation.next(prestress, updated)
    cause = (
        f"the axial forces of {run.title(name)} did not converge in {settings.max_iterations} "
        "iterations, and the structure moves most here. The load may be close to the critical "
        "one: run a buckling analysis, or allow more iterations."
    )
    moved = solution.response.displacements[: 6 * len(run.model.nodes)].reshape(-1, 6)
    raise ModelError(node_finding(run.model, largest_movement(run.model, moved)[0], cause))


def _refuse_if_just_critical(run: Run, solution: Solution, stresses: Stresses) -> None:
    """At the critical load itself, rounding decides whether the matrix seems definite."""
    system = solution.system
    if system.softest[0] < _NEARLY_SINGULAR and system.contact.closed.all():
        problem = BucklingProblem(
            run, stresses, system.contact, solution.arrest, None, solution.cables
        )
        if (problem.solve(1).factors < 1 + 1e-6).any():
            raise _Critical(problem, False)


def _change(solution: Solution, used: Prestress, updated: Prestress) -> float:
    """Of the axial forces, and of the forces that the rest of the prestress exerts."""
    system, response = solution.system, solution.response
    change = updated.plus(used, -1.0)
    largest = max(np.abs(updated.axial).max(initial=0), 1e-3 * response.force_scale)
    forces = change.matrix @ response.displacements
    if change.coupling is not None:
        thin, own = system.pieces.thin_walled, response.interior.ends[0]
        local = np.zeros_like(own)
        local[thin] = np.einsum("nij,nj->ni", change.coupling, own[thin])
        forces = forces + system.members.nodal_forces(local)
    misfit = max(np.abs(change.axial).max(initial=0), np.abs(forces / system.arms).max())
    rounding = 10 * system.error(response) * response.force_scale
    return float(misfit / largest) if misfit > rounding else 0.0


def _initial_shape(run: Run, name: str, first: Solution, stresses: Stresses) -> InitialShape:
    settings = run.model.settings
    own = [each for each in settings.imperfections if each.cases is None or name in each.cases]
    if settings.kind != "second_order":
        own = []
    wanted = max((each.mode for each in own if each.kind == "mode"), default=0)
    if not wanted:
        return InitialShape(own, ())
    arrest = find_arrest(first.system)
    problem = BucklingProblem(run, stresses, first.system.contact, arrest, None, first.cables)
    modes = [Shape(run.structure, mode) for mode in problem.solve(wanted).modes]
    if len(modes) < wanted:
        cause = f"it has no buckling mode {wanted}, so the imperfection in that shape is left out."
        run.warnings.append(Finding(f"{run.title(name)}: {cause}"))
    return InitialShape(
        [each for each in own if each.kind != "mode" or each.mode <= len(modes)], modes
    )


def _place(run: Run, failure: _Critical) -> tuple[float, Finding]:
    state = failure.problem.solve(1)
    if not len(state.factors):
        moved = run.first_order.softest[1][: 6 * len(run.model.nodes)].reshape(-1, 6)
        return 1.0, node_finding(run.model, largest_movement(run.model, moved)[0], "")
    return float(state.factors[0]), buckling_place(Shape(run.structure, state.modes[0]), "")


def _past_critical(run: Run, name: str, failure: _Critical) -> ModelError:
    factor, place = _place(run, failure)
    if factor > 1.01:
        return ill_conditioned(run.first_order)
    when = ", once its forces have shifted with the deformation" if failure.redistributed else ""
    cause = (
        f"{run.title(name)} is at or past the critical load. The structure buckles here at "
        f"{factor:.4g} times that load{when}. Stiffen or brace it, or reduce the load."
    )
    return ModelError(replace(place, message=place.message + cause))


def _in_steps(run: Run, name: str, factors: Floats) -> Equilibrium:
    """With cables the path matters: raise the load as far as an equilibrium can be found."""
    reached, step, last = 0.0, 0.25, None
    while True:
        level = min(reached + step, 1.0)
        try:
            last = _iterated(run, name, level * factors, last)
        except (_Critical, NotSettled) as failure:
            step /= 2
            if step >= _SMALLEST_STEP and factors.any():
                continue
            if isinstance(failure, _Critical):
                place, trouble = _place(run, failure)[1], "it is critical, and buckles here"
            else:
                place, trouble = failure.place, "this cable finds no equilibrium"
            cause = (
                f"{run.title(name)} can be carried up to {reached:.2f} times its load. Beyond that "
                f"{trouble}. Check the cables' lengths and pretension, or stiffen the structure."
            )
            raise ModelError(replace(place, message=place.message + cause)) from None
        if level == 1:
            return last
        reached = level
