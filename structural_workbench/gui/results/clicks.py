"""Finds the member or point that the user clicks in the 3D view."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from structural_workbench.gui import compat, views
from structural_workbench.gui.compat import Qt, QtCore, QtGui, QtWidgets
from structural_workbench.gui.results import current
from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.picture import Picture, Strands
from structural_workbench.gui.views.scene.camera import viewpoint_of
from structural_workbench.gui.views.sighting import nearest_line, nearest_surface
from structural_workbench.gui.views.viewpoint import Viewpoint
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.system.structure import Structure

_REACH = 7.0  # pixels
_DRAG = 8  # pixels, beyond which a press is no click


@dataclass(frozen=True, eq=False)
class Spot:
    """A "node", a "member" at `x`, or a place on a "plate" element. `row` is in the model."""

    kind: str
    row: int
    position: Floats  # undeformed
    x: float = 0.0


def spot_under(
    view: Viewpoint, pixel: Floats, structure: Structure, picture: Picture
) -> Spot | None:
    """What is drawn at a pixel, be it deformed. Joints come before members, those before plates."""
    positions, cells = structure.model.nodes.positions, parts.plate_cells(structure)
    is_opaque = picture.surfaces is not None
    corners = picture.surfaces if picture.surfaces is not None else positions[cells]
    surface = nearest_surface(view, corners, pixel)
    strands = picture.strands or _undeformed(structure)
    line = nearest_line(view, strands.ends, pixel, _REACH)
    if line and surface and is_opaque:
        margin = 4 * _REACH * view.pixel_size(strands.ends[line[0], 0])
        line = line if line[2] < surface[2] + margin else None
    if line:
        return _on_member(view, pixel, structure, strands, *line[:2])
    if surface is None:
        return None
    row, weights, _ = surface
    plate = int(picture.surface_plates[row]) if picture.surface_plates is not None else row
    position = weights @ positions[cells[plate]]
    corner = weights.argmax()
    is_near = np.linalg.norm(view.project(corners[row, corner]) - pixel) <= _REACH
    if is_near and (node := cells[plate, corner]) in structure.model.supports.node:
        return Spot("node", int(node), positions[node])
    return Spot("plate", plate, position)


def _undeformed(structure: Structure) -> Strands:
    pieces = structure.pieces
    x = np.column_stack([pieces.start, pieces.start + pieces.length])
    return Strands(pieces.member, x, parts.piece_ends(structure))


def _on_member(
    view: Viewpoint, pixel: Floats, structure: Structure, strands: Strands, row: int, share: float
) -> Spot:
    model, member = structure.model, int(strands.member[row])
    own = np.flatnonzero(strands.member == member)
    for node, end in zip(
        model.members.ends[member], strands.ends[own[[0, -1]], [0, 1]], strict=True
    ):
        if np.linalg.norm(view.project(end) - pixel) <= _REACH:
            return Spot("node", int(node), model.nodes.positions[node])
    x = strands.x[row] @ [1 - share, share]
    position = parts.along_members(structure, np.array([member]), np.array([x]))[0][0]
    held = model.nodes.positions[model.supports.node]
    gaps = np.linalg.norm(held - position, axis=1)
    if len(gaps) and gaps.min() <= _REACH * view.pixel_size(position):
        return Spot("node", int(model.supports.node[gaps.argmin()]), held[gaps.argmin()])
    return Spot("member", member, position, float(x))


class Clicks:
    """Listens without taking the click, so FreeCAD's own selection and navigation carry on."""

    def __init__(self, is_wanted: Callable[[], bool], found: Callable[[Spot], None]) -> None:
        self._is_wanted, self._found = is_wanted, found
        self._views: list[Any] = []

    def listen(self) -> None:
        view = compat.active_view() if FreeCAD.ActiveDocument else None
        if view is not None and not any(view is known for known in self._views):
            self._views.append(view)
            view.addEventCallback("SoMouseButtonEvent", self._on_button)

    def _on_button(self, event: dict[str, Any]) -> None:
        # FreeCAD's selection keeps the release of the button to itself.
        if event["Button"] == "BUTTON1" and event["State"] == "DOWN":
            self._await_release(np.array(event["Position"], float), QtGui.QCursor.pos())

    def _await_release(self, place: Floats, cursor: Any) -> None:
        def look() -> None:
            if (QtGui.QCursor.pos() - cursor).manhattanLength() > _DRAG:
                return
            if QtWidgets.QApplication.mouseButtons() & Qt.LeftButton:
                self._await_release(place, cursor)
            else:
                self._click(place)

        QtCore.QTimer.singleShot(15, look)

    def _click(self, place: Floats) -> None:
        display = current.display()
        if not (display and display.shows_results and self._is_wanted()):
            return
        assert display.results is not None
        if FreeCADGui.Control.activeDialog():
            return
        view = viewpoint_of(compat.active_view())
        picture = views.act_of(display.analysis).main.picture
        spot = spot_under(view, place / view.density, display.results.raw.structure, picture)
        if spot is None:
            views.clear_highlight(display.analysis)
        else:
            self._found(spot)
