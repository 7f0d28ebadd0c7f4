"""The plates' results for one load case or combination."""

from structural_workbench.solver.plates.field import PlateField


class PlateResults(PlateField):
    """Values per element, at nodes and at any point, and what engineers derive from them."""
