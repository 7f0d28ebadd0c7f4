"""Physical dimensions, and text such as "12,5 kNm" read as a number in SI units.

FreeCAD's own parser is not used: it knows neither kNm nor kip, rounds the pound differently from
version to version, and ends the process on text such as "3 m 5 kN".
"""

import math
import re
from dataclasses import dataclass
from functools import cache, cached_property
from numbers import Real
from typing import NamedTuple

from structural_workbench.solver.errors import ModelError

MM = 1e-3  # FreeCAD's unit of length, in metres


class Unit(NamedTuple):
    """A size in SI units, and its powers of length, mass, time, temperature and angle."""

    size: float
    powers: tuple[int, ...]

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = tuple(a + b * power for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.size * other.size**power, powers)


def _family(powers: tuple[int, ...], sizes: dict[str, float]) -> dict[str, Unit]:
    return {name: Unit(size, powers) for names, size in sizes.items() for name in names.split()}


_INCH, _FOOT, _POUND, _GRAVITY = 0.0254, 0.3048, 0.45359237, 9.80665
_LBF = _POUND * _GRAVITY
_ONE = Unit(1.0, (0, 0, 0, 0, 0))
_METRIC_FORCES = {"N": 1.0, "daN": 10.0, "kN": 1e3, "KN": 1e3, "kn": 1e3, "MN": 1e6}
_UNITS = {
    **_family((1, 0, 0, 0, 0), {"µm um": 1e-6, "mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0}),
    **_family((1, 0, 0, 0, 0), {"km": 1e3, "in": _INCH, "ft": _FOOT, "yd": 3 * _FOOT}),
    **_family((0, 1, 0, 0, 0), {"g": 1e-3, "kg": 1.0, "t": 1e3, "lb lbs lbm": _POUND}),
    **_family((0, 0, 1, 0, 0), {"ms": 1e-3, "s": 1.0, "min": 60.0}),
    **_family((0, 0, -1, 0, 0), {"Hz": 1.0}),
    # Every temperature here is a difference, so the scales need no offset.
    **_family((0, 0, 0, 1, 0), {"K °C degC": 1.0, "°F degF": 5 / 9}),
    **_family((0, 0, 0, 0, 1), {"rad": 1.0, "mrad": 1e-3, "deg °": math.pi / 180}),
    **_family((1, 1, -2, 0, 0), {**_METRIC_FORCES, "mN": 1e-3, "GN": 1e9, "kgf": _GRAVITY}),
    **_family((1, 1, -2, 0, 0), {"tf": 1e3 * _GRAVITY, "lbf": _LBF, "kip kips": 1e3 * _LBF}),
    **_family((0, 1, -2, 0, 0), {"plf": _LBF / _FOOT, "klf": 1e3 * _LBF / _FOOT}),
    **_family((-1, 1, -2, 0, 0), {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5}),
    **_family((-1, 1, -2, 0, 0), {"psi": _LBF / _INCH**2, "ksi": 1e3 * _LBF / _INCH**2}),
    **_family((-1, 1, -2, 0, 0), {"psf": _LBF / _FOOT**2, "ksf": 1e3 * _LBF / _FOOT**2}),
    **_family((-2, 1, -2, 0, 0), {"pcf": _LBF / _FOOT**3, "pci": _LBF / _INCH**3}),
}
_UNITS |= {
    force + arm: _UNITS[force].times(_UNITS[arm])
    for forces, arms in ((_METRIC_FORCES, ("m", "cm", "mm")), (("kip", "lbf"), ("ft", "in")))
    for force in forces
    for arm in arms
}

_PLAIN = str.maketrans("−·×⋅μ¹²³⁴⁶⁻", "-***µ12346-")
_NUMBER = re.compile(
    r"([+-]?)\s*((?:\d{1,3}(?:\s\d{3})+(?!\d)|\d|(?=[.,]\d))[\d.,]*)([eE][+-]?\d+)?"
)
_FACTOR = re.compile(r"\s*(?:\*|(/)|-)?\s*(?:\(([^()]+)\)|([A-Za-zµ°]+)|1)(?:\^?(-?\d)(?!\d))?\s*")
_FEET_AND_INCHES = re.compile(r"(-?)\s*(\d+)\s*(?:'|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:\"|in)")


@dataclass(frozen=True)
class Dimension:
    """What a quantity measures. `metric` and `us` are the units in which engineers read it.

    FreeCAD shows a moment in kJ, so such quantities have no `property_type` and are kept as text.
    """

    name: str
    si: str
    metric: str
    us: str
    property_type: str | None = "App::PropertyQuantity"

    @property
    def powers(self) -> tuple[int, ...]:
        return unit(self.si).powers

    @cached_property
    def internal(self) -> float:
        """FreeCAD's own unit of this dimension (from mm, kg, s and degrees), in `si`."""
        return _internal_size(self.powers) / unit(self.si).size

    def convert(self, value: float, to: str) -> float:
        """`value`, which is in `si`, in another unit."""
        return value * unit(self.si).size / unit(to).size

    def format(self, value: float, to: str | None = None, digits: int = 12) -> str:
        """`value`, which is in `si`, as text that `parse` reads."""
        to = to or self.metric
        return f"{self.convert(value, to) + 0.0:.{digits}g} {to}"


LENGTH = Dimension("length", "m", "m", "ft", "App::PropertyDistance")
SIZE = Dimension("length", "m", "mm", "in", "App::PropertyDistance")
AREA = Dimension("area", "m²", "cm²", "in²")
SECTION_MODULUS = Dimension("section modulus", "m³", "cm³", "in³")
INERTIA = Dimension("second moment of area", "m⁴", "cm⁴", "in⁴")
WARPING_CONSTANT = Dimension("warping constant", "m⁶", "cm⁶", "in⁶")
ANGLE = Dimension("angle", "deg", "°", "°", "App::PropertyAngle")
ROTATION = Dimension("rotation", "rad", "mrad", "mrad", None)
MASS = Dimension("mass", "kg", "kg", "lb")
DENSITY = Dimension("density", "kg/m³", "kg/m³", "lb/ft³")
UNIT_WEIGHT = Dimension("unit weight", "N/m³", "kN/m³", "pcf", None)
ACCELERATION = Dimension("acceleration", "m/s²", "m/s²", "ft/s²", "App::PropertyAcceleration")
TIME = Dimension("time", "s", "s", "s")
FREQUENCY = Dimension("frequency", "Hz", "Hz", "Hz")
FORCE = Dimension("force", "N", "kN", "kip", "App::PropertyForce")
MOMENT = Dimension("moment", "N·m", "kN·m", "kip·ft", None)
FORCE_PER_LENGTH = Dimension("force per length", "N/m", "kN/m", "kip/ft")
MOMENT_PER_LENGTH = Dimension("moment per length", "N·m/m", "kN·m/m", "kip·ft/ft", None)
PRESSURE = Dimension("pressure", "Pa", "kN/m²", "psf", "App::PropertyPressure")
STRESS = Dimension("stress", "Pa", "MPa", "ksi", "App::PropertyPressure")
STIFFNESS = Dimension("stiffness", "N/m", "kN/m", "kip/in")
ROTATIONAL_STIFFNESS = Dimension("rotational stiffness", "N·m/rad", "kN·m/rad", "kip·ft/rad", None)
LINE_STIFFNESS = Dimension("stiffness per length", "N/m²", "kN/m²", "ksf", None)
LINE_ROTATIONAL_STIFFNESS = Dimension(
    "rotational stiffness per length", "N·m/rad/m", "kN·m/rad/m", "kip·ft/rad/ft", None
)
BED_MODULUS = Dimension("pressure per displacement", "N/m³", "kN/m³", "pci", None)
TEMPERATURE = Dimension("temperature change", "K", "K", "°F")
GRADIENT = Dimension("temperature change per length", "K/m", "K/m", "°F/ft", None)
EXPANSION = Dimension("thermal expansion", "1/K", "1/K", "1/°F")


@cache
def unit(text: str) -> Unit:
    """A product of units, such as "kN·m/rad" or "kg/(mm*s^2)"."""
    plain, product, position = text.translate(_PLAIN).strip(), _ONE, 0
    while position < len(plain):
        match = _FACTOR.match(plain, position)
        if match is None:
            raise ModelError(f"the unit {text!r} cannot be read")
        divides, bracket, name, power = match.groups()
        if name and name not in _UNITS:
            raise ModelError(f"the unit {name!r} is unknown")
        factor = unit(bracket) if bracket else _UNITS[name] if name else _ONE
        product = product.times(factor, int(power or 1) * (-1 if divides else 1))
        position = match.end()
    return product


def parse(value: object, dimension: Dimension) -> float:
    """Text or a FreeCAD quantity as a number in `dimension.si`. Only zero needs no unit."""
    advice = f'Give the {dimension.name} with its unit, such as "2.5 {dimension.metric}".'
    try:
        number, given = _split(value)
    except ModelError as error:
        raise ModelError(f"{value!r}: {error}. {advice}") from None
    if dimension is ACCELERATION and given == _UNITS["g"] and isinstance(value, str):
        given = Unit(_GRAVITY, dimension.powers)  # gravity here, not grams
    if not math.isfinite(number * given.size):
        raise ModelError(f"{value!r} is not a finite number. {advice}")
    if given.powers == _ONE.powers and number == 0:
        return 0.0
    if given.powers != dimension.powers:
        fault = "has no unit" if given.powers == _ONE.powers else "has the wrong kind of unit"
        raise ModelError(f"{value!r} {fault}. {advice}")
    return tidy(number * given.size / unit(dimension.si).size)


def parse_number(value: object) -> float:
    """A plain number, also from text such as "0,35" or "1/200"."""
    if isinstance(value, str) and "/" in value:
        above, _, below = value.partition("/")
        if divisor := parse_number(below):
            return parse_number(above) / divisor
    try:
        number, given = _split(value)
    except ModelError as error:
        raise ModelError(f"{value!r}: {error}. Give a plain number.") from None
    if given.powers != _ONE.powers or not math.isfinite(number):
        raise ModelError(f"{value!r} is not a plain, finite number. Give one without a unit.")
    return number * given.size


def tidy(value: float) -> float:
    """Without the last digit's noise from a change of units."""
    return float(f"{value:.15g}") + 0.0


def _internal_size(powers: tuple[int, ...]) -> float:
    return MM ** powers[0] * (math.pi / 180) ** powers[4]


def _split(value: object) -> tuple[float, Unit]:
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value), _ONE
    if hasattr(value, "Unit") and hasattr(value, "Value"):
        length, mass, time, current, heat, amount, light, angle = value.Unit.Signature
        if current or amount or light:
            raise ModelError("this is no mechanical quantity")
        powers = (length, mass, time, heat, angle)
        return value.Value, Unit(_internal_size(powers), powers)
    if not isinstance(value, str):
        raise ModelError("this is neither text nor a quantity")
    text = value.replace("−", "-").strip()
    if mixed := _FEET_AND_INCHES.fullmatch(text):
        inches = 12 * float(mixed[2]) + float(mixed[3])
        return -inches if mixed[1] else inches, _UNITS["in"]
    match = _NUMBER.match(text)
    if match is None:
        raise ModelError("it does not begin with a number")
    symbols = text[match.end() :].replace("'", "ft").replace('"', "in")
    return _decimal(match[1], match[2], match[3] or ""), unit(symbols)


def _decimal(sign: str, digits: str, exponent: str) -> float:
    digits = re.sub(r"\s", "", digits)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        whole, fraction = digits.replace(",", ""), digits.replace(",", ".")
        raise ModelError(f"the comma may mean {whole} or {fraction}; write the one you mean")
    if re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d*|,\d{3})", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"\d{1,3}(\.\d{3})+(,\d*|\.\d{3})", digits):
        digits = digits.replace(".", "")
    try:
        return float(sign + digits.replace(",", ".") + exponent)
    except ValueError:
        raise ModelError("the number cannot be read") from None
