"""The straight stretches of members between their nodes, with their axes and rigid arms."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, Table, dot, unit
from structural_workbench.solver.model import Members, Nodes

NEARLY_VERTICAL = 0.01
_IN_ONE_PLANE = 0.02


@dataclass(frozen=True, eq=False)
class Segments(Table):
    """Sorted by member, and along each member."""

    member: Ints
    nodes: Ints  # n × 2
    arms: Floats  # n × 2 × 3: from the nodes to the segment's own ends
    start: Floats  # distance along the member
    length: Floats
    axes: Floats  # n × 3 × 3; the rows are x, y and z
    first: Ints  # each member's first segment, and after those the number of segments

    @property
    def member_lengths(self) -> Floats:
        last = self.first[1:] - 1
        return self.start[last] + self.length[last]


def member_segments(nodes: Nodes, members: Members, principal_angle: Floats) -> Segments:
    """`principal_angle` is the further turn of each member's section, in degrees."""
    first = members.path_start - np.arange(len(members) + 1)
    member = np.repeat(np.arange(len(members)), np.diff(first))
    ends = members.path[(np.arange(len(member)) + member)[:, None] + [0, 1]]
    drawn = nodes.positions[ends[:, 1]] - nodes.positions[ends[:, 0]]
    arms = _offset_arms(members, member, first, drawn)
    span = drawn + arms[:, 1] - arms[:, 0]
    length = np.linalg.norm(span, axis=1)
    x = span / length[:, None]
    towards = members.reference_point[member] - nodes.positions[ends[:, 0]] - arms[:, 0]
    y = _y_axes(x, length, member, first, towards)
    drawn_axes = _rolled(x, y, members.roll[member])
    arms = arms + np.einsum("ni,nij->nj", members.eccentricity[member], drawn_axes[:, 1:])[:, None]
    axes = _rolled(x, drawn_axes[:, 1], principal_angle[member])
    return Segments(member, ends, arms, _distances(length, member, first), length, axes, first)


def _distances(length: Floats, member: Ints, first: Ints) -> Floats:
    travelled = np.cumsum(length) - length
    return travelled - travelled[first[member]]


def _offset_arms(members: Members, member: Ints, first: Ints, drawn: Floats) -> Floats:
    """Sideways offsets vary linearly along a member. Lengthwise ones move only its two ends."""
    if not members.offsets.any():
        return np.zeros((len(member), 2, 3))
    length = np.linalg.norm(drawn, axis=1)
    start = _distances(length, member, first)
    share = np.column_stack([start, start + length]) / np.bincount(member, length)[member, None]
    outermost = np.column_stack([first[:-1], first[1:] - 1])
    tangent = np.nan_to_num(unit(drawn[outermost]))
    sideways = (members.offsets - dot(members.offsets, tangent)[..., None] * tangent)[member]
    arms = sideways[:, :1] + share[..., None] * (sideways[:, 1:] - sideways[:, :1])
    arms[outermost, [0, 1]] = members.offsets
    return arms


def _default_y(x: Floats) -> Floats:
    y = np.cross([0.0, 0.0, 1.0], x)
    upright = np.hypot(x[:, 0], x[:, 1]) <= NEARLY_VERTICAL
    y[upright] = [0.0, 1.0, 0.0] - x[upright] * x[upright, 1:2]
    return unit(y)


def _y_axes(x: Floats, length: Floats, member: Ints, first: Ints, towards: Floats) -> Floats:
    y = _default_y(x)
    if len(member) >= len(first):
        y = _kept_along_members(x, y, length, member, first)
    aimed = ~np.isnan(towards[:, 0])
    across = np.cross(towards[aimed], x[aimed])
    size = np.linalg.norm(across, axis=1)
    on_axis = size <= 1e-6 * np.linalg.norm(towards[aimed], axis=1)
    y[aimed] = across / np.where(on_axis, np.nan, size)[:, None]
    return y


def _kept_along_members(x: Floats, y: Floats, length: Floats, member: Ints, first: Ints) -> Floats:
    """Give a member in one upright plane one y, so that an arch's axes do not flip on the way."""
    chord = np.add.reduceat(x * length[:, None], first[:-1])
    straight = np.linalg.norm(chord, axis=1) > (1 - 1e-5) * np.add.reduceat(length, first[:-1])
    flattest = np.lexsort((np.abs(x[:, 2]).round(9), member))[first[:-1]]
    shared = _default_y(unit(np.where(straight[:, None], chord, x[flattest])))[member]
    lean = dot(shared, x)
    planar = straight | (np.maximum.reduceat(np.abs(lean), first[:-1]) < _IN_ONE_PLANE)
    kept = planar[member]
    y[kept] = unit((shared - lean[:, None] * x)[kept])
    return y


def _rolled(x: Floats, y: Floats, degrees: Floats) -> Floats:
    # Quarter turns come out exact, which keeps unconnected freedoms unconnected.
    cos, sin = (turn(np.radians(degrees))[:, None] for turn in (np.cos, np.sin))
    cos, sin = (np.where(np.abs(value) < 1e-15, 0.0, value) for value in (cos, sin))
    z = np.cross(x, y)
    return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1)
