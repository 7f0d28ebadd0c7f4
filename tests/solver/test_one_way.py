"""Ties, struts, lifting supports and beds that take no tension."""

import itertools

import numpy as np
import pytest
from pytest import approx

from structural_workbench.solver import MechanismError, ModelError
from tests.solver.frames import (
    ALPHA,
    EA,
    EI,
    FIXED,
    FORK,
    PINNED,
    assert_same,
    beam,
    frame,
    line,
    member,
    nodal,
    results,
    solved,
    warned,
)

LIFTING = {"fixed": ["uy", "uz"], "one_way": {"uz": "+"}}


def braced(wind, storeys=1, gravity=100.0):
    """Bays of 4 by 3. In each storey: two columns, a beam, and the ties rising right and left."""
    nodes = [(x, 0, 3 * level) for level in range(storeys + 1) for x in (0, 4)]
    members, loads = [], []
    for a, b, c, d in 2 * np.arange(storeys)[:, None] + [1, 2, 3, 4]:
        members += [member(*pair, kind="truss") for pair in ((a, c), (b, d), (c, d))]
        members += [
            member(a, d, kind="tie", section="rod"),
            member(b, c, kind="tie", section="rod"),
        ]
        loads += [nodal(c, (wind, 0, -gravity)), nodal(d, (0, 0, -gravity))]
    model = frame(nodes, members, {1: PINNED, 2: PINNED}, loads, plane="XZ")
    model["sections"]["rod"] = {"A": 1e-5}
    return model


@pytest.mark.parametrize("kind", ["linear", "second_order", "buckling"])
@pytest.mark.parametrize("storeys", [1, 4])
def test_cross_bracing_under_gravity_alone_has_free_play(kind, storeys):
    found = results(braced(0, storeys, 10.0), kind)
    forces = found["L"].end_forces[:, 0].reshape(storeys, 5)
    assert not forces[:, 3:].any()
    assert forces[0, :2] == approx([-10 * storeys] * 2)
    assert found["L"].slack.tolist() == [False, False, False, True, True] * storeys
    assert warned(found, "free play")


@pytest.mark.parametrize("wind", [1e-4, 0.01, -0.01, 50])
def test_a_light_wind_gives_the_right_tie_force(wind):
    forces = solved(braced(wind, 3)).end_forces[:, 0].reshape(3, 5)[:, 3:]
    wanted = np.outer([3, 2, 1], [wind > 0, wind < 0]) * abs(wind) * 5 / 4
    assert forces == approx(wanted, rel=1e-6, abs=1e-12)


def test_buckling_is_judged_with_the_arresting_tie():
    sway = 1 / ((5 / 4) ** 2 * 5 / 2000 + (3 / 4) ** 2 * 3 / EA)
    assert solved(braced(0), "buckling").buckling.factors == approx([sway * 3 / 200], rel=1e-3)


def test_slack_ties_also_brace_a_frame_that_is_merely_soft():
    model = braced(0)
    model["supports"]["3"] = {"springs": {"ux": 1.0}}
    assert solved(model, "buckling").buckling.factors == approx([257 * 3 / 200], rel=2e-3)
    assert not solved(model, "second_order").end_forces[3:, 0].any()


@pytest.mark.parametrize("lean", [0.005, -0.005])
def test_a_leaning_bay_falls_into_its_tie(lean):
    sway = [{"type": "sway", "lean": [lean, 0]}]
    case = solved(braced(0), "second_order", imperfections=sway)
    pushing = 100 * (2 * lean + case.displacements[2:, 0].sum() / 3)
    ties = case.end_forces[3:, 0]
    assert ties[:: 1 if lean > 0 else -1] == approx([abs(pushing) * 5 / 4, 0], rel=5e-3)


def test_cooling_pretensions_both_ties():
    model = braced(0, gravity=0.0)
    model["load_cases"]["L"] += [{"type": "temperature", "member": n, "uniform": -50} for n in "45"]
    force = ALPHA * 50 * 10 / (10 / 2000 + (2 * 0.36 * 3 + 0.64 * 4) / EA)
    assert solved(model).end_forces[3:, 0] == approx([force] * 2)


def test_a_tie_that_is_pushed_has_no_equilibrium():
    model = beam(4, PINNED, {"fixed": ["uy", "uz"]}, [nodal(2, (-1, 0, 0))], {"kind": "tie"})
    with pytest.raises(MechanismError, match=r"node 2.*no equilibrium.*member 1 goes slack.*ux"):
        solved(model)
    model["members"]["1"]["kind"] = "strut"
    assert solved(model).end_forces[0, 0] == approx(-1)


@pytest.mark.parametrize("seed", range(12))
def test_the_one_consistent_set_among_all_is_found(seed):
    """Every set of working members is tried as a plain truss."""
    random, count = np.random.default_rng(seed), 7
    angles, pulls = random.uniform(0, 2 * np.pi, count), random.choice([1, -1], count)
    along, force = np.column_stack([np.cos(angles), np.sin(angles)]), random.normal(size=2)
    nodes = [(x, 0, z) for x, z in along] + [(0, 0, 0)]
    members = [member(n + 1, 8, kind="tie" if pulls[n] > 0 else "strut") for n in range(count)]
    supports = dict.fromkeys(range(1, 8), PINNED) | {8: {"springs": {"ux": 1e3, "uz": 1e3}}}
    case = solved(frame(nodes, members, supports, [nodal(8, (force[0], 0, force[1]))], plane="XZ"))
    consistent = []
    for works in map(np.array, itertools.product((False, True), repeat=count)):
        moved = np.linalg.solve(1e3 * np.eye(2) + EA * along[works].T @ along[works], force)
        if ((pulls * -(along @ moved) > 0) == works).all():
            consistent.append(-EA * (along @ moved) * works)
    assert len(consistent) == 1
    assert_same(case.end_forces[:, 0], consistent[0])


@pytest.mark.parametrize("support", [LIFTING, {"springs": {"uz": 1e5}, "one_way": {"uz": "+"}}])
def test_an_end_support_lifts(support):
    nodes = [(0, 0, 0), (6, 0, 0), (12, 0, 0)]
    supports = {1: FORK, 2: LIFTING, 3: support}
    case = solved(frame(nodes, [member(1, 2), member(2, 3)], supports, [line((0, 0, -10))]))
    assert case.reactions[:, 2] == approx([30, 30, 0], abs=1e-8)
    assert case.displacements[2, 2] == approx(6 * 10 * 6**3 / (24 * EI))


def test_a_support_that_settles_away_lets_go():
    loads = [nodal(2, (0, 0, -1)), {"type": "settlement", "node": "2", "uz": -0.1}]
    assert solved(beam(4, FIXED, LIFTING, loads)).displacements[1, 2] == approx(-64 / (3 * EI))


def footing(eccentricity, count=60):
    nodes = [(3 * i / count, y, 0) for i in range(count + 1) for y in (0, 1)]
    entry = {"material": "M", "thickness": 3, "bed": [1e3, 1e3, 1e3], "bed_lifts": True}
    plates = {
        str(i): {"nodes": [str(2 * i + n) for n in (1, 3, 4, 2)], **entry} for i in range(count)
    }
    load = {
        "type": "plate_point",
        "at": [1.5, 0.5, 0],
        "force": [0, 0, -90],
        "moment": [0, 90 * eccentricity, 0],
    }
    return frame(nodes, [], {}, [load], plates=plates)


def test_a_rigid_footing_lifts_off_its_bed():
    case = solved(footing(1.0))
    assert -1e3 * case.displacements[-1, 2] == approx(2 * 90 / (3 * 0.5), rel=2e-3)
    assert not case.reactions[:58].any()
    assert case.reactions[:, 2].sum() == approx(90)


def test_a_footing_that_overturns_is_refused():
    with pytest.raises(ModelError, match="no equilibrium"):
        solved(footing(1.6))


def braced_building(wind, bays=3, storeys=6):
    """Pinned throughout, unevenly loaded, with crossed ties in every bay of its four faces."""
    index = np.arange(1, (storeys + 1) * (bays + 1) ** 2 + 1).reshape(-1, bays + 1, bays + 1)
    nodes = [(6 * i, 6 * j, 3.5 * level) for level, j, i in np.ndindex(index.shape)]
    floors = index[1:]
    bars = [
        (index[:-1], floors),
        (floors[:, 1:], floors[:, :-1]),
        (floors[:, :, 1:], floors[:, :, :-1]),
    ]
    bars.append((floors[:, 1:, 1:], floors[:, :-1, :-1]))
    faces = np.stack([index[:, 0], index[:, -1], index[:, :, 0], index[:, :, -1]])
    ties = [(faces[:, 1:, 1:], faces[:, :-1, :-1]), (faces[:, 1:, :-1], faces[:, :-1, 1:])]
    members = [
        member(*ends, kind=kind, section=section)
        for kind, section, sets in (("truss", "S", bars), ("tie", "rod", ties))
        for first, second in sets
        for ends in zip(first.flat, second.flat, strict=True)
    ]
    loads = [nodal(n, (0, 0, -20 - nodes[n - 1][0] / 2)) for n in floors.flat]
    loads += [nodal(n, (wind, 0, 0)) for n in floors[:, 1, 0]]
    model = frame(nodes, members, dict.fromkeys(index[0].flat, PINNED), loads)
    model["sections"]["rod"] = {"A": 5e-4}
    return model


@pytest.mark.parametrize("kind", ["linear", "second_order"])
@pytest.mark.parametrize("wind", [0, 0.01, 1, 20])
def test_every_tie_of_a_building_is_stretched_or_slack(wind, kind):
    case = solved(braced_building(wind), kind)
    start, end = case.model.members.ends[-144:].T
    span = case.model.nodes.positions[end] - case.model.nodes.positions[start]
    moved = (case.displacements[end] - case.displacements[start])[:, :3]
    strain = (moved * span).sum(axis=1) / (span**2).sum(axis=1)
    assert case.end_forces[-144:, 0] == approx(1e5 * strain.clip(0), abs=1e-7)
    assert case.reactions[:, 0].sum() == approx(-6 * wind, abs=1e-6)
