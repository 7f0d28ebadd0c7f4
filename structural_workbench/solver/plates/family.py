"""What the analyses need from plates."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import csc_matrix

from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.elements.plates import matrices
from structural_workbench.solver.members.segments import Segments, member_segments
from structural_workbench.solver.model import Model
from structural_workbench.solver.plates.assembly import stiffness_blocks
from structural_workbench.solver.plates.averaging import Averaging
from structural_workbench.solver.plates.beam_joints import BeamJoints, beam_joints
from structural_workbench.solver.plates.element_forces import ElementForces
from structural_workbench.solver.plates.mesh import Mesh
from structural_workbench.solver.plates.nodal_loads import corner_loads
from structural_workbench.solver.plates.pressures import AreaLoads


class PlateFamily:
    """All the plates of a model. Raises ModelError for those whose shape cannot be analysed."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.mesh = Mesh(model)

    @property
    def axes(self) -> Floats:
        """plates × 3 × 3; the rows are each plate's x, y and z."""
        return self.mesh.geometry.axes

    @cached_property
    def averaging(self) -> Averaging:
        return Averaging(self.mesh)

    @cached_property
    def element_forces(self) -> ElementForces:
        return ElementForces(self.mesh)

    @cached_property
    def segments(self) -> Segments:
        """Of the members that plates meet and cuts cross."""
        model = self.model
        angles = model.sections.principal_angle[model.members.section]
        return member_segments(model.nodes, model.members, angles)

    @cached_property
    def beam_joints(self) -> BeamJoints:
        return beam_joints(self.mesh, self.segments)

    @cached_property
    def area_loads(self) -> AreaLoads:
        return AreaLoads(self.mesh)

    @cached_property
    def element_loads(self) -> csc_matrix:
        """Each load case (columns) on the 24 freedoms of each plate's own corners."""
        total = csc_matrix((24 * len(self.mesh), len(self.model.loads.cases)))
        for loads in corner_loads(self.mesh):
            values = loads.values.reshape(len(loads.plate), -1)
            row, slot = np.nonzero(values)
            places = 24 * loads.plate[row] + slot, loads.case[row]
            total += csc_matrix((values[row, slot], places), total.shape)
        return total

    def stiffness(self) -> Iterator[Block]:
        """Without the bed."""
        yield from self.beam_joints.blocks()
        yield from stiffness_blocks(self.mesh, self.mesh.rigidities)

    def equalised_stiffness(self) -> Iterator[Block]:
        """The null space of `stiffness`, with every element about as stiff as a unit spring."""
        areas = self.mesh.geometry.areas
        unit = np.column_stack([np.ones_like(areas), areas / 6, np.full_like(areas, 2.0)])
        return stiffness_blocks(self.mesh, unit * (self.mesh.rigidities > 0))

    def bed(self, contact: Bools | None = None) -> Iterator[Block]:
        """Springs at the corners. `contact` (plates × 4, in the model's node order) tells which
        corners touch; it matters only for a bed that lifts."""
        plates, geometry = self.model.plates, self.mesh.geometry
        if not plates.bed.any():
            return
        acts = geometry.real & plates.bed.any(axis=1, keepdims=True)
        if contact is not None:
            acts &= geometry.in_model_order(contact) | ~plates.bed_lifts[:, None]
        plate, corner = np.nonzero(acts)
        springs = plates.bed[plate] * self.mesh.corner_areas[plate, corner, None]
        axes = geometry.axes[plate]
        freedoms = 6 * geometry.nodes[plate, corner, None] + np.arange(3)
        yield Block(freedoms, axes.swapaxes(1, 2) @ (springs[..., None] * axes))

    def loads(self) -> Floats:
        """load cases × nodes × 6. Raises ModelError for loads that miss the plates."""
        cases, nodes = len(self.model.loads.cases), len(self.model.nodes)
        total = np.zeros(cases * nodes * 6)
        for loads in corner_loads(self.mesh):
            corners = self.mesh.geometry.nodes[loads.plate, : loads.values.shape[1]]
            slots = 6 * (nodes * loads.case[:, None] + corners)[..., None] + np.arange(6)
            sums = np.bincount(slots.ravel() - slots.min(), loads.values.ravel())
            total[slots.min() : slots.max() + 1] += sums
        return total.reshape(cases, nodes, 6)

    def geometric_stiffness(self, displacements: Floats, factors: Floats) -> Iterator[Block]:
        """From the membrane forces of this state; tension stiffens."""
        thermal = self.mesh.thermal_strains(factors)[:, 0]
        for batch in self.mesh.batches():
            element, facets, moved = batch.element, batch.facets, batch.gather(displacements)
            forces = matrices.membrane_forces(element, facets, moved, thermal[batch.plates])
            if forces.any():
                used, values = matrices.geometric_stiffness(element, facets, forces)
                yield Block(batch.freedoms[:, used], values)

    def mass(self) -> Iterator[Block]:
        for batch in self.mesh.batches():
            for used, values in matrices.mass(batch.facets, self.mesh.mass_per_area[batch.plates]):
                yield Block(batch.freedoms[:, used], values)
