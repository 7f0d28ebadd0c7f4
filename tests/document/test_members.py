"""Each feature of members and their connections through api, against a closed form."""

import math

import Part
import pytest

from structural_workbench import api
from tests.document.bench import AV, DENSITY, EA, EI, IY, IZ, A, E, G, J, at, exactly


def test_values_are_exact_anywhere_along_a_member(bench):
    beam = bench.simple_beam()
    api.add_line_load(bench.case, [beam], qz="-10 kN/m")
    case = bench.solve()
    q, x = 1e4, 1.7
    assert case.displacement(at(x))[2] == exactly(-q * x * (216 - 12 * x**2 + x**3) / (24 * EI))
    member = case.member(beam)
    assert member.at("1700 mm")["My"] == exactly(q * x * (6 - x) / 2)
    assert member.extremes("My")[2:] == pytest.approx((45e3, 3), rel=1e-6)
    assert member.span_ratio == exactly(384 * EI / (5 * q * 6**3))
    assert member.slenderness == exactly([6 / math.sqrt(IY / A), 6 / math.sqrt(IZ / A)])
    assert member.end_forces[:, 2] == exactly([30e3, -30e3])
    assert member.diagram()["My"].max() == exactly(45e3)


def test_both_sides_of_a_jump(bench):
    beam = bench.simple_beam()
    api.add_point_load(bench.case, [beam], fz="-12 kN", at="2 m")
    member = bench.solve().member(beam)
    assert member.at("2 m", side="left")["Vz"] == exactly(8e3)
    assert member.at(fraction=1 / 3, side="right")["Vz"] == exactly(-4e3)


def test_a_release_makes_a_propped_cantilever(bench):
    beam = bench.clamped_beam()
    api.add_release(bench.analysis, [beam], end=["My"])
    api.add_line_load(bench.case, [beam], qz="-10 kN/m")
    member = bench.solve().member(beam)
    assert member.at(0)["My"] == exactly(-1e4 * 36 / 8)
    assert abs(member.at(fraction=1)["ry"]) == exactly(1e4 * 216 / (48 * EI))


def test_a_semi_rigid_end_adds_its_own_turn(bench):
    beam = bench.cantilever()
    api.add_release(bench.analysis, [beam], start_My="5000 kNm/rad")
    api.add_nodal_load(bench.case, [(beam, "Vertex2")], fz="-1 kN")
    assert bench.solve().displacement(at(4))[2] == exactly(-1e3 * (64 / (3 * EI) + 16 / 5e6))


def test_a_node_hinge_parts_two_cantilevers(bench):
    left = bench.cantilever()
    bench.member((4, 0, 0), (8, 0, 0))
    bench.support((8, 0, 0))
    api.add_node_hinge(bench.analysis, [(left, "Vertex2")])
    api.add_nodal_load(bench.case, [at(4)], fz="-2 kN")
    assert bench.solve().displacement(at(4))[2] == exactly(-1e3 * 64 / (3 * EI))


@pytest.mark.parametrize("turn", [{"roll": "90 deg"}, {"reference_point": at(2, 5, 0)}])
def test_a_turned_member_bends_about_its_weak_axis(bench, turn):
    bench.cantilever(**turn)
    api.add_nodal_load(bench.case, [at(4)], fz="-1 kN")
    assert bench.solve().displacement(at(4))[2] == exactly(-1e3 * 64 / (3 * E * IZ))


def test_shear_deformation_and_modifiers(bench):
    api.update(bench.analysis, shear_deformation=True)
    api.update(bench.section, Avy="40 cm^2")
    bench.cantilever(Iy_modifier=0.5, J_modifier=0.1)
    api.add_nodal_load(bench.case, [at(4)], fz="-1 kN", mx="1 kNm")
    moved = bench.solve().displacement(at(4))
    assert moved[2] == exactly(-1e3 * (64 / (1.5 * EI) + 4 / (G * AV)))
    assert moved[3] == exactly(1e3 * 4 / (0.1 * G * J))


def test_an_end_offset_shortens_the_flexible_length(bench):
    beam = bench.cantilever(offset_start=at(1))
    api.add_point_load(bench.case, [beam], fz="-1 kN", fraction=1)
    case = bench.solve()
    assert case.member(beam).length == exactly(3)
    assert case.displacement(at(4))[2] == exactly(-1e3 * 27 / (3 * EI))


def test_an_eccentric_member_bends_under_axial_force(bench):
    beam = bench.cantilever(eccentricity_z="200 mm")
    api.add_nodal_load(bench.case, [at(4)], fx="10 kN")
    assert bench.solve().member(beam).at("2 m")["My"] == exactly(2e3)


def test_a_rigid_link_reaches_a_load_in_the_air(bench):
    bench.cantilever()
    api.add_rigid_link(bench.analysis, [bench.line((4, 0, 0), (4, 2, 0))])
    api.add_nodal_load(bench.case, [at(4, 2)], fz="-1 kN")
    expected = -1e3 * (64 / (3 * EI) + 2 * 2 * 4 / (G * J))
    assert bench.solve().displacement(at(4, 2))[2] == exactly(expected)


def test_a_diaphragm_shares_a_load_among_columns(bench):
    for x, y in ((0, 0), (5, 0), (5, 4), (0, 4)):
        bench.member((x, y, 0), (x, y, 3))
        bench.support((x, y, 0))
    api.add_diaphragm(bench.analysis, [bench.face((0, 0, 3), (5, 0, 3), (5, 4, 3), (0, 4, 3))])
    api.add_nodal_load(bench.case, [at(0, 0, 3), at(0, 4, 3)], fx="2 kN")
    assert bench.solve().displacement(at(5, 4, 3))[0] == exactly(1e3 * 27 / (3 * EI))


def test_a_split_line_stays_one_member(bench):
    beam = bench.simple_beam()
    bench.member((2, 0, 0), (2, 0, 1))
    api.add_nodal_load(bench.case, [at(2, 0, 1)], fz="-9 kN")
    results = api.solve(bench.analysis)
    assert results.statistics.members == 2
    assert results["L"].member(beam).extremes("My")[2:] == exactly((12e3, 2))


def test_crossing_bars_pass_and_hand_a_side_load_to_their_nodes(bench):
    api.update(bench.analysis, plane="XZ")
    rising = bench.member((0, 0, 0), (4, 0, 3), kind="truss")
    falling = bench.member((0, 0, 3), (4, 0, 0), kind="truss")
    for place in ((0, 0, 0), (4, 0, 3), (0, 0, 3), (4, 0, 0)):
        bench.support(place, "pinned")
    api.add_nodal_load(bench.case, [at(1, 0, 0.75)], fz="-4 kN")
    case = bench.solve()
    assert case.reaction((rising, "Vertex1"))[2] == exactly(3e3)
    assert case.member(falling).at(0)["N"] == exactly(0)


def test_a_curved_member(bench):
    arc = bench.shape(Part.makeCircle(3000, at(), at(0, 0, 1), 0, 90))
    api.add_members(bench.analysis, [arc], bench.section, bench.material)
    bench.support((3, 0, 0))
    api.add_nodal_load(bench.case, [at(0, 3)], fy="-1 kN")
    case = bench.solve()
    expected = -1e3 * math.pi / 4 * (27 / (E * IZ) + 3 / EA)
    assert case.displacement(at(0, 3))[1] == pytest.approx(expected, rel=5e-3)
    assert case.member(arc).length == pytest.approx(1.5 * math.pi, rel=1e-3)


def test_stresses_and_take_off(bench):
    section = api.add_section(bench.analysis, "rectangle", b="100 mm", h="300 mm")
    beam = bench.cantilever(section=section)
    api.add_nodal_load(bench.case, [at(4)], fx="30 kN", fz="-3 kN")
    results = api.solve(bench.analysis)
    root = results["L"].member(beam).at(0)
    assert (root["sigma_max"], root["sigma_min"], root["tau"]) == exactly((9e6, -7e6, 1.5e5))
    (row,) = results.take_off()
    assert (row.section, row.volume, row.mass) == (
        section.Label,
        exactly(0.12),
        exactly(0.12 * DENSITY),
    )


def test_a_tie_goes_slack(bench):
    api.update(bench.analysis, plane="XZ")
    ties = [bench.member((x, 0, 0), (0, 0, 0), kind="tie") for x in (-2, 2)]
    bench.support((-2, 0, 0), "pinned")
    bench.support((2, 0, 0), "pinned")
    bench.support((0, 0, 0), "roller")
    api.add_nodal_load(bench.case, [at()], fx="10 kN")
    case = bench.solve()
    assert [case.member(tie).is_slack for tie in ties] == [False, True]
    assert case.displacement(at())[0] == exactly(2e4 / EA)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda case, beam: case.displacement(at(1, 1)), r"\(1, 1, 0\) m is not on the structure"),
        (lambda case, beam: case.displacement((1, 0, 0)), "has no unit"),
        (lambda case, beam: case.reaction(at(1)), "has no support"),
        (lambda case, beam: case.plate(at(1)), "is on no plate"),
        (lambda case, beam: case.member(beam).at("5 m"), "4 m long"),
        (lambda case, beam: case.member(beam).at(2), "has no unit"),
        (lambda case, beam: case.member(beam).at(0)["M"], "Use one of N, Vy"),
        (lambda case, beam: case.member("Beam"), "is no member"),
        (lambda case, beam: case.member(beam).effective_lengths, "buckling"),
    ],
)
def test_a_question_without_an_answer_is_refused(bench, ask, words):
    beam = bench.cantilever()
    with pytest.raises(api.ModelError, match=words):
        ask(bench.solve(), beam)
