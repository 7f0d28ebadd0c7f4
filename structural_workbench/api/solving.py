"""Checking and solving an analysis, and coming back to its results."""

from typing import Any

import FreeCAD

from structural_workbench.api.reading import AnalysisResults
from structural_workbench.document import checking, freshness, running, snapshot, storing
from structural_workbench.document.findings import PlacedFinding


def check(analysis: Any) -> list[PlacedFinding]:
    """The model check: faults (`is_fault`) and then warnings, each with its object and place."""
    return checking.check(analysis)


def solve(analysis: Any, progress: running.Progress | None = None) -> AnalysisResults:
    """Mesh, solve and store. After a ModelError the earlier results are still there.

    `progress` is called with the stage and the fraction done, and may raise to cancel.
    """
    solution = running.run(snapshot.take_job(analysis), progress)
    storing.store(analysis, solution)
    return AnalysisResults(analysis, solution)


def results(analysis: Any, warn: bool = True) -> AnalysisResults:
    """The stored results. If the model has changed since, `warn` says so in the report view."""
    snapshot.require_analysis(analysis)
    found = AnalysisResults(analysis, storing.load(analysis))
    if warn and found.out_of_date:
        FreeCAD.Console.PrintWarning(f"{analysis.Label}: its results are out of date.\n")
    return found


def has_results(analysis: Any) -> bool:
    """Whether it has been solved, be the results out of date or not."""
    snapshot.require_analysis(analysis)
    return freshness.results_object(analysis) is not None


def show(analysis: Any, case: str | None = None, mode: int | None = None) -> None:
    """Put a case, or its buckling mode, into FreeCAD's own result object and pipeline.

    A `mode` without a case is a mode of vibration, if there are any.
    """
    snapshot.require_analysis(analysis)
    storing.show(analysis, case, mode)
    freshness.refresh(analysis)
