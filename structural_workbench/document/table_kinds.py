"""The kinds of value that hold a table of numbers, and the file that it came from."""

import json
import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from structural_workbench.document.kinds import Kind, Text
from structural_workbench.solver.dynamics.settings import MOST_STEPS
from structural_workbench.solver.errors import ModelError


@dataclass(frozen=True)
class FilePath(Kind):
    """A file that is read once, when it is given. `patterns` are its usual endings."""

    patterns: str
    empty = ""
    property_type = "App::PropertyFile"

    def parse(self, given: Any) -> str:
        if given is not None and not isinstance(given, str | os.PathLike):
            raise ModelError(f"{given!r} is no path. Give the path of a file.")
        return "" if given is None else os.fsdecode(given)


@dataclass(frozen=True)
class Pairs(Kind):
    """Rows of two plain numbers, of which the first ascends from zero or more."""

    headings: tuple[str, str]
    empty = ()
    property_type = "App::PropertyFloatList"

    def parse(self, given: Any) -> tuple[tuple[float, float], ...]:
        advice = "Give pairs of plain numbers, such as [(0, 0), (0.5, 1)]."
        try:
            table = np.array(() if given is None else given, float)
        except (TypeError, ValueError, OverflowError):
            raise ModelError(f"this is no table. {advice}") from None
        if not table.size:
            return ()
        if table.shape[1:] != (2,) or not np.isfinite(table).all():
            raise ModelError(f"not every row has two finite numbers. {advice}")
        if len(table) > MOST_STEPS:
            raise ModelError(f"it has more rows than the limit of {MOST_STEPS:,}. Shorten it.")
        if table[0, 0] < 0 or (np.diff(table[:, 0]) <= 0).any():
            raise ModelError(f"{self.headings[0]} must ascend from zero or more. Sort the rows.")
        return tuple(map(tuple, table.tolist()))

    def argument(self, value: Any) -> list[tuple[float, float]]:
        return list(value)

    def store(self, obj: Any, name: str, value: Any) -> None:
        setattr(obj, name, [number for pair in value for number in pair])

    def load(self, obj: Any, name: str) -> Any:
        numbers = getattr(obj, name)
        if len(numbers) % 2:
            raise ModelError("its last row has one number only. Complete or remove it.")
        return self.parse(np.reshape(numbers, (-1, 2)))


@dataclass(frozen=True)
class NumberLists(Text):
    """Plain numbers in lists, nested as in `example`. Its value is JSON, which keeps each digit."""

    example: str = ""

    def parse(self, given: Any) -> str:
        try:
            lists = json.loads(given.strip() or "null") if isinstance(given, str) else given
            if lists is None or not len(lists):
                return ""
            return json.dumps(_like(json.loads(self.example), lists), allow_nan=False)
        except (TypeError, ValueError, OverflowError, RecursionError):
            raise ModelError(f"this does not fit. Give numbers such as {self.example}.") from None


def _like(example: Any, given: Any) -> Any:
    if isinstance(given, str):
        raise TypeError
    if not isinstance(example, list):
        return float(given)
    if isinstance(example[0], list):
        return [_like(example[0], item) for item in given]
    return [_like(*pair) for pair in zip(example, given, strict=True)]
