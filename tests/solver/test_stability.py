"""Mechanisms are refused with their place, and sound models never are."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

from structural_workbench.solver import MechanismError, ModelError
from tests.solver.frames import (
    EA,
    EI,
    FIXED,
    IY,
    IZ,
    PINNED,
    ROLLER,
    A,
    E,
    J,
    beam,
    frame,
    line,
    member,
    nodal,
    results,
    solved,
    warned,
)

SKEW = Rotation.from_rotvec([0.3, -0.7, 0.5])
HINGED = {"release_start": ["My", "Mz"], "release_end": ["My", "Mz"]}


def chain(count, length=10.0, scale=1.0, support=FIXED):
    nodes = SKEW.apply(np.outer(np.linspace(0, length * scale, count + 1), [1, 0, 0]))
    members = [member(n, n + 1) for n in range(1, count + 1)]
    section = {"A": A * scale**2, "Iy": IY * scale**4, "Iz": IY * scale**4, "J": J * scale**4}
    model = frame(nodes, members, {1: support}, [nodal(count + 1, SKEW.apply([0, 0, 1]))], section)
    model["materials"]["M"]["E"] = E / scale**2
    return model


def with_stiff_tip(contrast):
    nodes = SKEW.apply([(0, 0, 0), (4, 0, 0), (5, 0, 0)])
    members = [member(1, 2), member(2, 3, material="stiff")]
    model = frame(nodes, members, {1: FIXED}, [nodal(3, SKEW.apply([0, 0, 1]))], {"Iz": IY})
    model["materials"]["stiff"] = {"E": E * contrast, "nu": 0.3}
    return model


@pytest.mark.parametrize("scale", [1.0, 1000.0])
@pytest.mark.parametrize("count", [300, 1000])
def test_a_long_chain_solves_in_any_unit(count, scale):
    tip = solved(chain(count, scale=scale)).displacements[-1, :3]
    assert tip @ SKEW.apply([0, 0, 1]) == approx(scale * 1000 / (3 * EI), rel=1e-7)


@pytest.mark.parametrize("scale", [1.0, 1000.0])
def test_a_long_chain_on_a_pin_is_a_mechanism(scale):
    with pytest.raises(MechanismError, match="node 301"):
        solved(chain(300, scale=scale, support=PINNED))


def test_a_stiffness_contrast_of_1e8_solves():
    case = solved(with_stiff_tip(1e8))
    assert case.displacements[2, :3] @ SKEW.apply([0, 0, 1]) == approx(124 / (3 * EI), rel=1e-6)


def test_as_contrast_grows_the_answer_is_right_or_warned_of_or_refused():
    outcomes = []
    for power in range(4, 19):
        try:
            found = results(with_stiff_tip(10.0**power))
        except ModelError as error:
            assert not isinstance(error, MechanismError)
            assert all(word in str(error) for word in ("member 2", "ill-conditioned", "rigid link"))
            outcomes.append("refused")
            continue
        doubtful = warned(found, "member 2", "digits")
        shear = np.hypot(*found["L"].end_forces[1, 1:3])
        assert shear == approx(1, rel=2e-3 if doubtful else 2e-5)
        outcomes.append("warned" if doubtful else "solved")
    assert set(outcomes) == {"solved", "warned", "refused"}


def test_a_mechanism_beside_a_very_stiff_member_is_still_a_mechanism():
    model = with_stiff_tip(1e10)
    model["members"]["1"]["release_start"] = ["My"]
    with pytest.raises(MechanismError, match="node 3"):
        solved(model)


def test_the_error_carries_the_shape():
    nodes = [(0, 0, 0), (0, 0, 3), (4, 0, 3), (4, 0, 0)]
    members = [member(n, n + 1) for n in (1, 2, 3)]
    model = frame(nodes, members, {1: PINNED, 4: PINNED}, plane="XZ", hinges=["2", "3"])
    with pytest.raises(MechanismError, match=r"node 2.*ux") as refusal:
        solved(model)
    assert np.abs(refusal.value.shape[:, 0]) == approx([0, 1, 1, 0], abs=1e-9)
    assert refusal.value.findings[0].position == (0, 0, 3)


def test_a_node_with_nothing_on_it_is_named():
    model = frame([(0, 0, 0), (1, 0, 0), (5, 5, 5)], [member(1, 2)], {1: FIXED})
    with pytest.raises(MechanismError, match="node 3: no member"):
        solved(model)


def test_bars_that_are_in_line_but_for_rounding_are_a_mechanism():
    nodes = [(0, 0, 0), (1, 0, 1e-8), (2, 0, 0)]
    members = [member(1, 2, kind="truss"), member(2, 3, kind="truss")]
    with pytest.raises(MechanismError, match=r"node 2.*uz"):
        solved(frame(nodes, members, {1: PINNED, 3: PINNED}, plane="XZ"))


def test_a_skew_hinge_between_cantilevers_is_held_in_silence():
    nodes = SKEW.apply([(0, 0, 0), (3, 0, 0), (6, 0, 0)])
    load = nodal(2, SKEW.apply([0, 0, 2]))
    supports = {1: FIXED, 3: FIXED}
    found = results(
        frame(nodes, [member(1, 2), member(2, 3)], supports, [load], {"Iz": IY}, hinges=["2"])
    )
    assert found["L"].displacements[1, :3] == approx(SKEW.apply([0, 0, 9 / EI]))
    assert not found.warnings


def spinning(*loads):
    nodes = SKEW.apply([(0, 0, 0), (3, 0, 0), (6, 0, 0)])
    return frame(nodes, [member(1, 2), member(2, 3)], {1: PINNED, 3: PINNED}, loads, {"Iz": IY})


def test_a_skew_beam_that_spins_is_held_with_a_warning():
    found = results(spinning(nodal(2, SKEW.apply([0, 0, 1]))))
    assert found["L"].displacements[1, :3] == approx(SKEW.apply([0, 0, 216 / (48 * EI)]))
    assert warned(found, "member 1", "spin", "member 2")


def test_a_torque_on_a_spinning_beam_is_refused():
    with pytest.raises(MechanismError, match="load case L"):
        solved(spinning(nodal(2, moment=SKEW.apply([1, 0, 0]))))


@pytest.mark.parametrize(
    "fields", [{"kind": "truss"}, {"release_start": ["Mx"], "release_end": ["Mx"]}]
)
def test_a_torque_along_a_member_that_cannot_take_it_is_refused(fields):
    with pytest.raises(ModelError, match=r"member 1.*twists"):
        solved(beam(4, FIXED, FIXED, [line(m=[1, 0, 0])], fields))


def test_a_truss_of_hinged_beams_carries_load_as_a_truss():
    feet = [(np.cos(a), np.sin(a), 0) for a in 2 * np.pi * np.arange(3) / 3]
    members = [member(n, 4, **HINGED) for n in (1, 2, 3)]
    supports = dict.fromkeys((1, 2, 3), PINNED)
    case = solved(frame([*feet, (0, 0, 1)], members, supports, [nodal(4, (0, 0, -3))]))
    assert case.end_forces[:, 0] == approx([-np.sqrt(2)] * 3)
    assert case.displacements[3, 2] == approx(-2 * np.sqrt(2) / EA)


def test_many_spinning_beams_need_few_factorisations():
    nodes = SKEW.apply([(x, y, 0) for y in range(60) for x in (0, 4)])
    members = [member(2 * n + 1, 2 * n + 2) for n in range(60)]
    found = results(frame(nodes, members, dict.fromkeys(range(1, 121), PINNED)))
    assert found.statistics.factorisations <= 3
    assert warned(found, "spin", "54 more")


def test_a_very_soft_spring_is_no_mechanism():
    model = beam(
        4, {"fixed": ["uy", "uz", "rx"], "springs": {"ux": 1e-4}}, ROLLER, [nodal(2, (1e-6, 0, 0))]
    )
    assert solved(model).displacements[0, 0] == approx(0.01, rel=1e-5)


def test_a_tiny_member_is_no_mechanism():
    nodes = [(0, 0, 0), (5, 0, 0), (5.002, 0, 0), (10, 0, 0)]
    model = frame(nodes, [member(n, n + 1) for n in (1, 2, 3)], {1: FIXED}, [nodal(4, (0, 1, 0))])
    assert solved(model).displacements[3, 1] == approx(1000 / (3 * E * IZ), rel=1e-6)
