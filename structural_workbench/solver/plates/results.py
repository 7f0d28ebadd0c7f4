"""The plates' results for one load case or combination."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.plates.column_faces import ColumnFaces, column_faces
from structural_workbench.solver.plates.field import PlateField
from structural_workbench.solver.plates.quantities import BENDING, MEMBRANE, plate_quantity
from structural_workbench.solver.plates.singularities import Singularity, singularities


@dataclass(frozen=True, eq=False)
class Peak:
    value: float
    plate: int
    node: int
    position: Floats
    singular: str  # why the value only grows with refinement, or "" if it converges


class PlateResults(PlateField):
    """Values per element, at nodes and at any point, and what engineers derive from them."""

    def peaks(
        self, quantity: str, averaged: bool = True, group: str | None = None
    ) -> tuple[Peak, Peak] | None:
        """The lowest and the highest value at any node, or None if there is no value."""
        corners = self.corners(averaged)
        values = np.where(self.mesh.in_group(group)[:, None], corners[quantity], np.nan)
        if np.isnan(values).all():
            return None
        geometry, singular = self.mesh.geometry, self.singular_nodes(quantity)
        nodes, found = geometry.in_model_order(geometry.nodes), []
        for place in np.nanargmin(values), np.nanargmax(values):
            plate, corner = divmod(int(place), 4)
            node, value = int(nodes[plate, corner]), float(values[plate, corner])
            # Where a singular force changes sign, its peaks are one node away.
            around = [node, *np.unique(nodes[(nodes == node).any(axis=1)]).tolist()]
            cause = next((singular[near] for near in around if near in singular), "")
            large = abs(value) > 0.1 * np.nanmax(np.abs(values))
            position = corners.positions[plate, corner]
            found.append(Peak(value, plate, node, position, cause if large else ""))
        return found[0], found[1]

    def singular_nodes(self, quantity: str | None = None) -> dict[int, str]:
        """The nodes at which a quantity, or any, only grows with refinement, with the cause."""
        actions = MEMBRANE | BENDING if quantity is None else plate_quantity(quantity).actions
        for action, forces in (MEMBRANE, slice(3)), (BENDING, slice(3, 8)):
            if not self.centre_forces[:, forces].any():
                actions &= ~action
        return {
            node: cause
            for nodes, cause, action in reversed(self._singularities)
            if action & actions
            for node in nodes.tolist()
        }

    def column_faces(self) -> ColumnFaces:
        return column_faces(self)

    @cached_property
    def _singularities(self) -> list[Singularity]:
        return singularities(self)
