"""From displacements to the forces per length in every plate."""

from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats, dot
from structural_workbench.solver.elements.plates.shapes import following, preceding
from structural_workbench.solver.plates.family import PlateFamily

_SWEEPS = 4  # these remove most of the error at an edge; more would amplify scatter


class Recovery:
    """Corners are in the order of `mesh.geometry.nodes`. A triangle repeats its first."""

    def __init__(self, family: PlateFamily, displacements: Floats, factors: Floats) -> None:
        self._geometry, self._averaging = family.mesh.geometry, family.averaging
        centres, corners, self._thin = family.element_forces(displacements, factors)
        self._thinness = (self._thin.sum(axis=1) / self._geometry.real.sum(axis=1))[:, None]
        self._bent = bool(corners[..., 3:].any())
        self._own = self._geometry.closed(corners)
        if self._bent:
            moments = self._average(self._own)[..., 3:6]
            centres[:, 6:] += self._shear_from_twisting(moments)
            # On an irregular mesh the nodal forces of thin elements scatter; their moments less so.
            gradient = self._slopes @ moments
            balancing = gradient[:, [0, 1], [0, 1]] + gradient[:, ::-1, 2]
            centres[:, 6:] += self._thinness * (balancing - centres[:, 6:])
        self.centres = centres

    @cached_property
    def corners(self) -> Floats:
        """plates × 4 × 8, not averaged.

        Elements know their mean shear but not how it varies, and only a thin quadrilateral knows
        well how its moments do. Those gradients come from the neighbours, or values at edges would
        be those of half an element further in.
        """
        if not self._bent:
            return self._own
        geometry, own = self._geometry, self._own.copy()
        own[..., 6:] = self.centres[:, None, 6:]
        trust = np.zeros((len(own), 1, 5))
        trust[:, 0, :3] = self._thinness
        corners = own.copy()
        for _ in range(_SWEEPS):
            missed = self._slopes @ (self._average(corners) - own)[..., 3:]
            corners[..., 3:] = own[..., 3:] + geometry.corners @ ((1 - trust) * missed)
        return corners

    @cached_property
    def averaged(self) -> Floats:
        return self._average(self.corners)

    @cached_property
    def _slopes(self) -> Floats:
        """Takes values at the corners to their mean gradient: plates × 2 × 4."""
        outward, areas = self._geometry.outward, self._geometry.areas
        return (outward + preceding(outward)).swapaxes(1, 2) / (2 * areas[:, None, None])

    def _average(self, corners: Floats) -> Floats:
        return self._geometry.closed(self._averaging(corners)) if len(corners) else corners

    def _shear_from_twisting(self, moments: Floats) -> Floats:
        """A thin element takes the twisting moment along each side as a pair of forces at its ends,
        as Kirchhoff's plate does. Those are in its nodal forces, but are not shear."""
        outward = self._geometry.outward
        mx, my, mxy = np.moveaxis(moments + following(moments), 2, 0) / 2
        x, y = np.moveaxis(outward, 2, 0)
        squares = np.where(self._geometry.real, dot(outward, outward), np.inf)
        twists = self._thin * ((my - mx) * x * y + mxy * (x * x - y * y)) / squares
        return np.column_stack([-dot(twists, y), dot(twists, x)]) / self._geometry.areas[:, None]
