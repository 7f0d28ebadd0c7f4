"""Numbers for labels, put into words only when a label has found room."""

from collections.abc import Callable

from structural_workbench.gui import preferences
from structural_workbench.report.units import Units
from structural_workbench.solver.arrays import Floats


def shown_units() -> Units:
    return Units("US" if preferences.uses_us_units() else "SI")


def input_texts(units: Units, values: Floats, dimension: str) -> Callable[[int], str]:
    """With the unit, and without trailing zeros."""
    return lambda row: units.text(values[row], dimension, trim=True)


def result_texts(
    units: Units, values: Floats, dimension: str, scale: float = 0.0
) -> Callable[[int], str]:
    """Without the unit, which the caption gives."""
    return lambda row: units.number(values[row], dimension, scale)


def range_text(units: Units, least: float, most: float, dimension: str) -> str:
    scale = max(abs(least), abs(most))
    return f"min {units.number(least, dimension, scale)}, max {units.text(most, dimension, scale)}"
