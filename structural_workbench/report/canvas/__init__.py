"""A vector picture in points, with y downwards, that is written as SVG or as a page of a PDF."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats

INK, GREY, FAINT, PAPER = "#1c2430", "#667080", "#b4bbc6", "#ffffff"
ACCENT, BLUE, RED, GREEN, AMBER = "#174a7c", "#1f63b0", "#c23326", "#1d7a46", "#9a5b00"
TINT = "#eef2f7"


@dataclass(frozen=True, eq=False)
class Path:
    """Polylines (each k × 2). They are closed if filled, and fill by their winding."""

    lines: Sequence[Floats] | Floats
    stroke: str | None = INK
    width: float = 0.6
    fill: str | None = None
    opacity: float = 1.0  # of the fill
    dash: tuple[float, ...] = ()

    def commands(self, first: str, further: str, closing: str) -> str:
        """All points, each written by a format with two places for x and y."""
        end = closing if self.fill else ""
        if isinstance(self.lines, np.ndarray):
            pattern = (first + further * (self.lines.shape[1] - 1) + end) * len(self.lines)
            return pattern % tuple(self.lines.ravel().tolist())
        pattern = "".join(first + further * (len(line) - 1) + end for line in self.lines)
        return pattern % tuple(np.concatenate(list(self.lines)).ravel().tolist())


@dataclass(frozen=True)
class Text:
    """One line. `align` is the share of its width that lies left of x; y is its baseline."""

    x: float
    y: float
    text: str
    size: float
    colour: str = INK
    bold: bool = False
    align: float = 0.0


@dataclass(frozen=True, eq=False)
class Inset:
    x: float
    y: float
    canvas: "Canvas"


@dataclass(eq=False)
class Canvas:
    width: float
    height: float
    marks: list[Path | Text | Inset] = field(default_factory=list)

    def lines(self, lines: Iterable[Any], stroke: str | None = INK, **style: Any) -> None:
        if isinstance(lines, np.ndarray):
            self.marks += [Path(lines, stroke, **style)] if len(lines) else []
        elif kept := [np.asarray(line, float) for line in lines if len(line) > 1]:
            self.marks.append(Path(kept, stroke, **style))

    def line(self, *points: Any, stroke: str = INK, **style: Any) -> None:
        self.lines([points], stroke, **style)

    def box(self, x: float, y: float, across: float, down: float, **style: Any) -> None:
        corners = [(x, y), (x + across, y), (x + across, y + down), (x, y + down), (x, y)]
        self.lines([corners], **{"stroke": None} | style)

    def discs(self, centres: Any, radius: float, **style: Any) -> None:
        angles = np.linspace(0, 2 * np.pi, 12 if radius < 4 else 24, endpoint=False)
        ring = radius * np.column_stack([np.cos(angles), np.sin(angles)])
        self.lines(np.reshape(centres, (-1, 1, 2)) + ring, **style)

    def text(self, x: float, y: float, text: str, size: float, **style: Any) -> None:
        if text:
            self.marks.append(Text(float(x), float(y), printable(text), size, **style))

    def inset(self, x: float, y: float, canvas: "Canvas") -> None:
        self.marks.append(Inset(x, y, canvas))


def printable(text: str) -> str:
    """With spaces for control characters, which no format can carry."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
