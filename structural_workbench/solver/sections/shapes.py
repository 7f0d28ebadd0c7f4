"""Sections given by their dimensions: b along y and h along z."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from types import MappingProxyType
from typing import Any

from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.sections import closed_forms, profiles
from structural_workbench.solver.sections.loops import LARGEST, SMALLEST
from structural_workbench.solver.sections.outlines import profile_section
from structural_workbench.solver.sections.properties import SectionProperties


@dataclass(frozen=True)
class Dimension:
    name: str
    label: str
    default: float  # metres; what a new section starts from
    optional: bool = False  # zero when left out


@dataclass(frozen=True)
class Shape:
    label: str
    dimensions: tuple[Dimension, ...]


def _sides(b: float, h: float) -> tuple[Dimension, ...]:
    return Dimension("b", "Width", b), Dimension("h", "Height", h)


def _flanged(label: str, b: float, h: float, tw: float, tf: float) -> Shape:
    walls = Dimension("tw", "Web thickness", tw), Dimension("tf", "Flange thickness", tf)
    return Shape(label, (*_sides(b, h), *walls, _ROOT))


_THINNEST = 1e-4
_ROOT = Dimension("r", "Root radius", 0.0, optional=True)
_CORNER = Dimension("r", "Outer corner radius", 0.0, optional=True)
_WALL = Dimension("t", "Wall thickness", 0.006)

SHAPES: Mapping[str, Shape] = MappingProxyType(
    {
        "rectangle": Shape("Rectangle", _sides(0.2, 0.4)),
        "circle": Shape("Circle", (Dimension("d", "Diameter", 0.3),)),
        "tube": Shape("Round tube", (Dimension("d", "Outer diameter", 0.15), _WALL)),
        "box": Shape("Box", (*_sides(0.1, 0.2), _WALL, _CORNER)),
        "I": _flanged("I section", 0.15, 0.3, 0.008, 0.012),
        "T": _flanged("T section", 0.15, 0.15, 0.008, 0.012),
        "channel": _flanged("Channel", 0.08, 0.2, 0.006, 0.011),
        "angle": Shape("Angle", (*_sides(0.1, 0.1), Dimension("t", "Leg thickness", 0.01), _ROOT)),
    }
)

_EXACT: dict[str, Callable[..., SectionProperties]] = {
    "rectangle": closed_forms.rectangle,
    "circle": closed_forms.circle,
    "tube": closed_forms.tube,
}
_DRAWN: dict[str, Callable[..., profiles.Profile]] = {
    "box": profiles.box,
    "I": profiles.i_section,
    "T": profiles.tee,
    "channel": profiles.channel,
    "angle": profiles.angle,
}

# For each side: the walls across it, which must leave a gap, and the radii that must fit in that.
_ROOM: dict[str, tuple[tuple[str, int, str, int], ...]] = {
    "tube": (("d", 2, "t", 0),),
    "box": (("b", 2, "t", 0), ("h", 2, "t", 0)),
    "I": (("b", 1, "tw", 2), ("h", 2, "tf", 2)),
    "T": (("b", 1, "tw", 2), ("h", 1, "tf", 1)),
    "channel": (("b", 1, "tw", 1), ("h", 2, "tf", 2)),
    "angle": (("b", 1, "t", 1), ("h", 1, "t", 1)),
}


def shape_name(shape: object) -> str:
    """The key of `SHAPES` that `shape` means, in any case."""
    for name in SHAPES:
        if name.lower() == str(shape).strip().lower():
            return name
    raise ModelError(f"the shape {shape!r} is unknown. Use one of {', '.join(SHAPES)} or outline.")


def shape_section(shape: str, **dimensions: float) -> SectionProperties:
    """The properties of one of `SHAPES`, in the unit of its dimensions."""
    name = shape_name(shape)
    _refuse(_value_faults(name, dimensions))
    sizes = {one.name: float(dimensions.get(one.name, 0.0)) for one in SHAPES[name].dimensions}
    _refuse(_fit_faults(name, sizes))
    return _computed(name, *sizes.values())


@lru_cache(maxsize=512)
def _computed(name: str, *sizes: float) -> SectionProperties:
    return _EXACT[name](*sizes) if name in _EXACT else profile_section(_DRAWN[name](*sizes))


def _refuse(faults: Iterator[str]) -> None:
    if findings := [Finding(fault) for fault in faults]:
        raise ModelError(findings)


def _value_faults(name: str, given: Mapping[str, Any]) -> Iterator[str]:
    known = {one.name: one for one in SHAPES[name].dimensions}
    for key in sorted(given.keys() - known.keys()):
        yield f"the shape {name} has no dimension {key!r}. Its dimensions are {', '.join(known)}."
    for key, dimension in known.items():
        what = f"{key} ({dimension.label.lower()})"
        if key not in given:
            if not dimension.optional:
                yield f"the shape {name} needs {what}. Add it."
            continue
        value = given[key]
        size = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
        if not (0 < size < math.inf or (size == 0 and dimension.optional)):
            least = "of zero or more" if dimension.optional else "above zero"
            yield f"{what} is {value!r}. Give a number {least}."
        elif size and not SMALLEST < size < LARGEST:
            yield f"{what} is {size:g}, which is out of range. Check its unit."


def _fit_faults(name: str, sizes: Mapping[str, float]) -> Iterator[str]:
    radius = sizes.get("r", 0.0)
    extent = max(sizes.values())
    for wall in ("t", "tw", "tf"):
        if sizes.get(wall, extent) < _THINNEST * extent:
            yield f"{wall} = {sizes[wall]:g} is too thin for a size of {extent:g}. Check its unit."
    for side, walls, wall, radii in _ROOM.get(name, ()):
        gap = sizes[side] - walls * sizes[wall]
        where = f"{side} = {sizes[side]:g}"
        if gap <= 1e-9 * sizes[side]:
            limit = sizes[side] / walls
            yield f"{wall} = {sizes[wall]:g} is too thick for {where}. Make it less than {limit:g}."
            continue
        largest = gap / radii if radii else sizes[side] / 2
        if radius > largest * (1 + 1e-12):
            yield f"r = {radius:g} does not fit in {where}. Make it {largest:g} at most."
