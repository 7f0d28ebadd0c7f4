"""The plates' results for one load case or combination."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.plates.family import PlateFamily
from structural_workbench.solver.plates.recovery import recover_forces


class PlateResults:
    def __init__(self, family: PlateFamily, displacements: Floats, factors: Floats) -> None:
        self.family, self.displacements, self.factors = family, displacements, factors
        self._mesh = family.mesh

    @property
    def centre(self) -> Floats:
        return self._forces[0]

    def displacement_at(self, position: ArrayLike, tolerance: float = 0.0) -> Floats | None:
        mesh = self._mesh
        plates, places = mesh.locator.locate(np.reshape(position, (1, 3)), tolerance)
        if plates[0] < 0:
            return None
        batch = next(mesh.batches(plates))
        shape = batch.element.shape
        at = shape.natural(batch.facets.corners, places)
        return shape.linear(at)[0] @ self.displacements[batch.nodes[0]]

    @cached_property
    def _forces(self) -> tuple[Floats, Floats]:
        return recover_forces(self._mesh, self.family.averaging, self.displacements, self.factors)
