"""Fits a table to the width of a page, as strips that pages can break between."""

from typing import NamedTuple

import numpy as np

from structural_workbench.report.blocks import GUTTER, TEXT_WIDTH
from structural_workbench.report.canvas import FAINT, GREY, TINT, Canvas
from structural_workbench.report.canvas.fonts import text_width, wrap
from structural_workbench.report.tables import Table
from structural_workbench.solver.arrays import Bools, Floats

_SIZES = (7.5, 7.0, 6.5)
_PADDING, _MOST_PADDING = 7.0, 26.0
_NARROWEST_TEXT = 72.0  # to which a column of text is squeezed before the table is split
_KEPT_WHOLE = 14  # rows


class Strip(NamedTuple):
    canvas: Canvas
    keep_with_next: bool = False
    heading: Canvas | None = None  # repeated above it at the top of a page


def strips(table: Table) -> list[Strip]:
    """A table that is too wide comes in several parts, each with the first column."""
    rows = table.text_rows()
    is_text = np.array([column.is_text for column in table.columns])
    headings = [[c.name, f"[{c.unit}]" if c.unit else ""] for c in table.columns]
    natural = np.array(
        [
            max(
                *(text_width(word, 1, True) for word in wrap(name, 1, 9, True)),
                text_width(unit, 1),
                *(text_width(row[at], 1) for row in rows),
            )
            for at, (name, unit) in enumerate(headings)
        ]
    )
    size = next((s for s in _SIZES if (natural * s + _PADDING).sum() <= TEXT_WIDTH), _SIZES[-1])
    widths = natural * size + _PADDING
    least = np.where(is_text, np.minimum(widths, _NARROWEST_TEXT), widths)
    found: list[Strip] = []
    for part in _parts(least):
        fitted = _fitted(widths[part], least[part])
        layout = _Layout(fitted, is_text[part], size, max((fitted - widths[part]).min(), 0))
        heading = layout.heading([headings[at] for at in part])
        lines = [layout.row([row[at] for at in part]) for row in rows]
        # A long, narrow table is set in columns, if those fit one page.
        across = min(int((TEXT_WIDTH + GUTTER) // (heading.width + GUTTER)), len(rows) // 8)
        if across > 1 and len(rows) <= 50 * across:
            down = -(-len(rows) // across)
            heading = _beside([heading] * across)
            lines = [_beside(lines[at::down]) for at in range(down)]
        found += [Strip(Canvas(TEXT_WIDTH, 6))] if found else []
        found.append(Strip(heading, True))
        for number, line in enumerate(lines):
            remaining = len(lines) - number - 1
            is_whole = len(lines) <= _KEPT_WHOLE or len(lines) < len(rows)
            keep = remaining > 0 and (is_whole or number < 2 or remaining < 3)
            found.append(Strip(line, keep, heading))
    return found


def _beside(canvases: list[Canvas]) -> Canvas:
    row = Canvas(TEXT_WIDTH, max(canvas.height for canvas in canvases))
    for number, canvas in enumerate(canvases):
        row.inset(number * (canvas.width + GUTTER), 0, canvas)
    return row


def _parts(widths: Floats) -> list[list[int]]:
    others, count = np.arange(1, len(widths)), 1
    while any(widths[0] + widths[one].sum() > TEXT_WIDTH for one in np.array_split(others, count)):
        count += 1
    return [[0, *one.tolist()] for one in np.array_split(others, count)]


def _fitted(widths: Floats, least: Floats) -> Floats:
    spare = TEXT_WIDTH - widths.sum()
    if spare >= 0:
        return widths + min(spare / len(widths), _MOST_PADDING - _PADDING)
    # The widest texts give way first.
    for limit in np.arange(widths.max(), 0, -1.0):
        if (fitted := np.clip(limit, least, widths)).sum() <= TEXT_WIDTH:
            return fitted
    return least


class _Layout:
    def __init__(self, widths: Floats, is_text: Bools, size: float, spare: float) -> None:
        self._size, self._is_text, self._width = size, is_text.tolist(), float(widths.sum())
        ends = np.cumsum(widths)
        self._room = (widths - _PADDING + 0.01).tolist()
        inset = _PADDING / 2 + spare / 2 * (np.arange(len(widths)) > 0)
        self._x = np.where(is_text, ends - widths + inset, ends - _PADDING / 2 - spare / 2).tolist()

    def _canvas(self, lines: int) -> Canvas:
        return Canvas(self._width, lines * 1.2 * self._size + 2.6)

    def _write(self, canvas: Canvas, column: int, line: int, text: str, **style: object) -> None:
        y, align = (line * 1.2 + 0.95) * self._size + 1.3, 0.0 if self._is_text[column] else 1.0
        canvas.text(self._x[column], y, text, self._size, align=align, **style)

    def heading(self, headings: list[list[str]]) -> Canvas:
        pairs = zip(headings, self._room, strict=True)
        names = [wrap(name, self._size, room, True) for (name, _), room in pairs]
        canvas = self._canvas(
            max(len(lines) + bool(unit) for lines, (_, unit) in zip(names, headings, strict=True))
        )
        canvas.box(0, 0, self._width, canvas.height, fill=TINT)
        for column, lines in enumerate(names):
            for line, text in enumerate(lines):
                self._write(canvas, column, line, text, bold=True)
            self._write(canvas, column, len(lines), headings[column][1], colour=GREY)
        canvas.line((0, canvas.height), (self._width, canvas.height), stroke=GREY, width=0.5)
        return canvas

    def row(self, cells: list[str]) -> Canvas:
        wrapped = [
            wrap(cell, self._size, room) if is_text else [cell]
            for cell, room, is_text in zip(cells, self._room, self._is_text, strict=True)
        ]
        canvas = self._canvas(max(map(len, wrapped)))
        for column, lines in enumerate(wrapped):
            for line, text in enumerate(lines):
                self._write(canvas, column, line, text)
        canvas.line((0, canvas.height), (self._width, canvas.height), stroke=FAINT, width=0.25)
        return canvas
