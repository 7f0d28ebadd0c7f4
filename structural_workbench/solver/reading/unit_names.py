"""Reads the names of a model's units. One that is unknown is still good as a label."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from structural_workbench.solver.reading.format import METRES, NEWTONS, UNITS
from structural_workbench.solver.reading.records import Checker, Owner
from structural_workbench.solver.reading.values import shown

SIZES = {"length": METRES, "force": NEWTONS}
_WORDS = {
    "metre": "m",
    "centimetre": "cm",
    "millimetre": "mm",
    "inch": "in",
    "inches": "in",
    "foot": "ft",
    "feet": "ft",
    "newton": "N",
    "kilonewton": "kN",
    "lb": "lbf",
}


def read_units(raw: Any, checker: Checker) -> dict[str, str]:
    entry = checker.entry(Owner("units"), UNITS, raw)
    return {key: _usual_spelling(name, SIZES[key]) for key, name in entry.items() if name}


def _usual_spelling(name: str, known: Mapping[str, float]) -> str:
    name = unicodedata.normalize("NFKC", name).strip()
    if name == "mN":  # not MN in another letter case, but 10⁹ times less
        return name
    spellings = {unit.lower(): unit for unit in known}
    spellings |= {word: unit for word, unit in _WORDS.items() if unit in known}
    word = name.lower().rstrip(".").replace("meter", "metre")
    singular = word.removesuffix("s") if len(word) > 2 else word
    return spellings.get(word) or spellings.get(singular, name)


def size_of(units: Mapping[str, str], dimension: str) -> float | None:
    """In metres or newtons, or None if the unit is not given or not known."""
    return SIZES[dimension].get(units.get(dimension, ""))


def why_unknown(units: Mapping[str, str]) -> str:
    """The end of a message that asks for units, where some are given but will not do."""
    text = ""
    for dimension, known in SIZES.items():
        if units and size_of(units, dimension) is None:
            state = f"{shown(units[dimension])} is unknown" if dimension in units else "is missing"
            text += f" The {dimension} unit {state}: use one of {', '.join(known)}."
    return text
