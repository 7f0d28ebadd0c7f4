"""Slabs, walls and shells: their matrices, loads and results."""

from structural_workbench.solver.plates.family import PlateFamily
from structural_workbench.solver.plates.panels import panel_line_loads
from structural_workbench.solver.plates.results import PlateResults

__all__ = ["PlateFamily", "PlateResults", "panel_line_loads"]
