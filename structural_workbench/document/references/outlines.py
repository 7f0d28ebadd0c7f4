"""Makes faces of closed outlines. An outline inside another in its plane is an opening."""

from itertools import combinations
from typing import Any

import FreeCAD
import numpy as np
import Part

from structural_workbench.document.references.places import LostError
from structural_workbench.document.references.survey import SAME_PLACE, edge_mark
from structural_workbench.meshing.curves import is_straight
from structural_workbench.meshing.drawing import DEFAULT_TOLERANCE
from structural_workbench.meshing.proximity import best_of_each, clusters, components
from structural_workbench.solver.arrays import Floats


def faces_of(edges: list[Any]) -> list[Any]:
    """Raises LostError unless every edge is part of exactly one flat, closed outline."""
    try:
        faces = [
            face
            for wires in _by_plane(_wires(edges))
            for face in Part.makeFace(wires, "Part::FaceMakerBullseye").Faces
        ]
    except (Part.OCCError, RuntimeError, ValueError) as error:
        raise LostError(f"gives no face ({error})") from error
    if not faces or not all(face.isValid() for face in faces):
        raise LostError("gives no valid face")
    return faces


def _wires(edges: list[Any]) -> list[Any]:
    ends = np.array([edge_mark(edge) for edge in edges])[:, [0, 2]].reshape(-1, 3)
    corner = clusters(ends, DEFAULT_TOLERANCE)
    pairs, straight = corner.reshape(-1, 2), np.array([is_straight(edge) for edge in edges])
    real = np.flatnonzero((pairs[:, 0] != pairs[:, 1]) | ~straight)
    meeting = np.bincount(pairs[real].ravel(), minlength=corner.max() + 1)[corner]
    if (meeting != 2).any():
        row = np.flatnonzero(meeting != 2)[0]
        fault = "is open" if meeting[row] < 2 else "branches"
        raise LostError(f"is no closed outline: it {fault} at {_place(ends[row])}")
    # Small gaps are closed by moving the ends of straight edges.
    places = ends[best_of_each(corner, np.repeat(straight, 2))]
    loops: dict[int, list[Any]] = {}
    for row, loop in zip(real, components(len(places), pairs)[pairs[real, 0]], strict=True):
        start, end = (FreeCAD.Vector(*place) for place in places[pairs[row]])
        edge = Part.LineSegment(start, end).toShape() if straight[row] else edges[row]
        loops.setdefault(loop, []).append(edge)
    wires = [Part.Wire(run) for loop in loops.values() for run in Part.sortEdges(loop)]
    for wire in wires:
        if not wire.isClosed():
            raise LostError(f"has a gap between curves near {_place(wire.Vertexes[0].Point)}")
        try:
            wire.check(True)
        except ValueError:
            raise LostError("has an outline that crosses itself") from None
    return wires


def _by_plane(wires: list[Any]) -> list[list[Any]]:
    groups: list[tuple[Any, list[Any]]] = []
    for wire in wires:
        plane = wire.findPlane(SAME_PLACE)
        if plane is None:
            raise LostError(f"has an outline that is not flat, at {_place(wire.Vertexes[0].Point)}")
        points = wire.discretize(7)
        for other, group in groups:
            heights = (point.distanceToPlane(other.Position, other.Axis) for point in points)
            if max(map(abs, heights)) <= SAME_PLACE:
                group.append(wire)
                break
        else:
            groups.append((plane, [wire]))
    for _, group in groups:
        _refuse_crossings(group)
    return [group for _, group in groups]


def _refuse_crossings(wires: list[Any]) -> None:
    for one, other in combinations(wires, 2):
        box = one.BoundBox
        box.enlarge(DEFAULT_TOLERANCE)
        if box.intersect(other.BoundBox):
            gap, places, _ = one.distToShape(other)
            if gap <= SAME_PLACE:
                raise LostError(f"has outlines that touch or cross at {_place(places[0][0])}")


def _place(position: Floats) -> str:
    return f"({', '.join(f'{round(value, 1) + 0.0:.12g}' for value in position)}) mm"
