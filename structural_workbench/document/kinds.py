"""The kinds of value that a field can hold.

A kind turns what the user gives into a plain value (numbers in SI, text, lists and document
objects), keeps it in a FreeCAD property, and turns it back into an argument for `api`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Literal

import FreeCAD

from structural_workbench.document import units
from structural_workbench.document.units import MM, Dimension
from structural_workbench.solver.errors import ModelError

Sign = Literal["any", "positive", "not negative"]


class Kind(ABC):
    """The base of all kinds. `empty` is the value of a field that has no default."""

    empty: Any = None

    @property
    @abstractmethod
    def property_type(self) -> str:
        """The type of its FreeCAD property."""

    @abstractmethod
    def parse(self, given: Any) -> Any:
        """The plain value of what the user gave. Raises ModelError with the cause and remedy."""

    def argument(self, value: Any) -> Any:
        """The opposite of `parse`."""
        return value

    def prepare(self, obj: Any, name: str) -> None:
        """Set up what FreeCAD does not save with the property."""
        return

    def store(self, obj: Any, name: str, value: Any) -> None:
        setattr(obj, name, value)

    def load(self, obj: Any, name: str) -> Any:
        """The plain value. It is checked again, since the property editor accepts anything."""
        return self.parse(getattr(obj, name))


def _as_saved(number: float) -> float:
    # Files keep 16 decimals. Reading no more than that makes a reopened value the same value.
    return float(f"{number:.16f}")


def _check_sign(value: float, sign: Sign, given: object) -> float:
    if sign == "positive" and value <= 0:
        raise ModelError(f"{given} is not above zero. Give a positive value.")
    if sign == "not negative" and value < 0:
        raise ModelError(f"{given} is negative. Give zero or more.")
    return value


def _items(given: Any, advice: str) -> list[Any]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise ModelError(f"{given!r} is not a list. {advice}")
    return list(given)


@dataclass(frozen=True)
class Physical(Kind):
    """A number with a unit. Its plain value is in `dimension.si`."""

    dimension: Dimension
    sign: Sign = "any"
    empty = 0.0

    @property
    def property_type(self) -> str:
        return self.dimension.property_type or "App::PropertyString"

    def parse(self, given: Any) -> float:
        value = units.parse(0 if given is None else given, self.dimension)
        return _check_sign(value, self.sign, self.dimension.format(value, digits=6))

    def argument(self, value: float) -> str:
        return self.dimension.format(value)

    def prepare(self, obj: Any, name: str) -> None:
        if self.dimension.property_type == "App::PropertyQuantity":
            length, mass, time, heat, angle = self.dimension.powers
            setattr(obj, name, FreeCAD.Units.Unit(length, mass, time, 0, heat, 0, 0, angle))

    def store(self, obj: Any, name: str, value: float) -> None:
        if self.dimension.property_type is None:
            setattr(obj, name, self.dimension.format(value, digits=15))
        elif self.dimension is units.ANGLE:
            setattr(obj, name, value if abs(value) <= 360 else value % 360)  # FreeCAD would clamp
        else:
            setattr(obj, name, value / self.dimension.internal)

    def load(self, obj: Any, name: str) -> float:
        stored = getattr(obj, name)
        if self.dimension.property_type is None:
            return self.parse(stored.strip() or None)
        value = _as_saved(stored.Value) * self.dimension.internal
        is_sound = math.isfinite(value) and (value > 0 or self.sign == "any")
        is_sound |= value == 0 and self.sign != "positive"
        return units.tidy(value) if is_sound else self.parse(f"{value} {self.dimension.si}")


@dataclass(frozen=True)
class Number(Kind):
    sign: Sign = "any"
    empty = 0.0
    property_type = "App::PropertyFloat"

    def parse(self, given: Any) -> float:
        return _check_sign(_as_saved(units.parse_number(given)), self.sign, given)


@dataclass(frozen=True)
class Count(Kind):
    least: int = 1
    most: int = 10_000
    empty = 1
    property_type = "App::PropertyInteger"

    def parse(self, given: Any) -> int:
        whole = isinstance(given, Integral) and not isinstance(given, bool)
        if not whole or not self.least <= given <= self.most:
            raise ModelError(
                f"{given!r} does not fit. Give a whole number from {self.least} to {self.most}."
            )
        return int(given)


@dataclass(frozen=True)
class Flag(Kind):
    empty = False
    property_type = "App::PropertyBool"

    def parse(self, given: Any) -> bool:
        if given not in (True, False):
            raise ModelError(f"{given!r} is neither True nor False. Give one of them.")
        return bool(given)


@dataclass(frozen=True)
class Text(Kind):
    """Free text. `suggestions` lists the usual values, such as the names in a catalogue."""

    suggestions: Callable[[], Sequence[str]] | None = None
    empty = ""
    property_type = "App::PropertyString"

    def parse(self, given: Any) -> str:
        if given is not None and not isinstance(given, str):
            raise ModelError(f"{given!r} is not text. Give a string.")
        return (given or "").strip()


def _option(given: Any, options: Sequence[str]) -> str:
    if isinstance(given, str) and given in options:  # only their case tells mx from Mx
        return given
    for option in options:
        if isinstance(given, str) and given.strip().lower() == option.lower():
            return option
    raise ModelError(f"{given!r} is unknown. Use one of {', '.join(options)}.")


@dataclass(frozen=True)
class Choice(Kind):
    """One of `options`. None means the first."""

    options: tuple[str, ...]
    property_type = "App::PropertyEnumeration"

    @property
    def empty(self) -> str:
        return self.options[0]

    def parse(self, given: Any) -> str:
        return self.empty if given is None else _option(given, self.options)

    def prepare(self, obj: Any, name: str) -> None:
        if list(obj.getEnumerationsOfProperty(name) or ()) != list(self.options):
            chosen = getattr(obj, name)
            setattr(obj, name, list(self.options))
            if chosen in self.options:
                setattr(obj, name, chosen)


@dataclass(frozen=True)
class Choices(Kind):
    """Any of `options`. A preset is a word for a usual set of them."""

    options: tuple[str, ...]
    presets: tuple[tuple[str, tuple[str, ...]], ...] = ()
    empty = ()
    property_type = "App::PropertyStringList"

    def parse(self, given: Any) -> tuple[str, ...]:
        presets = dict(self.presets)
        words = given.replace(",", " ").split() if isinstance(given, str) else given
        words = _items(words or (), f"List any of {', '.join(self.options)}.")
        named = [_option(word, (*presets, *self.options)) for word in words if word != ""]
        chosen = {option for word in named for option in presets.get(word, (word,))}
        return tuple(option for option in self.options if option in chosen)

    def argument(self, value: Sequence[str]) -> list[str]:
        return list(value)

    def store(self, obj: Any, name: str, value: Sequence[str]) -> None:
        setattr(obj, name, list(value))


def _three(given: Any, advice: str) -> list[Any]:
    parts = list(given) if isinstance(given, FreeCAD.Vector) else _items(given, advice)
    if len(parts) != 3:
        raise ModelError(f"{given!r} does not have three parts. {advice}")
    return parts


def parse_position(given: Any) -> tuple[float, ...]:
    """A FreeCAD vector in mm, or three lengths with units, in metres."""
    parts = _three(given, 'Give a FreeCAD.Vector in mm, or three lengths such as "2 m".')
    if isinstance(given, FreeCAD.Vector):
        return tuple(units.parse_number(_as_saved(part)) * MM for part in parts)
    return tuple(units.parse(part, units.LENGTH) for part in parts)


def vector(position: Sequence[float]) -> Any:
    """A position in metres as a FreeCAD vector in mm."""
    return FreeCAD.Vector(*(float(part) / MM for part in position))


@dataclass(frozen=True)
class Direction(Kind):
    """A vector whose length does not matter. Where it is `optional`, zero means none."""

    optional: bool = False
    empty = (0.0, 0.0, 0.0)
    property_type = "App::PropertyVector"

    def parse(self, given: Any) -> tuple[float, ...]:
        parts = _three(self.empty if given is None else given, "Give one such as (1, 0, 0).")
        value = tuple(_as_saved(units.parse_number(part)) for part in parts)
        if not any(value) and not self.optional:
            raise ModelError("a zero vector has no direction. Give one such as (1, 0, 0).")
        return value


@dataclass(frozen=True)
class Offset(Kind):
    """A vector of lengths, in global axes."""

    empty = (0.0, 0.0, 0.0)
    property_type = "App::PropertyVectorDistance"

    def parse(self, given: Any) -> tuple[float, ...]:
        return self.empty if given is None else parse_position(given)

    def argument(self, value: Sequence[float]) -> Any:
        return vector(value)

    def store(self, obj: Any, name: str, value: Sequence[float]) -> None:
        setattr(obj, name, vector(value))


@dataclass(frozen=True)
class Positions(Kind):
    """Any number of places in global coordinates."""

    empty = ()
    property_type = "App::PropertyVectorList"

    def parse(self, given: Any) -> Any:
        places = _items(() if given is None else given, "Give a list of FreeCAD vectors.")
        return tuple(map(parse_position, places))

    def argument(self, value: Any) -> Any:
        return list(map(vector, value))

    def store(self, obj: Any, name: str, value: Any) -> None:
        setattr(obj, name, list(map(vector, value)))


@dataclass(frozen=True)
class Position(Kind):
    """One place in global coordinates, or None."""

    property_type = "App::PropertyVectorList"

    def parse(self, given: Any) -> Any:
        return None if given is None else parse_position(given)

    def argument(self, value: Any) -> Any:
        return None if value is None else vector(value)

    def store(self, obj: Any, name: str, value: Any) -> None:
        setattr(obj, name, [] if value is None else [vector(value)])

    def load(self, obj: Any, name: str) -> Any:
        places = getattr(obj, name)
        if len(places) > 1:
            raise ModelError(f"{len(places)} places are given. Keep one of them.")
        return parse_position(places[0]) if places else None


def _linked(given: Any, types: Sequence[str]) -> Any:
    if getattr(given, "StructuralType", None) not in types:
        shown = getattr(given, "Label", given)
        raise ModelError(f"{shown!r} is no {' or '.join(types)}. Give one from this analysis.")
    return given


@dataclass(frozen=True)
class Link(Kind):
    """Another object of the analysis, of one of these declared `types`."""

    types: tuple[str, ...]
    property_type = "App::PropertyLinkGlobal"

    def parse(self, given: Any) -> Any:
        return None if given is None else _linked(given, self.types)


@dataclass(frozen=True)
class Links(Kind):
    types: tuple[str, ...]
    empty = ()
    property_type = "App::PropertyLinkListGlobal"

    def parse(self, given: Any) -> tuple[Any, ...]:
        linked = _items(given or (), f"Give a list of {' or '.join(self.types)} objects.")
        return tuple(dict.fromkeys(_linked(item, self.types) for item in linked))

    def argument(self, value: Sequence[Any]) -> list[Any]:
        return list(value)

    def store(self, obj: Any, name: str, value: Sequence[Any]) -> None:
        setattr(obj, name, list(value))


@dataclass(frozen=True)
class Factors(Kind):
    """Load cases, each with a factor. The plain value is a tuple of (case, factor) pairs."""

    types = ("LoadCase",)
    empty = ()
    property_type = "App::PropertyFloatList"

    def parse(self, given: Any) -> tuple[tuple[Any, float], ...]:
        if given is not None and not isinstance(given, Mapping):
            raise ModelError(f"{given!r} is no dictionary. Give one such as {{dead: 1.35}}.")
        pairs = (given or {}).items()
        return tuple((_linked(case, self.types), Number().parse(times)) for case, times in pairs)

    def argument(self, value: Any) -> dict[Any, float]:
        return dict(value)

    def prepare(self, obj: Any, name: str) -> None:
        if not hasattr(obj, f"{name}Cases"):
            obj.addProperty("App::PropertyLinkListGlobal", f"{name}Cases", name, "The load cases")
            obj.addProperty("App::PropertyStringList", f"{name}Order", name, "", 4)
            obj.setEditorMode(f"{name}Cases", 1)

    def store(self, obj: Any, name: str, value: Any) -> None:
        setattr(obj, f"{name}Cases", [case for case, _ in value])
        setattr(obj, f"{name}Order", [case.Name for case, _ in value])
        setattr(obj, name, [factor for _, factor in value])

    def load(self, obj: Any, name: str) -> Any:
        cases, order, factors = (getattr(obj, name + part) for part in ("Cases", "Order", ""))
        if len(factors) == len(cases):
            return self.parse(dict(zip(cases, factors, strict=True)))
        # A deleted case leaves the list of links, but its factor stays behind.
        by_name = dict(zip(order, factors, strict=False))
        if len(factors) != len(order) or any(case.Name not in by_name for case in cases):
            raise ModelError("the factors do not match the load cases. Enter them again.")
        return self.parse({case: by_name[case.Name] for case in cases})
