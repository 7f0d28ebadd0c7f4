"""Rolled and hollow steel sections by name, computed from their dimensions."""

import csv
import difflib
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections import closed_forms, profiles
from structural_workbench.solver.sections.outlines import profile_section
from structural_workbench.solver.sections.properties import SectionProperties

_TABLES = Path(__file__).with_name("tables")
_MILLIMETRE, _INCH = 0.001, 0.0254
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


@dataclass(frozen=True)
class _Row:
    name: str
    table: str
    sizes: Mapping[str, float]


def catalogue_names() -> tuple[str, ...]:
    """Family by family, from small to large."""
    return tuple(row.name for row in _rows().values())


def catalogue_section(name: str) -> SectionProperties:
    """The properties in metres. Case and spaces in the name do not matter."""
    return _computed(_find(name).name)


def catalogue_profile(name: str) -> profiles.Profile:
    """The corners and their radii, in metres."""
    row = _find(name)
    unit = _INCH if row.table == "w" else _MILLIMETRE
    loops = _PROFILES[row.table](**row.sizes)
    return [[(y * unit, z * unit, radius * unit) for y, z, radius in loop] for loop in loops]


def _find(name: str) -> _Row:
    key = _key(str(name))
    if key not in _rows():
        raise ModelError(
            f"{name!r} is not in the catalogue. {_advice(key)}, or give a shape and its dimensions."
        )
    return _rows()[key]


@cache
def _rows() -> dict[str, _Row]:
    rows = {}
    for table in _PROFILES:
        with (_TABLES / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            for cells in csv.DictReader(file):
                name = cells.pop("name")
                sizes = {column: float(value) for column, value in cells.items()}
                rows[_key(name)] = _Row(name, table, sizes)
    return rows


@cache
def _computed(name: str) -> SectionProperties:
    row = _find(name)
    if row.table == "chs":
        return closed_forms.tube(**row.sizes).scaled(_MILLIMETRE)
    return profile_section(catalogue_profile(name))


def _round_tube(d: float, t: float) -> profiles.Profile:
    return profiles.box(d, d, t, d / 2)


def _wide_flange(h: float, b: float, tw: float, tf: float, k: float) -> profiles.Profile:
    return profiles.i_section(b, h, tw, tf, k - tf)


def _upn(h: float, b: float, tw: float, tf: float, r: float, toe: float) -> profiles.Profile:
    slope, gauge = (0.08, b / 2) if h <= 300 else (0.05, (b - tw) / 2)
    return profiles.sloped_channel(b, h, tw, tf, r, toe, slope, gauge)


def _hot_finished(h: float, b: float, t: float) -> profiles.Profile:
    return profiles.box(b, h, t, 1.5 * t, t)


def _cold_formed(h: float, b: float, t: float) -> profiles.Profile:
    return profiles.box(b, h, t, t * (2 if t <= 6 else 2.5 if t <= 10 else 3))


_PROFILES: dict[str, Callable[..., profiles.Profile]] = {
    "european_i": profiles.i_section,
    "upn": _upn,
    "chs": _round_tube,
    "hot_finished": _hot_finished,
    "cold_formed": _cold_formed,
    "w": _wide_flange,
}


def _key(name: str) -> str:
    """One spelling for all the ways to write a name."""
    key = re.sub(r"[\s_-]", "", name.upper()).replace(",", ".")
    key = re.sub(r"[×*/]", "X", key)
    key = _NUMBER.sub(lambda number: f"{float(number[0]):.15g}", key)
    key = re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", key)
    key = re.sub(r"^CF([SRC]HS.*)", r"\1CF", key)
    key = re.sub(r"^(CHS.*)CF$", r"\1", key)
    key = re.sub(r"^SHS(\d+)X([\d.]+(CF)?)$", r"SHS\1X\1X\2", key)
    key = re.sub(r"^RHS(\d+)X\1X", r"SHS\1X\1X", key)
    return re.sub(r"^UNP", "UPN", key)


def _advice(key: str) -> str:
    """The nearest sizes of the same family, or else the nearest spellings."""
    family, sizes = _NUMBER.sub("#", key), [float(size) for size in _NUMBER.findall(key)]

    def distance(known: str) -> float:
        pairs = zip(sizes, map(float, _NUMBER.findall(known)), strict=True)
        return sum(abs(math.log((a + 1) / (b + 1))) / 4**k for k, (a, b) in enumerate(pairs))

    near = sorted((known for known in _rows() if _NUMBER.sub("#", known) == family), key=distance)
    near = near[:3] or difflib.get_close_matches(key, _rows(), n=3)
    if near:
        return f"Use one such as {', '.join(_rows()[known].name for known in near)}"
    families = dict.fromkeys(re.split(r"[ \d]", name)[0] for name in catalogue_names())
    return f"Use one of the families {', '.join(families)}, such as IPE 300"
