"""One drawing: model space fitted onto a canvas, with labels that keep clear of each other."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.report.canvas import GREY, INK, PAPER, Canvas
from structural_workbench.report.canvas.fonts import shortened, text_width
from structural_workbench.report.figures.views import View
from structural_workbench.report.labels import LabelPlacer
from structural_workbench.solver.arrays import Floats

LABEL_SIZE = 7.0
LEGEND_HEIGHT = 26.0
Size = tuple[float, float]  # the width, and the greatest height


class Sheet:
    """`margins` are left, top, right and bottom. A legend goes below all of that."""

    def __init__(
        self,
        view: View,
        points: Floats,
        size: Size,
        margins: tuple[float, float, float, float] = (33, 16, 33, 22),
        has_legend: bool = False,
    ) -> None:
        self.view = view
        self._to_paper = view.axes[:2].T * [1, -1]
        flat = points.reshape(-1, 3) @ self._to_paper
        low, span = flat.min(axis=0), np.ptp(flat, axis=0)
        left, top, right, bottom = margins
        legend = LEGEND_HEIGHT * has_legend
        room = np.array([size[0] - left - right, size[1] - top - bottom - legend])
        self.scale = float(1 / ((span / room).max() or 1))
        height = max(span[1] * self.scale + top + bottom, 64.0)
        self.canvas = Canvas(size[0], height + legend)
        spare = np.array([room[0], height - top - bottom]) - span * self.scale
        self._shift = spare / 2 + [left, top] - low * self.scale
        self.middle = self._shift + (low + span / 2) * self.scale
        self.placer = LabelPlacer((0, 0, size[0], height), gap=2.5)
        self._labels = Canvas(size[0], height)
        self._backings: list[Any] = []

    def paper(self, points: ArrayLike) -> Floats:
        return np.asarray(points) @ self._to_paper * self.scale + self._shift

    def heading(self, vectors: ArrayLike) -> Floats:
        """How vectors look on the paper, at their own length."""
        return np.asarray(vectors) @ self._to_paper

    def lines(self, lines: Any, stroke: str | None = INK, avoid: bool = True, **style: Any) -> None:
        """Polylines in model space, or an array of straight lines."""
        on_paper = (
            self.paper(lines) if isinstance(lines, np.ndarray) else list(map(self.paper, lines))
        )
        self.paper_lines(on_paper, stroke, avoid, **style)

    def paper_lines(
        self, lines: Any, stroke: str | None = INK, avoid: bool = True, **style: Any
    ) -> None:
        self.canvas.lines(lines, stroke, **style)
        if avoid and isinstance(lines, np.ndarray):
            self.placer.avoid(lines)
        elif avoid and len(lines):
            starts = np.concatenate([line[:-1] for line in lines])
            ends = np.concatenate([line[1:] for line in lines])
            self.placer.avoid(np.stack([starts, ends], axis=1))

    def reserve(self, centre: Floats, reach: float) -> None:
        x, y = centre.tolist()
        self.placer.block((x - reach, y - reach, x + reach, y + reach))

    def label(
        self,
        anchor: ArrayLike,
        text: str,
        direction: ArrayLike = (0, -1),
        colour: str = INK,
        bold: bool = False,
        rings: int = 2,
        frame: str | None = None,
    ) -> bool:
        """Beside a point on the paper, if there is room. From farther off a line leads to it."""
        text = shortened(text, LABEL_SIZE, 0.8 * self.canvas.width, bold)
        size = np.array([text_width(text, LABEL_SIZE, bold) + 1.5, LABEL_SIZE + 0.8])
        size += 4 * bool(frame)
        if (centre := self.placer.place(anchor, size, direction, rings)) is None:
            return False
        low, high = centre - size / 2, centre + size / 2
        nearest = np.clip(anchor, low, high)
        if np.linalg.norm(nearest - anchor) > 6 or frame:
            self.canvas.line(anchor, nearest, stroke=frame or colour, width=0.3)
        if frame:
            self._labels.box(*low, *size, fill="#fffbe6", stroke=frame, width=0.5)
        self._write(low, high, text, colour, bold)
        return True

    def tag(self, centre: Floats, text: str, colour: str) -> bool:
        """Right on a point, if no label is there."""
        half = np.array([text_width(text, LABEL_SIZE), LABEL_SIZE]) / 2
        (left, top), (right, bottom) = centre - half, centre + half
        if has_room := self.placer.claim((left, top, right, bottom)):
            self._write(centre - half, centre + half, text, colour, False)
        return has_room

    def _write(self, low: Floats, high: Floats, text: str, colour: str, bold: bool) -> None:
        self._backings.append([low, (high[0], low[1]), high, (low[0], high[1])])
        x, y = (low + high) / 2
        self._labels.text(
            x, y + 0.36 * LABEL_SIZE, text, LABEL_SIZE, colour=colour, bold=bold, align=0.5
        )

    def arrows(self, tails: Floats, tips: Floats, colour: str, width: float = 0.8) -> None:
        """On the paper."""
        tails, tips = np.reshape(tails, (-1, 2)), np.reshape(tips, (-1, 2))
        lengths = np.linalg.norm(tips - tails, axis=1, keepdims=True)
        shown = lengths[:, 0] > 1.5
        tails, tips, lengths = tails[shown], tips[shown], lengths[shown]
        head = (tips - tails) / lengths * np.minimum(2.2 + 3 * width, lengths)
        across = head[:, ::-1] * [0.36, -0.36]
        self.paper_lines(np.stack([tails, tips - head / 2], axis=1), colour, width=width)
        heads = np.stack([tips, tips - head + across, tips - head - across], axis=1)
        self.canvas.lines(heads, None, fill=colour)

    def finished(self) -> Canvas:
        self._draw_axes(self._labels.height)
        self.canvas.lines(self._backings, None, fill=PAPER, opacity=0.85)
        self.canvas.marks += self._labels.marks
        return self.canvas

    def _draw_axes(self, height: float) -> None:
        """In a corner that is free, and otherwise not at all."""
        corners = ((x, y) for y in (height - 27, 0) for x in (0, self.canvas.width - 25))
        corner = next(
            (at for at in corners if self.placer.is_clear((*at, at[0] + 24, at[1] + 26))), None
        )
        if corner is None:
            return
        origin = np.add(corner, [4.0, 19.0])
        for name, heading in zip("XYZ", self._to_paper, strict=True):
            if (length := np.linalg.norm(heading)) > 0.2:
                self.arrows(origin, origin + 11 * heading / length, GREY, 0.35)
                x, y = origin + 15 * heading / length
                self._labels.text(x, y + 2.3, name, 6.5, colour=GREY, align=0.5)
