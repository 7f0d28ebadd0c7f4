"""Engineers' units, and numbers to four significant digits."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from structural_workbench.solver.errors import ModelError

SYSTEMS = ("SI", "US")
ROUNDING = 1e-6  # of the largest value of its kind: anything smaller is shown as 0

_INCH, _FOOT, _POUND = 0.0254, 0.3048, 4.4482216152605
_KIP, _POUND_MASS = 1000 * _POUND, 0.45359237
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": _INCH, "ft": _FOOT}
_FORCES = {"N": 1.0, "kN": 1e3, "MN": 1e6, "lbf": _POUND, "kip": _KIP}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class _Dimension(NamedTuple):
    force: int  # the powers of force and length in it
    length: int
    generic: str  # its symbol where the model names no units
    si: tuple[str, float]  # a symbol, and its size in newtons and metres
    us: tuple[str, float]


def _plain(symbol: str, size: float = 1.0) -> _Dimension:
    return _Dimension(0, 0, symbol, (symbol, size), (symbol, size))


DIMENSIONS = {
    "length": _Dimension(0, 1, "L", ("m", 1), ("ft", _FOOT)),
    "displacement": _Dimension(0, 1, "L", ("mm", 1e-3), ("in", _INCH)),
    "size": _Dimension(0, 1, "L", ("mm", 1e-3), ("in", _INCH)),
    "area": _Dimension(0, 2, "L²", ("m²", 1), ("ft²", _FOOT**2)),
    "volume": _Dimension(0, 3, "L³", ("m³", 1), ("ft³", _FOOT**3)),
    "section_area": _Dimension(0, 2, "L²", ("cm²", 1e-4), ("in²", _INCH**2)),
    "inertia": _Dimension(0, 4, "L⁴", ("cm⁴", 1e-8), ("in⁴", _INCH**4)),
    "warping_constant": _Dimension(0, 6, "L⁶", ("cm⁶", 1e-12), ("in⁶", _INCH**6)),
    "force": _Dimension(1, 0, "F", ("kN", 1e3), ("kip", _KIP)),
    "moment": _Dimension(1, 1, "F·L", ("kN·m", 1e3), ("kip·ft", _KIP * _FOOT)),
    "bimoment": _Dimension(1, 2, "F·L²", ("kN·m²", 1e3), ("kip·ft²", _KIP * _FOOT**2)),
    "force_per_length": _Dimension(1, -1, "F/L", ("kN/m", 1e3), ("kip/ft", _KIP / _FOOT)),
    "moment_per_length": _Dimension(1, 0, "F·L/L", ("kN·m/m", 1e3), ("kip·ft/ft", _KIP)),
    "pressure": _Dimension(1, -2, "F/L²", ("kN/m²", 1e3), ("psf", _POUND / _FOOT**2)),
    "stress": _Dimension(1, -2, "F/L²", ("MPa", 1e6), ("ksi", _KIP / _INCH**2)),
    "bed": _Dimension(1, -3, "F/L³", ("kN/m³", 1e3), ("kip/ft³", _KIP / _FOOT**3)),
    "rotational_spring": _Dimension(
        1, 1, "F·L/rad", ("kN·m/rad", 1e3), ("kip·ft/rad", _KIP * _FOOT)
    ),
    "mass": _Dimension(1, -1, "M", ("t", 1e3), ("lb", _POUND_MASS)),
    "density": _Dimension(1, -4, "M/L³", ("kg/m³", 1), ("lb/ft³", _POUND_MASS / _FOOT**3)),
    "velocity": _Dimension(0, 1, "L/s", ("m/s", 1), ("ft/s", _FOOT)),
    "acceleration": _Dimension(0, 1, "L/s²", ("m/s²", 1), ("ft/s²", _FOOT)),
    "gradient": _Dimension(0, -1, "K/L", ("K/m", 1), ("K/ft", 1 / _FOOT)),
    "temperature": _plain("K"),
    "expansion": _plain("10⁻⁶/K", 1e-6),
    "rotation": _plain("mrad", 1e-3),
    "angle": _plain("°"),
    "strain": _plain("‰", 1e-3),
    "percent": _plain("%", 0.01),
    "time": _plain("s"),
    "frequency": _plain("Hz"),
    "ratio": _plain(""),
}


class Units:
    """Turns a model's numbers into SI or US units. A document's model is in metres and newtons.

    The numbers of a model that names no units stay as they are, in "F" and "L".
    """

    def __init__(self, system: str = "SI", model_units: Mapping[str, str] | None = None) -> None:
        if system not in SYSTEMS:
            raise ModelError(f"There are no units called {system!r}. Use SI or US.")
        given = {"length": "m", "force": "N"} if model_units is None else model_units
        self.system = system
        self.are_known = "length" in given and "force" in given
        self._length = _LENGTHS.get(given.get("length", ""), 1.0)
        self._force = _FORCES.get(given.get("force", ""), 1.0)

    def symbol(self, dimension: str) -> str:
        known = DIMENSIONS[dimension]
        return self._shown(known)[0] if self.are_known else known.generic

    def factor(self, dimension: str) -> float:
        known = DIMENSIONS[dimension]
        if not self.are_known and (known.force or known.length):
            return 1.0
        return self._force**known.force * self._length**known.length / self._shown(known)[1]

    def _shown(self, dimension: _Dimension) -> tuple[str, float]:
        return dimension.si if self.system == "SI" else dimension.us

    def convert(self, values: Any, dimension: str) -> Any:
        return values * self.factor(dimension)

    def heading(self, name: str, dimension: str) -> str:
        """Such as "My [kN·m]"."""
        symbol = self.symbol(dimension)
        return f"{name} [{symbol}]" if symbol else name

    def number(self, value: float, dimension: str, scale: float = 0.0, trim: bool = False) -> str:
        """Such as "28.73". `value` and `scale` are in the model's units."""
        factor = self.factor(dimension)
        return format_number(value * factor, scale * factor, trim)

    def text(self, value: float, dimension: str, scale: float = 0.0, trim: bool = False) -> str:
        """Such as "28.73 kN·m"."""
        return f"{self.number(value, dimension, scale, trim)} {self.symbol(dimension)}".rstrip()

    def place(self, position: Any) -> str:
        """Such as "(0, 4.5, 3) m"."""
        numbers = (format_coordinate(self.convert(value, "length")) for value in position)
        return f"({', '.join(numbers)}) {self.symbol('length')}"


def format_number(value: float, scale: float = 0.0, trim: bool = False) -> str:
    """Four significant digits. What is mere rounding beside `scale`, the largest value of its
    kind, is "0". `trim` drops trailing zeros, as suits an input. NaN is a dash."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if abs(value) <= (ROUNDING * scale if scale > 1e-9 else 1e-9):
        return "0"
    # The nudge rounds a tie away from zero, whichever side of it the arithmetic has left a value.
    digits, _, power = f"{value * (1 + 1e-10):.3e}".partition("e")
    exponent, suffix = int(power), ""
    if -5 <= exponent < 7:
        digits = f"{float(digits) * 10.0**exponent:.{max(3 - exponent, 0)}f}"
    else:
        suffix = "×10" + str(exponent).translate(_SUPERSCRIPTS)
    return (digits.rstrip("0").rstrip(".") if trim and "." in digits else digits) + suffix


def format_coordinate(value: float) -> str:
    """To three decimals, since four digits would not tell places far from the origin apart."""
    return "–" if math.isnan(value) else f"{round(value, 3) + 0.0:.3f}".rstrip("0").rstrip(".")
