"""From displacements to the forces per length in every plate."""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates import matrices
from structural_workbench.solver.elements.plates.shapes import preceding
from structural_workbench.solver.plates.averaging import Averaging
from structural_workbench.solver.plates.mesh import Mesh

POWER = 1


def recover_forces(
    mesh: Mesh, averaging: Averaging, displacements: Floats, factors: Floats
) -> tuple[Floats, Floats]:
    """The forces at each centre (plates × 8) and, not averaged, each corner (plates × 4 × 8)."""
    centres, corners = np.zeros((len(mesh), 8)), np.zeros((len(mesh), 4, 8))
    thermal, shear_share = mesh.thermal_strains(factors), np.ones(len(mesh))
    for batch in mesh.batches():
        element, facets, moved = batch.element, batch.facets, batch.gather(displacements)
        strain, curvature = thermal[batch.plates].T
        forces = np.zeros((*facets.weights.shape, 8))
        forces[..., :3] = matrices.membrane_forces(element, facets, moved, strain)
        if element.bends:
            forces[..., 3:], share = matrices.bending_forces(facets, moved, curvature)
            shear_share[batch.plates] = share
        centres[batch.plates] = facets.mean(forces)
        corners[batch.plates, : forces.shape[1]] = element.shape.extrapolation @ forces
    if corners[..., 3:6].any():
        # A thin element's own shear misses the part that comes from twisting. The gradient of the
        # averaged moments has it, and takes over as shear strain stops mattering.
        balancing = _moment_gradients(mesh, averaging(corners)[..., 3:6])
        correction = (1 - shear_share[:, None] ** POWER) * (balancing - centres[:, 6:])
        centres[:, 6:] += correction
        corners[..., 6:] += correction[:, None]
    return centres, corners


def _moment_gradients(mesh: Mesh, moments: Floats) -> Floats:
    geometry = mesh.geometry
    moments = np.where(geometry.real[..., None], moments, moments[:, :1])
    slopes = (geometry.outward + preceding(geometry.outward)) / (2 * geometry.areas[:, None, None])
    gradient = slopes.swapaxes(1, 2) @ moments
    return gradient[:, [0, 1], [0, 1]] + gradient[:, ::-1, 2]
