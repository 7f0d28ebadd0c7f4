"""The space beam, built from its natural deformations.

Its twelve local freedoms are u v w rx ry rz at the start and then at the end. Working through
deformations keeps its end forces in balance however stiff it is.
"""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats

# Where each bending plane (first x-y, then x-z) finds w₁, φ₁, w₂, φ₂, and with which sign.
PLANE_FREEDOMS = np.array([[1, 5, 7, 11], [2, 4, 8, 10]])
PLANE_SIGNS = np.array([[1, 1, 1, 1], [1, -1, 1, -1]])

# Deformations of a plane: even bending, odd bending and the chord's turn.
_FROM_TURNS = np.array([[0, -0.5, 0, 0.5], [0, 0.5, 0, 0.5], [0, 0, 0, 0]])
_FROM_SWAY = np.array([[0, 0, 0, 0], [1, 0, -1, 0], [-1, 0, 1, 0]])
TWIST_FREEDOMS = np.array([3, 12, 9, 13])


def _compatibility() -> tuple[Floats, Floats]:
    plain, per_length = np.zeros((2, 11, 14))
    plain[0, [0, 6]] = plain[1, [3, 9]] = -1, 1
    planes = (*zip(PLANE_FREEDOMS, PLANE_SIGNS, strict=True), (TWIST_FREEDOMS, 1))
    for row, (freedoms, signs) in zip((2, 5, 8), planes, strict=True):
        plain[row : row + 3, freedoms] = _FROM_TURNS * signs
        per_length[row : row + 3, freedoms] = _FROM_SWAY * signs
    return plain, per_length


_PLAIN, _PER_LENGTH = _compatibility()


@dataclass(frozen=True, eq=False)
class Beams:
    """`stiffness` has a column for stretch, one for twist, and three for each bending plane.

    Three more columns describe warping torsion as a third plane. The rate of twist at each end
    is then a thirteenth and a fourteenth freedom.
    """

    length: Floats
    stiffness: Floats  # n × 8, or n × 11

    @property
    def width(self) -> int:
        return 12 if self.stiffness.shape[1] == 8 else 14

    def _parts(self) -> tuple[Floats, Floats]:
        used = np.s_[: self.stiffness.shape[1], : self.width]
        return _PLAIN[used], _PER_LENGTH[used]

    def compatibility(self) -> Floats:
        """Natural deformations per local end displacement."""
        plain, per_length = self._parts()
        return plain + per_length / self.length[:, None, None]

    def matrices(self) -> Floats:
        strains = self.compatibility()
        return strains.transpose(0, 2, 1) @ (self.stiffness[:, :, None] * strains)

    def forces(self, displacements: Floats) -> Floats:
        """The forces on the ends that hold them at these local displacements."""
        plain, per_length = self._parts()
        length = self.length[:, None]
        natural = self.stiffness * (displacements @ plain.T + displacements @ per_length.T / length)
        return natural @ plain + natural @ per_length / length
