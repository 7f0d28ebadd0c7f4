"""Every load on plates, reduced to the forces at points that integrate it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.model import SHELL
from structural_workbench.solver.plates.mesh import Mesh

_LINE_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class LoadPoints:
    case: Ints
    plate: Ints
    place: Floats  # n × 2, in the plate's axes
    values: Floats  # n × 6, global


@dataclass(frozen=True, eq=False)
class Plane:
    origin: Floats
    normal: Floats

    def ahead(self, positions: Floats) -> Floats:
        return (positions - self.origin) @ self.normal


def point_and_line_loads(mesh: Mesh, split_at: Plane | None = None) -> Iterator[LoadPoints]:
    """With `split_at`, no line load's point stands for load on both sides of that plane."""
    loads, faults = mesh.model.loads, []
    points, lines = loads.plate_points, loads.plate_lines
    if len(points):
        plates, places = mesh.locator.locate(points.position)
        faults += [
            load_finding(
                mesh, points.case[row], "point load", points.position[row], "is on no plate"
            )
            for row in np.flatnonzero(plates < 0)
        ]
        yield _placed(mesh, points.case, plates, places, points.position, points.values)
    if len(lines):
        rows, fractions = mesh.locator.split(lines.ends)
        if split_at is not None:
            rows, fractions = _split_pieces(rows, fractions, split_at.ahead(lines.ends))
        shares = np.diff(fractions, axis=1)
        at, rows = (fractions[:, :1] + shares * _LINE_POINTS).reshape(-1, 1), np.repeat(rows, 2)
        spans = (lines.ends[:, 1] - lines.ends[:, 0])[rows]
        positions = lines.ends[rows, 0] + at * spans
        plates, places = mesh.locator.locate(positions)
        off = np.flatnonzero(plates < 0)
        faults += [
            load_finding(
                mesh, lines.case[rows[i]], "line load", positions[i], "runs off the plates"
            )
            for i in off[np.unique(rows[off], return_index=True)[1]]
        ]
        lengths = np.repeat(shares[:, 0], 2) / 2 * np.linalg.norm(spans, axis=1)
        values = ((1 - at) * lines.values[rows, 0] + at * lines.values[rows, 1]) * lengths[:, None]
        yield _placed(mesh, lines.case[rows], plates, places, positions, values)
    if faults:
        raise ModelError(faults)


def _placed(
    mesh: Mesh, case: Ints, plates: Ints, places: Floats, positions: Floats, values: Floats
) -> LoadPoints:
    """The loads that found a plate. One off a shell's middle surface brings its moment along."""
    found = plates >= 0
    plates, places, values = plates[found], places[found], values[found]
    heights = mesh.geometry.to_local(plates, positions[found])[:, 2]
    heights *= mesh.model.plates.kind[plates] == SHELL
    values[:, 3:] += heights[:, None] * np.cross(mesh.geometry.axes[plates, 2], values[:, :3])
    return LoadPoints(case[found], plates, places, values)


def load_finding(mesh: Mesh, case: int, load: str, position: Floats, fault: str) -> Finding:
    name, (x, y, z) = mesh.model.loads.cases[case], position.tolist()
    message = (
        f"load case {name}: the {load} at ({x:.9g}, {y:.9g}, {z:.9g}) {fault}. "
        "Move it, or trim it to the plates."
    )
    return Finding(message, "load case", name, (x, y, z))


def _split_pieces(rows: Ints, fractions: Floats, ahead: Floats) -> tuple[Ints, Floats]:
    drop = ahead[:, 0] - ahead[:, 1]
    crossing = (ahead[:, 0] / np.where(drop == 0, np.inf, drop))[rows]
    start, end = fractions.T
    middle = np.clip(crossing, start, end)
    return np.r_[rows, rows], np.column_stack([np.r_[start, middle], np.r_[middle, end]])
