"""The consistent mass matrix, and the loads that accelerations put on the members."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Bools, Floats, dot
from structural_workbench.solver.dynamics.interpolation import Interpolation
from structural_workbench.solver.dynamics.masses import Masses, sampled_masses
from structural_workbench.solver.dynamics.samples import Samples
from structural_workbench.solver.members.load_terms import LoadTerms
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.members.transformation import sway_per_twist
from structural_workbench.solver.system.assembly import enlarged


def turning_inertia(pieces: Pieces, spinning: Bools) -> Floats:
    """pieces × 3, per length, about the local axes.

    A beam that is free to spin has none about its axis, or that spin would be a mode.
    """
    model, sections = pieces.model, pieces.model.sections
    bending = np.column_stack([sections.inertia_y, sections.inertia_z])[pieces.section]
    polar = bending.sum(axis=1) * (~spinning[pieces.member] & (model.plane is None))
    moments = np.column_stack([polar, bending * model.settings.dynamics.rotary_inertia])
    return moments * (model.materials.density[pieces.material] * ~pieces.is_bar)[:, None]


class Inertia:
    """Vectors here are over all of the interpolation's freedoms. `spinning` tells
    the members that nothing holds about their axis."""

    def __init__(self, masses: Masses, interpolation: Interpolation, spinning: Bools) -> None:
        self.masses, self.interpolation = masses, interpolation
        self.pieces, self.size = interpolation.pieces, interpolation.size
        self.spinning = spinning
        self._terms = masses.on_members(self.pieces)
        most = interpolation.polynomials.max(axis=1, initial=0)
        self._spans = np.where(most > 2, 2 * most, 1)

    def _weighed(self, samples: Samples) -> Floats:
        """The inertia of each sample in its six local freedoms."""
        mass = sampled_masses(samples)[:, None]
        turning = turning_inertia(self.pieces, self.spinning)[samples.piece]
        return np.hstack([np.repeat(mass, 3, axis=1), turning * samples.lengths[:, None]])

    @cached_property
    def matrix(self) -> csr_matrix:
        nodal = enlarged(self.masses.nodal_matrix, self.size)
        if not len(self._terms):
            return nodal
        samples = Samples.of(self.pieces, self._terms, self._spans)
        roots = self.interpolation.at(samples.piece, samples.x, np.sqrt(self._weighed(samples)))
        to_local = self.interpolation.to_local
        return nodal + to_local.T.tocsr() @ ((roots.T.tocsr() @ roots) @ to_local)

    @cached_property
    def translations(self) -> Floats:
        """3 × freedoms: the whole structure moved by one along X, Y and Z."""
        moved = np.zeros((3, self.size))
        moved[:, : 6 * len(self.pieces.positions)] = np.tile(
            np.eye(3, 6), len(self.pieces.positions)
        )
        return moved

    @cached_property
    def _for_loads(self) -> tuple[Samples, csr_matrix]:
        # Straight lines follow the inertia loads closely over half a piece, not over all of it.
        samples = Samples.of(self.pieces, self._terms, 2 * self._spans)
        return samples, self.interpolation.at(samples.piece, samples.x, self._weighed(samples))

    def loads(self, accelerations: Floats) -> LoadTerms:
        """D'Alembert's forces on the members."""
        samples, momentum = self._for_loads
        forces = -(momentum @ (self.interpolation.to_local @ accelerations)).reshape(-1, 6)
        forces[:, 3] -= self._torques(samples, forces)
        return samples.as_terms(forces)

    def work(self, terms: LoadTerms) -> Floats:
        """What loads on the members put on the pieces' own freedoms."""
        samples = Samples.of(self.pieces, terms, self._spans)
        forces = samples.amounts[:, :6].copy()
        forces[:, 3] += self._torques(samples, forces)
        local = self.interpolation.at(samples.piece, samples.x).T @ forces.ravel()
        return (self.interpolation.to_local.T @ local)[self.pieces.size :]

    def _torques(self, samples: Samples, forces: Floats) -> Floats:
        """About the centroid, where the mass is, of forces at the shear centre, where loads act."""
        return dot(forces[:, 1:3], sway_per_twist(self.pieces)[samples.piece])
