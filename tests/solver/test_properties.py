"""What must hold for any frame, in first order, second order and buckling."""

import io

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from structural_workbench.solver import load_results, results_json, save_results
from tests.solver.frames import assert_same, nodal, point, results, solved
from tests.solver.random_frames import (
    NODES,
    in_millimetres,
    length_of,
    loads_times,
    random_frame,
    renumbered,
    reversed_members,
    rotated,
    split_beams,
    vector,
)

pytestmark = pytest.mark.parametrize("seed", range(4))
both_orders = pytest.mark.parametrize("kind", ["linear", "second_order"])
SHARES = np.linspace(0, 1, 8)


def along(case):
    """members × places × (forces, local displacements)"""
    lengths = case.members.lengths
    stations = case.members.at(np.arange(len(lengths))[:, None], np.outer(lengths, SHARES))
    return np.stack([stations.forces, stations.local_displacements]).reshape(2, len(lengths), -1, 6)


def assert_alike(got, wanted, tolerance=1e-8):
    for one, other in zip(got, wanted, strict=True):
        assert_same(one, other, tolerance)


def exactly(model, kind):
    return solved(model, kind, tolerance=1e-11)


@both_orders
def test_loads_and_reactions_balance(seed, kind):
    balance = solved(random_frame(seed), kind).balance
    assert_same(balance.reactions, -balance.loads)


def test_reciprocity(seed):
    random, model = np.random.default_rng(seed), random_frame(seed)
    first, second = (vector(random) + vector(random) for _ in range(2))
    x = 0.4 * length_of(model, "7")
    model["load_cases"] = {
        "L": [nodal(3, first[:3], first[3:])],
        "B": [point(x, second[:3], second[3:], 7)],
    }
    found = results(model)
    moved = found["L"].members.at("7", x).displacements[0]
    assert moved @ second == approx(found["B"].displacements[2] @ first, rel=1e-8)


def test_superposition(seed):
    model = random_frame(seed)
    whole, loads = solved(model), model["load_cases"]["L"]
    model["load_cases"] = {"A": loads[::2], "B": loads[1::2]}
    found = results(model | {"combinations": {"C": {"A": 2, "B": 2}}})
    assert_alike(along(found["A"]) + along(found["B"]), along(whole))
    assert_alike(along(found["C"]), 2 * along(whole))
    assert_same(found["C"].reactions, 2 * whole.reactions)


@both_orders
def test_rotating_renumbering_and_changing_units(seed, kind):
    model = random_frame(seed, axial_loads=kind == "linear")
    wanted = along(exactly(model, kind))
    moved = rotated(model, Rotation.from_rotvec([1, seed, -0.4]), np.array([4e3, -2e3, 50]))
    assert_alike(along(exactly(moved, kind)), wanted)
    assert_alike(along(exactly(renumbered(model), kind))[:, ::-1], wanted)
    units = np.repeat([[1, 1e3], [1e3, 1]], 3, axis=1)[:, None, None]
    assert_alike(along(exactly(in_millimetres(model), kind)) / units, wanted)


@both_orders
def test_reversing_members(seed, kind):
    model = random_frame(seed, axial_loads=kind == "linear")
    signs = np.array([[1, 1, -1, 1, 1, -1], [-1, -1, 1, -1, -1, 1]])[:, None, None]
    turned = along(exactly(reversed_members(model), kind))[:, :, ::-1] * signs
    assert_alike(turned, along(exactly(model, kind)))


@pytest.mark.parametrize(
    ("kind", "varying", "tolerance"),
    [("linear", True, 1e-8), ("second_order", False, 1e-8), ("second_order", True, 1e-4)],
)
def test_splitting_beams(seed, kind, varying, tolerance):
    model = random_frame(seed, axial_loads=varying)
    whole, split = exactly(model, kind), exactly(split_beams(model), kind)
    assert_alike(along(split), along(whole), tolerance)
    assert_same(split.displacements[:NODES], whole.displacements, tolerance)


@pytest.mark.parametrize(("varying", "tolerance"), [(False, 1e-7), (True, 1e-4)])
def test_splitting_beams_changes_no_critical_factor(seed, varying, tolerance):
    model = random_frame(seed, axial_loads=varying)
    whole, split = (solved(m, "buckling", modes=3).buckling for m in (model, split_beams(model)))
    assert len(whole.factors) == 3
    assert split.factors == approx(whole.factors, rel=tolerance)


def test_second_order_approaches_first_order_as_loads_shrink(seed):
    gaps = []
    for factor in 1e-2, 1e-3:
        case = results(loads_times(random_frame(seed, False), factor), "second_order")["C"]
        gaps.append(np.abs(along(case)[0] - along(case.first_order)[0]).max() / factor)
    assert gaps[1] == approx(gaps[0] / 10, rel=0.02)


@both_orders
def test_no_sampled_value_beats_the_extremes(seed, kind):
    members = solved(random_frame(seed), kind).members
    dense = members.diagram(intervals=400)
    for quantity in "My", "Vy", "uz":
        extremes, values = members.extremes(quantity), dense[quantity]
        margin = 1e-9 * np.abs(values).max()
        assert (values <= extremes.maximum[dense.member] + margin).all()
        assert (values >= extremes.minimum[dense.member] - margin).all()
        assert extremes.maximum.max() == approx(values.max(), rel=1e-4)


@pytest.mark.parametrize("kind", ["linear", "second_order", "buckling"])
def test_results_survive_saving(seed, kind):
    sway = [{"type": "sway", "lean": [0.005, 0]}]
    found, file = results(random_frame(seed), kind, imperfections=sway), io.BytesIO()
    save_results(found, file)
    file.seek(0)
    assert results_json(load_results(file)) == results_json(found)
