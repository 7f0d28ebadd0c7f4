"""How the camera maps the model, in metres, to the screen, in pixels."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats

Triple = tuple[float, float, float]


@dataclass(frozen=True)
class Viewpoint:
    """Pixels count right and up from the lower left corner, and ignore the screen's density."""

    eye: Triple
    right: Triple
    up: Triple
    width: float
    height: float
    pixel: float  # its size in the model; in perspective, at unit distance from the eye
    perspective: bool = False
    density: float = 1.0

    @cached_property
    def axes(self) -> Floats:
        """The rows point right, up and towards the viewer."""
        return np.array([self.right, self.up, np.cross(self.right, self.up)])

    def depth(self, points: Floats) -> Floats:
        return (self.eye - points) @ self.axes[2]

    def pixel_size(self, points: Floats) -> Floats:
        if not self.perspective:
            return np.full(points.shape[:-1], self.pixel)
        return self.pixel * np.maximum(self.depth(points), 1e-9)

    def project(self, points: Floats) -> Floats:
        across = (points - self.eye) @ self.axes[:2].T
        return across / self.pixel_size(points)[..., None] + [self.width / 2, self.height / 2]

    def ray(self, pixel: Floats) -> tuple[Floats, Floats]:
        """A point and the direction of the line of sight through a pixel."""
        aside = (pixel - np.array([self.width, self.height]) / 2) * self.pixel @ self.axes[:2]
        if self.perspective:
            return np.array(self.eye), aside - self.axes[2]
        return self.eye + aside, -self.axes[2]

    def heading(self, directions: Floats) -> Floats:
        """Unit vectors on the screen. What is seen end on points down."""
        flat = directions @ self.axes[:2].T
        length = np.linalg.norm(flat, axis=-1, keepdims=True)
        is_seen = length > 0.02 * np.linalg.norm(directions, axis=-1, keepdims=True)
        return np.where(is_seen, flat / np.maximum(length, 1e-300), [0.0, -1.0])
