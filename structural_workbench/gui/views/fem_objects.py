"""FreeCAD's own result objects in the 3D view. While one is in sight, our results step aside."""

from typing import Any

_DRAWN = ("Fem::FemPostObject", "Fem::FemMeshObject")


def _drawn(stored: Any) -> list[Any]:
    inside = stored.OutListRecursive if stored is not None else ()
    return [obj for obj in inside if any(obj.isDerivedFrom(kind) for kind in _DRAWN)]


def are_shown(stored: Any) -> bool:
    return any(obj.Visibility for obj in _drawn(stored))


def hide(stored: Any) -> None:
    for obj in _drawn(stored):
        if obj.Visibility:
            obj.Visibility = False
