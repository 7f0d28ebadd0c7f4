"""Section cuts, against statics."""

import numpy as np
import pytest

from structural_workbench.solver import ModelError, build_model, solve
from tests.plates.buildings import slab_on_beams, wall_with_beam
from tests.plates.models import TILT, Sheet, distorted_patch, rectangle


def cantilever(place=lambda point: point, **options):
    sheet = Sheet(lambda r, s: place(np.array([4 * r, 2 * s, 0])), 8, 4, **options)
    return sheet.hold(sheet.line(i=0))


def about(point, position, force):
    return np.r_[force, np.cross(np.subtract(position, point), force)]


@pytest.mark.parametrize("mesh", [{}, {"jitter": 0.3, "triangles": "some"}])
@pytest.mark.parametrize(("low", "high"), [(0, 0), (1, 1), (1.3, 1.3), (0.6, 2.9), (1, 3)])
def test_resultant_is_exact_on_any_mesh(mesh, low, high):
    q, point = np.array([1.0, 2, -3]), [0.3, 0.4, 0.5]
    sheet = cantilever(**mesh).load("pressure", q=q.tolist())
    sheet.load("plate_point", at=[3.1, 0.3, 0], force=[4, 5, 6])
    sheet.line_load([0, 1, 0], [4, 1, 0], [2, 1, -1]).load("temperature", uniform=9, gradient_z=5)
    cut = sheet.solve().section_cut([[low, 0, 0], [high, 2, 0]], about=point)
    middle = (low + high) / 2
    expected = about(point, [(4 + high) / 2, 1, 0], 2 * (4 - high) * q)
    expected += about(point, [(low + 2 * high) / 3, 2 / 3, 0], (high - low) * q)
    expected += about(point, [3.1, 0.3, 0], [4, 5, 6])
    expected += about(point, [(4 + middle) / 2, 1, 0], (4 - middle) * np.array([2, 1, -1]))
    assert cut.resultant == pytest.approx(expected, abs=1e-7)
    assert cut.plate_length == pytest.approx(cut.length, rel=2e-3)


def test_tilted_and_far_from_the_origin():
    def place(point):
        return TILT @ point + [4e6, 5e5, 100]

    sheet = cantilever(place, jitter=0.2).load("pressure", q=(TILT @ [1, 0, -3]).tolist())
    cut = sheet.solve().section_cut([place(np.array([1.0, y, 0])) for y in (-1, 3)])
    assert cut.local_resultant == pytest.approx([6, 0, -18, 0, 27, 0], abs=1e-5)
    assert (cut.length, cut.plate_length) == pytest.approx((4, 2), abs=2e-3)


@pytest.mark.parametrize("thickness", [0.001, 0.3])
@pytest.mark.parametrize("triangles", [False, True, "some"])
def test_cut_that_ends_inside_a_plate(thickness, triangles):
    sheet, (nx, ny, nxy, mx, my, mxy, _, _), _ = distorted_patch(
        thickness=thickness, triangles=triangles
    )
    case, random = sheet.solve(), np.random.default_rng(3)
    lines = [random.random((2, 3)) * [3, 2, 0] for _ in range(6)]
    pairs = ("1,1", "2,1"), ("1,1", "3,3"), ("0,2", "5,1")
    for line in [*lines, *(np.array([sheet.nodes[a], sheet.nodes[b]]) for a, b in pairs)]:
        cut, (y, x) = case.section_cut(line), np.diff(line, axis=0)[0, :2] * [-1, 1]
        force = [nx * x + nxy * y, nxy * x + ny * y, 0]
        assert cut.resultant[:3] == pytest.approx(force, abs=1e-6 * nxy)
        moment = [mxy * x + my * y, -mx * x - mxy * y]
        assert cut.resultant[3:5] == pytest.approx(moment, abs=1e-5 * mx)
        assert cut.resultant[5] == pytest.approx(0, abs=1e-6 * nxy)
        across = (mx * x * x + my * y * y + 2 * mxy * x * y) / (x * x + y * y)
        assert cut.values["mx"] == pytest.approx(across, abs=1e-6 * mx)


def test_diagram_along_a_strip():
    case = cantilever(nu=0.0).load("pressure", q=[0, 0, -3]).solve()
    cut = case.section_cut([[0, 0.8, 0], [4, 0.8, 0]])
    assert cut.distances == pytest.approx(np.repeat(np.arange(9) / 2, 2)[1:-1])
    assert cut.values["my"] == pytest.approx(-1.5 * (4 - cut.distances) ** 2, abs=0.1)
    assert cut.values["vy"] == pytest.approx(3 * (4 - cut.distances), abs=0.02 * 12)


def test_loop_around_a_load_gives_its_punching_shear():
    sheet = Sheet(rectangle(4, 4), 32, 32).simply_support()
    case = sheet.load("plate_point", at=[2, 2, 0], force=[0, 0, -10]).solve()
    for near, far in (1.5, 2.5), (1.43, 2.61):
        loop = [[near, near, 0], [far, near, 0], [far, far, 0], [near, far, 0], [near, near, 0]]
        assert case.section_cut(loop).resultant[2] == pytest.approx(10, rel=0.01)


def test_around_a_core_whose_walls_face_different_ways():
    plan = np.array([[0, 0], [2, 0], [2, 1], [0, 1]])
    sheet = Sheet(lambda r, s: (*(np.interp(3 * r, range(4), c) for c in plan.T), 6 * s), 9, 8)
    for plate in list(sheet.plates.values())[24:48]:
        plate["nodes"].reverse()
    case = sheet.hold(sheet.line(j=0)).load("nodal", node="3,8", force=[1, 2, 3]).solve()
    for z in 0, 1.5, 2.2:
        cut = case.section_cut([[x, y, z] for x, y in plan], [0, 0, z], normal=[0, 0, 1])
        assert cut.resultant == pytest.approx(about([0, 0, z], [2, 0, 6], [1, 2, 3]), abs=1e-7)
        assert cut.distances[-1] == pytest.approx(5)


def test_chooses_between_slab_and_wall():
    sheet = Sheet(lambda r, s: (max(4 * r - 2, 0), s, min(4 * r, 2)), 8, 2, group="slab")
    for plate in list(sheet.plates.values())[:8]:
        plate["group"] = "wall"
    case = sheet.hold(sheet.line(i=0)).line_load([2, 0, 2], [2, 1, 2], [0, 0, -5]).solve()
    line = [[0, 0, 2], [0, 1, 2]]
    assert case.section_cut(line, group="wall").local_resultant[0] == pytest.approx(-5)
    assert case.section_cut(line, normal=[0, 0, -1]).local_resultant[0] == pytest.approx(-5)
    assert case.section_cut(line, group="slab").local_resultant[2] == pytest.approx(-5)
    with pytest.raises(ModelError, match=r"group 'roof'.*wall"):
        case.section_cut(line, group="roof")


@pytest.mark.parametrize("x", [3.0, 2.2])
def test_slab_and_its_beams_carry_the_static_moment(x):
    case = slab_on_beams(4, eccentricity=(0, -0.3)).solve()
    cut = case.section_cut([[x, 0, 0], [x, 4, 0]])
    expected = -about(cut.about, [x / 2, 2, 0], [0, 0, -40 * x])
    for foot in [0, 0, -3], [0, 4, -3]:
        reaction = case.reaction_at(foot)
        expected -= about(cut.about, foot, reaction[:3]) + np.r_[0, 0, 0, reaction[3:]]
    assert cut.resultant == pytest.approx(expected, abs=1e-7)
    assert cut.members.member.tolist() == [0, 1]
    assert cut.members.positions == pytest.approx(np.array([[x, 0, -0.3], [x, 4, -0.3]]))
    assert (cut.members.forces[:, 0] > 0).all()


@pytest.mark.parametrize("z", [1.0, 2.9, 3.0])
def test_wall_below_a_beam_carries_the_beam_end(z):
    case = wall_with_beam(24).solve()
    cut = case.section_cut([[0, 0, z], [3, 0, z]], normal=[0, 0, 1])
    expected = about(cut.about, [5.5, 0, 3], [0, 0, -100])
    expected += about(cut.about, [8, 0, 3], case.reaction_at([8, 0, 3])[:3])
    assert cut.resultant == pytest.approx(expected, abs=1e-6)


def test_footing_on_a_bed():
    sheet = Sheet(rectangle(2, 1), 16, 2, thickness=2.0, E=1e9, bed=[1e3, 1e3, 1e3])
    case = sheet.line_load([1, 0, 0], [1, 1, 0], [0, 0, -20]).solve()
    assert case.plates.bed_pressures() == pytest.approx(10, rel=1e-4)
    for x in 0.5, 0.7:
        cut = case.section_cut([[x, 0, 0], [x, 1, 0]])
        assert cut.resultant[[2, 4]] == pytest.approx([-10 * x, -5 * x * x], rel=0.01)


def test_method_of_sections_in_a_truss():
    nodes = {"a": [0, 0, 0], "b": [4, 0, 0], "c": [8, 0, 0], "d": [2, 0, 2], "e": [6, 0, 2]}
    bar = {"material": "M", "section": "S", "kind": "truss"}
    description = {
        "format": 1,
        "plane": "XZ",
        "nodes": nodes,
        "materials": {"M": {"E": 2e8, "nu": 0.3}},
        "sections": {"S": {"A": 0.01}},
        "members": {
            n: {"nodes": list(n), **bar} for n in ["ab", "bc", "ad", "bd", "be", "ce", "de"]
        },
        "supports": {"a": {"fixed": ["ux", "uz"]}, "c": {"fixed": ["uz"]}},
        "load_cases": {"L": [{"type": "nodal", "node": "b", "force": [0, 0, -10]}]},
    }
    case = solve(build_model(description))["L"]
    cut = case.section_cut([[3, 0, -1], [3, 0, 3]], about=nodes["b"])
    assert [case.model.members.names[m] for m in cut.members.member] == ["ab", "bd", "de"]
    assert cut.members.forces[:, 0] == pytest.approx([5, 5 * 2**0.5, -10])
    assert cut.members.resultants[:, 4] == pytest.approx([0, 0, -20], abs=1e-9)
    assert cut.resultant == pytest.approx([0, 0, -5, 0, -20, 0], abs=1e-9)
    assert cut.values["mx"].size == 0
    bent = case.section_cut([[3, 0, -1], [3, 0, 1], [4.5, 0, 3]], about=nodes["b"])
    assert bent.resultant == pytest.approx(cut.resultant, abs=1e-9)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ([[1, 0, 1], [1, 2, 1]], "crosses no plate"),
        ([[1, 1, -1], [1, 1, 1]], "crosses no plate"),
        ([[1, 0, 0], [1, 0, 0]], "no length"),
        ([1, 0, 0], "list of"),
    ],
)
def test_bad_lines_are_refused(points, words):
    with pytest.raises(ModelError, match=words):
        cantilever().load("pressure", q=[0, 0, -1]).solve().section_cut(points)


@pytest.mark.parametrize(("z", "points"), [(1.5, 24), (1.3, 24), (1.3, 50), (0.0, 24)])
def test_around_a_curved_wall(z, points):
    def ring(r, height):
        return 3 * np.cos(4 * r), 3 * np.sin(4 * r), height

    sheet = Sheet(lambda r, s: ring(r, 4 * s), 24, 8, jitter=0.2, triangles="some")
    case = sheet.hold(sheet.line(j=0)).load("nodal", node="0,8", force=[1, 2, 3]).solve()
    cut = case.section_cut([ring(k / points, z) for k in range(points + 1)], [0, 0, z])
    expected = np.sign(cut.axes[0, 2]) * about([0, 0, z], [3, 0, 4], [1, 2, 3])
    assert cut.resultant == pytest.approx(expected, abs=1e-6)


def test_second_order_shear_acts_along_the_undeformed_axes():
    sheet = cantilever(nu=0.0).line_load([4, 0, 0], [4, 2, 0], [-60, 0, -0.1])
    sheet.description["analysis"] = {"type": "second_order"}
    cut, k = sheet.solve().section_cut([[0, 0, 0], [0, 2, 0]]), np.sqrt(60 / (1e4 / 12))
    assert cut.resultant[[0, 2, 4]] == pytest.approx(
        [-120, -0.2, 0.2 * np.tan(4 * k) / k], rel=2e-3
    )


def test_closed_loop_around_a_tube_from_inside_an_element():
    def ring(r, height):
        return np.cos(2 * np.pi * r), np.sin(2 * np.pi * r), height

    sheet = Sheet(lambda r, s: ring(r, 3 * s), 16, 6, jitter=0.2)
    for plate in sheet.plates.values():
        plate["nodes"] = [node.replace("16,", "0,") for node in plate["nodes"]]
    for node in sheet.line(i=16):
        del sheet.nodes[node]
    case = sheet.hold(sheet.line(j=0)[:-1]).load("nodal", node="0,6", force=[1, 2, 3]).solve()
    loop = [ring(0.02 + k / 30, 1.2) for k in range(31)]
    cut = case.section_cut(loop, [0, 0, 0], normal=[0, 0, 1])
    assert cut.resultant == pytest.approx(about([0, 0, 0], [1, 0, 3], [1, 2, 3]), abs=1e-7)
    assert cut.plate_length == pytest.approx(cut.length)


def test_web_of_a_flanged_wall_alone():
    plan = np.array([[0, 1], [0, 0], [2, 0], [2, 1]])
    sheet = Sheet(lambda r, s: (*(np.interp(3 * r, range(4), c) for c in plan.T), 12 * s), 24, 48)
    sheet.hold(sheet.line(j=0)).hold(sheet.line(i=0) + sheet.line(i=24), ["uy"])
    case = sheet.line_load([0, 0, 12], [2, 0, 12], [5, 0, 0]).solve()
    for z in 6.0, 6.2:
        web = case.section_cut([[0, 0, z], [2, 0, z]], normal=[0, 0, 1])
        half = case.section_cut([[0, 0, z], [1, 0, z]], normal=[0, 0, 1])
        pieces = half.values["nx"].reshape(-1, 2).mean(axis=1) * np.diff(half.distances)[::2]
        assert web.resultant[0] == pytest.approx(10, rel=0.02)
        assert half.local_resultant[0] == pytest.approx(pieces.sum(), rel=0.02)
