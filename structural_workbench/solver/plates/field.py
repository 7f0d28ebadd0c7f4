"""The plates' forces and movements under one load case or combination, anywhere on them."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates import interpolation
from structural_workbench.solver.plates.family import PlateFamily
from structural_workbench.solver.plates.orientation import first_of_each
from structural_workbench.solver.plates.quantities import PlateValues
from structural_workbench.solver.plates.recovery import Recovery


class PlateField:
    """`factors` are those on the load cases. With `second_order`, membrane forces act on the
    deflected plates."""

    def __init__(
        self,
        family: PlateFamily,
        displacements: Floats,
        factors: Floats,
        second_order: bool = False,
    ) -> None:
        self.family, self.mesh = family, family.mesh
        self.displacements, self.factors = displacements, np.asarray(factors, dtype=float)
        self.second_order = second_order

    @property
    def centre_forces(self) -> Floats:
        """plates × 8, in the order of PLATE_FORCES."""
        return self._recovery.centres

    @cached_property
    def centres(self) -> PlateValues:
        """One value for each element."""
        mesh = self.mesh
        return PlateValues(mesh, np.arange(len(mesh)), mesh.geometry.centres, self.centre_forces)

    def corners(self, averaged: bool = True) -> PlateValues:
        """plates × 4, in the model's node order. A triangle repeats its first corner."""
        mesh, geometry = self.mesh, self.mesh.geometry
        plates = np.repeat(np.arange(len(mesh))[:, None], 4, axis=1)
        positions = mesh.model.nodes.positions[geometry.in_model_order(geometry.nodes)]
        forces = geometry.in_model_order(self.corner_forces(averaged))
        return PlateValues(mesh, plates, positions, forces)

    def at_node(self, node: int) -> PlateValues:
        """One averaged value for each region that meets at a node: two on a fold, for instance."""
        geometry = self.mesh.geometry
        corners = np.flatnonzero((geometry.nodes == node) & geometry.real)
        corners = corners[np.unique(first_of_each(self.family.averaging.labels[corners]))]
        positions = np.tile(self.mesh.model.nodes.positions[node], (len(corners), 1))
        forces = self.corner_forces().reshape(-1, 8)[corners]
        return PlateValues(self.mesh, corners // 4, positions, forces)

    def at(
        self, positions: ArrayLike, tolerance: float = 0.0, averaged: bool = True
    ) -> PlateValues:
        """At one position or an array of them (… × 3)."""
        points = np.asarray(positions, dtype=float)
        plates, places = self.mesh.locator.locate(points.reshape(-1, 3), tolerance)
        forces, on, shape = np.full((len(plates), 8), np.nan), plates >= 0, points.shape[:-1]
        forces[on] = self.forces_on(plates[on], places[on], averaged)
        return PlateValues(self.mesh, plates.reshape(shape), points, forces.reshape(*shape, 8))

    def displacement_at(self, position: ArrayLike, tolerance: float = 0.0) -> Floats | None:
        """Six global numbers, or None off the plates."""
        if not len(self.mesh):
            return None
        plates, places = self.mesh.locator.locate(np.reshape(position, (1, 3)), tolerance)
        if plates[0] < 0:
            return None
        batch = next(self.mesh.batches(plates))
        moved = batch.gather(self.displacements)
        return interpolation.movement(batch.element, batch.facets, moved, places)[0]

    def bed_pressures(self) -> Floats:
        """plates × 4, in the model's node order: what the bed exerts along each plate's z."""
        geometry = self.mesh.geometry
        return geometry.in_model_order(self.bed_tractions(np.arange(len(geometry)))[..., 2])

    def bed_tractions(self, plates: Ints) -> Floats:
        """n × 4 × 3, in each plate's axes: the force per area from the bed at its corners."""
        table, geometry = self.mesh.model.plates, self.mesh.geometry
        moved = self.displacements[geometry.nodes[plates], :3]
        moved = moved @ geometry.axes[plates].swapaxes(1, 2)
        lifted = table.bed_lifts[plates, None] & (moved[..., 2] > 0)
        return np.where(lifted[..., None], 0.0, -table.bed[plates, None] * moved)

    def corner_forces(self, averaged: bool = True) -> Floats:
        """plates × 4 × 8, in the order of `mesh.geometry.nodes`."""
        return self._recovery.averaged if averaged else self._recovery.corners

    def forces_on(self, plates: Ints, places: Floats, averaged: bool = True) -> Floats:
        """n × 8, at places given in each plate's own axes."""
        weights = self.mesh.corner_weights(plates, places)
        return np.einsum("nc,ncf->nf", weights, self.corner_forces(averaged)[plates])

    @cached_property
    def _recovery(self) -> Recovery:
        return Recovery(self.family, self.displacements, self.factors)
