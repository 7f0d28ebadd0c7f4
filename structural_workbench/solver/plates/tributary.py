"""How much of a panel each side of its outline carries.

Outlines are anticlockwise (k × 2). Each side gets rows of start, end and the loaded width at both,
with distances from the side's own start.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.shapes import following, preceding
from structural_workbench.solver.plates.polygons import cross, signed_areas

_TINY = 1e-9
_CURVE_SAMPLES = 48
_CORNER_LENGTH = 0.02  # of a side: the length that takes the load nearest to a re-entrant corner


def one_way(outline: Floats, span: Floats) -> list[Floats]:
    """Each strip along the unit vector `span` gives half its load to either end."""
    along, across = outline @ span, cross(span, outline)
    rise, run = following(across, 0) - across, following(along, 0) - along
    lengths = np.hypot(rise, run)
    pieces: list[list[Floats]] = [[] for _ in outline]
    levels = np.unique(across)
    for band in np.column_stack([levels[:-1], levels[1:]]):
        if band[1] - band[0] <= _TINY * lengths.max():
            continue
        sides = np.flatnonzero((across < band.mean()) != (following(across, 0) < band.mean()))
        fractions = (band - across[sides, None]) / rise[sides, None]
        reached = along[sides, None] + fractions * run[sides, None]
        for pair in np.argsort(reached.sum(axis=1)).reshape(-1, 2):
            half = (reached[pair[1]] - reached[pair[0]]) / 2
            for side, at in zip(sides[pair], fractions[pair], strict=True):
                order = np.argsort(at)
                widths = half * abs(rise[side]) / lengths[side]
                pieces[side].append(np.r_[at[order] * lengths[side], widths[order]])
    return [np.reshape(rows, (-1, 4)) for rows in pieces]


def two_way(outline: Floats) -> list[Floats]:
    """Every point gives its load to the nearest point of the outline."""
    shape = _Outline(outline)
    pieces = [shape.along_side(side) for side in range(len(outline))]
    for corner in shape.re_entrant:
        half = shape.fan_area(corner) / 2
        for side, start in (corner, 0.0), (corner - 1, 1 - _CORNER_LENGTH):
            extent = np.array([start, start + _CORNER_LENGTH]) * shape.lengths[side]
            width = half / (extent[1] - extent[0])
            pieces[side] = np.vstack([pieces[side], [*extent, width, width]])
    # Around re-entrant corners the boundaries are parabolas, which the samples miss slightly.
    total = sum((rows[:, 1] - rows[:, 0]) @ rows[:, 2:].mean(axis=1) for rows in pieces)
    scale = signed_areas(outline) / total
    return [rows * [1, 1, scale, scale] for rows in pieces]


class _Outline:
    def __init__(self, corners: Floats) -> None:
        self.corners = corners
        sides = following(corners, 0) - corners
        self.lengths = np.linalg.norm(sides, axis=1)
        self.tangents = sides / self.lengths[:, None]
        self.inward = self.tangents[:, ::-1] * [-1, 1]
        self.re_entrant = np.flatnonzero(cross(preceding(self.tangents, 0), self.tangents) < -1e-7)
        self.slack = _TINY * self.lengths.max()

    def along_side(self, side: int) -> Floats:
        start, tangent, inward = self.corners[side], self.tangents[side], self.inward[side]
        length = self.lengths[side]
        # Against each other side the width is linear, so it can only kink where two lines meet.
        closing = 1 - self.inward @ inward
        others = closing > _TINY
        first = ((start - self.corners) * self.inward).sum(axis=1)[others] / closing[others]
        slope = (self.inward @ tangent)[others] / closing[others]
        converge = slope[:, None] - slope
        at = ((first - first[:, None]) / np.where(converge > _TINY, converge, np.inf)).ravel()
        if len(self.re_entrant):
            at = np.r_[at, np.linspace(0, length, _CURVE_SAMPLES + 1)]
        at = np.unique(np.r_[0, at[(at > self.slack) & (at < length - self.slack)], length])
        at = at[np.diff(at, prepend=-length) > self.slack]
        widths = self._clearance(start + at[:, None] * tangent, np.tile(inward, (len(at), 1)))
        kinks = np.r_[True, np.abs(np.diff(np.diff(widths) / np.diff(at))) > 1e-6, True]
        at, widths = at[kinks], widths[kinks]
        return np.column_stack([at[:-1], at[1:], widths[:-1], widths[1:]])

    def fan_area(self, corner: int) -> float:
        """The area that is nearer to a re-entrant corner than to any side."""
        before, after = self.inward[corner - 1], self.inward[corner]
        sweep = np.arctan2(cross(before, after), before @ after)
        steps = (np.arange(_CURVE_SAMPLES) + 0.5) / _CURVE_SAMPLES
        angles = np.arctan2(before[1], before[0]) + sweep * steps
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        radii = self._clearance(np.tile(self.corners[corner], (len(angles), 1)), directions)
        return float(abs(sweep) * (radii**2).mean() / 2)

    def _clearance(self, points: Floats, directions: Floats) -> Floats:
        """The radius of the largest circle inside that touches each point, centred that way."""
        offsets = points[:, None] - self.corners
        closing = 1 - directions @ self.inward.T
        heights = (offsets * self.inward).sum(axis=2)
        radii = heights / np.maximum(closing, _TINY)
        feet = (offsets * self.tangents).sum(axis=2) + radii * (directions @ self.tangents.T)
        touches = (closing > _TINY) & (heights >= -self.slack)
        touches &= (feet >= -self.slack) & (feet <= self.lengths + self.slack)
        # The two sides that meet at a re-entrant corner do not hem in a circle that touches it.
        at_corner = (np.linalg.norm(offsets[:, self.re_entrant], axis=2) <= self.slack).any(axis=1)
        touches &= ~(at_corner[:, None] & (heights <= self.slack))
        to_corners = -offsets[:, self.re_entrant]
        ahead = (to_corners * directions[:, None]).sum(axis=2)
        through = (to_corners**2).sum(axis=2) / (2 * np.maximum(ahead, self.slack))
        limits = np.where(touches, radii, np.inf), np.where(ahead > self.slack, through, np.inf)
        return np.maximum(np.hstack(limits).min(axis=1), 0)
