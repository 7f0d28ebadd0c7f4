"""Keeps TechDraw pages and spreadsheets in step with the results.

Each shows either current results or the reason why it cannot, and never stops a solve.
"""

from typing import Any

from structural_workbench.document import freshness, properties, tree
from structural_workbench.solver.errors import ModelError

_TYPES = ("DrawingPage", "ResultSheet")


def refresh_after(changed: Any) -> None:
    """After an edit to a page or a spreadsheet, refresh that one; after any other, all."""
    analysis = tree.analysis_of(changed)
    if analysis is None:
        return
    for output in (
        [changed] if tree.type_of(changed) in _TYPES else tree.contents(analysis, *_TYPES)
    ):
        if not tree.is_newer(output):
            _refresh(analysis, output)


def _refresh(analysis: Any, output: Any) -> None:
    # These import this module's callers, and drawing is slow to load.
    from structural_workbench.document import drawing_pages, result_sheets, subjects
    from structural_workbench.report.options import Options

    writer: Any = drawing_pages if output.StructuralType == "DrawingPage" else result_sheets
    stored = freshness.results_object(analysis)
    try:
        if stored is None or stored.OutOfDate:
            state = "There are no results yet" if stored is None else "The results are out of date"
            raise ModelError(f"{state}. Solve the analysis.")
        values = properties.read_inputs(output)
        shared = {
            key: values[key] for key in values if key not in ("case", "table") and values[key]
        }
        cases = None if values["case"] is None else [tree.name_of(values["case"])]
        writer.show(output, subjects.subject_of(analysis, Options(cases=cases, **shared)))
    except ModelError as error:
        writer.show_message(output, str(error))
