"""Slabs, walls and shells: their matrices, loads and results."""

from structural_workbench.solver.plates.column_faces import ColumnFaces
from structural_workbench.solver.plates.cuts import CutMembers, SectionCut, section_cut
from structural_workbench.solver.plates.family import PlateFamily
from structural_workbench.solver.plates.panels import panel_line_loads
from structural_workbench.solver.plates.quantities import (
    PLATE_FORCES,
    PLATE_QUANTITIES,
    PlateValues,
    Quantity,
)
from structural_workbench.solver.plates.results import Peak, PlateResults

__all__ = [
    "PLATE_FORCES",
    "PLATE_QUANTITIES",
    "ColumnFaces",
    "CutMembers",
    "Peak",
    "PlateFamily",
    "PlateResults",
    "PlateValues",
    "Quantity",
    "SectionCut",
    "panel_line_loads",
    "section_cut",
]
