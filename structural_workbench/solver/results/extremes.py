"""The true extremes of functions that are smooth between known places along members."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, Table

# The samples beside the ends bracket a peak that lies close to one.
_SHARES = np.array([0, 1e-5, *np.arange(1, 8) / 8, 1 - 1e-5, 1])
_NEWTON_STEPS = 4

Along = Callable[[Ints, Floats, Bools], Floats]  # members, distances, right side → values


@dataclass(frozen=True, eq=False)
class Stretches(Table):
    """The parts of members between nodes and the starts and ends of loads, in order."""

    member: Ints
    start: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class Extremes(Table):
    """One row for each member. Of equal values the first along the member is given."""

    minimum: Floats
    minimum_at: Floats
    maximum: Floats
    maximum_at: Floats


def find_extremes(stretches: Stretches, along: Along) -> Extremes:
    x = stretches.start[:, None] + np.outer(stretches.end - stretches.start, _SHARES)
    member = np.repeat(stretches.member, len(_SHARES))
    values = along(member, x.ravel(), np.tile(_SHARES < 1, len(x))).reshape(x.shape)
    noise = 1e-12 * np.abs(np.nan_to_num(values)).max(initial=0)
    rise, fall = values[:, 1:-1] - values[:, :-2], values[:, 1:-1] - values[:, 2:]
    row, column = np.nonzero((rise * fall >= 0) & (np.abs(rise + fall) > noise))
    peak_member = stretches.member[row]
    peak_at = _stationary(
        along, peak_member, x[row, column], x[row, column + 1], x[row, column + 2]
    )
    peaks = along(peak_member, peak_at, np.ones(len(row), bool))

    # Samples close to an end would otherwise win ties against it by rounding.
    kept = np.tile(~np.isin(_SHARES, _SHARES[[1, -2]]), len(x))
    member, at = np.append(member[kept], peak_member), np.append(x.ravel()[kept], peak_at)
    order = np.lexsort((at, member))
    member, at, every = member[order], at[order], np.append(values.ravel()[kept], peaks)[order]
    least, least_at = _largest(member, at, -every, noise)
    return Extremes(-least, least_at, *_largest(member, at, every, noise))


def _stationary(along: Along, member: Ints, low: Floats, x: Floats, high: Floats) -> Floats:
    """Newton's method on central differences, kept inside the bracket."""
    step = (high - low) * 1e-4
    for _ in range(_NEWTON_STEPS if len(x) else 0):
        middle = np.clip(x, low + 1.5 * step, high - 1.5 * step)
        places = middle + np.outer([-1, 0, 1], step)
        values = along(np.tile(member, 3), places.ravel(), np.ones(places.size, bool))
        before, here, after = values.reshape(3, -1)
        bend = before - 2 * here + after
        x = middle - step * (after - before) / 2 / np.where(bend == 0, np.inf, bend)
        x = np.clip(x, low + 1e-3 * step, high - 1e-3 * step)
    return x


def _largest(member: Ints, at: Floats, values: Floats, noise: float) -> tuple[Floats, Floats]:
    if not len(member):
        return values, at
    first = np.flatnonzero(np.diff(member, prepend=-1))
    largest = np.maximum.reduceat(values, first)
    reaches = ~(values < largest[member] - noise)
    return largest, np.minimum.reduceat(np.where(reaches, at, np.inf), first)
