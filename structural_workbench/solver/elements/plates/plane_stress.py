"""The classical constant-strain triangle and bilinear quadrilateral, which differ only in shape."""

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.contract import Element, Facets
from structural_workbench.solver.elements.plates.membrane import symmetric_gradient
from structural_workbench.solver.elements.plates.shapes import QUADRILATERAL, TRIANGLE


def strains(facets: Facets) -> Floats:
    return symmetric_gradient(facets.gradients)


def stiffness(facets: Facets) -> Floats:
    return facets.energy(strains(facets), facets.membrane_rigidity)


PLANE_STRESS_TRIANGLE = Element("plane-stress triangle", TRIANGLE, False, strains, stiffness)
PLANE_STRESS_QUADRILATERAL = Element(
    "plane-stress quadrilateral", QUADRILATERAL, False, strains, stiffness
)
