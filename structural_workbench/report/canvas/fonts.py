"""Measures text. The typeface is matplotlib's DejaVu Sans; installed fonts supply what it lacks."""

import contextlib
import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from fontTools.ttLib import TTFont
from matplotlib import get_data_path

# A space, unless it is beside an equals sign or between a number and its unit.
_BREAK = re.compile(r"(?<![\d=]) (?!=)|(?<=\d) (?!(?:m|mm|s|Hz|ft|kN|kip|t|%)[.,;]?(?: |$)|=)")


class Glyph(NamedTuple):
    font: Any
    name: str
    advance: float  # as a share of the font's size


@cache
def _font(path: str) -> tuple[Any, dict[int, str]]:
    font = TTFont(path, fontNumber=0)
    return font, font.getBestCmap()


def _own_font(bold: bool) -> str:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return str(Path(get_data_path(), "fonts", "ttf", name))


@cache
def _installed() -> list[tuple[str, frozenset[int]]]:
    # Importing the font manager scans the system, which only rare characters justify.
    from matplotlib import font_manager, ft2font

    found = []
    for path in sorted(font_manager.findSystemFonts(), key=lambda path: (len(path), path)):
        with contextlib.suppress(RuntimeError, OSError):  # not a font that FreeType can read
            face = ft2font.FT2Font(path)
            if face.scalable and "Last" not in face.family_name:
                found.append((path, frozenset(face.get_charmap())))
    return found


@cache
def glyph(character: str, bold: bool) -> Glyph:
    code = ord(character)
    font, names = _font(_own_font(bold))
    if code not in names:
        for path in (path for path, codes in _installed() if code in codes):
            other, its_names = _font(path)
            if code in (its_names or ()) and ("glyf" in other or "CFF " in other):
                font, names = other, its_names
                break
    name = names.get(code, ".notdef")
    return Glyph(font, name, font["hmtx"][name][0] / font["head"].unitsPerEm)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * sum(glyph(c if c.isprintable() else " ", bold).advance for c in text)


def wrap(text: str, size: float, width: float, bold: bool = False) -> list[str]:
    """Lines that fit the width. A word that is too long is broken."""
    lines, line = [], ""
    for word in _BREAK.split(" ".join(text.split())):
        joined = f"{line} {word}" if line else word
        if text_width(joined, size, bold) <= width + 1e-6:
            line = joined
            continue
        lines += [line] if line else []
        line = ""
        for letter in word:
            if line and text_width(line + letter, size, bold) > width + 1e-6:
                lines.append(line)
                line = ""
            line += letter
    return [*lines, line]


def shortened(text: str, size: float, width: float, bold: bool = False) -> str:
    """For a place that repeats what is given in full elsewhere."""
    if text_width(text, size, bold) <= width:
        return text
    while text and text_width(text + "…", size, bold) > width:
        text = text[: min(len(text) - 1, 300)]
    return text + "…"
