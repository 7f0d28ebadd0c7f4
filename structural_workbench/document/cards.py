"""FreeCAD's material cards, read as a material's values."""

import difflib
import importlib
import re
from collections.abc import Mapping
from functools import cache

from structural_workbench.solver.errors import ModelError

_KEYWORDS = {
    "YoungsModulus": "E",
    "PoissonRatio": "nu",
    "ShearModulus": "G",
    "Density": "density",
    "ThermalExpansionCoefficient": "alpha",
    "YieldStrength": "yield_strength",
}


def card_names() -> tuple[str, ...]:
    """The cards that give an elastic modulus."""
    return tuple(sorted(_cards()))


def card_values(name: str) -> dict[str, str]:
    """What the card gives, by the keywords of a material."""
    cards = _cards()
    for known, card in cards.items():
        if known.lower() == name.lower():
            return {keyword: card[key] for key, keyword in _KEYWORDS.items() if card.get(key)}
    near = ", ".join(difflib.get_close_matches(name, cards, cutoff=0.3)) or "another"
    raise ModelError(f"FreeCAD has no card {name!r} with an elastic modulus. Try {near}.")


@cache
def _cards() -> Mapping[str, Mapping[str, str]]:
    try:
        # From 1.0 on. The older way still exists there, but loses all but one card per folder.
        manager = importlib.import_module("Materials").MaterialManager()
        cards = {card.Name: card.Properties for card in manager.Materials.values()}
    except ImportError:
        by_path, names, _ = importlib.import_module("materialtools.cardutils").import_materials()
        cards = {names[path]: card for path, card in by_path.items()}
    return {name: card for name, card in cards.items() if _is_stiff(card)}


def _is_stiff(card: Mapping[str, str]) -> bool:
    return bool(re.match(r"[^A-Za-z]*[1-9]", card.get("YoungsModulus", "")))
