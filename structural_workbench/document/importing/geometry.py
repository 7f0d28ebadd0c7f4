"""Draws a model's lines and faces, in the most editable form that suits their number."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import FreeCAD
import numpy as np
import Part
import Sketcher
from scipy.spatial import cKDTree

from structural_workbench.document.importing.source import Source
from structural_workbench.document.kinds import vector
from structural_workbench.document.units import MM

Reference = tuple[Any, str]

# Beyond this many, a sketch solves slowly and separate lines crowd the tree.
_MOST_EDITABLE = 300
_FLAT = 1e-10  # metres: OpenCASCADE tells no smaller distances apart
# By the global axis that a sketch is normal to: its turn, and the axes that are its x and y.
_SKETCH_PLANES = {
    1: (FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90), [0, 2]),
    2: (FreeCAD.Rotation(), [0, 1]),
    0: (FreeCAD.Rotation(FreeCAD.Vector(1, 1, 1), 120), [1, 2]),
}


class Geometry:
    """`edges` has the reference to each run, and `faces` that to each plate element."""

    def __init__(self, document: Any, source: Source, name: str) -> None:
        self._document, self._source = document, source
        self._group = document.addObject("App::DocumentObjectGroup", "Geometry")
        self._group.Label = f"{name} geometry"
        self._made: list[Any] = []
        self.edges = self._draw_runs() if source.runs else []
        self.faces = self._draw_plates()
        self._group.Group = self._made
        # Lines come first, so that a support on both a line and a face follows the line.
        self._vertices = [
            (obj, f"Vertex{number}", vertex.Point)
            for obj in self._made
            for number, vertex in enumerate(obj.Shape.Vertexes, 1)
        ]
        self._finder = cKDTree(np.reshape([list(one[2]) for one in self._vertices], (-1, 3)) * MM)

    def place(self, node: int) -> Any:
        """The drawn vertex at a node or, if there is none, its position."""
        position = self._source.positions[node]
        near = self._finder.query_ball_point(position, self._source.tolerance / 100)
        return self._vertices[min(near)][:2] if near else vector(position)

    def add_shape(self, label: str, shapes: Iterable[Any]) -> Any:
        obj = self._document.addObject("Part::Feature", "Shape")
        obj.Label, obj.Shape = label, Part.makeCompound(list(shapes))
        self._group.addObject(obj)
        return obj

    def _draw_runs(self) -> list[Reference]:
        source = self._source
        nodes = [(run.nodes[0], run.nodes[-1]) for run in source.runs]
        ends = source.positions[nodes]
        if len(nodes) > _MOST_EDITABLE:
            self._made.append(self.add_shape("Lines", (line(*pair) for pair in ends)))
            return [(self._made[-1], f"Edge{number + 1}") for number in range(len(nodes))]
        distinct = len({frozenset(pair) for pair in nodes}) == len(nodes)
        for normal in _SKETCH_PLANES:
            if distinct and np.ptp(ends[..., normal]) < _FLAT:
                return self._sketch(nodes, ends, normal)
        names = [source.model.members.names[run.member] for run in source.runs]
        return [self._part_line(name, pair) for name, pair in zip(names, ends, strict=True)]

    def _sketch(self, nodes: Sequence[tuple[int, int]], ends: Any, normal: int) -> list[Reference]:
        turn, axes = _SKETCH_PLANES[normal]
        sketch = self._document.addObject("Sketcher::SketchObject", "Sketch")
        sketch.Label = "Frame"
        sketch.Placement = FreeCAD.Placement(vector(np.eye(3)[normal] * ends[0, 0, normal]), turn)
        flat = ends[..., axes]
        sketch.addGeometry([Part.LineSegment(*(vector([*end, 0]) for end in two)) for two in flat])
        meeting = defaultdict(list)
        for number, pair in enumerate(nodes):
            for end, node in enumerate(pair, 1):
                meeting[node].append((number, end))
        joints = [(*one, *other) for at in meeting.values() for one, other in pairwise(at)]
        sketch.addConstraint([Sketcher.Constraint("Coincident", *joint) for joint in joints])
        sketch.recompute()
        self._made.append(sketch)
        # A sketch numbers its edges by the wires that they form.
        drawn = [
            [*edge.valueAt(edge.FirstParameter), *edge.valueAt(edge.LastParameter)]
            for edge in sketch.Shape.Edges
        ]
        numbers = cKDTree(np.array(drawn) * MM).query(ends.reshape(-1, 6))[1]
        return [(sketch, f"Edge{number + 1}") for number in numbers]

    def _part_line(self, name: str, ends: Any) -> Reference:
        obj = self._document.addObject("Part::Line", "Line")
        obj.Label = f"Member {name}"
        obj.X1, obj.Y1, obj.Z1, obj.X2, obj.Y2, obj.Z2 = (ends / MM).ravel().tolist()
        obj.recompute()
        self._made.append(obj)
        return obj, "Edge1"

    def _draw_plates(self) -> list[Reference]:
        plates, groups = self._source.model.plates, defaultdict(list)
        for row, group in enumerate(plates.group.tolist()):
            groups[group].append(row)
        found: dict[int, Reference] = {}
        for group, rows in groups.items():
            faces = (face(self._source.positions[self._source.cells[row]]) for row in rows)
            label = f"{plates.group_names[group]} elements" if group >= 0 else "Elements"
            self._made.append(self.add_shape(label, faces))
            found |= {row: (self._made[-1], f"Face{n}") for n, row in enumerate(rows, 1)}
        return [found[row] for row in range(len(found))]


def line(start: Any, end: Any) -> Any:
    return Part.makeLine(vector(start), vector(end))


def face(corners: Any) -> Any:
    """Its normal follows the order of the corners. Four of them need not lie in one plane."""
    arms = corners - corners[0]
    normal = np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0)
    normal /= np.linalg.norm(normal)
    if len(corners) == 4 and np.abs(arms @ normal).max() > _FLAT:
        return Part.makeRuledSurface(line(*corners[:2]), line(corners[3], corners[2]))
    made = Part.Face(Part.makePolygon([*map(vector, corners), vector(corners[0])]))
    return made if np.dot(list(made.normalAt(0, 0)), normal) > 0 else made.reversed()


def flat_face(loops: Sequence[Any]) -> Any:
    """In the XY plane, from an outline and its holes."""
    corners = ([vector([*corner, 0]) for corner in loop] for loop in loops)
    wires = [
        Part.makePolygon([*loop, loop[0]] if loop[0] != loop[-1] else loop) for loop in corners
    ]
    return Part.makeFace(wires, "Part::FaceMakerBullseye")
