"""Members, supports and constraints against closed forms."""

import itertools

import numpy as np
import pytest
from pytest import approx

from structural_workbench.solver import ModelError, slenderness, take_off
from tests.solver.frames import (
    ALPHA,
    DENSITY,
    EA,
    EI,
    EIZ,
    FIXED,
    FORK,
    GJ,
    IY,
    IZ,
    PINNED,
    ROLLER,
    A,
    E,
    G,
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

L, Q, P = 6.0, 10.0, 20.0
FORCES = ("N", "Vy", "Vz", "Mx", "My", "Mz")


def test_semi_rigid_ends_share_the_fixed_end_moment():
    spring = 3 * EI / L
    fields = {"springs_start": {"My": spring}, "springs_end": {"My": spring}}
    case = solved(beam(L, FIXED, FIXED, [line((0, 0, -Q))], fields))
    moment = Q * L**2 / 12 / (1 + 2 * EI / (spring * L))
    assert value(case, "My", 0) == approx(-moment)
    assert value(case, "ry", 0) == approx(moment / spring)


def test_a_released_end_turns_while_its_node_stays():
    case = solved(beam(L, FIXED, FIXED, [line((0, 0, -Q))], {"release_end": ["My"]}))
    assert value(case, "ry", L) == approx(-Q * L**3 / (48 * EI))
    assert not case.displacements.any()


def test_every_combination_of_releases_is_solved_or_refused_by_its_statics():
    loads = [line((1, 2, 3)), point(2, (3, -1, 2), (0, 4, 5))]
    planes = ({"Vy": 0, "Mz": 1}, {"Vz": 0, "My": 1})
    for plane, chosen in itertools.product(planes, itertools.product((0, 1), repeat=4)):
        start, end = ([name for name, i in plane.items() if chosen[2 * e + i]] for e in (0, 1))
        model = beam(L, FIXED, FIXED, loads, {"release_start": start, "release_end": end})
        if sum(chosen) > 2 or (chosen[0] and chosen[2]):
            with pytest.raises(ModelError, match=r"member 1.*mechanism"):
                solved(model)
            continue
        case = solved(model)
        for names, x in (start, 0), (end, L):
            assert [value(case, name, x) for name in names] == approx([0] * len(names), abs=1e-9)
        assert case.reactions[:, :3].sum(axis=0) == approx([-9, -11, -20])


def test_axial_and_torsion_releases_send_all_to_the_other_end():
    loads = [line((Q, 0, 0), m=[2, 0, 0])]
    case = solved(beam(L, FIXED, FIXED, loads, {"release_end": ["N", "Mx"]}))
    assert case.reactions[0, [0, 3]] == approx([-Q * L, -2 * L])
    assert value(case, "ux", L) == approx(Q * L**2 / (2 * EA))
    assert value(case, "rx", L) == approx(2 * L**2 / (2 * GJ))


def test_a_reference_point_turns_the_section():
    loads = [nodal(2, (0, P, 0))]
    case = solved(beam(L, FIXED, None, loads, {"reference_point": [1, 5, 0]}))
    assert case.displacements[1, 1] == approx(P * L**3 / (3 * EI))
    assert value(case, "My", 0) == approx(P * L)


def test_modifiers_change_stiffness_but_not_weight():
    fields = {"modifiers": {"Iy": 0.35, "A": 0.5}}
    case = solved(beam(L, FIXED, None, [weight(), nodal(2, (P, 0, 0))], fields))
    q = DENSITY * A * 9.81
    assert case.displacements[1, [0, 2]] == approx([2 * P * L / EA, -q * L**4 / (8 * 0.35 * EI)])


def test_end_offsets_are_rigid():
    fields = {"offset_start": [1, 0, 0], "offset_end": [-0.5, 0, 0]}
    case = solved(beam(L, FIXED, None, [nodal(2, (0, 0, -P))], fields))
    assert case.displacements[1, 2] == approx(-P * (5**3 - 0.5**3) / (3 * EI))
    assert case.members.lengths == approx([4.5])
    assert case.reactions[0, 4] == approx(-P * L)


def test_an_eccentric_member_bends_under_axial_load():
    case = solved(beam(L, FIXED, None, [nodal(2, (P, 0, 0))], {"eccentricity": [0, 0.2]}))
    assert value(case, "My", 2) == approx(0.2 * P)
    assert case.displacements[1, 0] == approx(P * L / EA + P * 0.04 * L / EI)
    assert case.displacement_at([L / 2, 0, 0])[0] == approx(case.displacements[1, 0] / 2)


def test_a_rigid_link_carries_a_load_to_its_member():
    nodes, links = [(0, 0, 0), (L, 0, 0), (L, 2, 0)], {"R": {"nodes": ["3", "2"]}}
    case = solved(frame(nodes, [member(1, 2)], {1: FIXED}, [nodal(3, (0, 0, -P))], links=links))
    assert case.displacements[2, 2] == approx(-P * L**3 / (3 * EI) - 4 * P * L / GJ)


def test_a_diaphragm_shares_force_and_torque_between_columns():
    corners = [(2, 1), (-2, 1), (-2, -1), (2, -1)]
    nodes = [(x, y, z) for z in (0, 3) for x, y in corners] + [(0, 0, 3)]
    model = frame(
        nodes,
        [member(n, n + 4) for n in range(1, 5)],
        dict.fromkeys(range(1, 5), FIXED),
        [nodal(9, (P, 0, 0), (0, 0, 7))],
        diaphragms={"Roof": {"nodes": ["9", "5", "6", "7", "8"]}},
    )
    along_x, along_y = 3 * EI / 27, 3 * EIZ / 27
    turn = 7 / (4 * (along_x + 4 * along_y + GJ / 3))
    assert solved(model).displacements[8, [0, 5]] == approx([P / (4 * along_x), turn])


def test_a_spring_support_settles():
    spring = 500.0
    loads = [{"type": "settlement", "node": "2", "uz": -0.01}]
    case = solved(beam(L, FIXED, {"springs": {"uz": spring}}, loads))
    force = 0.01 / (1 / spring + L**3 / (3 * EI))
    assert case.reactions[:, 2] == approx([force, -force])


def test_a_skew_support_settles_along_its_own_axis():
    slope = np.radians(30)
    skew = {"fixed": ["uy", "uz"], "axes": [[np.cos(slope), 0, np.sin(slope)], [0, 1, 0]]}
    case = solved(beam(L, FORK, skew, [{"type": "settlement", "node": "2", "uz": -0.01}]))
    assert case.displacements[1, [0, 2]] == approx([0, -0.01 / np.cos(slope)], abs=1e-12)
    assert np.abs(case.reactions).max() < 1e-8


def test_a_triangular_load_peaks_where_the_textbook_says():
    case = solved(beam(L, FORK, ROLLER, [line((0, 0, 0), q_end=[0, 0, -Q])]))
    moment, deflection = case.members.extremes("My"), case.members.extremes("uz")
    assert moment.maximum == approx([Q * L**2 / (9 * np.sqrt(3))], rel=1e-12)
    assert moment.maximum_at == approx([L / np.sqrt(3)], rel=1e-7)
    x = np.sqrt(1 - np.sqrt(8 / 15))
    assert deflection.minimum_at == approx([x * L], rel=1e-7)
    assert deflection.minimum == approx([-Q * L**4 * x * (7 - 10 * x**2 + 3 * x**4) / (360 * EI)])


def test_a_partial_load_on_a_clamped_beam():
    case = solved(beam(L, FIXED, FIXED, [line((0, 0, -Q), extent=(0, L / 2))]))
    assert case.end_forces[0, [4, 10]] == approx([-11 * Q * L**2 / 192, -5 * Q * L**2 / 192])


def test_both_sides_of_a_jump():
    case = solved(beam(L, FORK, ROLLER, [point(2, (3, 0, -P), (4, 12, 0))]))
    left, right = (case.members.at("1", 2, side).forces[0] for side in ("left", "right"))
    support = P * 4 / L - 12 / L
    assert left == approx([3, 0, support, 4, 2 * support, 0], abs=1e-9)
    assert right == approx([0, 0, support - P, 0, 2 * support + 12, 0], abs=1e-9)
    assert np.count_nonzero(case.members.diagram().x == 2) == 2
    assert case.members.extremes("My").maximum == approx([2 * support + 12])


def test_a_distributed_moment_is_carried_by_a_couple_alone():
    case = solved(beam(L, FORK, ROLLER, [line(m=[0, 5, 0])]))
    assert case.reactions[:, 2] == approx([-5, 5])
    assert np.abs(case.members.diagram()["My"]).max() < 1e-10


def test_a_bar_hands_its_transverse_load_to_its_nodes():
    case = solved(
        beam(L, PINNED, PINNED, [point(2, (0, 0, -P)), line((0, Q, 0))], {"kind": "truss"})
    )
    assert case.reactions[:, 1:3] == approx(np.array([[-30, P * 2 / 3], [-30, P / 3]]))
    assert not case.members.diagram()["My"].any()


@pytest.mark.parametrize("kind", ["linear", "second_order"])
@pytest.mark.parametrize("bar", ["truss", "tie"])
def test_a_gradient_on_a_bar_causes_no_force(bar, kind):
    heat = {"type": "temperature", "member": "1", "uniform": -10, "gradient_y": 30, "gradient_z": 9}
    found = results(beam(L, FIXED, FIXED, [heat], {"kind": bar}), kind)
    assert_same(found["L"].reactions[1], [EA * ALPHA * 10, 0, 0, 0, 0, 0])
    assert warned(found, "member 1", "gradient has no effect")


@pytest.mark.parametrize(
    ("end", "cause"), [(["Vz"], "Vz released at both ends"), (["My"], "My released at both ends")]
)
def test_a_refusal_names_only_the_releases_that_were_given(end, cause):
    releases = {"release_start": sorted({"Vz", *end}), "release_end": end}
    with pytest.raises(ModelError, match=f"member 1: with {cause}.*mechanism"):
        solved(beam(L, FIXED, FIXED, [], releases))


def test_a_sideways_gradient_curves_a_cantilever():
    case = solved(beam(L, FIXED, None, [{"type": "temperature", "member": "1", "gradient_y": 50}]))
    assert value(case, "uy", 3) == approx(-ALPHA * 50 * 9 / 2)
    assert np.abs(case.end_forces).max() < 1e-9


def test_shear_deformation_inside_a_member():
    model = beam(L, FORK, ROLLER, [line((0, 0, -Q))], section={"Avy": 1e-4, "Avz": 1e-4})
    wanted = 5 * Q * L**4 / (384 * EI) + Q * L**2 / (8 * G * 1e-4)
    assert value(solved(model, shear_deformation=True), "uz", L / 2) == approx(-wanted)


def test_a_member_through_nodes_stays_one_member():
    nodes = [(0, 0, 0), (L, 0, 0), (2 * L, 0, 0)]
    case = solved(
        frame(nodes, [member(1, 2, 3)], {1: FORK, 2: ROLLER, 3: ROLLER}, [line((0, 0, -Q))])
    )
    moment = case.members.extremes("My")
    assert (moment.minimum[0], moment.minimum_at[0]) == approx((-Q * L**2 / 8, L))
    assert (moment.maximum[0], moment.maximum_at[0]) == approx((9 * Q * L**2 / 128, 3 * L / 8))


def test_end_forces_in_global_axes_equal_the_reactions():
    model = frame([(0, 0, 0), (3, 4, 5)], [member(1, 2, roll=25)], {1: FIXED, 2: FIXED}, [weight()])
    case = solved(model)
    assert_same(case.global_end_forces.reshape(2, 6), case.reactions)


def test_stresses_and_span_ratio_of_a_rectangle():
    model = beam(L, FORK, ROLLER, [line((0, 0, -Q)), nodal(2, (P, 0, 0))])
    model["sections"]["S"] = {"shape": "rectangle", "b": 0.1, "h": 0.3}
    members = solved(model).members
    bending = Q * L**2 / 8 / (0.1 * 0.3**2 / 6)
    assert members.extremes("sigma_max").maximum == approx([P / 0.03 + bending])
    assert members.extremes("sigma_min").minimum == approx([P / 0.03 - bending])
    assert members.extremes("tau").maximum == approx([1.5 * Q * L / 2 / 0.03])
    assert members.span_ratios() == approx([384 * E * 0.1 * 0.3**3 / 12 / (5 * Q * L**3)])


def test_stress_is_unknown_without_the_shape_of_the_section():
    assert np.isnan(value(solved(beam(L, FORK, ROLLER, [line((0, 0, -Q))])), "sigma_max", 3))


def test_an_envelope_names_the_governing_combination():
    model = beam(L, FORK, ROLLER, [line((0, 0, -Q))])
    model["load_cases"]["W"] = [point(2, (0, 0, 3 * Q * L))]
    model["combinations"] = {"down": {"L": 1.35}, "up": {"L": 1, "W": 1}}
    envelope = results(model).envelope()
    moment = envelope.extremes("My")
    assert (moment.maximum[0], moment.minimum[0]) == approx((1.35 * 45, 40 - 240))
    assert [envelope.names[case[0]] for case in (moment.maximum_case, moment.minimum_case)] == [
        "down",
        "up",
    ]
    stations, bounds = envelope.diagram("Vz")
    assert bounds.maximum[stations.x == 2] == approx([13.5, 70])
    assert envelope.reactions.minimum[0, 2] == approx(30 - 120)


def test_take_off_and_slenderness():
    model = results(beam(L, FORK, ROLLER)).model
    (row,) = take_off(model)
    assert (row.section, row.length, row.mass) == ("S", L, approx(A * L * DENSITY))
    assert slenderness(model)[0] == approx(L / np.sqrt(np.array([IY, IZ]) / A))


def test_a_point_mass_has_weight():
    model = beam(L, FIXED, None, [weight()], masses={"2": 3.0})
    assert solved(model).reactions[0, 2] == approx(9.81 * (3 + DENSITY * A * L))


def test_a_place_off_the_member_is_an_error():
    case = solved(beam(L, FIXED, None))
    with pytest.raises(ValueError, match="member 1: 7 is not on it"):
        case.members.at("1", 7)
    assert case.displacement_at([1, 1, 0]) is None


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"plane": "XZ", "load_cases": {"L": [nodal(2, (0, P, 0))]}}, "out of the XZ plane"),
        ({"materials": {"M": {"E": E, "nu": 0.3}}, "load_cases": {"L": [weight()]}}, "no density"),
        ({"analysis": {"shear_deformation": True}}, "shear area"),
        ({"load_cases": {"L": [nodal(2, (0, 0, 1e4))]}}, "small movements"),
    ],
)
def test_input_that_does_less_than_it_seems_is_warned_of(change, words):
    assert warned(results(beam(L, FIXED, None) | change), words)
