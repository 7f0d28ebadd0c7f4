"""Material grades in the model's units."""

import math

import pytest
from pytest import approx

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.grades import GRADES, expand_material, find_grade


def test_steel_in_metres_and_kilonewtons():
    expected = {"E": 210e6, "nu": 0.3, "density": 7.85, "alpha": 12e-6, "yield_strength": 355e3}
    assert expand_material({"grade": "s 355"}, 1, 1000) == approx(expected)


def test_steel_in_inches_and_kips():
    steel = expand_material({"grade": "A992"}, 0.0254, 4448.2216152605)
    assert (steel["E"], steel["yield_strength"]) == approx((29000, 50))
    assert steel["density"] * 386.09 * 12**3 == approx(0.490, rel=1e-3)  # kip/ft³


def test_timber_has_its_own_shear_modulus_and_fields_override():
    timber = expand_material({"grade": "GL24h", "E": 9600, "note": 1}, 0.001, 1)
    assert (timber["E"], timber["G"], timber["note"]) == approx((9600, 650, 1))
    assert timber["density"] == approx(420e-12, abs=1e-18)
    assert "yield_strength" not in timber


def test_concrete_moduli_follow_the_eurocode_formula():
    for name, grade in GRADES.items():
        if grade.family == "concrete":
            mean_strength = int(name[1:3]) + 8
            assert grade.elastic_modulus == round(22 * (mean_strength / 10) ** 0.3) * 1e9


def test_every_grade_is_found_by_its_name():
    assert all(find_grade(name.lower()) is grade for name, grade in GRADES.items())


def test_unit_weight_becomes_density():
    assert expand_material({"E": 1, "unit_weight": 25}, 1, None) == approx(
        {"E": 1, "density": 25 / 9.80665}
    )
    concrete = expand_material({"grade": "C30/37", "unit_weight": 24e-6}, 0.001, 1)
    assert concrete["density"] * 9806.65e6 == approx(24)


@pytest.mark.parametrize(
    ("entry", "units", "message"),
    [
        ({"grade": "S355"}, (None, None), "units"),
        ({"grade": "S355"}, (1, None), "units"),
        ({"grade": "S350"}, (1, 1), "S355"),
        ({"grade": "C30"}, (1, 1), "C30/37, C30 timber"),
        ({"unit_weight": 25}, (None, None), "unit of length"),
        ({"unit_weight": 25, "density": 2.5}, (1, 1), "Keep one"),
        *(({"unit_weight": bad}, (1, 1), "zero or more") for bad in (-1, math.nan, "25", True)),
    ],
)
def test_faults_are_refused(entry, units, message):
    with pytest.raises(ModelError, match=message):
        expand_material(entry, *units)
