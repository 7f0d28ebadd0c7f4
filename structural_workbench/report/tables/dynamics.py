"""Tables of vibration modes, and of their share in a response spectrum."""

from typing import Any

import numpy as np

from structural_workbench.report.tables.table import Column, Table, counts, numbers
from structural_workbench.report.units import Units
from structural_workbench.solver.arrays import Floats


def _numbered(modes: Any, units: Units) -> list[Column]:
    return [
        counts("Mode", np.arange(len(modes)) + 1),
        numbers("Period", modes.periods, "time", units, "mixed"),
    ]


def _by_axis(name: str, values: Floats, dimension: str, units: Units) -> list[Column]:
    pairs = zip("XYZ", values.T, strict=True)
    return [numbers(f"{name} {axis}", column, dimension, units) for axis, column in pairs]


def mode_table(modes: Any, units: Units) -> Table:
    columns = _numbered(modes, units)
    columns.insert(1, numbers("Frequency", modes.frequencies, "frequency", units, "mixed"))
    columns += _by_axis("Mass", modes.mass_shares, "percent", units)
    columns += _by_axis("Sum", modes.cumulative_shares, "percent", units)
    remark = "Effective masses, as shares of the mass that can move along each axis."
    return Table("modes", "Natural vibration", columns, remark=remark)


def spectrum_table(modes: Any, response: Any, units: Units) -> Table:
    columns = _numbered(modes, units)
    columns += _by_axis("Sa", response.accelerations, "acceleration", units)
    columns += _by_axis("Base shear", response.base_shears, "force", units)
    return Table("spectrum-modes", "Each mode's response", columns)
