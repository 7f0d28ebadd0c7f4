"""A plate element's internal forces as linear maps, which then serve every load case."""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates.bending import Bending
from structural_workbench.solver.elements.plates.contract import Element, Facets
from structural_workbench.solver.elements.plates.freedoms import (
    bending_variables,
    membrane_variables,
)
from structural_workbench.solver.elements.plates.matrices import EQUAL_STRETCH, Part


class ForceMaps:
    """They act on an element's state: its 6c displacements, its free strain and free curvature.

    `shares` is each quadrature point's share of the area, and `thin` the share that bending has
    in the flexibility of each side.
    """

    def __init__(self, element: Element, facets: Facets) -> None:
        self.shares = facets.weights / facets.areas[:, None]
        self.thin = np.zeros_like(self.shares)
        freedoms = 6 * facets.corners.shape[1]
        forces = _resultants(facets, element.strains(facets), facets.membrane_rigidity)
        self._membrane = _on_state(forces, membrane_variables(element, facets), freedoms)
        self._bending = None
        if element.bends:
            bending = Bending(facets)
            self.thin = 1 - bending.shear_share
            forces = _moments_and_shear(facets, bending)
            self._bending = _on_state(forces, bending_variables(facets), freedoms + 1)

    @property
    def nbytes(self) -> int:
        return sum(part[1].nbytes for part in (self._membrane, self._bending) if part)

    def forces(self, rows: Ints, states: Floats) -> Floats:
        """The eight plate forces at the quadrature points of these elements: n × points × 8.

        vx and vy are the means that would give the element's nodal forces.
        """
        forces = np.zeros((len(rows), self.shares.shape[1], 8))
        forces[..., :3] = _applied(self._membrane, rows, states).reshape(len(rows), -1, 3)
        if self._bending:
            bent = _applied(self._bending, rows, states)
            forces[..., 3:6] = bent[:, :-2].reshape(len(rows), -1, 3)
            forces[..., 6:] = bent[:, None, -2:]
        return forces


def _resultants(facets: Facets, strains: Floats, rigidity: Floats) -> Floats:
    """n × 3c × (variables + 1). The last column is for a unit free strain."""
    free = np.broadcast_to(-EQUAL_STRETCH[:, None], (*strains.shape[:-1], 1))
    law = rigidity[:, None, None] * facets.elasticity
    forces = law[:, None] @ np.concatenate([strains, free], axis=-1)
    return forces.reshape(len(facets), -1, forces.shape[-1])


def _moments_and_shear(facets: Facets, bending: Bending) -> Floats:
    moments = _resultants(facets, bending.curvatures, facets.bending_rigidity)
    w, per_area = slice(2 * facets.corners.shape[1], None), 1 / facets.areas
    nodal = facets.integrate(bending.curvatures[..., w], _by_point(facets, moments), per_area)
    shear = bending.shear_strains
    nodal[..., :-1] += facets.integrate(shear[..., w], shear, facets.shear_rigidity * per_area)
    return np.concatenate([moments, -facets.corners.swapaxes(1, 2) @ nodal], axis=1)


def _by_point(facets: Facets, forces: Floats) -> Floats:
    return forces.reshape(*facets.weights.shape, 3, -1)


def _on_state(forces: Floats, variables: Floats, free_column: int) -> Part:
    used = np.flatnonzero(variables.any(axis=0).any(axis=0))
    moved = forces[..., :-1] @ variables.take(used, axis=2)
    return np.append(used, free_column), np.concatenate([moved, forces[..., -1:]], axis=2)


def _applied(part: Part, rows: Ints, states: Floats) -> Floats:
    used, maps = part
    return np.einsum("nij,nj->ni", maps.take(rows, axis=0), states.take(used, axis=1))
