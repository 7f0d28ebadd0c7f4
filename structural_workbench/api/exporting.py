"""Reports, drawings and tables of the results. See docs/reports.md."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from structural_workbench.api.exchange import export_model
from structural_workbench.api.solving import results
from structural_workbench.document import editing, subjects, tree
from structural_workbench.report.exporting import export_subject, suffix_of
from structural_workbench.report.options import options_from
from structural_workbench.solver.errors import ModelError


def export(analysis: Any, path: str | os.PathLike[str], **options: Any) -> list[Path]:
    """Write .pdf, .html, .svg, .csv or .vtu from current results, or the model as .json.

    Returns the files written. After a ModelError any earlier file is still whole.
    """
    if options.get("cases") is not None:
        given = options["cases"]
        cases = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        options["cases"] = [tree.name_of(one) if tree.type_of(one) else one for one in cases]
    chosen = options_from(options)
    if suffix_of(Path(path), (".json",)) == ".json":
        return [export_model(analysis, path)]
    if results(analysis, warn=False).out_of_date:
        raise ModelError(tree.fault(analysis, "its results are out of date. Solve it first."))
    return export_subject(subjects.subject_of(analysis, chosen), Path(path))


def add_note(analysis: Any, references: Any = (), quantity: str = "u", **values: Any) -> Any:
    """Show a result at a vertex, a position or along a line, in the 3D view and in drawings."""
    return editing.create(
        "Note", analysis, values | {"references": references, "quantity": quantity}
    )


def add_drawing_page(analysis: Any, quantity: str = "auto", **values: Any) -> Any:
    """A TechDraw page with an annotated view and a title block. Its `Group` holds the page."""
    return editing.create("DrawingPage", analysis, values | {"quantity": quantity})


def add_result_sheet(analysis: Any, table: str = "reactions", **values: Any) -> Any:
    """A spreadsheet with one table of results. Its `Group` holds the sheet."""
    return editing.create("ResultSheet", analysis, values | {"table": table})
