"""The geometry of diagrams along members, in model space."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver import CaseResult, Envelope, Shape
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.model import OUT_OF_PLANE
from structural_workbench.solver.results.stations import Stations

# The local axis along which a positive value is drawn, and its sign: moments on the tension side.
_SIDES = {"My": (2, -1), "Mz": (1, -1), "Vz": (2, 1), "Vy": (1, 1)}
_MOST_LOBES, _SAMPLES = 100, 200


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
    extremes = (found.minimum, found.minimum_at), (found.maximum, found.maximum_at)
    largest = float(
        np.abs(np.nan_to_num([found.minimum[rows], found.maximum[rows]])).max(initial=0)
    )
    places = []
    for sign, curve, (peaks, peaks_at) in zip(
        (-1, 1), (curves[0], curves[-1]), extremes, strict=True
    ):

        def along(member: Ints, x: Floats, sign: int = sign) -> Floats:
            there = envelope.at(member, x, quantity)
            return there.maximum if sign > 0 else -there.minimum

        if len(rows):
            member, x, sizes = _places_to_label(
                replace(curve, values=sign * curve.values), sign * peaks, peaks_at, along, largest
            )
            places.append(np.column_stack([member, x, sign * sizes]))
    member, x, values = np.vstack([np.zeros((0, 3)), *places]).T
    labels = ordinates(first.at(member.astype(np.intp), x), values)
    order = np.argsort(-np.abs(labels.values / (largest or 1)).round(9), kind="stable")
    return Diagram(curves, labels.take(order), largest)


def _places_to_label(
    curve: Ordinates,
    peaks: Floats,
    peaks_at: Floats,
    along: Callable[[Ints, Floats], Floats],
    largest: float,
) -> tuple[Ints, Floats, Floats]:
    """Members, distances and values where a curve is positive: at each member's ends and peak, and
    at the peak of every further lobe. A constant value is given once, at mid-length."""
    member, x, values, noise = curve.member, curve.x, curve.values, 1e-5 * largest
    start = np.flatnonzero(np.diff(member, prepend=-1))
    end, rows = np.append(start[1:], len(x)) - 1, member[start]
    peak, peak_at = np.nan_to_num(peaks[rows]), np.nan_to_num(peaks_at[rows])
    is_level = peak - np.minimum.reduceat(values, start) <= noise
    is_inside = peak > np.maximum(values[start], values[end]) + noise
    parts = [(rows[is_level], x[end[is_level]] / 2, peak[is_level])]
    parts += [(rows[is_inside], peak_at[is_inside], peak[is_inside])]
    parts += [(rows[~is_level], x[at[~is_level]], values[at[~is_level]]) for at in (start, end)]

    lobe = _lobe_numbers(values, (values <= noise) | (np.diff(member, prepend=-1) != 0))
    order = np.lexsort((-values, lobe))
    tops = order[np.diff(lobe[order], prepend=-1) != 0]
    tops = tops[(values[tops] > 0.02 * largest) & ~np.isin(tops, np.append(start, end))]
    tops = tops[values[tops] >= np.maximum(values[tops - 1], values[tops + 1])]
    low, high = x[tops - 1], x[tops + 1]
    own = np.searchsorted(rows, member[tops])
    kept = ~(is_inside[own] & (low <= peak_at[own]) & (peak_at[own] <= high))
    kept = np.flatnonzero(kept)[np.argsort(-values[tops[kept]], kind="stable")[:_MOST_LOBES]]
    if len(kept):
        parts.append(_refined(curve.take(tops[kept]), low[kept], high[kept], along))
    member, x, values = (np.concatenate(column) for column in zip(*parts, strict=True))
    shown = values > 1e-4 * largest
    return member[shown], x[shown], values[shown]


def _lobe_numbers(values: Floats, starts: Bools) -> Ints:
    """A lobe also ends in a dip that lies well below the peaks on both sides."""
    sizes = np.maximum(values, 0)
    steps = 2 * sizes.max() * np.cumsum(starts)  # so that running peaks begin anew in each lobe
    before = np.maximum.accumulate(sizes + steps) - steps
    after = np.maximum.accumulate((sizes - steps)[::-1])[::-1] + steps
    dips = sizes < 0.7 * np.minimum(before, after) - 0.03 * sizes.max()
    return np.cumsum(starts | (dips & (sizes <= np.minimum(np.roll(sizes, 1), np.roll(sizes, -1)))))


def _refined(
    tops: Ordinates, low: Floats, high: Floats, along: Callable[[Ints, Floats], Floats]
) -> tuple[Ints, Floats, Floats]:
    """A peak between two places, to the digits shown. One at a kink or jump is exact already."""
    x = np.linspace(low, high, _SAMPLES, axis=1)[:, 1:-1]
    found = along(tops.member.repeat(x.shape[1]), x.ravel()).reshape(x.shape)
    x, found = np.column_stack([tops.x, x]), np.column_stack([tops.values, found])
    best = np.arange(len(x)), found.argmax(axis=1)
    return tops.member, x[best], found[best]


def _directions(stations: Stations, quantity: str, towards_viewer: ArrayLike | None) -> Floats:
    axis, sign = _SIDES.get(quantity, (2, 1))
    directions = sign * stations.axes[:, axis]
    if quantity in _SIDES or towards_viewer is None:
        return directions
    hidden = np.abs(directions @ np.asarray(towards_viewer, float)) > 0.9
    return np.where(hidden[:, None], stations.axes[:, 1], directions)
