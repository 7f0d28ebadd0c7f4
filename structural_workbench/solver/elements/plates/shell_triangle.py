"""The three-node shell's membrane: Felippa's optimal triangle with drilling rotations.

With a bowing of 3/2, two of them that form a rectangle of any proportions store the exact energy of
pure bending.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.contract import Element, Facets
from structural_workbench.solver.elements.plates.membrane import (
    drilling_slip,
    mean_strain,
    stretch_along,
)
from structural_workbench.solver.elements.plates.shapes import TRIANGLE

OPTIMAL_BOWING = 1.5
# At the first corner, the stretch along each side (rows) per drilling slip of each corner.
_FIRST_CORNER = np.array([[1.0, 2, 1], [0, 1, -1], [-1, -1, -2]])
_AT_CORNERS = np.stack([np.roll(_FIRST_CORNER, turn, axis=(0, 1)) for turn in range(3)])
_AT_POINTS = np.tensordot(TRIANGLE.linear(TRIANGLE.points), _AT_CORNERS, axes=1)
# Each corner's drilling rotation above the mean, from its growth along the sides.
_ABOVE_MEAN = np.hstack([np.zeros((3, 7)), (np.roll(np.eye(3), -1, axis=1) - np.eye(3)) / 3])
_RECOVERY_SCALE = 1.5
_LEAST_ENERGY_SCALE = 0.02  # keeps the drilling rotations stiff as ν nears 1/2


def strains(facets: Facets) -> Floats:
    return mean_strain(facets)[:, None] + _RECOVERY_SCALE * _varying_strains(facets)


def stiffness(facets: Facets) -> Floats:
    scale = np.sqrt(np.maximum(9 / 8 * (1 - 4 * facets.poisson_ratio**2), _LEAST_ENERGY_SCALE))
    varying = scale[:, None, None, None] * _varying_strains(facets)
    return facets.energy(mean_strain(facets)[:, None] + varying, facets.membrane_rigidity)


def _varying_strains(facets: Facets) -> Floats:
    slips = (drilling_slip(facets)[:, None] + _ABOVE_MEAN) * facets.drilling[:, None, None]
    from_sides = np.linalg.inv(stretch_along(facets.sides)) * (2 / 3 * facets.areas)[:, None, None]
    return from_sides[:, None] @ _AT_POINTS @ slips[:, None]


SHELL_TRIANGLE = Element("shell triangle", TRIANGLE, True, strains, stiffness)
