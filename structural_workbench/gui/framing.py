"""The first view of a model that has just been made."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from structural_workbench.gui import compat, views

_VIEWS = {"XY": "viewTop", "XZ": "viewFront", "YZ": "viewRight"}
_ROOM = 14_000  # mm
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
        view.setAnimationEnabled(is_animated)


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
