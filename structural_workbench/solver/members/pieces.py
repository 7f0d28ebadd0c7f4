"""The elements that stand for the members in one analysis.

A first-order analysis has one piece for each segment. Others cut some segments at nodes of
their own, which are numbered after the model's.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csc_matrix, csr_matrix

from structural_workbench.solver.arrays import Bools, Floats, Ints, Table, ranges
from structural_workbench.solver.members.segments import Segments, member_segments
from structural_workbench.solver.members.warping import WarpingFreedoms, warping_freedoms
from structural_workbench.solver.model import BARS, CABLE, OUT_OF_PLANE, THIN_WALLED, Model

SAME_PLACE = 1e-9  # of a member's length


@dataclass(frozen=True, eq=False)
class Subdivision(Table):
    """The pieces in order, as shares of their segments."""

    segment: Ints
    share: Floats  # n × 2: where each starts and ends

    @classmethod
    def whole(cls, segments: int) -> "Subdivision":
        return cls(np.arange(segments), np.tile([0.0, 1.0], (segments, 1)))

    def split(self, counts: Ints) -> "Subdivision":
        """Cut each piece into so many equal ones."""
        parent, index = ranges(np.zeros_like(counts), counts)
        part = (index[:, None] + [0, 1]) / counts[parent, None]
        start, end = self.share[parent, :1], self.share[parent, 1:]
        return Subdivision(
            self.segment[parent], np.where(part == 1, end, start + part * (end - start))
        )


class Pieces:
    """Geometry and stiffness properties, one row for each piece.

    With `bars_bend`, a bar that has second moments is a beam between pins, so that it can buckle.
    """

    def __init__(
        self,
        model: Model,
        subdivision: Subdivision | None = None,
        segments: Segments | None = None,
        bars_bend: bool = False,
    ) -> None:
        members = model.members
        if segments is None:
            angles = model.sections.principal_angle[members.section]
            segments = member_segments(model.nodes, members, angles)
        self.model = model
        self.segments = segments
        self.subdivision = Subdivision.whole(len(segments)) if subdivision is None else subdivision
        self.bars_bend = bars_bend
        segment, share = self.subdivision.segment, self.subdivision.share
        self.member = segments.member[segment]
        self.first = np.searchsorted(self.member, np.arange(len(members) + 1))
        self.member_lengths = segments.member_lengths
        self.kind = members.kind[self.member]
        self.section = members.section[self.member]
        self.material = members.material[self.member]
        self.axes = segments.axes[segment]
        self.length = segments.length[segment] * (share[:, 1] - share[:, 0])
        self.start = segments.start[segment] + segments.length[segment] * share[:, 0]
        self.at_node: Bools = share == [0, 1]
        self.arms = segments.arms[segment] * self.at_node[:, :, None]
        origin = model.nodes.positions[segments.nodes[:, 0]] + segments.arms[:, 0]
        reach = (segments.length[segment] * share[:, 0])[:, None] * self.axes[:, 0]
        self.origin = origin[segment] + reach
        cut = np.flatnonzero(~self.at_node[:, 0])
        self.nodes = segments.nodes[segment]
        self.nodes[cut, 0] = self.nodes[cut - 1, 1] = len(model.nodes) + np.arange(len(cut))
        self.positions = np.vstack([model.nodes.positions, self.origin[cut]])

    def __len__(self) -> int:
        return len(self.member)

    def subdivided(self, subdivision: Subdivision, bars_bend: bool = False) -> "Pieces":
        return Pieces(self.model, subdivision, self.segments, bars_bend)

    def locate(self, member: Ints, x: Floats, right: Bools | bool = True) -> Ints:
        """The piece at a distance along a member; where two meet, the one to the right or left."""
        before = np.cumsum(self.member_lengths) - self.member_lengths
        nudge = np.where(right, SAME_PLACE, -SAME_PLACE) * self.member_lengths[member]
        found = np.searchsorted(before[self.member] + self.start, before[member] + x + nudge) - 1
        return np.clip(found, self.first[member], self.first[member + 1] - 1)

    @cached_property
    def is_bar(self) -> Bools:
        return np.isin(self.kind, BARS)

    @cached_property
    def thin_walled(self) -> Ints:
        return np.flatnonzero(self.kind == THIN_WALLED)

    @cached_property
    def bends(self) -> Bools:
        stiff = (self.section_rigidity > 0).all(axis=1) & (self.kind != CABLE)
        return ~self.is_bar | (stiff & self.bars_bend)

    @cached_property
    def _modifiers(self) -> Floats:
        return self.model.members.modifiers[self.member]

    @cached_property
    def _elastic_modulus(self) -> Floats:
        return self.model.materials.elastic_modulus[self.material]

    @cached_property
    def _shear_modulus(self) -> Floats:
        return self.model.materials.shear_modulus[self.material]

    @cached_property
    def axial_rigidity(self) -> Floats:
        return (
            self._elastic_modulus * self.model.sections.area[self.section] * self._modifiers[:, 0]
        )

    @cached_property
    def torsional_rigidity(self) -> Floats:
        constant = self.model.sections.torsion_constant[self.section] * self._modifiers[:, 3]
        return self._shear_modulus * constant * ~self.is_bar

    @cached_property
    def warping_rigidity(self) -> Floats:
        return self._elastic_modulus * self.model.sections.warping_constant[self.section]

    @cached_property
    def section_rigidity(self) -> Floats:
        """EI for deflection along y and along z."""
        sections = self.model.sections
        inertia = np.column_stack([sections.inertia_z, sections.inertia_y])[self.section]
        return self._elastic_modulus[:, None] * inertia * self._modifiers[:, [5, 4]]

    @cached_property
    def shear_flexibility(self) -> Floats:
        sections = self.model.sections
        area = np.column_stack([sections.shear_area_y, sections.shear_area_z])[self.section]
        rigidity = self._shear_modulus[:, None] * area * self._modifiers[:, 1:3]
        counts = (rigidity > 0) & self.model.settings.shear_deformation
        return np.divide(1, rigidity, out=np.zeros_like(rigidity), where=counts)

    @cached_property
    def mass_per_length(self) -> Floats:
        return self.model.materials.density[self.material] * self.model.sections.area[self.section]

    @cached_property
    def shear_centre(self) -> Floats:
        """Only thin-walled members twist about anything but their centroid."""
        return self.model.sections.shear_centre[self.section] * (self.kind == THIN_WALLED)[:, None]

    @cached_property
    def may_deflect(self) -> Bools:
        """Along y and along z. A plane analysis holds a member all along its length."""
        if self.model.plane is None:
            return np.ones((len(self), 2), bool)
        return np.abs(self.axes[:, 1:, OUT_OF_PLANE[self.model.plane][0]]) < 1 - 1e-9

    @cached_property
    def spins(self) -> Bools:
        """Beams that nothing holds about their own axis, since both ends release it."""
        members = self.model.members
        released = (members.end_stiffness[:, [3, 9]] == 0).all(axis=1)
        return (released & (np.diff(members.path_start) == 2))[self.member] & ~self.is_bar

    @cached_property
    def end_springs(self) -> Floats:
        """n × 12: infinite where a piece is joined rigidly to its node, zero where released."""
        index = np.arange(len(self))
        outermost = np.column_stack(
            [index == self.first[self.member], index == self.first[self.member + 1] - 1]
        )
        given = self.model.members.end_stiffness[self.member].reshape(-1, 2, 6)
        springs = np.where(outermost[:, :, None], given, np.inf)
        springs[self.is_bar, :, 1:] = np.inf
        hinged = self.model.nodes.hinged[self.segments.nodes[self.subdivision.segment]]
        pinned = self.at_node & (hinged | self.is_bar[:, None]) & self.bends[:, None]
        springs[pinned, 4:] = 0
        # One release frees it of torsion already, and the other end then gives it a definite angle.
        springs[self.spins, 1, 3] = np.inf
        return springs.reshape(-1, 12)

    @cached_property
    def warping(self) -> WarpingFreedoms:
        thin = self.thin_walled
        continuous = self.end_springs[thin].reshape(-1, 2, 6)[:, :, 3:].min(axis=2) > 0
        return warping_freedoms(self.nodes[thin], self.axes[thin, 0], self.member[thin], continuous)

    @property
    def size(self) -> int:
        """The number of freedoms in the whole structure: six at each node, then warping."""
        return 6 * len(self.positions) + len(self.warping.node)

    @cached_property
    def freedoms(self) -> Ints:
        """n × 12, or n × 14 if any piece warps."""
        nodal = (6 * self.nodes[:, :, None] + np.arange(6)).reshape(-1, 12)
        if not len(self.thin_walled):
            return nodal
        # Other pieces have no stiffness in the last two, so any freedom of their own will do.
        extra = nodal[:, [0, 6]]
        extra[self.thin_walled] = 6 * len(self.positions) + self.warping.ends
        return np.hstack([nodal, extra])

    @cached_property
    def rotation(self) -> csr_matrix:
        """Takes the structure's displacements to each piece's `freedoms`, in the piece's axes."""
        count, width = self.freedoms.shape
        freedoms = self.freedoms.astype(np.int32)
        values = np.tile(self.axes.reshape(-1, 9), 4)
        columns = np.repeat(freedoms[:, :12].reshape(-1, 3), 3, axis=0).reshape(-1, 36)
        if width > 12:
            values = np.hstack([values, np.ones((count, 2))])
            columns = np.hstack([columns, freedoms[:, 12:]])
        starts = np.append(0, np.tile(np.where(np.arange(width) < 12, 3, 1), count).cumsum())
        matrix = csr_matrix((values.ravel(), columns.ravel(), starts), (count * width, self.size))
        matrix.eliminate_zeros()
        return matrix

    @cached_property
    def rotation_back(self) -> csc_matrix:
        return self.rotation.T

    @cached_property
    def freedom_nodes(self) -> Ints:
        return np.concatenate([np.repeat(np.arange(len(self.positions)), 6), self.warping.node])

    @cached_property
    def freedom_powers(self) -> Ints:
        """The power of a length that turns each freedom into a translation."""
        nodal = np.tile([0, 0, 0, 1, 1, 1], len(self.positions))
        return np.concatenate([nodal, np.full(len(self.warping.node), 2)])
