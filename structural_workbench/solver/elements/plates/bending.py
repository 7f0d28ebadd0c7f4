"""Plate bending with transverse shear: Katili's discrete Kirchhoff–Mindlin triangle and quad.

Each side acts as a Timoshenko beam, which fixes a parabola in the slope along it and its shear
strain. Nothing locks, because a thin plate just loses the shear. The variables are the slope along
x at each corner, the slope along y at each corner, and w at each corner.
"""

from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.contract import Facets
from structural_workbench.solver.elements.plates.membrane import symmetric_gradient


class Bending:
    """Operators at the quadrature points, each n × points × rows × 3c."""

    def __init__(self, facets: Facets) -> None:
        self._facets = facets
        self._count = count = facets.corners.shape[1]
        self._tangents = facets.sides / facets.lengths[..., None]
        start, end = np.eye(count), np.roll(np.eye(count), 1, axis=1)
        halves = [-facets.sides[..., [axis]] * (start + end) / 2 for axis in range(2)]
        # How much more each side rises than the slopes at its ends explain.
        self._rise = np.concatenate(
            [*halves, np.broadcast_to(end - start, halves[0].shape)], axis=2
        )
        bending = 12 * facets.bending_rigidity[:, None]
        self.shear_share = bending / (bending + facets.shear_rigidity[:, None] * facets.lengths**2)

    def stiffness(self) -> Floats:
        facets, shear = self._facets, self.shear_strains
        bending = facets.energy(self.curvatures, facets.bending_rigidity)
        return bending + facets.integrate(shear, shear, facets.shear_rigidity)

    @cached_property
    def curvatures(self) -> Floats:
        """κx, κy and 2κxy, positive when they stretch the −z face."""
        facets, shape = self._facets, self._facets.shape
        slopes = facets.cartesian(shape.bubble_slopes(shape.points))
        per_x, per_y = slopes[:, :, 0], slopes[:, :, 1]
        cos, sin = self._tangents[:, None, :, 0], self._tangents[:, None, :, 1]
        of_parabolas = np.stack([per_x * cos, per_y * sin, per_y * cos + per_x * sin], axis=2)
        curvatures = _apply(of_parabolas, self._parabolas)
        curvatures[..., : 2 * self._count] += symmetric_gradient(facets.gradients)
        return curvatures

    @cached_property
    def shear_strains(self) -> Floats:
        shape = self._facets.shape
        fields = self._facets.cartesian(shape.side_fields(shape.points))
        return _apply(fields, self.shear_share[..., None] * self._rise)

    @cached_property
    def surface_slopes(self) -> Floats:
        """The gradient of w."""
        shape, count = self._facets.shape, self._count
        of_parabolas = shape.bubbles(shape.points)[:, None] * self._tangents.swapaxes(1, 2)[:, None]
        slopes = _apply(of_parabolas, self._parabolas) + self.shear_strains
        slopes[:, :, 0, :count] += shape.linear(shape.points)
        slopes[:, :, 1, count : 2 * count] += shape.linear(shape.points)
        return slopes

    @cached_property
    def _parabolas(self) -> Floats:
        return (1.5 * (1 - self.shear_share) / self._facets.lengths)[..., None] * self._rise


def _apply(per_side: Floats, sides: Floats) -> Floats:
    flat = per_side.reshape(len(sides), -1, sides.shape[1]) @ sides
    return flat.reshape(*per_side.shape[:-1], -1)
