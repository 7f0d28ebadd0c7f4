"""Clicks in the 3D view while a panel is open: they give geometry, or a wanted place."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui
import Part

from structural_workbench.gui import selection
from structural_workbench.gui.compat import QtCore
from structural_workbench.gui.panels import widgets


class Picker:
    """`on_geometry` gets what one click or one box has selected. The selection is then cleared."""

    def __init__(self, document: Any, on_geometry: Callable[[list[Any]], None] | None) -> None:
        self._document, self._on_geometry = document, on_geometry
        self._clicks: list[tuple[selection.Reference, Any]] = []
        self._asking: tuple[Any, Callable[[Any], None], bool] | None = None
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._deliver)

    def start(self) -> None:
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addObserver(self, 0)  # 0: with the path from the top object

    def stop(self) -> None:
        self._timer.stop()
        FreeCADGui.Selection.removeObserver(self)

    def button(self, take: Callable[[Any], None], name: str, repeats: bool = False) -> Any:
        """While it is down, clicks give `take` their place, in mm."""
        made = widgets.button(
            "Pick", lambda: self._ask(made, take, repeats), "Click a place in the 3D view", name
        )
        made.setCheckable(True)
        return made

    def _ask(self, button: Any, take: Callable[[Any], None], repeats: bool) -> None:
        if self._asking and self._asking[0] is not button:
            self._asking[0].setChecked(False)
        self._asking = (button, take, repeats) if button.isChecked() else None

    def addSelection(self, document: str, name: str, path: str, point: Any) -> None:
        if document != self._document.Name:
            return
        if picked := selection.reference(self._document.getObject(name), path):
            self._clicks.append((picked, FreeCAD.Vector(*point)))
            self._timer.start(0)

    def _deliver(self) -> None:
        clicks, self._clicks = self._clicks, []
        FreeCADGui.Selection.clearSelection()
        if self._asking:
            button, take, repeats = self._asking
            if not repeats:
                button.setChecked(False)
                self._asking = None
            for picked, point in clicks:
                if selection.kind_of(picked):
                    take(_place_on(picked, point))
        elif self._on_geometry:
            self._on_geometry(list(dict.fromkeys(picked for picked, _ in clicks)))


def _place_on(picked: selection.Reference, clicked: Any) -> Any:
    """The clicked point lies on the drawn facets. This one lies on the element itself."""
    shape = Part.getShape(*picked, needSubElement=True)
    return shape.distToShape(Part.Vertex(clicked))[1][0][0]
