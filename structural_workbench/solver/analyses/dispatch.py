"""Chooses the analysis that a model asks for."""

import time

import numpy as np

from structural_workbench.solver.analyses.plausibility import input_warnings, movement_warnings
from structural_workbench.solver.analyses.run import Progress, Run
from structural_workbench.solver.analyses.statics import names_to_solve, solve_statics
from structural_workbench.solver.dynamics.analysis import solve_dynamics
from structural_workbench.solver.model import Model
from structural_workbench.solver.results.collection import Results
from structural_workbench.solver.results.state import Statistics


def solve(model: Model, progress: Progress | None = None) -> Results:
    """Analyse a model. Raises ModelError where no answer can be trusted.

    `progress` is called now and then with a text and the share of the work that is done.
    """
    started = time.perf_counter()
    run = Run(model, progress)
    run.warnings += input_warnings(model)
    run.progress("Assembling and factorising", 0.0)
    with np.errstate(over="ignore", invalid="ignore"):
        cases = solve_statics(run, names_to_solve(run))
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
