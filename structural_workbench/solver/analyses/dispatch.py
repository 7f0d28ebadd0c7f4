"""Chooses the analysis that a model asks for."""

import time

import numpy as np

from structural_workbench.solver.analyses.plausibility import input_warnings, movement_warnings
from structural_workbench.solver.analyses.run import Progress, Run
from structural_workbench.solver.analyses.statics import names_to_solve, solve_statics
from structural_workbench.solver.dynamics.analysis import share_of_statics, solve_dynamics
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.linalg import SingularMatrixError
from structural_workbench.solver.linalg.memory import require_memory
from structural_workbench.solver.model import Model
from structural_workbench.solver.results.collection import Results
from structural_workbench.solver.results.state import Statistics

_BYTES_PER_NODE = 2 * 6 * 8  # in each case: its displacements and its reactions or loads


def solve(model: Model, progress: Progress | None = None) -> Results:
    """Analyse a model. Raises ModelError where no answer can be trusted.

    `progress` is called now and then with a text and the share of the work that is done.
    """
    try:
        return _solve(Run(model, progress))
    except (np.linalg.LinAlgError, SingularMatrixError) as error:
        raise ModelError(
            f"the model: it is ill-conditioned beyond what can be calculated ({error}). Check the "
            "units, and look for extreme lengths, sections or springs."
        ) from error
    except MemoryError:
        raise ModelError(
            "the model: memory ran out. Use a coarser mesh or fewer cases, or close other programs."
        ) from None


def _solve(run: Run) -> Results:
    started, model, names = time.perf_counter(), run.model, names_to_solve(run)
    cases_held = len(names) + len(model.loads.cases)
    require_memory(_BYTES_PER_NODE * len(model.nodes) * cases_held, 6 * len(model.nodes))
    run.warnings += input_warnings(model)
    run.progress("Assembling and factorising", 0.0)
    report, statics = run.progress, share_of_statics(model)
    with np.errstate(over="ignore", invalid="ignore"):
        run.progress = lambda text, share: report(text, statics * share)
        cases = solve_statics(run, names)
        run.progress = report
        dynamics = solve_dynamics(run)
    run.warnings += movement_warnings(model, cases)
    statistics = Statistics(
        nodes=len(model.nodes),
        members=len(model.members),
        plates=len(model.plates),
        unknowns=len(run.first_order.constraints.unknowns),
        factorisations=run.structure.factorisations,
        seconds=time.perf_counter() - started,
    )
    run.progress("Solved", 1.0)
    return Results(run.structure, cases, list(dict.fromkeys(run.warnings)), statistics, dynamics)
