"""The kinds of value in a model file. Each checks a value and states itself as JSON Schema."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from typing import Any, Protocol

Names = Mapping[str, Mapping[str, int]]  # kind of object → its name → its row
Schema = dict[str, Any]

LARGEST_NUMBER = 1e60  # products of several such numbers still fit a float
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class InvalidValueError(Exception):
    """Says what is wrong with a value, as the rest of a sentence that starts with its name."""


class Kind(Protocol):
    def parse(self, value: Any, names: Names) -> Any: ...

    def schema(self) -> Schema: ...


def shown(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def suggestion(word: str, known: Iterable[str]) -> str:
    """Point to the nearest known word, or list them all when they are few."""
    words = list(islice(known, 2001))
    if len(words) > 2000:
        return ""
    by_case = {option.lower(): option for option in words}
    near = get_close_matches(word.lower()[:60], by_case, n=1, cutoff=0.7)
    if near:
        return f" Did you mean {by_case[near[0]]!r}?"
    return f" Choose from: {', '.join(words)}." if 0 < len(words) <= 24 else ""


@dataclass(frozen=True)
class Number:
    above: float | None = None
    least: float | None = None
    most: float | None = None
    whole: bool = False

    def parse(self, value: Any, names: Names) -> float:
        number = value if type(value) is float else _as_number(value)
        if not abs(number) < LARGEST_NUMBER:
            raise InvalidValueError(
                f"is {'NaN' if number != number else 'too large'}. Give a finite number."
            )
        if self.above is not None and number <= self.above:
            limit = "a positive number" if self.above == 0 else f"more than {self.above:g}"
            raise InvalidValueError(f"is {number:g}. Give {limit}.")
        if self.least is not None and number < self.least:
            raise InvalidValueError(f"is {number:g}. Give {self.least:g} or more.")
        if self.most is not None and number > self.most:
            raise InvalidValueError(f"is {number:g}. Give {self.most:g} or less.")
        if self.whole and number != math.floor(number):
            raise InvalidValueError(f"is {number:g}. Give a whole number.")
        return int(number) if self.whole else float(number)

    def schema(self) -> Schema:
        limits = {"exclusiveMinimum": self.above, "minimum": self.least, "maximum": self.most}
        given = {key: limit for key, limit in limits.items() if limit is not None}
        return {"type": "integer" if self.whole else "number", **given}


def _as_number(value: Any) -> float:
    number = _from_text(value) if isinstance(value, str) else value
    if isinstance(number, bool) or not isinstance(number, (int, float)):
        raise InvalidValueError(f"is {shown(value)}. Give a number.")
    return number


def _from_text(text: str) -> float | None:
    if _MAYBE_THOUSANDS.fullmatch(text.strip()):
        raise InvalidValueError(
            f"is {text!r}, whose comma may mark decimals or thousands. Use a decimal point."
        )
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


@dataclass(frozen=True)
class Flag:
    def parse(self, value: Any, names: Names) -> bool:
        if not isinstance(value, bool):
            raise InvalidValueError(f"is {shown(value)}. Give true or false.")
        return value

    def schema(self) -> Schema:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Text:
    def parse(self, value: Any, names: Names) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise InvalidValueError(f"is {shown(value)}. Give a name in quotes.")
        return str(value)

    def schema(self) -> Schema:
        return {"type": ["string", "integer"]}


@dataclass(frozen=True)
class Choice:
    """One of some words, in any letter case. It parses to the word's place in `options`."""

    options: tuple[str, ...]

    def parse(self, value: Any, names: Names) -> int:
        if value in self.options:
            return self.options.index(value)
        for index, option in enumerate(self.options):
            if isinstance(value, str) and value.strip().lower() == option.lower():
                return index
        raise InvalidValueError(
            f"has the unknown value {shown(value)}. Choose from: {', '.join(self.options)}."
        )

    def schema(self) -> Schema:
        return {"enum": list(self.options)}


@dataclass(frozen=True)
class Reference(Text):
    """The name of another object. It parses to that object's row."""

    target: str

    def parse(self, value: Any, names: Names) -> Any:
        name = value if type(value) is str else super().parse(value, names)
        known = names[self.target]
        if name in known:
            return known[name]
        # An accent may be part of its letter or follow it, and both look the same.
        for form in (unicodedata.normalize("NFC", name), unicodedata.normalize("NFD", name)):
            if form in known:
                return known[form]
        raise InvalidValueError(
            f"names {self.target} {name[:80]}, which does not exist. "
            f"Define it or correct the name.{suggestion(name, known)}"
        )


@dataclass(frozen=True)
class ListOf:
    item: Kind
    least: int = 0
    most: int | None = None

    def parse(self, value: Any, names: Names) -> list[Any]:
        if not isinstance(value, (list, tuple)):
            raise InvalidValueError(f"is {shown(value)}. Give a list in square brackets.")
        if len(value) < self.least or (self.most is not None and len(value) > self.most):
            raise InvalidValueError(self._wrong_count(len(value)))
        return [self.item.parse(item, names) for item in value]

    def _wrong_count(self, count: int) -> str:
        wanted = f"at least {self.least}"
        if self.most is not None:
            wanted = str(self.most) if self.most == self.least else f"{self.least} to {self.most}"
        split = isinstance(self.item, Number) and count > self.least
        hint = " A decimal comma splits a number in two: use a point." if split else ""
        return f"has {count} values. Give {wanted}.{hint}"

    def schema(self) -> Schema:
        most = {} if self.most is None else {"maxItems": self.most}
        return {"type": "array", "items": self.item.schema(), "minItems": self.least, **most}


@dataclass(frozen=True)
class MapOf:
    key: Kind
    item: Kind

    def parse(self, value: Any, names: Names) -> dict[Any, Any]:
        if not isinstance(value, Mapping):
            raise InvalidValueError(f"is {shown(value)}. Give names and values in curly brackets.")
        parsed = {}
        for name, item in value.items():
            key = self.key.parse(name, names)
            if key in parsed:
                raise InvalidValueError(f"has the duplicate key {name!r}. Remove one.")
            try:
                parsed[key] = self.item.parse(item, names)
            except InvalidValueError as fault:
                raise InvalidValueError(f"{name} {fault}") from None
        return parsed

    def schema(self) -> Schema:
        keys = {"propertyNames": self.key.schema()} if isinstance(self.key, Choice) else {}
        return {"type": "object", "additionalProperties": self.item.schema(), **keys}


@dataclass(frozen=True)
class Unchecked:
    """A list or mapping whose entries are checked one by one elsewhere."""

    container: type

    def parse(self, value: Any, names: Names) -> Any:
        if not isinstance(value, Mapping if self.container is dict else list | tuple):
            brackets = "curly" if self.container is dict else "square"
            raise InvalidValueError(f"is {shown(value)}. Put its entries in {brackets} brackets.")
        return value

    def schema(self) -> Schema:
        return {"type": "object" if self.container is dict else "array"}
