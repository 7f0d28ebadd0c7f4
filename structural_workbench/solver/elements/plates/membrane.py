"""Membrane operators that several elements share."""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.contract import Facets


def symmetric_gradient(gradients: Floats) -> Floats:
    """From gradients (… × 2 × c), the strains of a field given as c x-parts, then c y-parts."""
    count = gradients.shape[-1]
    strains = np.zeros((*gradients.shape[:-2], 3, 2 * count))
    strains[..., 0, :count] = strains[..., 2, count:] = gradients[..., 0, :]
    strains[..., 1, count:] = strains[..., 2, :count] = gradients[..., 1, :]
    return strains


def stretch_along(vectors: Floats) -> Floats:
    """Takes a strain to the stretch along each vector, times its squared length: … × 3."""
    x, y = vectors[..., 0], vectors[..., 1]
    return np.stack([x * x, y * y, x * y], axis=-1)


def mean_strain(facets: Facets) -> Floats:
    """A shell's mean strain, from the movement of its sides: n × 3 × variables.

    A side of length l whose drilling rotation grows by Δ bows outwards by lΔ/8 at its middle.
    """
    bows = stretch_along(facets.outward) * [1, 1, 2]
    bows *= (facets.bowing / (12 * facets.areas[:, None]))[..., None]
    straight = symmetric_gradient(facets.mean_gradients)
    return np.concatenate([straight, np.zeros((len(facets), 3, 1)), bows.swapaxes(1, 2)], axis=2)


def drilling_slip(facets: Facets) -> Floats:
    """The mean drilling rotation less the mean rotation of the material: n × variables."""
    along_x, along_y = facets.mean_gradients.swapaxes(0, 1)
    parts = along_y / 2, -along_x / 2, np.ones((len(facets), 1)), np.zeros_like(along_x)
    return np.concatenate(parts, axis=1)
