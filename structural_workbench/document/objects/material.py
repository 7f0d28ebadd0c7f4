"""A material. Its values are what counts: a grade or a card only fills them in."""

from collections.abc import Iterator
from typing import Any

from structural_workbench.document import cards, units
from structural_workbench.document.declaration import Declaration, Field, Values, When
from structural_workbench.document.kinds import Choice, Number, Physical, Text
from structural_workbench.solver.grades import GRADES, find_grade

_STRESS = Physical(units.STRESS, "not negative")
_FIELDS = (
    Field(
        "grade",
        "Grade",
        Text(lambda: tuple(GRADES)),
        "Fill in the values of this grade, such as S355 or C30/37",
        affects_results=False,
        is_preset=True,
    ),
    Field(
        "card",
        "Card",
        Text(cards.card_names),
        "Fill in the values of this FreeCAD material card",
        affects_results=False,
        is_preset=True,
    ),
    Field("E", "ElasticModulus", _STRESS, "Young's modulus"),
    Field("nu", "PoissonRatio", Number(), "Poisson's ratio", 0.3),
    Field("G", "ShearModulus", _STRESS, "Zero takes it from E and ν"),
    Field(
        "weight_from",
        "WeightFrom",
        Choice(("density", "unit_weight")),
        "Which value gives weight and mass",
    ),
    Field(
        "density",
        "Density",
        Physical(units.DENSITY, "not negative"),
        "Mass per volume",
        visible=When("weight_from", ("density",)),
    ),
    Field(
        "unit_weight",
        "UnitWeight",
        Physical(units.UNIT_WEIGHT, "not negative"),
        "Weight per volume",
        visible=When("weight_from", ("unit_weight",)),
    ),
    Field("alpha", "ThermalExpansion", Physical(units.EXPANSION), "Strain per degree"),
    Field("yield_strength", "YieldStrength", _STRESS, "To compare stresses with; zero for none"),
)


def _grade_values(name: str) -> dict[str, Any]:
    grade = find_grade(name)
    return {
        "E": grade.elastic_modulus,
        "nu": grade.poisson_ratio,
        "G": grade.shear_modulus or 0.0,
        "density": grade.density,
        "alpha": grade.thermal_expansion,
        "yield_strength": grade.yield_strength or 0.0,
        "card": "",
    }


def _card_values(name: str) -> dict[str, Any]:
    given = cards.card_values(name)
    values = {
        one.keyword: one.kind.parse(given[one.keyword]) if one.keyword in given else one.initial
        for one in _FIELDS
    }
    return values | {"card": name}


def _imply(given: Values, current: Values) -> Values:
    implied: dict[str, Any] = {}
    if given.get("grade"):
        implied = _grade_values(given["grade"]) | {"weight_from": "density"}
    elif given.get("card"):
        implied = _card_values(given["card"])
    for keyword in ("density", "unit_weight"):
        if given.get(keyword):
            implied["weight_from"] = keyword
    return implied


def _check(values: Values) -> Iterator[str]:
    if values["E"] == 0:
        yield 'it has no elastic modulus. Give E, such as "210 GPa", or a grade.'
    if not -1 < values["nu"] < 0.5:
        yield f"nu is {values['nu']:g}. Give a Poisson's ratio above −1 and below 0.5."


MATERIAL = Declaration(
    "Material",
    "Material",
    "An elastic material, from a grade, a FreeCAD card or your own values",
    "add_material",
    _FIELDS,
    folder="Materials",
    starter={"grade": "S355"},
    check=_check,
    imply=_imply,
    title=lambda values: values["grade"] or values["card"] or "Material",
)
