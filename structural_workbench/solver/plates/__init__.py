"""Slabs, walls and shells: their matrices, loads and results."""

from structural_workbench.solver.plates.family import PlateFamily
from structural_workbench.solver.plates.panels import panel_line_loads
from structural_workbench.solver.plates.quantities import (
    PLATE_FORCES,
    PLATE_QUANTITIES,
    PlateValues,
    Quantity,
)
from structural_workbench.solver.plates.results import PlateResults

__all__ = [
    "PLATE_FORCES",
    "PLATE_QUANTITIES",
    "PlateFamily",
    "PlateResults",
    "PlateValues",
    "Quantity",
    "panel_line_loads",
]
