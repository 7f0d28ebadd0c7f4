"""Springs on the rotations that nothing resists.

Each closes exactly one free movement, so it changes no force unless that movement is loaded, and
then the load shows in it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats, Ints, Table, dot, outer
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.system.assembly import assemble


@dataclass(frozen=True, eq=False)
class Holds(Table):
    triad: Ints  # freedoms 3t to 3t + 2: a node's translations, or its rotations
    direction: Floats  # n × 3

    @classmethod
    def on(cls, freedoms: Ints) -> "Holds":
        return cls(freedoms // 3, np.eye(3)[freedoms % 3])

    def __add__(self, other: "Holds") -> "Holds":
        return Holds(
            np.append(self.triad, other.triad), np.vstack([self.direction, other.direction])
        )

    @property
    def freedoms(self) -> Ints:
        return 3 * self.triad[:, None] + np.arange(3)

    def matrix(self, scale: Floats) -> csr_matrix:
        """Springs about as stiff as their surroundings, whose `scale` is given by freedom."""
        springs = scale[3 * self.triad, None, None] * outer(self.direction, self.direction)
        return assemble([Block(self.freedoms, springs)] if len(self) else [], len(scale))

    def movement(self, displacements: Floats) -> Floats:
        return dot(displacements[self.freedoms], self.direction)


NO_HOLDS = Holds.on(np.zeros(0, np.intp))


def stiffness_scale(diagonal: Floats, nodes: int, extent: float) -> Floats:
    """A positive stiffness for each freedom that does not depend on how the axes are turned."""
    triads = np.abs(diagonal[: 6 * nodes]).reshape(-1, 2, 3).sum(axis=2)
    moves, turns = triads.T
    moves[moves == 0] = moves.max() or turns.max() / extent**2 or 1.0
    turns[turns == 0] = turns.max() or moves.max() * extent**2
    warping = np.abs(diagonal[6 * nodes :])
    return np.concatenate([np.repeat(triads.ravel(), 3), np.where(warping > 0, warping, 1.0)])
