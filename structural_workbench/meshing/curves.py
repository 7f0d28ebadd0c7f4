"""Curved edges and BREP text, read with FreeCAD's geometry kernel."""

from typing import Any

import FreeCAD
import numpy as np
import Part

from structural_workbench.solver.arrays import Floats

_CHORD_ERROR = 0.05  # of the tolerance
_LARGEST_TURN = np.radians(3.0)
_FEWEST_CHORDS, _MOST_CHORDS = 16, 4096
_STRAIGHTNESS = 1e-4  # mm


def read_shape(text: str, origin: Floats) -> Any:
    """The shape in BREP text, as seen from `origin`."""
    shape = Part.Shape()
    shape.importBrepFromString(text, False)
    if origin.any():
        shape.translate(FreeCAD.Vector(*-origin))
    return shape


def positions(vectors: Any) -> Floats:
    return np.array([(vector.x, vector.y, vector.z) for vector in vectors]).reshape(-1, 3)


def is_straight(edge: Any) -> bool:
    if edge.Degenerated or edge.Curve.TypeId == "Part::GeomLine":
        return True
    start, end = map(edge.valueAt, edge.ParameterRange)
    if start.distanceToPoint(end) < _STRAIGHTNESS:
        return bool(edge.Length < 2 * _STRAIGHTNESS)
    return all(
        point.distanceToLine(start, end - start) < _STRAIGHTNESS for point in edge.discretize(12)
    )


def chords(edge: Any, tolerance: float) -> Floats:
    """Evenly spaced positions whose polyline is far closer to the edge than the tolerance."""
    if is_straight(edge):
        return positions(map(edge.valueAt, edge.ParameterRange))
    count = _FEWEST_CHORDS
    while True:
        points = along(edge, np.linspace(0, 1, count + 1))
        turn = turns(points).max()
        sag = turn * edge.Length / count / 8
        if count >= _MOST_CHORDS or (turn <= _LARGEST_TURN and sag <= _CHORD_ERROR * tolerance):
            return points
        count *= 2


def along(edge: Any, shares: Floats) -> Floats:
    """The positions at shares of the edge's length, from its first parameter."""
    first, last = edge.ParameterRange
    if edge.Curve.TypeId in ("Part::GeomCircle", "Part::GeomLine"):
        return positions(edge.valueAt(first + share * (last - first)) for share in shares)
    # Measuring the length anew for every position would take a spline milliseconds each.
    knots = np.linspace(first, last, _MOST_CHORDS // 4 + 1)
    steps = np.linalg.norm(np.diff(positions(map(edge.valueAt, knots)), axis=0), axis=1)
    walked = np.concatenate([[0], np.cumsum(steps)])
    return positions(map(edge.valueAt, np.interp(shares * walked[-1], walked, knots)))


def turns(points: Floats) -> Floats:
    """The angle by which a polyline turns at each of its inner points."""
    steps = np.diff(points, axis=0)
    sines = np.linalg.norm(np.cross(steps[:-1], steps[1:]), axis=1)
    return np.arctan2(sines, np.sum(steps[:-1] * steps[1:], axis=1))
