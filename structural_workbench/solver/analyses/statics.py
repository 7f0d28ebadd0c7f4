"""Solves the load cases and combinations in the way that the model calls for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from structural_workbench.solver.analyses.buckling import BucklingProblem, buckling_place
from structural_workbench.solver.analyses.equilibrium import BaseState, base_state
from structural_workbench.solver.analyses.free_play import NO_ARREST, find_arrest
from structural_workbench.solver.analyses.linear import solve_linear
from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.analyses.scope import buckling_scope, tangent_warnings
from structural_workbench.solver.analyses.second_order import (
    Equilibrium,
    first_order_solution,
    second_order,
)
from structural_workbench.solver.analyses.settling import Settling, Solution, Unstable
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.cables.family import TangentCables
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.results.case import CaseResult, Shape
from structural_workbench.solver.results.state import CaseState
from structural_workbench.solver.system.actions import actions_of
from structural_workbench.solver.system.prestress import Stresses

_FREE_PLAY = 1e-7  # a system softer than this may be standing on its open gaps


def names_to_solve(run: Run) -> tuple[str, ...]:
    model, settings = run.model, run.model.settings
    if settings.cases is not None:
        return settings.cases
    nonlinear = settings.kind == "second_order" or len(run.gaps) or run.has_cables
    if not (nonlinear and model.combinations):
        return (*model.loads.cases, *model.combinations)
    return tuple(dict.fromkeys([*filter(None, [settings.state]), *model.combinations]))


def solve_statics(run: Run, names: Sequence[str]) -> list[CaseResult]:
    settings = run.model.settings
    plain = settings.kind not in ("second_order", "buckling") and settings.state is None
    if plain and not len(run.gaps) and not run.has_cables:
        return solve_linear(run, names)
    run.first_order  # noqa: B018 - refuses a mechanism even if there is nothing to solve
    cases = []
    for number, name in enumerate(names):
        run.progress(f"Solving {run.title(name)}", (number + 0.5) / len(names))
        cases.append(CaseResult(run.structure, _solved(run, name)))
    return cases


def _solved(run: Run, name: str) -> CaseState:
    settings, factors = run.model.settings, _total_factors(run, name)
    buckles = settings.kind == "buckling"
    if name == settings.state:
        equilibrium = base_state(run, name).equilibrium
        assert equilibrium is not None
        return _second_order_state(run, name, equilibrium)
    if settings.kind == "second_order" or (run.has_cables and not (settings.state or buckles)):
        return _second_order_state(run, name, second_order(run, name, factors))
    base = base_state(run, settings.state) if settings.state or run.has_cables else None
    if base is None:
        solution = first_order_solution(run, name, factors)
        state = _state(run, name, solution)
    else:
        solution = _from_tangent(run, name, factors, base)
        state = _state(run, name, solution, second=True)
    return _with_buckling(run, state, solution, base) if buckles else state


def _total_factors(run: Run, name: str) -> Floats:
    """What names none of the state's load cases acts on top of the state."""
    factors, state = run.factors(name), run.model.settings.state
    if state is None or (factors * run.factors(state)).any():
        return factors
    return factors + run.factors(state)


def _from_tangent(run: Run, name: str, factors: Floats, base: BaseState) -> Solution:
    assert base.equilibrium is not None
    actions = actions_of(run.structure, base.pieces, name, factors)
    cables = None if base.cables is None else TangentCables(base.cables, factors)
    settling = Settling(run, actions, cables, base.prestress(base.pieces))
    try:
        solution = settling.solve(base.equilibrium.solution)
    except Unstable:
        raise ModelError(
            f"{run.title(name)}: it slackens ties or lifts supports that the state needs, and the "
            "rest is past the critical load. Run it in second order to see where."
        ) from None
    if solution.cables is not None:
        run.warnings += tangent_warnings(solution.cables, run.title(name))
    return solution


def _state(run: Run, name: str, solution: Solution, second: bool = False) -> CaseState:
    system, response = solution.system, solution.response
    state = run.state(name, system, response)
    arrest = solution.arrest
    judged_later = second or run.model.settings.kind == "buckling"
    if not judged_later and not system.contact.closed.all() and system.softest[0] < _FREE_PLAY:
        arrest = find_arrest(system)
        arrest = arrest.only(arrest.free)
    run.warnings += arrest.warnings(run.gaps, f"in {run.title(name)}")
    imperfect = second and run.model.settings.imperfections
    deformation = replace(
        state.deformation,
        second_order=second,
        terms=response.actions.members.terms if imperfect else None,
        cables=None if solution.cables is None else solution.cables.pull,
    )
    return replace(state, deformation=deformation)


def _second_order_state(run: Run, name: str, equilibrium: Equilibrium) -> CaseState:
    first = _state(run, name, equilibrium.first_order)
    state = _state(run, name, equilibrium.solution, second=True)
    run.warnings += buckling_scope(run.structure.pieces, equilibrium.stresses)
    return replace(state, iterations=equilibrium.iterations, first_order=first)


def _with_buckling(
    run: Run, state: CaseState, solution: Solution, base: BaseState | None
) -> CaseState:
    stresses, contact = Stresses(solution.system, solution.response), solution.system.contact
    arrest = NO_ARREST if contact.closed.all() else find_arrest(run.first_order_with(contact))
    run.warnings += arrest.warnings(run.gaps, f"in {run.title(state.name)}")
    problem = BucklingProblem(run, stresses, contact, arrest)
    if base is not None and base.equilibrium is not None:
        start = base.equilibrium.solution
        problem = replace(
            problem,
            base=Stresses(start.system, start.response),
            cables=base.cables,
            loaded_cables=solution.cables,
        )
    wanted = run.model.settings.modes
    buckling = problem.solve(wanted)
    run.warnings += buckling_scope(run.structure.pieces, stresses)
    if (found := len(buckling.factors)) < wanted:
        cause = f"it has only {found} of the {wanted} buckling modes that were asked for."
        if not found:
            cause = "what is in compression is held in every way, so it has no critical factor."
        if not found and not np.any(stresses.compression):
            cause = "nothing is in compression, so nothing buckles."
        run.warnings.append(Finding(f"{run.title(state.name)}: {cause}"))
    if found and buckling.factors[0] <= 1:
        cause = (
            f"{run.title(state.name)} is past the critical load, so its forces mean nothing. The "
            f"structure buckles here at {buckling.factors[0]:.4g} times that load."
        )
        run.warnings.append(buckling_place(Shape(run.structure, buckling.modes[0]), cause))
    return replace(state, buckling=buckling)
