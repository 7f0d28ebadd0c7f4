"""Loads on plates, beds, line hinges and load panels."""

import numpy as np
import pytest

from structural_workbench.solver import ModelError, build_model, solve
from tests.plates.models import Sheet, rectangle, resultant


def total(sheet):
    family = sheet.family()
    return resultant(family, family.loads()[0])


def at(position, force):
    return pytest.approx(np.r_[force, np.cross(position, force)], abs=1e-9)


def slab(**options):
    return Sheet(rectangle(4, 3), 5, 4, jitter=0.3, triangles="some", **options)


@pytest.mark.parametrize(
    ("axes", "force"),
    [("global", [0, 0, -20]), ("projected", [0, 0, -16]), ("local", [12, 0, -16])],
)
def test_pressure_on_a_slope(axes, force):
    sheet = Sheet(lambda r, s: (4 * r, 2 * s, 3 * r), 3, 3, jitter=0.3)
    assert total(sheet.load("pressure", q=[0, 0, -2], axes=axes)) == at([2, 1, 1.5], force)


def test_self_weight():
    assert total(slab().load("self_weight", g=[1, 0, -10])) == at([2, 1.5, 0], [2.4, 0, -24])


def test_water_that_ends_inside_elements():
    sheet = Sheet(lambda r, s: (2 * r, 0, 3 * s), 3, 4, jitter=0.3, triangles="some")
    sheet.load("pressure", q=[0, 17, 0], zero_at=[0, 0, 1.7], full_at=[0, 0, 0])
    assert total(sheet) == at([1, 0, 1.7 / 3], [0, 17 * 1.7, 0])


def test_concave_patch():
    patch = [
        [0.5, 0.5, 0],
        [2.5, 0.5, 0],
        [2.5, 1.5, 0],
        [1.5, 1.5, 0],
        [1.5, 2.5, 0],
        [0.5, 2.5, 0],
    ]
    sheet = slab().load("pressure", q=[1, 0, -2], patch=patch)
    assert total(sheet) == at([4 / 3, 4 / 3, 0], [3, 0, -6])


def test_point_and_varying_line_anywhere():
    point = slab().load("plate_point", at=[1.23, 2.1, 0], force=[1, 2, 3])
    assert total(point) == at([1.23, 2.1, 0], [1, 2, 3])
    line = slab().line_load([0, 0, 0], [4, 3, 0], [0, 0, 0], q_end=[2, 0, -4])
    assert total(line) == at([8 / 3, 2, 0], [5, 0, -10])


def test_point_load_within_the_thickness_keeps_its_moment():
    point = slab().load("plate_point", at=[1.23, 2.1, 0.04], force=[1, 2, 3])
    assert total(point) == at([1.23, 2.1, 0.04], [1, 2, 3])


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("plate_point", {"at": [5, 1, 0], "force": [0, 0, 1]}, "is on no plate"),
        ("plate_point", {"at": [1, 1, 0.5], "force": [0, 0, 1]}, "is on no plate"),
        ("plate_line", {"from": [1, 1, 0], "to": [5, 1, 0], "q": [0, 0, 1]}, "runs off"),
        (
            "pressure",
            {"q": [0, 0, 1], "patch": [[3, 0, 0], [5, 0, 0], [5, 1, 0], [3, 1, 0]]},
            "50.0%",
        ),
    ],
)
def test_loads_that_miss_are_refused(kind, fields, words):
    with pytest.raises(ModelError, match=f"load case L.*{words}"):
        slab().simply_support().load(kind, **fields).solve()


def test_free_plate_takes_temperature_without_force():
    sheet = slab().hold(["0,0"]).load("temperature", uniform=20, gradient_z=30)
    case = sheet.solve()
    assert case.displacement_at([4, 3, 0])[:3] == pytest.approx([8e-4, 6e-4, -3e-4 * 25 / 2])
    assert np.abs(case.plates.corners().forces).max() < 1e-7


def test_held_plate_takes_temperature_as_force():
    sheet = slab()
    case = sheet.hold(sheet.boundary).load("temperature", uniform=20, gradient_z=30).solve()
    normal, moment = -1e6 * 2e-4 / 0.7, 1e4 / 12 * 3e-4 / 0.7
    expected = [normal, normal, 0, moment, moment, 0, 0, 0]
    assert np.abs(case.plates.corners().forces - expected).max() < 1e-7


def test_point_load_on_an_elastic_bed():
    # Hertz: an endless plate sinks by P / (8 √(k D)).
    sheet = Sheet(rectangle(12, 12), 48, 48, thickness=0.02, bed=[10, 10, 10])
    case = sheet.load("plate_point", at=[6, 6, 0], force=[0, 0, -0.01]).solve()
    exact = -0.01 / (8 * np.sqrt(10 * 1e7 * 0.02**3 / 10.92))
    assert case.displacement_at([6, 6, 0])[2] == pytest.approx(exact, rel=0.01)


def test_bending_and_shear_modifiers():
    sheet = Sheet(rectangle(2, 1), 2, 1, nu=0.0, modifiers={"bending": 0.5, "shear": 0.01})
    case = sheet.hold(sheet.line(i=0)).line_load([2, 0, 0], [2, 1, 0], [0, 0, 1]).solve()
    exact = 8 / (3 * 0.5 * 1e4 / 12) + 2 / (0.01 * 5e5 / 1.2)
    assert case.displacement_at([2, 0.5, 0])[2] == pytest.approx(exact)


def test_line_hinge_passes_shear_and_no_moment():
    sheet = Sheet(rectangle(4, 1), 8, 2, nu=0.0)
    sheet.description["links"] = {}
    for node in sheet.line(i=4):
        sheet.nodes[f"{node}'"] = sheet.nodes[node]
        tied = ["ux", "uy", "uz", "rx", "rz"]
        sheet.description["links"][node] = {"nodes": [node, f"{node}'"], "freedoms": tied}
    for plate in list(sheet.plates.values())[8:10]:
        plate["nodes"] = [f"{n}'" if n.startswith("4,") else n for n in plate["nodes"]]
    sheet.hold(sheet.line(i=0)).hold(sheet.line(i=8), ["uz"])
    case = sheet.load("pressure", q=[0, 0, -1]).solve()
    moments = case.plates.at([[0, 0.5, 0], [2, 0.5, 0], [3, 0.5, 0]])["mx"]
    assert moments == pytest.approx([-4, 0, 0.5], abs=1e-7)
    assert case.section_cut([[2, 0, 0], [2, 1, 0]]).resultant[2] == pytest.approx(-1)


def panel(outline, without=(), beams=(), **fields):
    """A panel under 1 per area, on beams that are pinned to supports at its corners."""
    count = len(outline)
    beam = {"material": "M", "section": "S", "release_start": ["My"], "release_end": ["My"]}
    beam.update(beams)
    points = [[x, y, 0] for x, y in outline]
    description = {
        "format": 1,
        "nodes": {str(i): point for i, point in enumerate(points)},
        "materials": {"M": {"E": 1e7, "nu": 0.3}},
        "sections": {"S": {"A": 0.1, "Iy": 0.01, "Iz": 0.01, "J": 0.01}},
        "members": {
            str(i): {"nodes": [str(i), str((i + 1) % count)], **beam}
            for i in range(count)
            if i not in without
        },
        "supports": {str(i): {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]} for i in range(count)},
        "load_cases": {"L": [{"type": "panel", "outline": points, "q": [0, 0, -1], **fields}]},
    }
    return solve(build_model(description))["L"]


RECTANGLE = [(0, 0), (6, 0), (6, 4), (0, 4)]


@pytest.mark.parametrize("outline", [RECTANGLE, RECTANGLE[::-1]])
def test_two_way_panel_gives_trapezoids_and_triangles(outline):
    long, short = 2 * (3 * 36 - 4 * 4) / 24, 2 * 16 / 12
    assert panel(outline).members.extremes("My").maximum == pytest.approx([long, short] * 2)


def test_one_way_panel_needs_members_only_where_it_bears():
    case = panel(RECTANGLE, without=(1, 3), span=[0, 1, 0])
    assert case.members.extremes("My").maximum == pytest.approx([9, 9])
    with pytest.raises(ModelError, match="no member along all of its side"):
        panel(RECTANGLE, without=(1, 3))


@pytest.mark.parametrize("fields", [{}, {"span": [1, 2, 0]}])
def test_panel_with_a_re_entrant_corner_hands_over_all_its_load(fields):
    case = panel([(0, 0), (6, 0), (6, 2), (3, 2), (3, 5), (0, 5)], **fields)
    assert case.reactions[:, 2].sum() == pytest.approx(21)


def test_panel_reaches_beams_with_offsets():
    beams = {"eccentricity": [0, -0.3], "offset_start": [0.25, 0, 0], "offset_end": [-0.25, 0, 0]}
    case = panel(RECTANGLE, without=(1, 3), beams=beams, span=[0, 1, 0])
    assert case.reactions[:, 2].sum() == pytest.approx(24)
    assert case.members.extremes("My").maximum[0] == pytest.approx(2 * 5.5**2 / 8, rel=1e-3)


def test_footing_that_lifts_has_a_triangle_of_pressure():
    sheet = Sheet(rectangle(3, 1), 30, 2, thickness=2.0, E=1e9, bed=[0, 0, 1e3], bed_lifts=True)
    sheet.hold(["0,0"], ["ux", "uy"]).hold(["0,2"], ["ux"])
    case = sheet.line_load([0.5, 0, 0], [0.5, 1, 0], [0, 0, -15]).solve()
    x = case.plates.corners().positions[..., 0]
    assert case.plates.bed_pressures() == pytest.approx(np.maximum(20 - 40 * x / 3, 0), abs=0.2)
    assert case.section_cut([[2, 0, 0], [2, 1, 0]]).resultant == pytest.approx([0] * 6, abs=1e-4)
