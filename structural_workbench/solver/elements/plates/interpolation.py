"""The movement of any point in an element, with the curve that its sides take between nodes."""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.contract import Element, Facets
from structural_workbench.solver.elements.plates.shapes import following


def movement(element: Element, facets: Facets, moved: Floats, places: Floats) -> Floats:
    """Six global numbers at one place (n × 2) in each element, from displacements (n × 6c)."""
    shape, nodal = element.shape, moved.reshape(len(facets), -1, 6)
    at = shape.natural(facets.corners, places)
    movements = np.einsum("nc,nci->ni", shape.linear(at), nodal)
    if element.bends:
        growth = following(nodal[..., 3:]) - nodal[..., 3:]
        outward = facets.outward @ facets.axes[:, :2]
        bows = facets.bowing * np.einsum("nci,nci->nc", growth, facets.side_normals)
        sags = np.einsum("nci,nci->nc", growth, outward)
        middles = bows[..., None] * outward - sags[..., None] * facets.axes[:, None, 2]
        movements[:, :3] += np.einsum("nc,nci->ni", shape.bubbles(at), middles) / 8
    return movements
