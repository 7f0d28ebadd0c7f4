"""Graphs: values along a cut, over time or over the period, and the pattern of a matrix."""

import numpy as np

from structural_workbench.report.canvas import ACCENT, FAINT, GREY, INK, RED, Canvas
from structural_workbench.report.canvas.fonts import text_width
from structural_workbench.report.figures.colours import round_levels
from structural_workbench.report.labels import LabelPlacer
from structural_workbench.report.units import format_number
from structural_workbench.solver.arrays import Floats, Ints

_HEIGHT = 135.0
_MOST_POINTS = 1200


def graph(
    width: float,
    x: Floats,
    y: Floats,
    headings: tuple[str, str],
    is_filled: bool = False,
    dots: Floats | None = None,
) -> Canvas:
    """With its extremes labelled, or else with `dots` (n × 2) on it."""
    y = np.where(np.abs(y) > 1e-9, y, 0.0)
    canvas, largest = Canvas(width, _HEIGHT), float(np.abs(y).max())
    x_levels = round_levels(x.min(), x.max(), 6)
    y_levels = round_levels(min(y.min(), 0) * 1.15, max(y.max(), 0) * 1.15, 5)
    y_texts = [format_number(level, largest, True) for level in y_levels]
    left = max(text_width(text, 6.5) for text in y_texts) + 5
    right, top, bottom = width - 10, 15.0, _HEIGHT - 23

    def paper(across: Floats, up: Floats) -> Floats:
        return np.column_stack(
            [
                np.interp(across, x_levels[[0, -1]], [left, right]),
                np.interp(up, y_levels[[0, -1]], [bottom, top]),
            ]
        )

    for level, text in zip(paper(0 * y_levels, y_levels)[:, 1], y_texts, strict=True):
        canvas.line((left, level), (right, level), stroke=INK if text == "0" else FAINT, width=0.3)
        canvas.text(left - 3, level + 2.3, text, 6.5, colour=GREY, align=1.0)
    for place, level in zip(paper(x_levels, 0 * x_levels)[:, 0], x_levels, strict=True):
        canvas.line((place, top), (place, bottom), stroke=FAINT, width=0.3)
        canvas.text(place, bottom + 9, format_number(level, trim=True), 6.5, colour=GREY, align=0.5)
    canvas.text((left + right) / 2, _HEIGHT - 4, headings[0], 7, align=0.5)
    canvas.text(0, 8, headings[1], 7)
    kept = _outline_of(y)
    curve = paper(x[kept], y[kept])
    if is_filled:
        base = paper(x[[-1, 0]], np.zeros(2))
        canvas.lines([np.vstack([curve, base])], None, fill=ACCENT, opacity=0.15)
    canvas.lines([curve], ACCENT, width=0.8 if len(kept) < 400 else 0.5)
    if dots is not None:
        canvas.discs(paper(*dots.T), 1.8, stroke=None, fill=RED)
        return canvas
    placer = LabelPlacer((left, top - 4, width, bottom))
    placer.avoid(np.stack([curve[:-1], curve[1:]], axis=1))
    for at, sign in (np.argmax(y), 1), (np.argmin(y), -1):
        text, point = format_number(y[at], largest), paper(x[[at]], y[[at]])[0]
        size = (text_width(text, 7, True) + 2, 8)
        if sign * y[at] > 1e-3 * largest and (centre := placer.place(point, size, (0, -sign))):
            canvas.discs(point, 1.4, stroke=None, fill=INK)
            canvas.text(centre[0], centre[1] + 2.5, text, 7, bold=True, align=0.5)
    return canvas


def _outline_of(y: Floats) -> Ints:
    """Fewer points that keep every peak that the eye could see."""
    if len(y) <= _MOST_POINTS:
        return np.arange(len(y))
    parts = np.array_split(np.arange(len(y)), _MOST_POINTS // 2)
    return np.unique([[part[y[part].argmin()], part[y[part].argmax()]] for part in parts])


def matrix_pattern(width: float, rows: Ints, columns: Ints, count: int) -> Canvas:
    """A square for each entry that is not zero; in a large matrix, for each group of entries."""
    side, cells = min(width - 20, 190.0), min(count, 150)
    canvas, left, step = Canvas(width, side + 6), (width - side) / 2, side / cells
    filled = np.unique(np.column_stack([columns, rows]) * cells // count, axis=0)
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (0.88 if cells <= 60 else 1) + 0.06
    canvas.lines((filled[:, None] + square) * step + [left, 2], None, fill=ACCENT)
    canvas.box(left, 2, side, side, stroke=GREY, width=0.5)
    return canvas
