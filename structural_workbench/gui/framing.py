"""The first view of a model that has just been made."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from structural_workbench.document.units import MM
from structural_workbench.gui import compat, views
from structural_workbench.gui.views.scene.camera import viewpoint_of

_VIEWS = {"XY": "viewTop", "XZ": "viewFront", "YZ": "viewRight"}
_ROOM = 14_000  # mm
_RESULTS_DOCK = 270  # pixels that the view loses at the first solve
_MARGIN = 1.1  # room for loads and diagrams


def look_at(analysis: Any) -> None:
    """Unfold a finished model in the tree, and frame it."""
    FreeCADGui.getDocument(analysis.Document.Name).toggleTreeItem(analysis, 2)
    views.look_at(analysis)


def face_plane(analysis: Any) -> None:
    """Look square on at the drawing for a plane analysis that is still empty."""
    _fit(analysis.Document, lambda view: getattr(view, _VIEWS[analysis.Plane])())


def _fit(document: Any, turn: Callable[[Any], None]) -> None:
    if view := compat.active_view(document):
        is_animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        turn(view)
        view.fitAll()
        if view.getCameraType() == "Orthographic":
            view.getCameraNode().scaleHeight(_MARGIN)
            _clear_task_panel(view)
        view.setAnimationEnabled(is_animated)


def _clear_task_panel(view: Any) -> None:
    """FreeCAD 1.1 lays its task panel over the right of the view, where nothing can be clicked."""
    overlay = FreeCADGui.getMainWindow().findChild(compat.QtWidgets.QTabWidget, "OverlayRight")
    if overlay is None or not overlay.count():
        return
    seen, camera = viewpoint_of(view), view.getCameraNode()
    covered = min(overlay.width(), seen.width / 2)
    free = max(seen.width - covered - _RESULTS_DOCK, seen.width / 4)
    camera.scaleHeight(max(1.0, min(seen.width, seen.height) / free))
    aside = coin.SbVec3f(covered / 2 * viewpoint_of(view).pixel / MM, 0, 0)
    camera.position = camera.position.getValue() + camera.orientation.getValue().multVec(aside)


class _SketchCloser:
    """The Sketcher ends by going back to the empty document's view, which shows none of it."""

    def slotResetEdit(self, closed: Any) -> None:
        sketch = closed.Object
        name, turned = sketch.Document.Name, sketch.Placement.Rotation.Q

        def look() -> None:
            FreeCADGui.removeDocumentObserver(self)
            if document := FreeCAD.listDocuments().get(name):
                _fit(document, lambda view: view.setCameraOrientation(turned))

        compat.QtCore.QTimer.singleShot(0, look)


def make_room_for_a_structure() -> None:
    """The Sketcher opens on a few centimetres."""
    view = compat.active_view()
    if view is None or not FreeCADGui.ActiveDocument.getInEdit():
        return
    FreeCADGui.addDocumentObserver(_SketchCloser())
    if view.getCameraType() != "Orthographic":
        return
    camera = view.getCameraNode()
    camera.height = _ROOM
    # The origin lies low and left, clear of a task panel that floats over the view.
    shift = camera.orientation.getValue().multVec(coin.SbVec3f(0.4 * _ROOM, 0.2 * _ROOM, 0))
    camera.position = camera.position.getValue() + shift
