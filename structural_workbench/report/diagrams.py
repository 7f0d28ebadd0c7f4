"""The geometry of diagrams along members, in model space."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver import CaseResult, Envelope, Shape
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.model import OUT_OF_PLANE
from structural_workbench.solver.results.stations import Stations

# The local axis along which a positive value is drawn, and its sign: moments on the tension side.
_SIDES = {"My": (2, -1), "Mz": (1, -1), "Vz": (2, 1), "Vy": (1, 1)}


@dataclass(frozen=True, eq=False)
class Ordinates:
    """Values at places on members. Each is drawn from its position along its direction."""

    member: Ints
    x: Floats
    positions: Floats  # n × 3
    directions: Floats  # n × 3, of unit length
    values: Floats

    def __len__(self) -> int:
        return len(self.x)

    def tips(self, scale: float) -> Floats:
        """`scale` is the drawn length of a unit value."""
        return self.positions + scale * self.values[:, None] * self.directions

    def take(self, rows: ArrayLike) -> "Ordinates":
        return Ordinates(*(column[np.asarray(rows)] for column in vars(self).values()))

    @property
    def joined(self) -> Ints:
        """The rows whose next row is on the same member."""
        return np.flatnonzero(np.diff(self.member) == 0)


@dataclass(frozen=True, eq=False)
class Diagram:
    curves: tuple[Ordinates, ...]  # one for a case; the least and the greatest for an envelope
    labels: Ordinates  # ends and true extremes other than zero, the largest first
    largest: float


def member_diagram(
    cases: Sequence[CaseResult],
    quantity: str,
    members: ArrayLike | None = None,
    intervals: int = 16,
    towards_viewer: ArrayLike | None = None,
) -> Diagram:
    """Of one case, or the envelope of several. A quantity with no side of its own, such as N, is
    drawn along local z, or along y where the viewer or a plane analysis sees more of that."""
    return bounds_diagram(
        Envelope(cases), cases[0], quantity, members, intervals, towards_viewer, len(cases) > 1
    )


def bounds_diagram(
    envelope: Any,
    shape: Shape,
    quantity: str,
    members: ArrayLike | None = None,
    intervals: int = 16,
    towards_viewer: ArrayLike | None = None,
    is_range: bool = True,
) -> Diagram:
    """Of an envelope, a response spectrum or a time history. `shape` is any of the structure's."""
    first, plane = shape.members, shape.model.plane
    if towards_viewer is None and plane:
        towards_viewer = np.eye(3)[OUT_OF_PLANE[plane][0]]

    def ordinates(stations: Stations, values: Floats) -> Ordinates:
        directions = _directions(stations, quantity, towards_viewer)
        return Ordinates(
            stations.member, stations.x, stations.positions, directions, np.nan_to_num(values)
        )

    rows = np.unique(first.rows(members))
    stations, bounds = envelope.diagram(quantity, rows, intervals)
    sides = (bounds.minimum, bounds.maximum)[: 1 + is_range]
    curves = tuple(ordinates(stations, values) for values in sides)
    found = envelope.extremes(quantity)
    start = np.searchsorted(stations.member, rows)
    end = np.searchsorted(stations.member, rows, "right") - 1
    places = [(found.minimum_at[rows], found.minimum[rows])]
    places += [(found.maximum_at[rows], found.maximum[rows])]
    for at in start, end:
        # Of an envelope's two values at an end, only one that lies on its outline is of use.
        places += [(stations.x[at], np.minimum(bounds.minimum[at], 0))]
        places += [(stations.x[at], np.maximum(bounds.maximum[at], 0))]
    x, values = np.nan_to_num(np.array(places)).transpose(1, 2, 0)
    if is_range:
        values[:, 0], values[:, 1] = np.minimum(values[:, 0], 0), np.maximum(values[:, 1], 0)
    largest = float(np.abs(values).max(initial=0))
    _merge_repeats(x, values, first.lengths[rows], 1e-5 * largest)
    row, column = np.nonzero(np.abs(values) > 1e-4 * largest)
    labels = ordinates(first.at(rows[row], x[row, column]), values[row, column])
    order = np.argsort(-np.abs(labels.values).round(9), kind="stable")
    return Diagram(curves, labels.take(order), largest)


def _merge_repeats(x: Floats, values: Floats, lengths: Floats, noise: float) -> None:
    """Blank an extreme that is an end's value. A constant value is given once, at mid-length."""
    for extreme, start, end in (0, 2, 4), (1, 3, 5):
        level = np.abs(values[:, [start, end]] - values[:, [extreme]]).max(axis=1) <= noise
        x[level, start], values[level, end] = lengths[level] / 2, 0
    for extreme in 0, 1:
        repeated = (np.abs(values[:, extreme + 1 :] - values[:, [extreme]]) <= noise).any(axis=1)
        values[repeated, extreme] = 0


def _directions(stations: Stations, quantity: str, towards_viewer: ArrayLike | None) -> Floats:
    axis, sign = _SIDES.get(quantity, (2, 1))
    directions = sign * stations.axes[:, axis]
    if quantity in _SIDES or towards_viewer is None:
        return directions
    hidden = np.abs(directions @ np.asarray(towards_viewer, float)) > 0.9
    return np.where(hidden[:, None], stations.axes[:, 1], directions)
