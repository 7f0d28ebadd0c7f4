"""The reference triangle and square: interpolation and quadrature.

Side k runs from corner k to the next one. Functions take natural coordinates of any shape … × 2.
"""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats


class Shape(ABC):
    corners: Floats  # natural coordinates
    points: Floats  # of the quadrature, one for each corner
    weights: Floats

    @abstractmethod
    def linear(self, at: Floats) -> Floats:
        """The function of each corner: … × corners."""

    @abstractmethod
    def linear_slopes(self, at: Floats) -> Floats:
        """Natural derivatives of `linear`: … × 2 × corners."""

    @abstractmethod
    def bubbles(self, at: Floats) -> Floats:
        """For each side, the parabola that is 1 at its middle and 0 on the others: … × sides."""

    @abstractmethod
    def side_fields(self, at: Floats) -> Floats:
        """Covariant vector fields whose integral is 1 along one side and 0 along the others."""

    def bubble_slopes(self, at: Floats) -> Floats:
        # Central differences are exact, since each bubble is quadratic in each coordinate.
        return np.stack([self.bubbles(at + d) - self.bubbles(at - d) for d in np.eye(2) / 2], -2)

    @cached_property
    def extrapolation(self) -> Floats:
        """Takes values at the quadrature points to the corners."""
        return np.linalg.inv(self.linear(self.points))

    def natural(self, corners: Floats, positions: Floats) -> Floats:
        """Natural coordinates of one position (n × 2) in each element (n × corners × 2)."""
        at = np.tile(self.corners.mean(axis=0), (len(positions), 1))
        for _ in range(30):
            miss = positions - (self.linear(at)[:, None] @ corners)[:, 0]
            inverse, _ = invert(self.linear_slopes(at) @ corners)
            step = (miss[:, None] @ inverse)[:, 0]
            at += step
            if np.abs(step).max(initial=0) < 1e-7:  # Newton's next step would be its square
                break
        return at


class Triangle(Shape):
    corners = np.array([[0.0, 0], [1, 0], [0, 1]])
    points = 1 / 6 + corners / 2
    weights = np.full(3, 1 / 6)

    def linear(self, at: Floats) -> Floats:
        return np.stack([1 - at[..., 0] - at[..., 1], at[..., 0], at[..., 1]], axis=-1)

    def linear_slopes(self, at: Floats) -> Floats:
        return np.broadcast_to([[-1.0, 1, 0], [-1, 0, 1]], (*at.shape[:-1], 2, 3))

    def bubbles(self, at: Floats) -> Floats:
        values = self.linear(at)
        return 4 * values * following(values, -1)

    def side_fields(self, at: Floats) -> Floats:
        values, slopes = self.linear(at)[..., None, :], self.linear_slopes(at)
        return values * following(slopes, -1) - following(values, -1) * slopes


class Quadrilateral(Shape):
    corners = np.array([[-1.0, -1], [1, -1], [1, 1], [-1, 1]])
    points = corners / np.sqrt(3)
    weights = np.ones(4)

    def linear(self, at: Floats) -> Floats:
        return (1 + at[..., None, :] * self.corners).prod(axis=-1) / 4

    def linear_slopes(self, at: Floats) -> Floats:
        return self.corners.T * (1 + at[..., ::-1, None] * self.corners.T[::-1]) / 4

    def bubbles(self, at: Floats) -> Floats:
        r, s = at[..., 0], at[..., 1]
        along_r, along_s = (1 - r * r) / 2, (1 - s * s) / 2
        return np.stack(
            [along_r * (1 - s), along_s * (1 + r), along_r * (1 + s), along_s * (1 - r)], axis=-1
        )

    def side_fields(self, at: Floats) -> Floats:
        r, s = at[..., 0], at[..., 1]
        zero = np.zeros_like(r)
        rows = np.stack([1 - s, zero, -1 - s, zero], -1), np.stack([zero, 1 + r, zero, r - 1], -1)
        return np.stack(rows, axis=-2) / 4


TRIANGLE, QUADRILATERAL = Triangle(), Quadrilateral()


def following(values: np.ndarray, axis: int = 1) -> np.ndarray:
    """The value at the next corner, which is where each side ends."""
    return np.roll(values, -1, axis=axis)


def preceding(values: np.ndarray, axis: int = 1) -> np.ndarray:
    return np.roll(values, 1, axis=axis)


def invert(matrices: Floats) -> tuple[Floats, Floats]:
    """Inverses and determinants of 2 × 2 matrices. A singular one gives zeros."""
    a, b, c, d = (matrices[..., i, j] for i in range(2) for j in range(2))
    determinant = a * d - b * c
    scale = 1 / np.where(determinant == 0, np.inf, determinant)
    inverse = np.stack([d * scale, -b * scale, -c * scale, a * scale], axis=-1)
    return inverse.reshape(matrices.shape), determinant
