"""Scales of colour, in bands between round numbers."""

import math
from dataclasses import dataclass

import numpy as np

from structural_workbench.report.canvas import GREY, Canvas
from structural_workbench.report.canvas.fonts import text_width
from structural_workbench.report.units import format_number
from structural_workbench.solver.arrays import Floats

# Pale at zero, so that black labels stay readable; distinct to the colour-blind too.
_POSITIVE = ("#f1f7fb", "#a9cfe5", "#5b9fd0", "#2a68ad")
_NEGATIVE = ("#fdf0e6", "#f8bd97", "#e67e5c", "#bd3a30")
_MAGNITUDE = ("#fbf9d8", "#c4e6b0", "#6cc5bd", "#3897c4", "#3558a8")


def round_step(rough: float, choices: tuple[float, ...] = (1, 2, 2.5, 5, 10)) -> float:
    """The least round number that is no less."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(choice * power for choice in choices if choice * power >= rough * (1 - 1e-9))


def round_levels(low: float, high: float, most: int) -> Floats:
    """Evenly spaced round numbers that span the range."""
    if high - low <= 1e-6 * max(abs(low), abs(high)):
        low, high = low - 0.05 * abs(low), high + (0.05 * abs(high) or 1.0)
    step = round_step((high - low) / most)
    return step * np.arange(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1)


def _blend(colours: tuple[str, ...], share: float) -> str:
    parts = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]).T
    stops = np.linspace(0, 1, len(colours))
    return "#" + bytes(round(float(np.interp(share, stops, part))) for part in parts).hex()


@dataclass(frozen=True, eq=False)
class ColourScale:
    levels: Floats
    colours: list[str]  # one fewer

    @classmethod
    def over(cls, low: float, high: float, is_magnitude: bool = False) -> "ColourScale":
        levels = round_levels(low, high, 9)
        middles = (levels[1:] + levels[:-1]) / 2
        if is_magnitude:
            return cls(levels, [_blend(_MAGNITUDE, s) for s in np.linspace(0, 1, len(middles))])
        shares = middles / np.abs(middles).max()
        return cls(levels, [_blend(_POSITIVE if s > 0 else _NEGATIVE, abs(s)) for s in shares])

    def draw_legend(self, canvas: Canvas, heading: str) -> None:
        texts = [format_number(level, np.abs(self.levels).max(), True) for level in self.levels]
        widest = max(text_width(text, 6.5) for text in texts)
        start = text_width(heading, 7) + 8
        step = min((canvas.width - start - widest / 2) / len(self.colours), 34.0)
        left = max((canvas.width - start - step * len(self.colours)) / 2 - widest / 4, 0)
        top, every = canvas.height - 21, math.ceil((widest + 3) / step)
        canvas.text(left, top + 6.3, heading, 7)
        for band, colour in enumerate(self.colours):
            x = left + start + band * step
            canvas.box(x, top, step, 7.5, fill=colour, stroke=GREY, width=0.25)
        zero = int(np.argmin(np.abs(self.levels)))
        for at in range(zero % every, len(texts), every):
            canvas.text(left + start + at * step, top + 16, texts[at], 6.5, align=0.5)
