"""The user's settings, and numbers written in the units that they choose."""

from typing import Any

import FreeCAD

from structural_workbench.document.units import Dimension

# FreeCAD's own US customary, imperial decimal, building US and imperial civil systems.
_US_SCHEMAS = (2, 3, 5, 7)


def parameters() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Structural")


def uses_us_units() -> bool:
    """Until the user chooses, FreeCAD's unit system decides."""
    chosen = parameters().GetString("UnitSystem", "auto")
    return chosen == "US" or (chosen != "SI" and FreeCAD.Units.getSchema() in _US_SCHEMAS)


def use_us_units(chosen: bool) -> None:
    parameters().SetString("UnitSystem", "US" if chosen else "SI")


def unit_of(dimension: Dimension) -> str:
    return dimension.us if uses_us_units() else dimension.metric


def quantity_text(value: float, dimension: Dimension, digits: int = 4) -> str:
    """A value in SI, such as 28730.0, as "28.73 kN·m". Large numbers keep their whole digits."""
    unit = unit_of(dimension)
    number = float(f"{dimension.convert(value, unit):.{digits}g}") + 0.0
    return f"{number:.12g} {unit}"
