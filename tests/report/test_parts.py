"""Numbers, tables, labels, diagrams and contours, before any of them is on paper."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

from structural_workbench.report.diagrams import member_diagram
from structural_workbench.report.figures.regions import Regions, signed_areas
from structural_workbench.report.labels import place_labels
from structural_workbench.report.tables import result_table
from structural_workbench.report.units import Units, format_number
from tests.report.samples import FIXED, PINNED, UNITS, beam, solved


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (28.7349, "28.73"),
        (-95.62499999999999, "-95.63"),
        (-0.0, "0"),
        (-1e-13, "0"),
        (9.99996, "10.00"),
        (123456, "123500"),
        (0.00012346, "0.0001235"),
        (-2.1e8, "-2.100×10⁸"),
        (float("nan"), "–"),
    ],
)
def test_four_significant_digits(value, text):
    assert format_number(value) == text


def test_rounding_beside_large_values_is_zero():
    assert format_number(3e-7, scale=1e4) == "0"


def test_units_convert_from_the_models_own():
    assert Units("US").text(1355.8179, "moment") == "1.000 kip·ft"
    assert Units("US").text(6.894757e6, "stress") == "1.000 ksi"
    assert Units("SI", {"length": "mm", "force": "N"}).text(7.85e-9, "density") == "7850 kg/m³"
    assert Units("SI", {"length": "in", "force": "kip"}).text(1, "force_per_length") == "175.1 kN/m"
    assert Units("SI", {}).text(12, "moment") == "12.00 F·L"


def test_member_forces_are_listed_at_ends_peaks_and_both_sides_of_a_jump():
    table = result_table("member-forces", {"Q": solved(beam())["Q"]}, Units("SI", UNITS))
    table = table.without_empty_columns()
    assert table.headings == ["Member", "x [m]", "Vz [kN]", "My [kN·m]"]
    expected = [(0, -6, 0), (2, -6, -12), (2, 3, -12), (6, 3, 0)]
    assert_allclose([row[1:] for row in table.rows()], expected, atol=1e-9)


def test_an_envelope_names_the_governing_case_and_keeps_the_least_reaction():
    results = solved(beam(combinations={"Most": {"G": 1.5}, "Least": {"G": 1, "Q": 1}}))
    cases = {name: results[name] for name in ("Most", "Least")}
    table = result_table("reactions", cases, Units("SI", UNITS)).without_empty_columns()
    found = {(row[1], row[-1]): (row[0], row[-2]) for row in table.text_rows()}
    assert found["A", "max Rz"] == ("Most", "45.00")
    assert found["A", "min Rz"] == ("Least", "24.00")


def test_a_sagging_moment_is_drawn_below_and_labelled_at_its_peak():
    diagram = member_diagram([solved(beam())["G"]], "My")
    assert_allclose(diagram.labels.tips(0.01), [[3, 0, -0.45]], atol=1e-9)


def test_equal_end_moments_are_each_labelled_and_a_constant_force_once():
    model = beam()
    model["supports"] = {"A": FIXED, "B": {"fixed": ["uz", "ry"]}}
    model["load_cases"]["G"].append({"type": "nodal", "node": "B", "force": [4, 0, 0]})
    case = solved(model)["G"]
    for quantity, expected in ("My", [(0, -30), (6, -30), (3, 15)]), ("N", [(3, 4)]):
        labels = member_diagram([case], quantity).labels
        assert_allclose(np.column_stack([labels.x, labels.values]), expected, atol=1e-6)


def test_every_span_of_one_continuous_member_is_labelled():
    model = beam()
    model["nodes"]["C"], model["supports"]["C"] = [12, 0, 0], PINNED
    model["members"]["1"]["nodes"].append("C")
    labels = member_diagram([solved(model)["G"]], "My", intervals=14).labels
    assert_allclose(labels.values, [-45, 9 * 360 / 128, 9 * 360 / 128], rtol=1e-5)
    assert_allclose(sorted(labels.x), [2.25, 6, 9.75], atol=0.01)


def test_labels_never_overlap_or_leave_the_picture():
    random = np.random.default_rng(1)
    anchors, sizes = random.uniform(0, 200, (150, 2)), random.uniform([10, 6], [40, 9], (150, 2))
    centres = place_labels(anchors, sizes, random.normal(size=(150, 2)), (0, 0, 200, 200))
    placed = np.flatnonzero(~np.isnan(centres[:, 0]))
    assert placed[0] == 0
    assert 50 < len(placed) < 150
    assert (np.abs(centres[placed] - 100) + sizes[placed] / 2 <= 100 + 1e-9).all()
    for a, b in itertools.combinations(placed, 2):
        assert (np.abs(centres[a] - centres[b]) >= (sizes[a] + sizes[b]) / 2).any()


def test_contours_enclose_the_exact_area_around_a_hole():
    points = np.array(list(itertools.product(range(4), repeat=2)), float)
    firsts = [4 * i + j for i in range(3) for j in range(3) if (i, j) != (1, 1)]
    regions = Regions(points, np.array(firsts)[:, None] + [0, 4, 5, 1])
    for level, area in (-1, 8), (1.25, 1.75 * 3 - 0.75), (2.5, 1.5), (3, 0):
        loops = regions.above(points[:, 0], level)
        assert sum(signed_areas(loop) for loop in loops) == pytest.approx(area)
