"""Hands the case on show to FreeCAD's own result panel and pipeline."""

from typing import Any

import FreeCADGui

from structural_workbench.document import fem_views, freshness
from structural_workbench.gui import command, recording
from structural_workbench.gui.results import current
from structural_workbench.gui.views import fem_objects
from structural_workbench.report import vtk


def is_possible() -> bool:
    display = current.display()
    kind = display.choice.source.kind if display and display.choice else ""
    return kind in ("case", "combination", "buckling", "mode") and command.no_panel()


def _filled() -> Any:
    """The results object, with the chosen case or mode in its FEM objects."""
    display = current.display()
    assert display is not None and display.choice is not None
    _, name, number = display.choice.source
    arguments = {key: value for key, value in (("case", name), ("mode", number)) if value}
    with recording.undo_step("Show in FEM objects"):
        recording.call("show", display.analysis, arguments)
    stored = freshness.results_object(display.analysis)
    fem_objects.hide(stored)
    return stored


def show_pipeline() -> None:
    warp = fem_views.warp_filter(_filled())
    view, warp.Visibility = warp.ViewObject, True
    view.DisplayMode = "Surface"  # before the field, which it would reset
    if view.Field not in view.getEnumerationsOfProperty("Field")[1:]:
        view.Field = vtk.DISPLACEMENT
    # FreeCAD tints what is selected, and the colours would then not be those of its bar.
    FreeCADGui.Selection.clearSelection()


def open_result_panel() -> None:
    result = fem_views.result_object(_filled())
    FreeCADGui.getDocument(result.Document.Name).setEdit(result.Name)
