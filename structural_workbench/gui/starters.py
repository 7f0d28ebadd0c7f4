"""The values with which a command begins, so that confirming at once gives a sensible object."""

from collections.abc import Sequence
from typing import Any

import FreeCAD
import Part

from structural_workbench.document import properties, tree
from structural_workbench.document.declaration import Declaration
from structural_workbench.document.kinds import Link, Physical
from structural_workbench.gui import preferences, selection

CONCRETE = "C30/37"
_FLAT = 1e-3  # mm
_UP = FreeCAD.Vector(0, 0, 1)
_NORMALS = {"XZ": "YLength", "XY": "ZLength", "YZ": "XLength"}
_DOWNWARD = {"fz": "f{}", "qz": "q{}", "uz": "u{}"}


def steel() -> str:
    return "A992" if preferences.uses_us_units() else "S355"


def section() -> str:
    return "W12x26" if preferences.uses_us_units() else "IPE 300"


def arguments(declaration: Declaration, analysis: Any) -> dict[str, Any]:
    given = dict(declaration.starter)
    if declaration.parent == "LoadCase":
        axis = vertical(analysis)
        given = {_DOWNWARD.get(key, key).format(axis): value for key, value in given.items()}
    if preferences.uses_us_units():
        given |= _round_in_us_units(declaration, given)
    for field in declaration.fields:
        if isinstance(field.kind, Link) and field.keyword in ("section", "material"):
            given[field.keyword] = _last_used(declaration, field.name, analysis)
    particular: dict[str, dict[str, Any]] = {
        "Material": {"grade": steel()},
        "Section": {"catalogue": section()},
        "Combination": {"factors": dict.fromkeys(tree.contents(analysis, "LoadCase"), 1.0)},
    }
    return given | particular.get(declaration.type, {})


def vertical(analysis: Any) -> str:
    """The axis of gravity: x, y or z."""
    values = properties.read_values(analysis, strict=False)
    if values["down"] == "auto":
        return "y" if values["plane"] == "XY" else "z"
    return values["down"][-1].lower()


def _round_in_us_units(declaration: Declaration, given: dict[str, Any]) -> dict[str, str]:
    rounded = {}
    for field in declaration.fields:
        kind, text = field.kind, given.get(field.keyword, field.default)
        if isinstance(kind, Physical) and text and field.visible is None:
            rounded[field.keyword] = kind.dimension.format(kind.parse(text), kind.dimension.us, 1)
    return rounded


def _last_used(declaration: Declaration, type_name: str, analysis: Any) -> Any:
    """The selected one, or a newly made one, or the one that the last such object has."""
    candidates = tree.contents(analysis, type_name)
    selected = [obj for obj in selection.objects(type_name) if obj in candidates]
    siblings = tree.contents(analysis, declaration.type)
    if selected or not candidates:
        return next(iter(selected), None)
    used = {getattr(obj, type_name, None) for obj in tree.contents(analysis, "Members", "Plate")}
    newest = next((obj for obj in candidates[::-1] if obj not in used), None)
    if siblings and (newest is None or newest.ID < siblings[-1].ID):
        return getattr(siblings[-1], type_name) or candidates[-1]
    return newest or candidates[-1]


def wants_concrete(analysis: Any) -> bool:
    """Whether a first plate would otherwise be made of the default steel."""
    grades = [material.Grade for material in tree.contents(analysis, "Material")]
    return grades in ([], [steel()]) and not tree.contents(analysis, "Plate")


def plane(document: Any, picked: Sequence[selection.Reference]) -> str:
    """The global plane of a frame that is drawn in one. Outlines and faces are taken for plates."""
    drawn = [source for source, _ in picked] or [
        obj for obj in document.Objects if obj.isDerivedFrom("Part::Feature") and obj.Visibility
    ]
    shapes = [Part.getShape(obj) for obj in dict.fromkeys(drawn)]
    whole = Part.makeCompound([shape for shape in shapes if not shape.isNull()])
    if whole.Faces or not whole.Edges or _is_outlines(whole):
        return "space"
    flat = [name for name, across in _NORMALS.items() if getattr(whole.BoundBox, across) < _FLAT]
    # A straight beam lies in two planes: the one that it was sketched in decides.
    for obj in drawn:
        if obj.isDerivedFrom("Part::Part2DObject"):
            x, y, z = obj.getGlobalPlacement().Rotation.multVec(_UP)
            own = max((abs(x), "YZ"), (abs(y), "XZ"), (abs(z), "XY"))[1]
            if own in flat:
                return own
    return next(iter(flat), "space")


def _is_outlines(shape: Any) -> bool:
    corners = {tuple(round(part, 3) for part in vertex.Point) for vertex in shape.Vertexes}
    wires = shape.Wires
    return (
        bool(wires)
        and all(wire.isClosed() for wire in wires)
        and (len(corners) == len(shape.Edges))
    )
