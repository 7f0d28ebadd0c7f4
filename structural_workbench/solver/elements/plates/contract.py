"""What a plate element is given, and what it must provide.

An element is flat. It works in its own axes, on all its instances at once, and supplies only its
membrane action; `bends` adds the plate bending that all shells share. For c corners:

* Its membrane variables are u at each corner, v at each corner and then, for a shell, the mean
  drilling rotation and the growth of that rotation along each side: 2c or 3c + 1 in all.
* `strains(facets)` takes them to εx, εy and γxy at the shape's quadrature points
  (n × c × 3 × variables). The mean over the element must depend only on how its sides move, so
  that neighbours of any kind pass the patch test together.
* `stiffness(facets)` (n × variables × variables) is symmetric, has exactly the rigid movements
  as its null space, and answers a constant strain with the forces that `strains` implies.

The tests hold every element in `ELEMENTS` to this.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.shapes import Shape, following, invert


@dataclass(frozen=True, eq=False)
class Facets:
    """Elements of one shape, each flattened onto its mean plane."""

    shape: Shape
    axes: Floats  # n × 3 × 3; the rows are x, y and z
    corners: Floats  # n × c × 2, anticlockwise, from the centroid
    warp: Floats  # n × c: the height of each node above the plane
    side_normals: Floats  # n × c × 3, global: the surface's normal, shared with the neighbour
    bowing: Floats  # n × c: how far drilling rotations bow each side; 1 as a beam, 0 not at all
    drilling: Floats  # up to 1: scales all that drilling rotations do besides the mean strain
    poisson_ratio: Floats
    membrane_rigidity: Floats  # E t / (1 − ν²)
    bending_rigidity: Floats  # E t³ / 12 (1 − ν²)
    shear_rigidity: Floats  # 5/6 G t

    def __len__(self) -> int:
        return len(self.corners)

    @cached_property
    def sides(self) -> Floats:
        return following(self.corners) - self.corners

    @cached_property
    def lengths(self) -> Floats:
        return np.hypot(self.sides[..., 0], self.sides[..., 1])

    @cached_property
    def outward(self) -> Floats:
        """The outward normal of each side, as long as the side."""
        return self.sides[..., ::-1] * [1, -1]

    @cached_property
    def _mapping(self) -> tuple[Floats, Floats]:
        slopes = self.shape.linear_slopes(self.shape.points)
        jacobians = slopes.reshape(-1, slopes.shape[-1]) @ self.corners
        return invert(jacobians.reshape(len(self), -1, 2, 2))

    @cached_property
    def weights(self) -> Floats:
        """The area that each quadrature point stands for."""
        return self._mapping[1] * self.shape.weights

    @cached_property
    def areas(self) -> Floats:
        return self.weights.sum(axis=1)

    @cached_property
    def gradients(self) -> Floats:
        """Of the corner functions at the quadrature points: n × points × 2 × c."""
        return self.cartesian(self.shape.linear_slopes(self.shape.points))

    @cached_property
    def mean_gradients(self) -> Floats:
        """Of the corner functions over the element: n × 2 × c."""
        both_sides = self.outward + np.roll(self.outward, 1, axis=1)
        return both_sides.swapaxes(1, 2) / (2 * self.areas[:, None, None])

    @cached_property
    def elasticity(self) -> Floats:
        """The plane-stress law for a rigidity of 1: n × 3 × 3."""
        law = np.zeros((len(self), 3, 3))
        law[:, 0, 0] = law[:, 1, 1] = 1
        law[:, 0, 1] = law[:, 1, 0] = self.poisson_ratio
        law[:, 2, 2] = (1 - self.poisson_ratio) / 2
        return law

    def cartesian(self, covariant: Floats) -> Floats:
        """Turn natural derivatives at the quadrature points (points × 2 × k) into x and y ones."""
        return self._mapping[0] @ covariant

    def mean(self, values: Floats) -> Floats:
        """The mean over each element of values at its quadrature points."""
        return np.einsum("np,np...->n...", self.weights / self.areas[:, None], values)

    def integrate(self, left: Floats, right: Floats, scale: Floats) -> Floats:
        """The integral of scale × leftᵀ right, for operators n × points × rows × variables."""
        weighted = right * (self.weights * scale[:, None])[:, :, None, None]
        left = left.reshape(len(self), -1, left.shape[-1])
        return left.swapaxes(1, 2) @ weighted.reshape(len(self), -1, right.shape[-1])

    def energy(self, strains: Floats, rigidity: Floats) -> Floats:
        """The stiffness matrices that belong to an operator for strains or curvatures."""
        return self.integrate(strains, self.elasticity[:, None] @ strains, rigidity)


@dataclass(frozen=True, eq=False)
class Element:
    name: str
    shape: Shape
    bends: bool
    strains: Callable[[Facets], Floats]
    stiffness: Callable[[Facets], Floats]
