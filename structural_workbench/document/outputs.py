"""Keeps TechDraw pages and spreadsheets in step with the results.

Each shows either current results or the reason why it cannot, and never stops a solve.
"""

from typing import Any

from structural_workbench.document import freshness, properties, tree
from structural_workbench.report.options import Options
from structural_workbench.solver.errors import ModelError

_TYPES = ("DrawingPage", "ResultSheet")
_STALE = "The results are out of date. Solve the analysis."
_UNSOLVED = "There are no results yet. Solve the analysis."


def refresh_after(changed: Any) -> None:
    """After a change to a page, a spreadsheet, a note or the stored results."""
    analysis, kind = tree.analysis_of(changed), tree.type_of(changed)
    if analysis is None:
        return
    stored = freshness.results_object(analysis)
    stamp = getattr(stored, "Stamp", "")
    state = _UNSOLVED if not stamp else _STALE if stored.OutOfDate else stamp
    kinds = ("DrawingPage",) if kind == "Note" else _TYPES
    for output in [changed] if kind in _TYPES else tree.contents(analysis, *kinds):
        is_current = kind == "Results" and getattr(output, "ShownState", "") == state
        if not (is_current or tree.is_newer(output)):
            _refresh(analysis, output, state)
            properties.add_hidden(output, "App::PropertyString", "ShownState")
            output.ShownState = state if output.Group else ""


def _refresh(analysis: Any, output: Any, state: str) -> None:
    # These import this module's callers, and drawing is slow to load.
    from structural_workbench.document import drawing_pages, result_sheets, subjects

    writer: Any = drawing_pages if output.StructuralType == "DrawingPage" else result_sheets
    try:
        if state in (_STALE, _UNSOLVED):
            raise ModelError(state)
        values = properties.read_inputs(output)
        shared = {k: value for k, value in values.items() if value and k not in ("case", "table")}
        cases = None if values["case"] is None else [tree.name_of(values["case"])]
        writer.show(output, subjects.subject_of(analysis, Options(cases=cases, **shared)))
    except ModelError as error:
        writer.show_message(output, str(error))
