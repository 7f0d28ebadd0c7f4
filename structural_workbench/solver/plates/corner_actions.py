"""What the nodes exert on each element. Unlike stresses, these are in exact equilibrium."""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates import matrices
from structural_workbench.solver.plates.field import PlateField


def corner_actions(field: PlateField, plates: Ints) -> Floats:
    """n × 4 × 6, global, in the order of `mesh.geometry.nodes`."""
    mesh = field.mesh
    distinct, places = np.unique(plates, return_inverse=True)
    actions = -(field.family.element_loads @ field.factors).reshape(-1, 24)[distinct]
    thermal = mesh.thermal_strains(field.factors)[:, 0]
    for batch in mesh.batches(distinct):
        element, facets, moved = batch.element, batch.facets, batch.gather(field.displacements)
        parts = matrices.stiffness(element, facets)
        if field.second_order:
            forces = matrices.membrane_forces(element, facets, moved, thermal[batch.plates])
            parts.append(matrices.geometric_stiffness(element, facets, forces))
        rows = np.searchsorted(distinct, batch.plates)[:, None]
        for used, values in parts:
            actions[rows, used] += np.einsum("nij,nj->ni", values, moved[:, used])
    actions = actions.reshape(-1, 4, 6)
    if mesh.model.plates.bed[distinct].any():
        bedding = field.bed_tractions(distinct) @ mesh.geometry.axes[distinct]
        actions[..., :3] -= bedding * mesh.corner_areas[distinct, :, None]
    return actions[places]
