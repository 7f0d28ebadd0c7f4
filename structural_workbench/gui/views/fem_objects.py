"""FreeCAD's own result objects in the 3D view. While one is in sight, our results step aside."""

from typing import Any

_DRAWN = ("Fem::FemPostObject", "Fem::FemMeshObject")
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


def show_both_sides(stored: Any) -> None:
    """FreeCAD takes a result mesh for a solid, and leaves out the back of a wall."""
    for obj in _drawn(stored):
        if getattr(obj.ViewObject, "BackfaceCulling", False):
            obj.ViewObject.BackfaceCulling = False


def hold_viewer(view: Any) -> None:
    """FEM's result panel asks for this object, and FreeCAD 1.1 crashes if it frees it."""
    viewer = view.getViewer()
    if not any(viewer is held for held in _viewers):
        _viewers.append(viewer)
