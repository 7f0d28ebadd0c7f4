"""BIM columns, beams and slabs are solids. The analysis takes their axes and planes."""

from typing import Any

import numpy as np
import Part
from FreeCAD import Vector

from structural_workbench.document.references.places import LostError
from structural_workbench.document.references.survey import SAME_PLACE, Kind, Survey, alike


def is_structure(obj: Any) -> bool:
    return getattr(getattr(obj, "Proxy", None), "Type", "") == "Structure" and hasattr(obj, "Nodes")


def idealised(obj: Any, solid: Survey) -> Survey:
    """The line or face that the element's structural nodes give, in its own axes."""

    def idealise() -> Survey:
        if obj.IfcType == "Slab":
            return Survey(Part.makeCompound([_slab(obj, one) for one in solid.shape.Solids]))
        return Survey(_axis(obj.Nodes, solid.shape))

    name = ("idealised", obj.IfcType, obj.NodesOffset.Value, *map(tuple, obj.Nodes))
    return solid.remember(name, idealise)


def counterparts(solid: Survey, ideal: Survey, kind: Kind, row: int) -> tuple[Kind, list[int]]:
    """What a pick on the solid stands for: the nearest corner or side, or else all of it."""
    highest = ideal.highest or kind
    if kind in ("Face", highest):
        return highest, list(range(len(ideal.elements(highest))))
    gaps = np.linalg.norm(ideal.marks(kind)[:, 1] - solid.marks(kind)[row, 1], axis=1)
    return kind, [int(gaps.argmin())]


def keep_nodes_current(obj: Any) -> None:
    """FreeCAD 1.1 takes the nodes of a reopened element as typed in, and no longer moves them.

    It moves them if they equal those that it last worked out, so remind it of those.
    """
    if not obj.Nodes or hasattr(obj.Proxy, "nodes"):
        return
    extrusion: Any = obj.Proxy.getExtrusionData(obj) or (None, None, None)
    profile, direction, placement = extrusion
    if isinstance(direction, Vector) and hasattr(profile, "CenterOfMass"):
        points = [profile.CenterOfMass, profile.CenterOfMass + direction]
        if obj.IfcType == "Slab":
            points = [vertex.Point for vertex in profile.Vertexes]
        nodes = [placement.multVec(one) + Vector(0, 0, obj.NodesOffset.Value) for one in points]
        is_own = len(nodes) == len(obj.Nodes) and alike(nodes, obj.Nodes)
        obj.Proxy.nodes = obj.Nodes if is_own else nodes


def _axis(nodes: list[Any], solid: Any) -> Any:
    if len(nodes) < 2 or nodes[0].distanceToPoint(nodes[1]) < SAME_PLACE:
        raise LostError("has no structural axis (give it one in its property Nodes)")
    if len(solid.Solids) > 1 and len(nodes) == 2:
        raise LostError("is several solids with only one axis (use an array of single elements)")
    return Part.makePolygon(nodes)


def _slab(obj: Any, solid: Any) -> Any:
    """The underside keeps the openings and curved sides that the nodes leave out."""
    flat = [face for face in solid.Faces if face.findPlane()]
    if not flat:
        raise LostError("is a slab without a flat side")
    largest = max(face.Area for face in flat)
    sides = (face for face in flat if face.Area > (1 - 1e-6) * largest)
    face = min(sides, key=lambda side: side.CenterOfMass.z)
    normal = face.findPlane().Axis
    lift = obj.Nodes[0] - face.CenterOfMass if obj.Nodes else Vector(0, 0, obj.NodesOffset.Value)
    return face.translated(normal * lift.dot(normal))
