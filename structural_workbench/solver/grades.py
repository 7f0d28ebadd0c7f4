"""Common structural materials, and the model file's `grade` and `unit_weight` fields."""

import difflib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from types import MappingProxyType
from typing import Any

from structural_workbench.solver.errors import ModelError

STANDARD_GRAVITY = 9.80665
_KSI = 6.894757293168e6


@dataclass(frozen=True)
class Grade:
    """A material in SI units. Without a shear modulus, it follows from E and ν."""

    family: str
    elastic_modulus: float
    poisson_ratio: float
    shear_modulus: float | None
    density: float
    thermal_expansion: float
    yield_strength: float | None


def _european_steel(mpa: float) -> Grade:
    return Grade("steel", 210e9, 0.3, None, 7850.0, 12e-6, mpa * 1e6)


def _american_steel(ksi: float) -> Grade:
    return Grade("steel", 29000 * _KSI, 0.3, None, 7850.0, 11.7e-6, ksi * _KSI)


def _concrete(gpa: float) -> Grade:
    return Grade("concrete", gpa * 1e9, 0.2, None, 2500.0, 10e-6, None)


def _timber(elastic_mpa: float, shear_mpa: float, density: float) -> Grade:
    return Grade("timber", elastic_mpa * 1e6, 0.3, shear_mpa * 1e6, density, 5e-6, None)


def _aluminium(mpa: float) -> Grade:
    return Grade("aluminium", 70e9, 0.3, None, 2700.0, 23e-6, mpa * 1e6)


GRADES: Mapping[str, Grade] = MappingProxyType(
    {
        **{f"S{mpa}": _european_steel(mpa) for mpa in (235, 275, 355, 420, 460)},
        "A36": _american_steel(36),
        "A572-50": _american_steel(50),
        "A992": _american_steel(50),
        "A500-B": _american_steel(46),
        "A500-C": _american_steel(50),
        "C16/20": _concrete(29),
        "C20/25": _concrete(30),
        "C25/30": _concrete(31),
        "C30/37": _concrete(33),
        "C35/45": _concrete(34),
        "C40/50": _concrete(35),
        "C45/55": _concrete(36),
        "C50/60": _concrete(37),
        "C60/75": _concrete(39),
        # A bare C16 or C30 is also what engineers call a concrete, so neither may pass for timber.
        "C16 timber": _timber(8000, 500, 370.0),
        "C18": _timber(9000, 560, 380.0),
        "C24": _timber(11000, 690, 420.0),
        "C30 timber": _timber(12000, 750, 460.0),
        "GL24h": _timber(11500, 650, 420.0),
        "GL28h": _timber(12600, 650, 460.0),
        "GL32h": _timber(14200, 650, 490.0),
        "GL24c": _timber(11000, 650, 400.0),
        "GL28c": _timber(12500, 650, 420.0),
        "GL32c": _timber(13500, 650, 440.0),
        "6060-T6": _aluminium(140),
        "6061-T6": _aluminium(240),
        "6063-T6": _aluminium(160),
        "6082-T6": _aluminium(250),
    }
)


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).upper()


def find_grade(name: object) -> Grade:
    """The grade of that name, whatever its case, spaces and hyphens."""
    names = {_key(known): known for known in GRADES}
    key = _key(str(name))
    if key in names:
        return GRADES[names[key]]
    near = [known for known in names if key and known.startswith(key)]
    near = near or difflib.get_close_matches(key, names, n=3)
    choices = ", ".join(names[known] for known in near or names)
    raise ModelError(f"the grade {name!r} is unknown. Use one of {choices}, or give E and nu.")


def expand_material(
    entry: Mapping[str, Any], metres_per_unit: float | None, newtons_per_unit: float | None
) -> dict[str, Any]:
    """The entry with `grade` and `unit_weight` replaced by plain values in the model's units."""
    given = dict(entry)
    if "unit_weight" in given:
        if "density" in given:
            raise ModelError("both density and unit_weight are given. Keep one of them.")
        given["density"] = _density(given.pop("unit_weight"), metres_per_unit)
    if "grade" not in given:
        return given
    grade = find_grade(given.pop("grade"))
    if metres_per_unit is None or newtons_per_unit is None:
        raise ModelError(
            'a grade needs the model\'s units. Add "units": {"length": "m", "force": "kN"}, '
            "or those that you use."
        )
    per_pascal = metres_per_unit**2 / newtons_per_unit
    values = {
        "E": grade.elastic_modulus * per_pascal,
        "nu": grade.poisson_ratio,
        "density": grade.density * metres_per_unit**4 / newtons_per_unit,
        "alpha": grade.thermal_expansion,
    }
    if grade.shear_modulus is not None:
        values["G"] = grade.shear_modulus * per_pascal
    if grade.yield_strength is not None:
        values["yield_strength"] = grade.yield_strength * per_pascal
    return values | given


def _density(weight: Any, metres_per_unit: float | None) -> float:
    if (
        isinstance(weight, bool)
        or not isinstance(weight, Real)
        or not 0 <= float(weight) < math.inf
    ):
        raise ModelError(f"unit_weight is {weight!r}. Give a force per volume, zero or more.")
    if metres_per_unit is None:
        raise ModelError(
            'unit_weight needs the model\'s unit of length. Add "units", or give density instead.'
        )
    return float(weight) * metres_per_unit / STANDARD_GRAVITY
