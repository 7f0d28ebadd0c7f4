"""The lowest eigenvalues of K φ = λ M φ, by block Lanczos iteration on K⁻¹M.

Vectors are kept orthonormal in K, not in M, so freedoms without mass need no care. Each is made
from the forces that hold it, which spares the digits that products with K would lose.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.linalg.memory import require_memory

WIDEST_RANGE = 1e11  # of eigenvalues; beyond it a mode cannot be told from a massless freedom
_DEPENDENT = 1e-11
_CANCELLED = 1e-3
_ROUNDING = 1e-14
_MOST_RESTARTS = 100


class Lanczos:
    """Vectors are rows. `deflect` gives the static displacements under rows of forces."""

    def __init__(self, deflect: Callable[[Floats], Floats], mass: csr_matrix, wanted: int) -> None:
        self._deflect, self._mass, self._wanted = deflect, mass, wanted
        self._size = mass.shape[0]
        self._random = np.random.default_rng(0)
        self._block = int(np.clip(wanted // 4, 3, 60))
        self._count = self._restarts = 0
        self._shapes, self._forces = np.empty((2, 0, self._size))
        self._projected: Floats = np.zeros((0, 0))
        self._next = self._shapes, self._forces
        self._flexibilities: Floats = np.zeros(0)
        self._rotation: Floats = np.zeros((0, 0))
        self._residuals: Floats = np.zeros(0)
        self.widen(self._block)

    @property
    def eigenvalues(self) -> Floats:
        """Ascending. Each is an upper bound, and those past the wanted ones are rough."""
        inverse = self._flexibilities
        return 1 / inverse[inverse * WIDEST_RANGE > inverse.max(initial=0)]

    def vectors(self, count: int) -> Floats:
        """The first so many, with φᵀKφ = 1."""
        return self._rotation[:, :count].T @ self._shapes[: self._count]

    def widen(self, count: int) -> None:
        """Add random directions, in which missed copies of a repeated eigenvalue can grow."""
        forces = (self._mass @ self._random.standard_normal((self._size, count))).T
        self._next = self._orthonormal(np.vstack([self._next[1], forces]))

    def converge(self, tolerance: float, least_steps: int = 0) -> None:
        """Until the wanted residuals are below this share, or there is no more mass to move."""
        steps = 0
        while len(self._next[0]) and (steps < least_steps or not self._is_converged(tolerance)):
            self._step()
            steps += 1
            if not len(self._next[0]):
                self.widen(self._block)
            if self._count >= self._wanted or not len(self._next[0]):
                self._extract()

    def _is_converged(self, tolerance: float) -> bool:
        inverse = self._flexibilities[: self._wanted]
        allowed = tolerance * inverse + _ROUNDING * inverse.max(initial=0)
        return len(inverse) == self._wanted and (self._residuals[: self._wanted] <= allowed).all()

    def _step(self) -> None:
        shapes, forces = self._next
        if self._count + len(shapes) > len(self._shapes):
            self._make_room(len(shapes))
        start, self._count = self._count, self._count + len(shapes)
        self._shapes[start : self._count], self._forces[start : self._count] = shapes, forces
        self._images = np.ascontiguousarray((self._mass @ shapes.T).T)
        overlaps = self._images @ self._shapes[: self._count].T
        self._projected = np.pad(self._projected, (0, len(shapes)))
        self._projected[start:], self._projected[:, start:] = overlaps, overlaps.T
        self._next = self._orthonormal(self._images, overlaps)

    def _extract(self) -> None:
        values, vectors = np.linalg.eigh(self._projected)
        self._flexibilities, self._rotation = values[::-1], vectors[:, ::-1]
        coupling = self._next[0] @ self._images.T
        self._residuals = np.linalg.norm(coupling @ self._rotation[-len(self._images) :], axis=0)

    def _make_room(self, block: int) -> None:
        """Grow up to a limit, and then go on from the best vectors alone."""
        room = min(4 * self._wanted + 16 * block, self._size + block)
        if room > len(self._shapes):
            require_memory(24 * room * self._size, self._size)
            old = self._shapes[: self._count], self._forces[: self._count]
            self._shapes, self._forces = np.empty((2, room, self._size))
            self._shapes[: self._count], self._forces[: self._count] = old
        if self._count + block <= len(self._shapes):
            return
        self._restarts += 1
        if self._restarts > _MOST_RESTARTS:
            raise ModelError(
                "analysis: the modes do not converge, since very many frequencies lie close "
                "together. Ask for more modes, or analyse one of the like parts alone."
            )
        kept = self._count // 2
        for rows in self._shapes, self._forces:
            rows[:kept] = self._rotation[:, :kept].T @ rows[: self._count]
        self._count, self._projected = kept, np.diag(self._flexibilities[:kept])

    def _orthonormal(self, forces: Floats, overlaps: Floats | None = None) -> tuple[Floats, Floats]:
        """What is new in the shapes that these forces hold, and the forces that hold that."""
        known, holding = self._shapes[: self._count], self._forces[: self._count]
        overlaps = forces @ known.T if overlaps is None else overlaps
        forces = forces - overlaps @ holding
        forces -= (forces @ known.T) @ holding
        shapes = self._deflect(forces)
        energies = np.einsum("ij,ij->i", shapes, forces)
        floors = _DEPENDENT**2 * ((overlaps**2).sum(axis=1) + np.abs(energies))
        count = 0
        for shape, force, before, floor in zip(shapes, forces, energies, floors, strict=True):
            for _ in range(2):
                shares = shapes[:count] @ force
                shape -= shares @ shapes[:count]
                force -= shares @ forces[:count]
            if floor < shape @ force < _CANCELLED**2 * before:
                force -= (known @ force) @ holding
                shape[:] = self._deflect(force[None])[0]
            if (energy := shape @ force) > floor and self._count + count < self._size:
                shapes[count], forces[count] = shape / np.sqrt(energy), force / np.sqrt(energy)
                count += 1
        return shapes[:count], forces[:count]
