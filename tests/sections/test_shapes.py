"""Sections by dimensions, and their model file entries."""

import json
import math

import numpy as np
import pytest
from pytest import approx

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections import (
    SHAPES,
    catalogue_section,
    expand_section,
    outline_section,
    shape_section,
)
from structural_workbench.solver.sections.loops import signed_area

FIELDS = "A Iy Iz J Avy Avz angle Iw shear_centre wagner stress_points shear_stress outline"


@pytest.mark.parametrize("shape", SHAPES)
def test_defaults_make_a_complete_entry(shape):
    sizes = {one.name: one.default for one in SHAPES[shape].dimensions}
    entry = shape_section(shape, **sizes).entry()
    assert list(entry) == FIELDS.split()
    assert json.loads(json.dumps(entry, allow_nan=False)) == entry
    assert min(entry[key] for key in ("A", "Iy", "Iz", "J", "Avy", "Avz")) > 0
    drawn = sum(signed_area(np.array(loop)) for loop in entry["outline"])
    assert drawn == approx(entry["A"], rel=0.015)


@pytest.mark.parametrize(
    ("ratio", "stiffness", "strength"), [(1, 0.1406, 0.208), (2, 0.229, 0.246), (10, 0.312, 0.312)]
)
def test_rectangle_has_saint_venants_coefficients(ratio, stiffness, strength):
    section = shape_section("rectangle", b=ratio, h=1)
    assert section.torsion_constant / ratio == approx(stiffness, abs=5e-4)
    assert 1 / section.shear_stress[2] / ratio == approx(strength, abs=5e-4)


def test_flat_sections_keep_their_axes():
    for section in shape_section("rectangle", b=4, h=1), shape_section("box", b=4, h=1, t=0.1):
        assert section.principal_angle == 0
        assert section.inertia_y < section.inertia_z


def test_moduli_and_radii_of_a_plain_i():
    section = shape_section("I", b=100, h=200, tw=6, tf=10)
    area, inertia = 2000 + 6 * 180, (100 * 200**3 - 94 * 180**3) / 12
    assert section.elastic_modulus_y == approx(inertia / 100)
    assert section.plastic_modulus_y == approx(1000 * 190 + 6 * 180**2 / 4)
    assert section.radius_of_gyration_y == approx(math.sqrt(inertia / area))
    assert section.radius_of_gyration_z == approx(math.sqrt((20e6 + 180 * 6**3) / 12 / area))
    assert section.shear_centre == section.wagner == (0, 0)


def test_equal_angle_bends_about_its_diagonals():
    section = shape_section("angle", b=100, h=100, t=1)
    assert section.principal_angle == 45
    assert section.inertia_y == approx(4 * section.inertia_z, rel=1e-3)
    assert section.shear_centre == approx((-99.5 / math.sqrt(8), 0), rel=1e-3)


def test_fillets_may_fill_all_their_room():
    section = shape_section("I", b=100, h=114, tw=6, tf=10, r=47)
    assert section.area == approx(100 * 114 - math.pi * 47**2)
    tube = shape_section("box", b=100, h=100, t=5, r=50)
    assert tube.torsion_constant == approx(math.pi * (100**4 - 90**4) / 32, rel=1e-3)


def test_stress_points_catch_the_peak_in_any_direction():
    angles = np.linspace(0, 2 * math.pi, 500)
    directions = np.array([np.cos(angles), np.sin(angles)])
    for section, exact in [
        (shape_section("circle", d=2), 1),
        (shape_section("box", b=4, h=6, t=0.5, r=1), [1, 2] @ np.abs(directions) + 1),
        (shape_section("I", b=4, h=6, tw=0.2, tf=0.3, r=0.4), [2, 3] @ np.abs(directions)),
    ]:
        peaks = (np.array(section.stress_points)[:, :2] @ directions).max(axis=0)
        assert peaks == approx(exact, rel=2.5e-3)


def test_units_scale_every_property():
    small = shape_section("angle", b=0.09, h=0.15, t=0.01, r=0.012).scaled(1000)
    large = shape_section("angle", b=90, h=150, t=10, r=12)
    for name, value in vars(large).items():
        assert np.array(getattr(small, name)) == approx(np.array(value), rel=1e-6), name


def test_entries_expand_with_overrides_and_keep_other_keys():
    given = {"shape": "Rectangle", "b": 2, "h": 3, "J": 1.5, "colour": "red"}
    entry = expand_section(given, None)
    assert (entry["A"], entry["Iy"], entry["J"], entry["colour"]) == (6, 4.5, 1.5, "red")
    assert set(entry) == {*FIELDS.split(), "colour"}
    assert "shape" in given
    assert expand_section({"A": 1, "Iy": 2}, None) == {"A": 1, "Iy": 2}
    triangle = {"shape": "outline", "loops": [[[0, 0], [3, 0], [0, 4]]]}
    assert expand_section(triangle, None)["A"] == approx(6)


def test_catalogue_entries_take_the_models_unit():
    entry = expand_section({"catalogue": "IPE 300"}, 0.001)
    assert entry["A"] == approx(5381, rel=1e-3)
    assert entry["Iw"] == approx(catalogue_section("IPE 300").warping_constant * 1e18)
    assert np.abs(entry["outline"][0]).max(axis=0) == approx([75, 150])


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"catalogue": "IPE 300"}, "needs the model's units"),
        ({"catalogue": "IPE 300", "shape": "I"}, "both catalogue and shape"),
        ({"shape": "star"}, "unknown. Use one of rectangle"),
        ({"shape": "outline"}, "needs loops"),
        ({"shape": "rectangle", "b": 1}, r"needs h \(height\)"),
        ({"shape": "circle", "d": 1, "t": 0.1}, "no dimension 't'"),
        *(({"shape": "circle", "d": bad}, "above zero") for bad in (0, -1, math.nan, "1", True)),
        ({"shape": "circle", "d": 1e200}, "out of range"),
        ({"shape": "circle", "d": 1e-200}, "out of range"),
        ({"shape": "tube", "d": 1, "t": 0.5}, "less than 0.5"),
        ({"shape": "box", "b": 1, "h": 2, "t": 0.1, "r": 0.6}, "0.5 at most"),
        ({"shape": "I", "b": 1, "h": 2, "tw": 0.1, "tf": 1}, "tf = 1 is too thick for h"),
        ({"shape": "T", "b": 1, "h": 2, "tw": 0.1, "tf": 0.1, "r": 0.5}, "0.45 at most"),
        ({"shape": "angle", "b": 1, "h": 2, "t": 0.1, "r": -1}, "zero or more"),
        ({"shape": "box", "b": 1000, "h": 2000, "t": 0.01}, "too thin"),
        ({"shape": "box", "b": 1000, "h": 2000, "t": 0.0001}, "too thin"),
        ({"shape": "I", "b": 150, "h": 300, "tw": 7, "tf": 1e-5}, "too thin"),
    ],
)
def test_faulty_entries_are_refused(entry, message):
    with pytest.raises(ModelError, match=message):
        expand_section(entry, None)


def test_all_faulty_dimensions_are_reported_at_once():
    with pytest.raises(ModelError) as caught:
        shape_section("I", b=-1, h=math.inf, tw=1, ft=1)
    assert len(caught.value.findings) == 4


def square(y, z, side):
    return [(y, z), (y + side, z), (y + side, z + side), (y, z + side)]


def test_loops_may_be_closed_reversed_and_in_any_order():
    outer = [(0, 0), (2, 0), (2, 0), (4, 0), (4, 4), (0, 4), (0, 0)]
    section = outline_section([square(1, 1, 2), outer[::-1]])
    assert section.area == approx(12)
    assert section.centroid == approx((2, 2))
    assert [signed_area(np.array(loop)) for loop in section.outline] == approx([16, -4])


@pytest.mark.parametrize(
    ("loops", "message"),
    [
        ([], "no loops"),
        (None, "no loops"),
        (square(0, 0, 1), "loop 1 .* not a list of points"),
        ([[(0, 0), (1, 0), (1, math.nan)]], "finite"),
        ([[(0, 0), (1, 0), (1,)]], "not a list of points"),
        ([[(0, 0), (1, 1), (2, 2)]], "no area"),
        ([[(1, 1)] * 3], "no area"),
        ([square(0, 0, 1e200)], "out of range"),
        ([[(0, 0), (2, 2), (2, 0), (0, 2)]], "crosses itself at y = 1, z = 1"),
        ([[(0, 0), (2, 0), (2, 2), (1, 0), (0, 2)]], "touches itself at y = 1, z = 0"),
        ([[(0, 0), (3, 0), (2, 0), (2, 2)]], "touches itself"),
        ([square(0, 0, 2), square(1, 1, 2)], "crosses loop 2"),
        ([square(0, 0, 2), square(0, 0.5, 1)], "touches loop 2"),
        ([square(0, 0, 2), square(0, 0, 2)], "touches loop 2"),
        ([square(0, 0, 2), square(3, 0, 1)], "loop 2 .* separate piece"),
        ([square(0, 0, 5), square(1, 1, 3), square(2, 2, 1)], "loop 3 .* separate piece"),
    ],
)
def test_faulty_outlines_are_refused(loops, message):
    with pytest.raises(ModelError, match=message):
        outline_section(loops)
