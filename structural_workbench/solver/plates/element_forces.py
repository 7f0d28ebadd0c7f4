"""The forces that each plate finds by itself, before its neighbours refine them."""

import numpy as np

from structural_workbench.solver.arrays import Floats, ranges
from structural_workbench.solver.elements.plates.force_maps import ForceMaps
from structural_workbench.solver.plates.mesh import Mesh

_MOST_KEPT = 200e6  # bytes of maps; those beyond it are built again for each case
_AT_ONCE = 1024  # plates whose maps stay in the processor's cache


class ElementForces:
    """Equal elements share their maps, and all cases do."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self._grouped = np.argsort(mesh.originals, kind="stable")
        self._copies = np.bincount(mesh.originals, minlength=len(mesh))
        self._first = np.cumsum(self._copies) - self._copies
        self._kept: dict[int, ForceMaps] = {}

    def __call__(self, displacements: Floats, factors: Floats) -> tuple[Floats, Floats, Floats]:
        """The mean (plates × 8), the values at the corners (× 4 × 8), and how thin each side is."""
        mesh = self.mesh
        centres, corners = np.zeros((len(mesh), 8)), np.zeros((len(mesh), 4, 8))
        thermal, thin = mesh.thermal_strains(factors), np.zeros((len(mesh), 4))
        for number, batch in enumerate(mesh.batches(np.flatnonzero(self._copies))):
            maps = self._kept.get(number) or ForceMaps(batch.element, batch.facets)
            if maps.nbytes + sum(kept.nbytes for kept in self._kept.values()) <= _MOST_KEPT:
                self._kept[number] = maps
            count = batch.nodes.shape[1]
            originals, places = ranges(self._first[batch.plates], self._copies[batch.plates])
            for start in range(0, len(places), _AT_ONCE):
                rows = originals[start : start + _AT_ONCE]
                plates = self._grouped[places[start : start + _AT_ONCE]]
                moved = displacements[mesh.geometry.nodes[plates, :count]].reshape(len(rows), -1)
                forces = maps.forces(rows, np.hstack([moved, thermal[plates]]))
                centres[plates] = np.einsum("np,npf->nf", maps.shares[rows], forces)
                corners[plates, :count] = batch.element.shape.extrapolation @ forces
                thin[plates, :count] = maps.thin[rows]
        return centres, corners, thin
