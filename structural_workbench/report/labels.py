"""Places labels on a flat picture so that none covers another."""

import math

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Floats, ranges

_CELLS = 600  # along the picture's longer side
_TURNS = np.radians([0, 40, -40, 80, -80, 125, -125, 180])
_INK_COST = 14.0  # of a label that lies wholly on lines, against 1 for a turn of one radian

Box = tuple[float, float, float, float]  # the least x and y, then the greatest


class LabelPlacer:
    """Place the most important labels first. Any unit will do, and y may point either way."""

    def __init__(self, bounds: Box, gap: float = 2.0) -> None:
        self._origin, self._gap = np.array(bounds[:2], float), gap
        size = np.array(bounds[2:]) - self._origin
        self._cell = float(size.max()) / _CELLS or 1.0
        self._taken = np.zeros(np.ceil(size / self._cell).astype(int) + 1, bool)
        self._ink = np.zeros_like(self._taken)

    def block(self, box: Box) -> None:
        """Keep labels off this box."""
        self._taken[self._cells(box)] = True

    def avoid(self, segments: ArrayLike) -> None:
        """Prefer places that these lines (n × 2 × 2) do not cross."""
        ends = (np.asarray(segments, float).reshape(-1, 2, 2) - self._origin) / self._cell
        steps = np.abs(ends[:, 1] - ends[:, 0]).max(axis=1).clip(1, 2 * _CELLS).astype(np.intp)
        line, step = ranges(np.zeros_like(steps), steps + 1)
        along = (step / steps[line])[:, None] * (ends[line, 1] - ends[line, 0])
        cells = np.floor(ends[line, 0] + along).astype(np.intp)
        cells = cells[((cells >= 0) & (cells < self._ink.shape)).all(axis=1)]
        self._ink[cells[:, 0], cells[:, 1]] = True

    def claim(self, box: Box) -> bool:
        """Take exactly this box, if no label is there."""
        if is_free := self._is_inside(box) and not self._taken[self._cells(box)].any():
            self.block(box)
        return is_free

    def is_clear(self, box: Box) -> bool:
        """Of labels and of lines."""
        cells = self._cells(box)
        return not (self._taken[cells].any() or self._ink[cells].any())

    def place(
        self, anchor: ArrayLike, size: ArrayLike, direction: ArrayLike = (0, 1), rings: int = 2
    ) -> tuple[float, float] | None:
        """The centre of a label beside `anchor`, towards `direction` if possible, or None if
        there is no room. Each further ring lies one label's height farther out."""
        (x, y), (width, height), (dx, dy) = (
            np.asarray(each, float).tolist() for each in (anchor, size, direction)
        )
        best: tuple[float, Box] | None = None
        for ring in range(rings):
            reach = self._gap + ring * height
            for turn in _TURNS.tolist():
                cost = abs(turn) + 2.5 * ring
                if best and best[0] <= cost:
                    break
                angle = math.atan2(dy, dx) + turn
                cos, sin = math.cos(angle), math.sin(angle)
                left = x + reach * cos + (min(max(1.6 * cos, -1), 1) - 1) * width / 2
                low = y + reach * sin + (min(max(1.6 * sin, -1), 1) - 1) * height / 2
                box = (left, low, left + width, low + height)
                if self._is_inside(box) and not self._taken[cells := self._cells(box)].any():
                    ink = self._ink[cells]
                    cost += _INK_COST * math.sqrt(np.count_nonzero(ink) / ink.size)
                    best = min(best, (cost, box)) if best else (cost, box)
        if best is None:
            return None
        self.block(best[1])
        return best[1][0] + width / 2, best[1][1] + height / 2

    def _is_inside(self, box: Box) -> bool:
        (x, y), (across, up) = self._origin.tolist(), self._taken.shape
        right, top = x + (across - 1) * self._cell, y + (up - 1) * self._cell
        return box[0] >= x and box[1] >= y and box[2] <= right and box[3] <= top

    def _cells(self, box: Box) -> tuple[slice, slice]:
        (x, y), cell = self._origin.tolist(), self._cell
        return (
            slice(max(int((box[0] - x) / cell), 0), max(int((box[2] - x) / cell) + 1, 0)),
            slice(max(int((box[1] - y) / cell), 0), max(int((box[3] - y) / cell) + 1, 0)),
        )


def place_labels(
    anchors: ArrayLike, sizes: ArrayLike, directions: ArrayLike, bounds: Box, gap: float = 2.0
) -> Floats:
    """The centres (n × 2) of labels given in order of importance; NaN for those without room."""
    placer = LabelPlacer(bounds, gap)
    rows = zip(*(np.reshape(each, (-1, 2)) for each in (anchors, sizes, directions)), strict=True)
    return np.array([placer.place(*row) or (np.nan, np.nan) for row in rows]).reshape(-1, 2)
