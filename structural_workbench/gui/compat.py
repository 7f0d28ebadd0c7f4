"""The differences between Qt 5 and 6, and between versions of FreeCAD."""

import sys
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

# FreeCAD 0.20 has no PySide.QtWidgets. On every host its QtGui carries the widgets.
QtWidgets = QtGui
Qt = QtCore.Qt


def active_view(document: Any = None) -> Any:
    """The 3D view of a document, by default the active one, or None."""
    shown = FreeCADGui.getDocument(document.Name) if document else FreeCADGui.ActiveDocument
    if shown is None:
        return None
    if hasattr(shown.ActiveView, "getCameraNode"):
        return shown.ActiveView
    return next(iter(shown.mdiViewsOfType("Gui::View3DInventor")), None)


def dock_below(dock: Any) -> None:
    """As a tab among our other docks there. Side by side, a table is too narrow to read."""
    window, area = FreeCADGui.getMainWindow(), Qt.BottomDockWidgetArea
    window.addDockWidget(area, dock)
    for other in window.findChildren(QtWidgets.QDockWidget):
        is_ours = other.objectName().startswith("Structural") and other is not dock
        if is_ours and window.dockWidgetArea(other) == area and not other.isFloating():
            window.tabifyDockWidget(other, dock)


def is_dark(widget: Any) -> bool:
    """Whether this widget writes light on dark. Style sheets reach a palette by polishing."""
    widget.ensurePolished()
    return widget.palette().color(widget.foregroundRole()).lightness() > 128


class _Idle:
    """Stands in for a module, and does nothing whatever is asked of it."""

    def __call__(self, *arguments: Any, **keywords: Any) -> "_Idle":
        return self

    __getattr__ = __getitem__ = __call__


def record_only(line: str) -> None:
    """Put a line into the macro and the Python console, without running it."""
    if hasattr(FreeCADGui, "doCommandSkip"):
        FreeCADGui.doCommandSkip(line)
        return
    # FreeCAD 0.20 runs whatever it records.
    console = vars(sys.modules["__main__"])
    real: dict[str, Any] = {
        name: console[name] for name in ("api", "examples", "FreeCAD") if name in console
    }
    console.update(dict.fromkeys(real, _Idle()))
    try:
        FreeCADGui.doCommand(line)
    finally:
        console.update(real)


def standard_buttons(name: str) -> Any:
    """What a task panel's `getStandardButtons` returns for one button, such as "Close"."""
    button = getattr(QtWidgets.QDialogButtonBox, name)
    return button if hasattr(button, "value") else int(button)
