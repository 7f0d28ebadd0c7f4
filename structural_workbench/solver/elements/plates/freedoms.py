"""From the six global freedoms of each node to an element's own variables.

A warped element's nodes hold its flat facet on rigid arms, so rigid movements stay free of strain.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.contract import Element, Facets


def membrane_variables(element: Element, facets: Facets) -> Floats:
    """n × variables × 6c, in the order that the contract gives."""
    count = facets.corners.shape[1]
    each = np.arange(count)
    x, y, z = (facets.axes[:, None, axis] for axis in range(3))
    arms = facets.warp[..., None]
    rows = np.zeros((len(facets), 3 * count + 1 if element.bends else 2 * count, count, 6))
    rows[:, each, each, :3] = x
    rows[:, count + each, each, :3] = y
    if element.bends:
        rows[:, each, each, 3:] = -arms * y
        rows[:, count + each, each, 3:] = arms * x
        rows[:, 2 * count, :, 3:] = z / count
        # About the facet's own normal, mere bending of a curved shell would bow the sides and lock.
        rows[:, 2 * count + 1 + each, each, 3:] = -facets.side_normals
        rows[:, 2 * count + 1 + each, (each + 1) % count, 3:] = facets.side_normals
    else:
        # These nodes have no rotations, so the arms tilt with the element as a whole.
        tilts = facets.mean_gradients[:, :, None, :] * facets.warp[:, None, :, None]
        rows[..., :3] += tilts.reshape(-1, 2 * count, count, 1) * z[:, None]
    return rows.reshape(len(facets), -1, 6 * count)


def bending_variables(facets: Facets) -> Floats:
    """n × 3c × 6c: the slopes along x, the slopes along y, and w."""
    count = facets.corners.shape[1]
    each = np.arange(count)
    x, y, z = (facets.axes[:, None, axis] for axis in range(3))
    rows = np.zeros((len(facets), 3 * count, count, 6))
    rows[:, each, each, 3:] = -y
    rows[:, count + each, each, 3:] = x
    rows[:, 2 * count + each, each, :3] = z
    return rows.reshape(len(facets), -1, 6 * count)
