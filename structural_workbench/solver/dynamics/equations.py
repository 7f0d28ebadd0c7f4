"""The equations of small motion about a state: stiffness and mass at the same unknowns."""

from functools import cached_property

import numpy as np
from scipy.sparse import block_diag, csr_matrix, identity

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.dynamics.inertia import Inertia
from structural_workbench.solver.linalg import Factorisation, Factoriser
from structural_workbench.solver.model import Model
from structural_workbench.solver.system.equations import System


def reaction_nodes(model: Model) -> Ints:
    """Those with a support or on a bed."""
    bedded = model.plates.nodes[model.plates.bed.any(axis=1)]
    return np.union1d(model.supports.node, bedded[bedded >= 0])


class Equations:
    """The unknowns are the system's, then the pieces' own. Vectors are rows."""

    def __init__(self, system: System, inertia: Inertia) -> None:
        self.system, self.inertia = system, inertia
        self._shared = len(system.constraints.unknowns)
        self._own = identity(inertia.size - system.pieces.size, format="csr")
        self.basis = self._with_own(system.constraints.basis)
        self.size = self.basis.shape[1]

    def _with_own(self, matrix: csr_matrix) -> csr_matrix:
        return block_diag([matrix, self._own], format="csr") if self._own.nnz else matrix

    @cached_property
    def stiffness(self) -> csr_matrix:
        return self._with_own(self.system.matrix())

    @cached_property
    def mass(self) -> csr_matrix:
        mass = self.basis.T.tocsr() @ self.inertia.matrix @ self.basis
        mass.sort_indices()
        return mass

    @cached_property
    def shaking(self) -> Floats:
        """3 × unknowns: the loads of a unit acceleration of the ground along X, Y and Z."""
        return -(self.basis.T @ (self.inertia.matrix @ self.inertia.translations.T)).T

    def deflect(self, forces: Floats) -> Floats:
        """The static displacements."""
        moved = forces.copy()
        moved[:, : self._shared] = self.system.factorisation.solve(forces[:, : self._shared].T).T
        return moved

    def factorise(self, of_stiffness: float, of_mass: float) -> Factorisation:
        system, pieces = self.system, self.system.pieces
        matrix = of_stiffness * self.stiffness + of_mass * self.mass
        if not self._own.nnz:
            return system.structure.factorise(system.constraints, matrix)
        owners = pieces.nodes[self.inertia.interpolation.own_pieces, 0]
        nodes = np.append(pieces.freedom_nodes[system.constraints.unknowns], owners)
        system.structure.factorisations += 1
        return Factoriser(nodes, pieces.positions).factorise(matrix)

    def expanded(self, vectors: Floats) -> Floats:
        """At all freedoms."""
        return np.ascontiguousarray((self.basis @ vectors.T).T)

    def reactions(self, displacements: Floats, forces: Floats) -> Floats:
        """vectors × reaction nodes × 6, from displacements and outer forces at all freedoms."""
        system, size = self.system, self.system.pieces.size
        moved = displacements[:, :size].T
        unbalanced = (system.unheld @ moved).T - forces[:, :size]
        rigid = np.reshape([system.constraints.forces(row)[0] for row in unbalanced], (-1, size))
        nodes = reaction_nodes(system.structure.model)
        return (rigid - (system.ground @ moved).T)[:, 6 * nodes[:, None] + np.arange(6)]

    def inertia_forces(self, accelerations: Floats) -> Floats:
        return -(self.inertia.matrix @ accelerations.T).T
