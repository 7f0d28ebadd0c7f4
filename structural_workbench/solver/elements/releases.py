"""Static condensation of released and semi-rigid ends, for any element."""

from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats

_ROUNDING = 1e-13


class Condensation:
    """Joins elements to their nodes by springs: infinite where rigid, zero where released."""

    def __init__(self, matrices: Floats, springs: Floats) -> None:
        self._matrices = matrices
        self._springs = springs
        flexible = np.isfinite(springs)
        both = flexible[:, :, None] & flexible[:, None, :]
        diagonal = np.where(flexible, springs, 1.0)
        self._inner = matrices * both + diagonal[:, :, None] * np.eye(springs.shape[1])
        self._both = both

    @cached_property
    def _flexibility(self) -> Floats:
        return np.linalg.inv(self._inner) * self._both

    def matrices(self) -> Floats:
        """The stiffness as the nodes feel it."""
        condensed: Floats = self._matrices - self._matrices @ self._flexibility @ self._matrices
        # What rounding leaves of a lost stiffness would hide a mechanism.
        remains = np.abs(np.einsum("nii->ni", condensed))
        kept = (remains > _ROUNDING * np.abs(np.einsum("nii->ni", self._matrices))) & (
            self._springs > 0
        )
        symmetric = (condensed + condensed.transpose(0, 2, 1)) / 2
        return symmetric * (kept[:, :, None] & kept[:, None, :])

    def slip(self, locked_forces: Floats) -> Floats:
        """How far the ends move from their nodes, given their forces if they could not."""
        return -np.einsum("nij,nj->ni", self._flexibility, locked_forces)

    def unstable_modes(self) -> np.ndarray:
        """How many ways each element has lost of standing with its nodes held."""
        scale = np.sqrt(np.abs(self._inner).max(axis=2))
        scaled = self._inner / (scale[:, :, None] * scale[:, None, :])
        return (np.linalg.eigvalsh(scaled) <= _ROUNDING).sum(axis=1)
