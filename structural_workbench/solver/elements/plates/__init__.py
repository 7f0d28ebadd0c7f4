"""Plate elements. `contract` says what a new one must provide."""

from structural_workbench.solver.elements.plates.contract import Element, Facets
from structural_workbench.solver.elements.plates.plane_stress import (
    PLANE_STRESS_QUADRILATERAL,
    PLANE_STRESS_TRIANGLE,
)
from structural_workbench.solver.elements.plates.shell_quadrilateral import SHELL_QUADRILATERAL
from structural_workbench.solver.elements.plates.shell_triangle import SHELL_TRIANGLE
from structural_workbench.solver.model import PLANE_STRESS, SHELL

# By the plate's kind and its number of corners.
ELEMENTS = {
    (SHELL, 3): SHELL_TRIANGLE,
    (SHELL, 4): SHELL_QUADRILATERAL,
    (PLANE_STRESS, 3): PLANE_STRESS_TRIANGLE,
    (PLANE_STRESS, 4): PLANE_STRESS_QUADRILATERAL,
}

__all__ = ["ELEMENTS", "Element", "Facets"]
