"""Draws constrained sketches, as the Sketcher's tools do. Lengths are in metres."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from structural_workbench.host import load_freecad

FreeCAD = load_freecad()

import Part  # noqa: E402  (importing it before FreeCAD crashes)
import Sketcher  # noqa: E402

Corner = tuple[float, float]

_START, _END = 1, 2
_ORIGIN = (-1, 1)
_TURNS = {
    "XY": FreeCAD.Rotation(),
    "XZ": FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90),
    "YZ": FreeCAD.Rotation(FreeCAD.Vector(1, 1, 1), 120),
}


def point(x: float, y: float, z: float = 0.0) -> Any:
    return FreeCAD.Vector(x, y, z) * 1000


def new_sketch(document: Any, label: str, plane: str, origin: Sequence[float] = (0, 0, 0)) -> Any:
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.Label = label
    sketch.Placement = FreeCAD.Placement(point(*origin), _TURNS[plane])
    return sketch


def polyline(sketch: Any, *corners: Corner) -> list[int]:
    """Joined lines, each held level or upright if it is drawn so. Returns their numbers."""
    lines = []
    for start, end in pairwise(corners):
        lines.append(sketch.addGeometry(Part.LineSegment(point(*start), point(*end))))
        if start[0] == end[0] or start[1] == end[1]:
            direction = "Vertical" if start[0] == end[0] else "Horizontal"
            sketch.addConstraint(Sketcher.Constraint(direction, lines[-1]))
    closed = corners[0] == corners[-1]
    for one, other in pairwise([*lines, lines[0]] if closed else lines):
        sketch.addConstraint(Sketcher.Constraint("Coincident", one, _END, other, _START))
    return lines


def rectangle(sketch: Any, corner: Corner, opposite: Corner) -> list[int]:
    (left, bottom), (right, top) = corner, opposite
    return polyline(sketch, corner, (right, bottom), opposite, (left, top), corner)


def dimension(sketch: Any, line: int, name: str) -> None:
    """Hold a line at its drawn length, under a name that `sketch.setDatum` takes."""
    length = sketch.Geometry[line].length()
    sketch.renameConstraint(
        sketch.addConstraint(Sketcher.Constraint("Distance", line, length)), name
    )


def start_at_origin(sketch: Any, line: int) -> None:
    sketch.addConstraint(Sketcher.Constraint("Coincident", line, _START, *_ORIGIN))


def make_equal(sketch: Any, line: int, other: int) -> None:
    sketch.addConstraint(Sketcher.Constraint("Equal", line, other))


def face_of(sketch: Any, label: str) -> Any:
    """Part's "Make face from wires"."""
    face = sketch.Document.addObject("Part::Face", "Face")
    face.Label, face.Sources = label, [sketch]
    sketch.Visibility = False
    return face


def vertex_at(obj: Any, x: float, y: float, z: float) -> tuple[Any, str]:
    """The reference that a click on the vertex at this place gives."""
    return _nearest(obj, "Vertex", [vertex.Point for vertex in obj.Shape.Vertexes], point(x, y, z))


def edge_at(obj: Any, x: float, y: float, z: float) -> tuple[Any, str]:
    """The reference that a click on the middle of an edge gives."""
    return _nearest(obj, "Edge", [edge.CenterOfMass for edge in obj.Shape.Edges], point(x, y, z))


def _nearest(obj: Any, kind: str, places: Sequence[Any], target: Any) -> tuple[Any, str]:
    distances = [place.distanceToPoint(target) for place in places]
    return obj, f"{kind}{distances.index(min(distances)) + 1}"
