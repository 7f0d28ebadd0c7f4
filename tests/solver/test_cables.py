"""Cables and the staged state, against closed forms and numerical integration."""

import io

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad_vec
from scipy.optimize import brentq, fsolve

from structural_workbench.solver import ModelError, load_results, results_json, save_results
from tests.solver.frames import (
    ALPHA,
    DENSITY,
    EA,
    EI,
    FIXED,
    PINNED,
    A,
    assert_same,
    beam,
    frame,
    line,
    member,
    nodal,
    point,
    results,
    solved,
    value,
    warned,
    weight,
)

W = DENSITY * A * 9.81


def cable(end, loads, **fields):
    members = [member(1, 2, kind="cable", **fields)]
    return frame([(0, 0, 0), end], members, {1: PINNED, 2: PINNED}, loads)


@pytest.mark.parametrize("length", [99.0, 99.99, 100.0, 100.01, 101.0, 150.0, 1000.0])
def test_a_level_cable_from_taut_to_slack(length):
    def span(pull):
        return pull * length / EA + 2 * pull / W * np.arcsinh(W * length / (2 * pull)) - 100

    pull = brentq(span, 1e-3, 1e6, xtol=1e-13)
    case = solved(cable((100, 0, 0), [weight()], unstretched_length=length))
    sag = W * length**2 / (8 * EA) + (np.hypot(pull, W * length / 2) - pull) / W
    assert case.reactions[1, :3] == approx([pull, 0, W * length / 2], rel=1e-8, abs=1e-9)
    assert value(case, "uz", 50) == approx(-sag, rel=1e-7)
    assert value(case, "N", 50) == approx(pull, rel=1e-8)
    assert_same(case.global_end_forces.reshape(2, 6), case.reactions)


def test_a_skew_cable_with_wind_a_point_load_and_heat():
    end, length = np.array([30.0, 40, 20]), 58.0
    heat = {"type": "temperature", "member": "1", "uniform": 40}
    loads = [weight(), line((0.3, 0, 0)), point(np.linalg.norm(end) / 4, (0, 2, -9)), heat]
    case = solved(cable(end, loads, unstretched_length=length))

    def tangent(s):
        pull = (
            -case.reactions[0, :3]
            - s * np.array([0.3, 0, -W])
            - (s > length / 4) * np.array([0, 2, -9])
        )
        return pull * ((1 + 40 * ALPHA) / np.linalg.norm(pull) + 1 / EA)

    assert_same(quad_vec(tangent, 0, length, points=[length / 4])[0], end)
    middle = case.members.at(0, np.linalg.norm(end) / 2)
    hanging = quad_vec(tangent, 0, length / 2, points=[length / 4])[0]
    assert_same(middle.positions[0] + middle.displacements[0, :3], hanging)


def test_a_projected_load_keeps_its_total():
    loads = [line((0, 0, -2), axes="projected")]
    case = solved(cable((40, 0, 30), loads, unstretched_length=55))
    assert case.reactions[:, 2].sum() == approx(80)


@pytest.mark.parametrize("rise", [0, 30])
def test_a_cable_given_by_its_sag(rise):
    stations = solved(cable((100, 0, rise), [weight()], sag=8)).members.diagram(intervals=2000)
    x, _, z = (stations.positions + stations.displacements[:, :3]).T
    assert (x * rise / 100 - z).max() == approx(8, rel=1e-6)


@pytest.mark.parametrize("loads", [[], [weight()]])
def test_a_cable_given_by_its_pretension(loads):
    assert value(solved(cable((100, 0, 0), loads, pretension=75)), "N", 50) == approx(75, rel=1e-7)


def test_a_vertical_cable_hangs_and_has_no_sag():
    model = cable((0, 0, -20), [weight(), nodal(2, (0, 0, -50))])
    del model["supports"]["2"]
    assert solved(model).displacements[1, 2] == approx(-(50 + W * 10) * 20 / EA)
    with pytest.raises(ModelError, match=r"member 1.*no sag"):
        solved(cable((0, 0, -20), [weight()], sag=1))


@pytest.mark.parametrize("load", [1e-2, 1.0, 1e3])
def test_a_pendulum_swings_through_a_right_angle(load):
    model = cable((10, 0, 0), [nodal(2, (0, 0, -load))])
    del model["supports"]["2"]
    assert solved(model).displacements[1, :3] == approx([-10, 0, -10 * (1 + load / EA)], abs=1e-7)


@pytest.mark.parametrize("half", [9.99, 10.0, 12.0])
def test_a_load_on_two_weightless_cables(half):
    members = [member(n, n + 1, kind="cable", unstretched_length=half) for n in (1, 2)]
    nodes = [(0, 0, 0), (10, 0, 0), (20, 0, 0)]
    case = solved(frame(nodes, members, {1: PINNED, 3: PINNED}, [nodal(2, (0, 0, -40))]))
    drop = brentq(lambda w: 2 * EA * (1 / half - 1 / np.hypot(10, w)) * w - 40, 0, 20, xtol=1e-13)
    assert case.displacements[1, 2] == approx(-drop, rel=1e-7)


def test_a_chain_of_cables_drawn_straight_hangs_as_one():
    nodes = np.outer(np.linspace(0, 1, 21), [80, 30, 10])
    members = [member(*range(1, 22), kind="cable", unstretched_length=110)]
    chain = solved(frame(nodes, members, {1: PINNED, 21: PINNED}, [weight()]))
    single = solved(cable(nodes[-1], [weight()], unstretched_length=110))
    assert_same(chain.reactions[[0, -1]], single.reactions, 1e-7)


def guyed_mast(*loads, pretension=50.0):
    nodes = [(0, 0, 0), (0, 0, 12), (-9, 0, 0), (9, 0, 0)]
    guys = [member(n, 2, kind="cable", section="wire", pretension=pretension) for n in (3, 4)]
    model = frame(nodes, [member(1, 2), *guys], dict.fromkeys((1, 3, 4), PINNED), loads, plane="XZ")
    model["sections"]["wire"] = {"A": 2e-4}
    model["load_cases"]["P"] = []
    return model


def test_a_guy_goes_slack_in_a_storm():
    forces = solved(guyed_mast(nodal(2, (100, 0, 0))), "second_order").end_forces[:, 0]
    assert forces[1:] == approx([100 / 0.6, 0], rel=0.01, abs=1e-6)


def test_failure_names_the_load_level_and_the_place():
    euler = np.pi**2 * EI / 144
    with pytest.raises(ModelError, match=r"member 1.*up to 0\.4\d times.*critical"):
        solved(guyed_mast(nodal(2, (0, 0, -2.2 * (euler - 30)))), "second_order")


def test_live_load_and_buckling_start_from_the_pretensioned_state():
    model = guyed_mast(nodal(2, (0, 0, -10)))
    found = results(model, "buckling", state="P")
    before, after = (found[name].end_forces[0, 0] for name in "PL")
    guys = 2 * 0.64 * 4e4 / 15
    assert after - before == approx(-10 * (EA / 12) / (EA / 12 + guys), rel=1e-3)
    euler = np.pi**2 * EI / 144
    assert found["L"].buckling.factors == approx([(euler + before) / (before - after)], rel=1e-6)


def test_a_taut_string_carries_live_load_by_its_tension():
    members = [member(n, n + 1, kind="cable", pretension=500) for n in (1, 2)]
    nodes = [(0, 0, 0), (10, 0, 0), (20, 0, 0)]
    model = frame(nodes, members, {1: PINNED, 3: PINNED}, [nodal(2, (0, 0, -1))])
    model["load_cases"] |= {"P": [], "heavy": [nodal(2, (0, 0, -50))]}
    found = results(model, state="P")
    assert found["L"].displacements[1, 2] == approx(-10 / 1000)
    assert warned(found, "member 1", "heavy", "second-order")
    assert not warned(found, "load case L")


def test_beams_take_live_load_in_second_order_about_the_state():
    push = 0.5 * np.pi**2 * EI / (4 * 36)
    model = beam(6, FIXED, None, [nodal(2, (0, 0, 1))], plane="XZ")
    model["load_cases"]["G"] = [nodal(2, (-push, 0, 0))]
    model["combinations"] = {"C": {"G": 1, "L": 2}}
    found, k = results(model, state="G"), np.sqrt(push / EI)
    assert found["L"].end_forces[0, [0, 4]] == approx([-push, np.tan(6 * k) / k])
    assert found["C"].end_forces[0, [0, 4]] == approx([-push, 2 * np.tan(6 * k) / k])


def test_a_stayed_cantilever_against_its_own_two_equations():
    nodes = [(0, 0, 0), (8, 0, 0), (0, 0, 6)]
    members = [member(1, 2), member(3, 2, kind="cable", section="wire")]
    model = frame(nodes, members, {1: FIXED, 3: PINNED}, [nodal(2, (0, 0, -200))], plane="XZ")
    model["sections"]["wire"] = {"A": 2e-4}

    def unbalanced(moved):
        stay = np.array([8, -6]) + moved
        pull = 4e4 * (1 / 10 - 1 / np.linalg.norm(stay)) * stay
        k = np.sqrt(pull[0] / EI)
        sway = pull[0] * k / (np.tan(8 * k) - 8 * k)
        return pull + [EA / 8, sway] * moved + np.array([0, 200])

    wanted = fsolve(unbalanced, [-0.002, -0.13], xtol=1e-12)
    assert solved(model, "second_order", tolerance=1e-10).displacements[1, [0, 2]] == approx(wanted)


def test_cable_results_survive_saving():
    found, file = results(cable((100, 0, 10), [weight()], sag=5)), io.BytesIO()
    save_results(found, file)
    file.seek(0)
    assert results_json(load_results(file)) == results_json(found)


def test_a_net_of_cables_sags_as_a_membrane():
    """Under a light load its deflections solve the finite-difference Poisson equation."""
    count, pull = 7, 100.0
    index = np.arange(1, count**2 + 1).reshape(count, -1)
    nodes = [(i, j, 0) for i in range(count) for j in range(count)]
    lines = [*index[1:-1], *index.T[1:-1]]
    members = [member(*row, kind="cable", pretension=pull) for row in lines]
    inside = index[1:-1, 1:-1].ravel()
    supports = dict.fromkeys(np.setdiff1d(index, inside), PINNED)
    case = solved(frame(nodes, members, supports, [nodal(n, (0, 0, -1e-4)) for n in inside]))
    line_of_five = 2 * np.eye(5) - np.eye(5, k=1) - np.eye(5, k=-1)
    poisson = np.kron(line_of_five, np.eye(5)) + np.kron(np.eye(5), line_of_five)
    assert_same(
        case.displacements[inside - 1, 2], np.linalg.solve(pull * poisson, np.full(25, -1e-4)), 1e-6
    )
