"""The three docks. Each is made when it is first wanted, and follows the 3D view while in sight."""

from functools import cache
from typing import Any

import FreeCADGui

from structural_workbench.gui import views
from structural_workbench.gui.compat import Qt, QtCore, QtWidgets, dock_below
from structural_workbench.gui.results.clicks import Clicks
from structural_workbench.gui.results.details import Details
from structural_workbench.gui.results.panel import Panel
from structural_workbench.gui.results.tables import Tables

_LOW, _NARROW = 240, 270  # pixels


def _dock(name: str, title: str, content: Any, area: Any) -> Any:
    window = FreeCADGui.getMainWindow()
    dock = QtWidgets.QDockWidget(title, window, objectName=name)
    scroller = QtWidgets.QScrollArea(widgetResizable=True, frameShape=QtWidgets.QFrame.NoFrame)
    scroller.setWidget(content)
    dock.setWidget(scroller)
    dock.content = content
    if area == Qt.BottomDockWidgetArea:
        dock_below(dock)
        window.resizeDocks([dock], [_LOW], Qt.Vertical)
    else:
        window.addDockWidget(area, dock)
        window.setCorner(Qt.BottomRightCorner, area)
        window.resizeDocks([dock], [_NARROW], Qt.Horizontal)

    def follow(*_: Any) -> None:
        if dock.isVisible():
            content.follow()

    views.watcher().listeners.append(follow)
    dock.visibilityChanged.connect(follow)
    return dock


def reveal(dock: Any) -> None:
    dock.show()
    dock.raise_()
    # A new tab can be raised only once the window has laid it out.
    QtCore.QTimer.singleShot(0, dock.raise_)
    dock.content.follow()


@cache
def panel() -> Any:
    content = Panel(open_tables=lambda: reveal(tables()))
    dock = _dock("StructuralResults", "Results", content, Qt.RightDockWidgetArea)

    def inspect(spot: Any) -> None:
        details().content.inspect(spot)
        reveal(details())

    clicks = Clicks(lambda: dock.isVisible() and content.inspects.isChecked(), inspect)
    views.watcher().listeners.append(clicks.listen)
    clicks.listen()
    return dock


@cache
def tables() -> Any:
    return _dock("StructuralTables", "Result tables", Tables(), Qt.BottomDockWidgetArea)


@cache
def details() -> Any:
    return _dock("StructuralDetails", "Result details", Details(), Qt.BottomDockWidgetArea)
