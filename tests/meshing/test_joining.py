"""Which lines share a node, and where."""

import itertools

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from structural_workbench import meshing
from structural_workbench.solver.errors import ModelError
from tests.meshing.drawings import (
    curve,
    drawing,
    length,
    line,
    mesh_of,
    point,
    rectangle,
    shared,
    steps,
    surface,
    topics,
)


def test_an_empty_drawing_gives_an_empty_mesh():
    assert mesh_of().nodes.shape == (0, 3)


def test_each_line_runs_from_its_own_start():
    mesh = mesh_of(
        line("left", (0, 0, 0), (0, 0, 5000)),
        line("beam", (6000, 0, 5000), (0, 0, 5000)),
        line("right", (6000, 0, 5000), (6000, 0, 0)),
        point("foot", 6000, 0, 0),
    )
    assert len(mesh.nodes) == 4
    assert mesh.nodes[mesh.lines["beam"]].tolist() == [[6000, 0, 5000], [0, 0, 5000]]
    assert mesh.points["foot"] == mesh.lines["right"][-1]
    assert not mesh.findings


@pytest.mark.parametrize("at", [1000.0, 1000.49, 1000.5, 1000.99, 999.999])
@pytest.mark.parametrize(("gap", "joined"), [(0.02, 1), (0.99, 1), (1.01, 0)])
def test_ends_join_by_distance_wherever_they_lie(at, gap, joined):
    other = np.array([at, at, at]) + gap / np.sqrt(3)
    mesh = mesh_of(line("a", (0, 0, 0), (at, at, at)), line("b", other, (5000, 1000, 1000)))
    assert len(shared(mesh, "a", "b")) == joined


def test_the_tolerance_is_the_users():
    parts = line("a", (0, 0, 0), (1000, 0, 0)), line("b", (1008, 0, 0), (2000, 0, 0))
    assert len(mesh_of(*parts).nodes) == 4
    assert len(mesh_of(*parts, tolerance=10).nodes) == 3


@pytest.mark.parametrize("role", ["beam", "pinned_beam", "bar"])
def test_an_end_splits_the_line_that_it_lands_on_and_keeps_it_straight(role):
    mesh = mesh_of(
        line("chord", (6000, 0, 0), (0, 0, 0), role),
        line("a", (2000, 0, 0.7), (2000, 0, 900), role),
        line("b", (4000, 0, -0.7), (4000, 0, 900), role),
    )
    expected = [[x, 0, 0] for x in (6000, 4000, 2000, 0)]
    assert mesh.nodes[mesh.lines["chord"]] == pytest.approx(np.array(expected))
    assert len(mesh.nodes) == 6


def cross(one, other):
    return line("a", (0, 0, 0), (4000, 0, 3000), *one), line(
        "b", (4000, 0, 0), (0, 0, 3000), *other
    )


@pytest.mark.parametrize("roles", list(itertools.product(["beam", "pinned_beam", "bar"], repeat=2)))
def test_crossing_lines_join_if_both_are_beams_and_not_both_pinned(roles):
    mesh = mesh_of(*cross(roles[:1], roles[1:]))
    joined = "bar" not in roles and "beam" in roles
    assert shared(mesh, "a", "b").tolist() == ([[2000, 0, 1500]] if joined else [])
    assert len(mesh.lines["a"]) == len(mesh.lines["b"]) == 2 + joined


def test_the_user_overrides_a_crossing():
    assert len(shared(mesh_of(*cross(("bar", "join"), ("bar",))), "a", "b")) == 1
    assert len(shared(mesh_of(*cross(("beam", "pass"), ("beam",))), "a", "b")) == 0


def test_a_bar_passes_the_joint_of_two_crossing_beams():
    mesh = mesh_of(*cross((), ()), line("bar", (2000, -900, 1500), (2000, 900, 1500), "bar"))
    assert len(mesh.lines["bar"]) == 2


def test_a_point_where_two_lines_pass_is_refused():
    with pytest.raises(ModelError, match="load lies where a and b pass"):
        mesh_of(*cross(("bar",), ("bar",)), point("load", 2000, 0, 1500))


def test_bracing_stays_whole_in_and_through_a_slab():
    mesh = mesh_of(
        surface("slab", rectangle(0, 0, 4000, 3000)),
        line("a", (0, 0, 0), (4000, 3000, 0), "bar"),
        line("b", (4000, 0, 0), (0, 3000, 0), "bar"),
        line("through", (1000, 500, -900), (1000, 900, 900), "bar"),
    )
    assert [len(path) for path in mesh.lines.values()] == [2, 2, 2]
    assert [len(shared(mesh, key, "slab")) for key in mesh.lines] == [2, 2, 0]


def test_a_marker_finds_its_stretch_of_a_member():
    mesh = mesh_of(
        line("beam", (0, 0, 0), (6000, 0, 0)), line("load", (4500, 0, 0), (1000, 0, 0), "marker")
    )
    assert mesh.nodes[mesh.lines["load"][[0, -1]], 0].tolist() == [4500, 1000]
    assert length(mesh, mesh.sides["load"]) == pytest.approx(3500)
    assert set(mesh.lines["load"]) < set(mesh.lines["beam"])
    assert not mesh.findings


def test_an_arch_follows_its_curve_and_takes_a_hanger():
    arch = Part.Arc(Vector(-5000, 0, 0), Vector(0, 0, 5000), Vector(5000, 0, 0)).toShape()
    mesh = mesh_of(curve("arch", arch), line("hanger", (3000, 0, 4000), (3000, 0, 0), "bar"))
    nodes = mesh.nodes[mesh.lines["arch"]]
    assert np.linalg.norm(nodes, axis=1) == pytest.approx(5000)
    assert nodes[0] == pytest.approx([-5000, 0, 0], abs=1e-6)
    assert length(mesh, steps(mesh, "arch")) == pytest.approx(np.pi * 5000, rel=1e-4)
    assert shared(mesh, "arch", "hanger") == pytest.approx(np.array([[3000, 0, 4000]]), abs=0.01)


def test_a_ring_closes_and_is_crossed_twice():
    ring = Part.makeCircle(2000)
    mesh = mesh_of(curve("ring", ring), line("tie", (1200, -3000, 0), (1200, 3000, 0)))
    assert mesh.lines["ring"][0] == mesh.lines["ring"][-1]
    expected = np.array([[1200, -1600, 0], [1200, 1600, 0]])
    assert shared(mesh, "ring", "tie") == pytest.approx(expected, abs=0.1)


def test_a_spline_keeps_its_length():
    spline = Part.BSplineCurve()
    spline.interpolate([Vector(0, 0, 0), Vector(2000, 900, 300), Vector(5000, -400, 900)])
    mesh = mesh_of(curve("rail", spline.toShape()))
    assert length(mesh, steps(mesh, "rail")) == pytest.approx(spline.length(), rel=2e-4)


def frame(bays, storeys):
    joints = set(itertools.product(range(bays + 1), range(bays + 1), range(storeys + 1)))
    ends = (
        (start, tuple(start + step))
        for start in sorted(joints)
        for step in np.eye(3, dtype=int)[0 if start[2] else 2 :]
    )
    return np.array([pair for pair in ends if pair[1] in joints]) * [6000.0, 5000.0, 3500.0]


def test_an_untidy_frame_of_6820_members_has_the_joints_of_the_tidy_one():
    ends = frame(10, 20)
    ends += np.random.default_rng(1).uniform(-0.28, 0.28, ends.shape)
    mesh = mesh_of(*(line(str(number), *pair) for number, pair in enumerate(ends)))
    assert len(mesh.lines) == 6820
    assert len(mesh.nodes) == 11 * 11 * 21
    assert {len(path) for path in mesh.lines.values()} == {2}
    assert not mesh.findings


def test_the_order_of_drawing_does_not_change_the_nodes():
    rng = np.random.default_rng(2)
    ends = frame(2, 2)
    ends += rng.uniform(-0.28, 0.28, ends.shape)
    lines = [line(str(number), *pair) for number, pair in enumerate(ends)]
    shuffled = [lines[index] for index in rng.permutation(len(lines))]
    assert np.array_equal(mesh_of(*lines).nodes, mesh_of(*shuffled).nodes)


def test_long_beams_make_a_grillage():
    along = [line(f"x{n}", (0, 1000 * n, 0), (9000, 1000 * n, 0)) for n in range(10)]
    across = [line(f"y{n}", (1000 * n, 0, 0), (1000 * n, 9000, 0)) for n in range(10)]
    mesh = mesh_of(*along, *across)
    assert len(mesh.nodes) == 100
    assert {len(path) for path in mesh.lines.values()} == {10}
    assert set(topics(mesh)) == {"crossing"}


def test_a_drawing_survives_its_text():
    original = drawing(
        curve("ring", Part.makeCircle(700)),
        surface("Plätte", rectangle(0, 0, 1 / 3, 900)),
        point("p", 0.1, 0.2, 0.3),
        meshing.Refinement("fine", ((0.0, 0.0, 0.0),), 50.0, 100.0),
    )
    assert meshing.Drawing.from_json(original.to_json()) == original


@pytest.mark.parametrize(
    ("parts", "tolerance", "message"),
    [
        ([line("a", (0, 0, 0), (np.nan, 0, 0))], 1, "a has no finite position"),
        ([point("p", np.inf, 0, 0)], 1, "p has no finite position"),
        ([line("a", (0, 0, 0), (9, 0, 0))] * 2, 1, "a is used twice"),
        ([], 0, "tolerance must be above zero"),
        ([meshing.Surface("s", "s", "no shape")], 1, "s is not one bounded face"),
        ([surface("s", rectangle(0, 0, 5000, 0.5))], 1, "s is thinner than the tolerance"),
        ([surface("s", rectangle(0, 0, 900, 900), -1)], 1, "s needs a mesh size above zero"),
    ],
)
def test_bad_drawings_are_refused_by_name(parts, tolerance, message):
    with pytest.raises(ModelError, match=message):
        mesh_of(*parts, tolerance=tolerance)
