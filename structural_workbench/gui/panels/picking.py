"""Clicks in the 3D view while a panel is open: they give geometry, or a wanted place."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
import Part

from structural_workbench.document.units import MM
from structural_workbench.gui import compat, selection
from structural_workbench.gui.compat import QtCore
from structural_workbench.gui.panels import widgets
from structural_workbench.gui.views.scene.camera import viewpoint_of

_REACH = 8  # pixels from the end of a line, within which a click means that end


class Picker:
    """`on_geometry` gets what one click or one box has selected. The selection is then cleared."""

    def __init__(
        self,
        document: Any,
        on_geometry: Callable[[list[Any]], None] | None,
        wants_points: bool = False,
    ) -> None:
        self._wants_points = wants_points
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
        top = self._document.getObject(name)
        place = FreeCAD.Vector(*point) if selection.reference(top, path) else None
        for picked in selection.meant_by(top, path):
            self._clicks.append((picked, place))
            self._timer.start(0)

    def _deliver(self) -> None:
        clicks, self._clicks = self._clicks, []
        FreeCADGui.Selection.clearSelection()
        if self._wants_points and len(clicks) == 1:
            clicks = [(_end_near(*clicks[0]) or clicks[0][0], clicks[0][1])]
        if self._asking:
            button, take, repeats = self._asking
            if not repeats:
                button.setChecked(False)
                self._asking = None
            for picked, point in clicks:
                if selection.kind_of(picked) and point is not None:
                    take(_place_on(picked, point))
        elif self._on_geometry:
            self._on_geometry(list(dict.fromkeys(picked for picked, _ in clicks)))


def _end_near(picked: selection.Reference, clicked: Any) -> selection.Reference | None:
    """FreeCAD often gives the line for a click on its end, and a support would hold all of it."""
    source, path = picked
    owner, view = path[: path.rfind(".") + 1], compat.active_view(source.Document)
    # What is selected in the tree or by a box comes with the origin for its place.
    if view is None or not path.startswith(f"{owner}Edge") or clicked is None or not clicked.Length:
        return None
    edge = Part.getShape(source, path, needSubElement=True)
    reach = _REACH * float(viewpoint_of(view).pixel_size(np.array(tuple(clicked)) * MM)) / MM
    ends = [end.Point for end in edge.Vertexes if end.Point.distanceToPoint(clicked) < reach]
    if not ends or edge.Length < 4 * reach:
        return None
    gaps = [one.Point.distanceToPoint(ends[0]) for one in Part.getShape(source, owner).Vertexes]
    return source, f"{owner}Vertex{np.argmin(gaps) + 1}"


def _place_on(picked: selection.Reference, clicked: Any) -> Any:
    """The clicked point lies on the drawn facets. This one lies on the element itself."""
    shape = Part.getShape(*picked, needSubElement=True)
    return shape.distToShape(Part.Vertex(clicked))[1][0][0]
