"""The peak of every span and support of a continuous member, beyond its least and greatest."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from structural_workbench.report.diagrams import Diagram, Ordinates
from structural_workbench.solver.arrays import Floats, Ints

_SMALL = 0.02  # of the largest value
_TRIALS = np.linspace(0, 1, 21)

Along = Callable[[Ints, Floats], list[Floats]]  # members and distances → a value for each curve


def with_every_lobe(diagram: Diagram, along: Along) -> Ordinates:
    """The diagram's labels and one for each stretch of one sign that has none, largest first."""
    found = [diagram.labels]
    for number, curve in enumerate(diagram.curves):
        rows = _peak_rows(curve, diagram)
        if len(diagram.curves) == 2:
            rows = rows[(curve.values[rows] > 0) == bool(number)]
        if len(rows):
            found.append(_refined(curve, rows, along, number))
    every = Ordinates(
        *map(np.concatenate, zip(*(vars(one).values() for one in found), strict=True))
    )
    return every.take(np.argsort(-np.abs(every.values).round(9), kind="stable"))


def _peak_rows(curve: Ordinates, diagram: Diagram) -> Ints:
    member, sign, labels = curve.member, np.sign(curve.values), diagram.labels
    is_first = (np.diff(member, prepend=-1) != 0) | (np.diff(sign, prepend=2) != 0)
    first = np.flatnonzero(is_first)
    rows = np.lexsort((-np.abs(curve.values), np.cumsum(is_first)))[first]
    # Places along all members as one ascending number, with the signs apart.
    span = 2 * curve.x.max()
    places = np.sort(span * (2 * labels.member + (labels.values > 0)) + labels.x)
    base, last = span * (2 * member[first] + (sign[first] > 0)), np.append(first[1:], len(sign)) - 1
    start = np.searchsorted(places, base + curve.x[first] - 1e-6)
    is_bare = start == np.searchsorted(places, base + curve.x[last] + 1e-6)
    return rows[is_bare & (np.abs(curve.values[rows]) > _SMALL * diagram.largest)]


def _refined(curve: Ordinates, rows: Ints, along: Along, number: int) -> Ordinates:
    """The true peak lies between the neighbours of the highest point that is drawn."""
    peaks = curve.take(rows)
    sides = (np.clip(rows + step, 0, len(curve) - 1) for step in (-1, 1))
    low, high = (np.where(curve.member[at] == peaks.member, curve.x[at], peaks.x) for at in sides)
    sign, best, each = np.sign(peaks.values), np.abs(peaks.values), np.arange(len(rows))
    for _ in range(3):
        x = low[:, None] + np.outer(high - low, _TRIALS)
        values = along(peaks.member.repeat(len(_TRIALS)), x.ravel())[number].reshape(x.shape)
        top = (sign[:, None] * values).argmax(axis=1)
        best = np.maximum(best, sign * values[each, top])
        low, high = (x[each, np.clip(top + step, 0, len(_TRIALS) - 1)] for step in (-1, 1))
    return replace(peaks, values=sign * best)
