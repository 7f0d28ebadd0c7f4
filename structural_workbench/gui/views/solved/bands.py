"""Divides a range of values into coloured bands with round limits."""

import math

import numpy as np

from structural_workbench.gui.views.palette import BANDS
from structural_workbench.gui.views.picture import Legend
from structural_workbench.report.units import Units, format_number
from structural_workbench.solver.arrays import Floats

_MOST = 13


def round_number(value: float, steps: tuple[float, ...] = (1, 2, 2.5, 4, 5, 10)) -> float:
    """The least round number that is not below a positive one."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in steps if step * power >= value * (1 - 1e-9))


def banded(
    values: Floats, regular: Floats, name: str, dimension: str, units: Units
) -> tuple[Floats, Legend]:
    """The level of each value from 0 to 1, and the legend.

    The bands divide the range of the `regular` values. The outer two reach on to the true extremes.
    """
    shown, regular = units.convert(values, dimension), units.convert(regular, dimension)
    least, most = min(shown.min(), regular.min()), max(shown.max(), regular.max())
    scale = max(abs(least), abs(most))
    low, high = np.where(np.abs(ends := [regular.min(), regular.max()]) < 1e-6 * scale, 0, ends)
    title = units.heading(name, dimension)
    if high - low <= max(1e-4 * scale, 1e-9):
        ticks = (format_number(least, scale), format_number(most, scale))
        return np.full(shown.shape, 0.5), Legend(title, ticks, (BANDS[4],))
    step = round_number((high - low) / _MOST)
    first, last = math.floor(low / step + 1e-3), math.ceil(high / step - 1e-3)
    inner = [format_number(n * step, scale, trim=True) for n in range(first + 1, last)]
    legend = Legend(
        title,
        (format_number(least, scale), *inner, format_number(most, scale)),
        _colours(first, last),
    )
    return (shown / step - first) / (last - first), legend


def _colours(first: int, last: int) -> tuple[str, ...]:
    """Cold below zero and warm above it. Where all have one sign, the whole spectrum is used."""
    if first < 0 < last:
        below = np.linspace(4.4, max(4.4 + 1.3 * (first + 1), 0), -first)
        places = np.append(below[::-1], np.linspace(6, min(6 + 1.3 * (last - 1), 11), last))
    else:
        places = np.linspace(0, len(BANDS) - 1, last - first)
    table = np.array([list(bytes.fromhex(code[1:])) for code in BANDS])
    mixed = np.column_stack([np.interp(places, np.arange(len(BANDS)), part) for part in table.T])
    return tuple("#" + bytes(row).hex() for row in mixed.round().astype(int).tolist())
