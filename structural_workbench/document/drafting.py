"""Gathers the geometry of an analysis into a drawing for the mesher."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import Part

from structural_workbench import meshing
from structural_workbench.document.findings import place_text
from structural_workbench.document.job import Item, Outline, about
from structural_workbench.document.kinds import vector
from structural_workbench.document.objects.connections import ENDS
from structural_workbench.document.objects.structure import BENDING_KINDS
from structural_workbench.document.references import Element
from structural_workbench.document.units import MM
from structural_workbench.solver.errors import ModelError

_ON_MEMBERS_ONLY = ("Release", "PointLoad", "Temperature", "Imperfection")
_ON_PLATES_ONLY = ("ElasticBed", "Temperature")
_CHORD_ERROR = 1e-4  # of an outline's diagonal


class Drafter:
    """Members and plates are added first. Other lines become markers, and other faces outlines."""

    def __init__(self, tolerance: float) -> None:
        self.outlines: dict[str, Outline] = {}
        self.arc_lengths: dict[str, float] = {}
        self.elements: dict[str, list[list[float]]] = {}
        self._tolerance = tolerance / MM
        self._lines: dict[str, meshing.Line] = {}
        self._surfaces: dict[str, meshing.Surface] = {}
        self._points: dict[str, meshing.Point] = {}
        self._refinements: list[meshing.Refinement] = []
        self._owners: dict[str, Item] = {}
        self._faces: dict[str, Any] = {}

    def add(self, item: Item, elements: Sequence[Element]) -> Item:
        """The item with the keys of its geometry."""
        for number, place in enumerate(item.values.get("points", ())):
            free = Element(f"{item.id}#{number}", place_text(place), Part.Vertex(vector(place)))
            elements = [*elements, free]
        if item.type == "MeshRefinement":
            size, radius = item.values["size"] / MM, item.values["radius"] / MM
            for element in elements:
                refinement = meshing.refinement_from_shape(item.name, element.shape, size, radius)
                self._refinements.append(refinement)
            return item
        keys: dict[str, list[str]] = {"Vertex": [], "Edge": [], "Face": []}
        adders = {"Vertex": self._add_vertex, "Edge": self._add_edge, "Face": self._add_face}
        for element in elements:
            kind = element.shape.ShapeType
            adders[kind](item, element)
            keys[kind].append(element.key)
        return replace(item, points=keys["Vertex"], lines=keys["Edge"], faces=keys["Face"])

    def drawing(self, items: Sequence[Item]) -> meshing.Drawing:
        pinned = self._pinned(items)
        lines = (
            replace(line, role="pinned_beam") if key in pinned else line
            for key, line in self._lines.items()
        )
        return meshing.Drawing(
            tuple(lines),
            tuple(self._surfaces.values()),
            tuple(self._points.values()),
            tuple(self._refinements),
            self._tolerance,
        )

    def _add_vertex(self, item: Item, element: Element) -> None:
        point = meshing.point_from_vertex(element.key, element.label, element.shape)
        self._points.setdefault(element.key, point)

    def _add_edge(self, item: Item, element: Element) -> None:
        key, label, edge = element.key, element.label, element.shape
        if item.type == "Members":
            self._claim(item, element)
            bends = item.values["kind"] in BENDING_KINDS
            crossing = item.values["crossing"]
            line = meshing.line_from_edge(key, label, edge, "beam" if bends else "bar", crossing)
        elif key in self._owners:
            return
        elif item.type in _ON_MEMBERS_ONLY:
            raise ModelError(about(item, f"{label} is no member. Pick a line that is one."))
        else:
            line = meshing.line_from_edge(key, label, edge, "marker")
        self._lines[key] = line
        if line.curve:
            self.arc_lengths[key] = edge.Length * MM

    def _add_face(self, item: Item, element: Element) -> None:
        key, label, face = element.key, element.label, element.shape
        if item.type == "Plate":
            self._claim(item, element)
            self._faces[key] = face
            if item.values["mesh"] == "as drawn":
                self.elements[key] = _corners(item, element)
            else:
                size = item.values["mesh_size"] / MM
                self._surfaces[key] = meshing.surface_from_face(key, label, face, size)
        elif key not in self._owners and item.type in _ON_PLATES_ONLY:
            raise ModelError(about(item, f"{label} is no plate. Pick a face that is one."))
        elif key in self._owners and item.type == "LoadPanel":
            raise ModelError(about(item, f"{label} is a plate. Give it an area load instead."))
        elif key not in self._owners:
            self.outlines[key] = self._outline(item, label, face)

    def _claim(self, item: Item, element: Element) -> None:
        owner = self._owners.setdefault(element.key, item)
        if owner is not item:
            message = f"{element.label} also belongs to {owner.name}. Take it out of one of them."
            raise ModelError(about(item, message, element=element.key))

    def _outline(self, item: Item, label: str, face: Any) -> Outline:
        plane = face.findPlane()
        if plane is None:
            raise ModelError(about(item, f"{label} is curved and is no plate. Pick a flat face."))
        outer = face.OuterWire
        wires = [outer, *(wire for wire in face.Wires if not wire.isSame(outer))]
        error = _CHORD_ERROR * face.BoundBox.DiagonalLength
        loops = [[list(p * MM) for p in wire.discretize(Deflection=error)[:-1]] for wire in wires]
        shared = {key: self._shared_area(face, plane, plate) for key, plate in self._faces.items()}
        hosts = [key for key, area in shared.items() if area > 1e-9 * face.Area]
        return Outline(label, loops, list(plane.Axis), hosts, sum(shared.values()) / face.Area)

    def _shared_area(self, face: Any, plane: Any, plate: Any) -> float:
        box = face.BoundBox
        box.enlarge(self._tolerance)
        host = plate.findPlane() if box.intersect(plate.BoundBox) else None
        if host is None or host.Axis.cross(plane.Axis).Length > 1e-6:
            return 0.0
        gap = (plate.CenterOfMass - face.CenterOfMass).dot(host.Axis)
        if abs(gap) > self._tolerance:
            return 0.0
        return face.translated(host.Axis * gap).common(plate).Area

    def _pinned(self, items: Sequence[Item]) -> set[str]:
        """The beams that are free to turn at both ends, by a release or by a hinge at the node."""
        released: dict[str, set[str]] = {end: set() for end in ENDS}
        hinges = []
        for item in items:
            if item.type == "NodeHinge":
                hinges += [self._points[key].position for key in item.points]
            for end in ENDS if item.type == "Release" else ():
                if {"My", "Mz"} & set(item.values[end]):
                    released[end].update(item.lines)

        def turns(line: meshing.Line, end: str) -> bool:
            return line.key in released[end] or any(
                math.dist(getattr(line, end), hinge) <= self._tolerance for hinge in hinges
            )

        beams = (line for line in self._lines.values() if line.role == "beam")
        return {line.key for line in beams if turns(line, "start") and turns(line, "end")}


def _corners(item: Item, element: Element) -> list[list[float]]:
    """Anticlockwise about the face's normal."""
    face = element.shape
    corners = [vertex.Point for vertex in face.OuterWire.OrderedVertexes]
    if len(face.Wires) > 1 or len(corners) not in (3, 4):
        message = (
            f"{element.label} is no triangle or quadrilateral. Set the plate's mesh to automatic."
        )
        raise ModelError(about(item, message, element=element.key))
    turning = (corners[2] - corners[0]).cross(corners[-1] - corners[1])
    if turning.dot(face.normalAt(*face.ParameterRange[::2])) < 0:
        corners.reverse()
    return [list(corner) for corner in corners]
