"""The parts of a drawing, from Part shapes at their global placement."""

from typing import Any

from structural_workbench.meshing.curves import is_straight
from structural_workbench.meshing.drawing import (
    Crossing,
    Line,
    Point,
    Position,
    Refinement,
    Role,
    Surface,
)

_REFINEMENT_CHORD_ERROR = 0.25  # of the cell size


def line_from_edge(
    key: str, label: str, edge: Any, role: Role = "beam", crossing: Crossing = "auto"
) -> Line:
    """The line runs the way the edge's curve does: a sketch line from its first point."""
    start = edge.valueAt(edge.FirstParameter)
    end = edge.valueAt(edge.LastParameter)
    curve = "" if is_straight(edge) else _brep(edge)
    return Line(key, label, _position(start), _position(end), role, crossing, curve)


def surface_from_face(key: str, label: str, face: Any, size: float = 0.0) -> Surface:
    return Surface(key, label, _brep(face), float(size))


def point_from_vertex(key: str, label: str, vertex: Any) -> Point:
    return Point(key, label, _position(vertex.Point))


def refinement_from_shape(label: str, shape: Any, size: float, radius: float) -> Refinement:
    """Finer cells around a vertex or along an edge."""
    if shape.ShapeType == "Vertex":
        path = [shape.Point]
    else:
        path = shape.discretize(Deflection=_REFINEMENT_CHORD_ERROR * size)
    return Refinement(label, tuple(map(_position, path)), float(size), float(radius))


def _position(vector: Any) -> Position:
    return (vector.x, vector.y, vector.z)


def _brep(shape: Any) -> str:
    # A copy drops the triangles of the 3D view, which would change the text but not the shape.
    return shape.copy().exportBrepToString()
