"""Forces and displacements at any place inside the pieces, from the movement of their ends."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.elements.beam import PLANE_FREEDOMS, PLANE_SIGNS, TWIST_FREEDOMS
from structural_workbench.solver.members.loading import MemberLoading
from structural_workbench.solver.members.transformation import sway_per_twist

# From the forces on a piece's start to N Vy Vz Mx My Mz there. At its end they are reversed.
START_SIGNS = np.array([-1, 1, 1, -1, 1, -1])


@dataclass(frozen=True, eq=False)
class Interior:
    loading: MemberLoading
    displacements: Floats  # of the whole structure

    @cached_property
    def ends(self) -> tuple[Floats, Floats]:
        """The local movement of each piece's own ends, and the forces on them."""
        return self.loading.stiffness.ends(self.displacements, self.loading.fixed_end_forces)

    def at(self, piece: Ints, x: Floats, right: Bools) -> tuple[Floats, Floats, Floats]:
        """Six forces, six local displacements, and the bimoment with the two parts of torsion."""
        forces, moved = np.zeros((2, len(piece), 6))
        forces[:, ::3], moved[:, ::3] = self._lengthwise(piece, x, right)
        stiffness, pieces = self.loading.stiffness, self.loading.stiffness.pieces
        own = self.ends[0][piece]
        particular = self.loading.particular(piece, x, right)
        loaded_ends = self.loading.particular_ends[piece, :, :, :2].reshape(*particular.shape)

        ends = own[:, PLANE_FREEDOMS] * PLANE_SIGNS
        twice = np.column_stack([x, x])
        states = stiffness.planes.take(piece).unloaded(ends - loaded_ends[:, :2], twice)
        states += particular[:, :2]
        states[..., 2] += self.loading.restrained_moments[piece]
        bars = ~pieces.bends[piece]
        slope = (ends[bars, :, 2] - ends[bars, :, 0]) / pieces.length[piece[bars], None]
        states[bars] = 0
        states[bars, :, 0], states[bars, :, 1] = ends[bars, :, 0] + slope * twice[bars], slope
        moved[:, 1:3], moved[:, [5, 4]] = states[..., 0], states[..., 1] * [1, -1]
        forces[:, [5, 4]], forces[:, 1:3] = states[..., 2], states[..., 3]

        warping = np.zeros((len(piece), 3))
        warping[:, 1] = forces[:, 3]
        if len(pieces.thin_walled):
            thin = np.isin(piece, pieces.thin_walled)
            torsion = stiffness.torsion.take(piece[thin])
            twist = torsion.unloaded(own[thin][:, TWIST_FREEDOMS] - loaded_ends[thin, 2], x[thin])
            twist += particular[thin, 2]
            uniform = torsion.axial * twist[:, 1]
            moved[thin, 3], forces[thin, 3] = twist[:, 0], -twist[:, 3]
            warping[thin] = np.column_stack([-twist[:, 2], uniform, -twist[:, 3] - uniform])
            moved[:, 1:3] -= moved[:, 3:4] * sway_per_twist(pieces)[piece]
        return forces, moved, warping

    def _lengthwise(self, piece: Ints, x: Floats, right: Bools) -> tuple[Floats, Floats]:
        """Axial force and torque, then axial displacement and twist."""
        loads, stiffness = self.loading.loads, self.loading.stiffness
        pieces = stiffness.pieces
        own, end_forces = (each[piece] for each in self.ends)
        carried = loads.accumulated(piece, x, right)[:, :, ::3]
        share = (x / pieces.length[piece])[:, None]
        rigidity = np.column_stack([stiffness.axial_rigidity, pieces.torsional_rigidity])[piece]
        works = rigidity > 0
        bulge = (share * loads.totals[piece, 1, ::3] - carried[:, 1]) / np.where(
            works, rigidity, np.inf
        )
        moved = own[:, 0:6:3] + share * (own[:, 6:12:3] - own[:, 0:6:3]) + bulge
        moved[pieces.is_bar[piece], 1] = 0
        return (-end_forces[:, 0:6:3] - carried[:, 0]) * works, moved
