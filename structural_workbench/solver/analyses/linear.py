"""First order: all load cases on one factorisation, and combinations by adding them."""

from collections.abc import Sequence

import numpy as np

from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.results.case import CaseResult
from structural_workbench.solver.results.state import CaseState, Deformation
from structural_workbench.solver.system.actions import actions_of
from structural_workbench.solver.system.balance import Balance

_AT_ONCE = 32  # load cases; more would only cost memory


def solve_linear(run: Run, names: Sequence[str]) -> list[CaseResult]:
    structure, system = run.structure, run.first_order
    cases = run.model.loads.cases
    needed = [
        cases[i] for i in np.flatnonzero(np.any([run.factors(name) for name in names], axis=0))
    ]
    solved = {}
    for start in range(0, len(needed), _AT_ONCE):
        run.progress("Solving the load cases", 0.6 + 0.4 * start / len(needed))
        batch = needed[start : start + _AT_ONCE]
        actions = [actions_of(structure, system.pieces, name, run.factors(name)) for name in batch]
        for name, response in zip(batch, system.respond(actions), strict=True):
            solved[name] = CaseResult(
                structure, run.state(name, system, response), response.interior
            )
    return [solved.get(name) or _combined(run, name, solved) for name in names]


def _combined(run: Run, name: str, solved: dict[str, CaseResult]) -> CaseResult:
    factors, pieces = run.factors(name), run.structure.pieces
    moved: Floats = np.zeros(pieces.size)
    reactions: Floats = np.zeros((len(run.model.nodes), 6))
    resultants, error = np.zeros((2, 6)), 0.0
    for row in np.flatnonzero(factors):
        case = solved[run.model.loads.cases[row]]
        moved += factors[row] * case.deformation.displacements
        reactions += factors[row] * case.reactions
        resultants += factors[row] * np.array([case.balance.loads, case.balance.reactions])
        error = max(error, case.balance.error)
    balance = Balance(pieces.positions.min(axis=0), resultants[0], resultants[1], error)
    return CaseResult(
        run.structure, CaseState(name, Deformation(moved, factors), reactions, balance)
    )
