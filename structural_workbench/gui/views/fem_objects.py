"""FreeCAD's own result objects in the 3D view. While one is in sight, our results step aside."""

from contextlib import suppress
from typing import Any

import FreeCADGui

_MESH = "Fem::FemMeshObject"
_DRAWN = ("Fem::FemPostObject", _MESH)
_viewers: list[Any] = []


def _drawn(stored: Any) -> list[Any]:
    inside = stored.OutListRecursive if stored is not None else ()
    return [obj for obj in inside if any(obj.isDerivedFrom(kind) for kind in _DRAWN)]


def are_shown(stored: Any) -> bool:
    return any(obj.Visibility for obj in _drawn(stored))


def hide(stored: Any) -> None:
    for obj in _drawn(stored):
        if obj.Visibility:
            obj.Visibility = False


def reset_mesh(stored: Any) -> None:
    """After a solve or on opening, the result mesh has no colours or has those of old results."""
    for obj in _drawn(stored):
        if obj.isDerivedFrom(_MESH):
            shown = FreeCADGui.getDocument(obj.Document.Name)
            was_modified = shown.Modified
            if obj.Visibility or obj.ViewObject.Visibility:
                obj.Visibility = obj.ViewObject.Visibility = False
            # FreeCAD takes it for a solid, and would leave out the back of a wall.
            if obj.ViewObject.BackfaceCulling:
                obj.ViewObject.BackfaceCulling = False
            # That is no edit, to be asked about on closing. FreeCAD 0.20 cannot be told so.
            if not was_modified:
                with suppress(AttributeError):
                    shown.Modified = False


def hold_viewer(view: Any) -> None:
    """FEM's result panel asks for this object, and FreeCAD 1.1 crashes if it frees it."""
    viewer = view.getViewer()
    if not any(viewer is held for held in _viewers):
        _viewers.append(viewer)
