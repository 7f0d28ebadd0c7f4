"""Supports, loads on members, combinations and envelopes through api, against closed forms."""

import math

import pytest

from structural_workbench import api
from tests.document.bench import ALPHA, DENSITY, EA, EI, GRAVITY, A, at, exactly


def test_a_spring_support_is_in_the_reactions(bench):
    bench.cantilever()
    stiffness = 3 * EI / 64
    spring = bench.support((4, 0, 0), [], kz=f"{stiffness} N/m")
    api.add_nodal_load(bench.case, [at(4)], fz="-2 kN")
    assert bench.solve().reaction(spring)[2] == exactly(1e3)


def test_an_inclined_roller(bench):
    beam = bench.member((0, 0, 0), (6, 0, 0))
    bench.support((0, 0, 0), ["ux", "uy", "uz", "rx"])
    bench.support((6, 0, 0), ["uy", "uz"], x_axis=(1, 0, 1))
    api.add_line_load(bench.case, [beam], qz="-10 kN/m")
    assert bench.solve().reaction(at(6))[:3] == exactly([-30e3, 0, 30e3])


def test_a_settlement(bench):
    bench.clamped_beam()
    api.add_settlement(bench.case, [at(6)], uz="-10 mm")
    assert bench.solve().reaction(at())[2] == exactly(12 * EI * 0.01 / 216)


def test_a_beam_on_line_springs(bench):
    beam = bench.member((0, 0, 0), (20, 0, 0))
    bench.support((0, 0, 0), ["ux", "uy", "rx", "rz"])
    soil = api.add_support(bench.analysis, [beam], line_kz="5000 kN/m^2")
    api.add_nodal_load(bench.case, [at(10)], fz="-100 kN")
    case = bench.solve()
    decay = (5e6 / (4 * EI)) ** 0.25
    assert case.displacement(at(10))[2] == pytest.approx(-1e5 * decay / 1e7, rel=2e-3)
    assert case.reaction(soil)[2] == exactly(1e5)


def test_a_one_way_support_lets_go(bench):
    bench.cantilever()
    bench.support((4, 0, 0), ["uz"], one_way_z="+")
    api.add_nodal_load(bench.case, [at(4)], fz="1 kN")
    assert bench.solve().displacement(at(4))[2] == exactly(1e3 * 64 / (3 * EI))


def test_a_partial_trapezoid(bench):
    beam = bench.simple_beam()
    api.add_line_load(bench.case, [beam], qz=0, qz_end="-6 kN/m", start="1 m", end="4 m")
    assert bench.solve().reaction(at(6))[2] == exactly(9e3 * 3 / 6)


@pytest.mark.parametrize(
    ("axes", "total"), [("global", (0, 5e3)), ("projected", (0, 4e3)), ("local", (-3e3, 4e3))]
)
def test_the_axes_of_a_line_load(bench, axes, total):
    rafter = bench.member((0, 0, 0), (4, 0, 3))
    bench.support((0, 0, 0))
    api.add_line_load(bench.case, [rafter], qz="-1 kN/m", axes=axes)
    assert bench.solve().reaction(at())[[0, 2]] == exactly(total, 1e-6)


def test_axial_loads_and_distributed_moments(bench):
    beam = bench.cantilever()
    api.add_line_load(bench.case, [beam], qx="5 kN/m", mx="2 kNm/m")
    api.add_point_load(bench.case, [beam], my="3 kNm", at="1 m")
    case = bench.solve()
    assert case.displacement(at(4))[0] == exactly(5e3 * 16 / (2 * EA))
    assert case.reaction(at())[3:5] == exactly([-8e3, -3e3])


def test_a_load_on_another_line_reaches_the_members_under_it(bench):
    bench.support((0, 0, 0))
    bench.member((0, 0, 0), (2, 0, 0))
    bench.member((4, 0, 0), (2, 0, 0))
    api.add_line_load(bench.case, [bench.line((1, 0, 0), (4, 0, 0))], qz=0, qz_end="-2 kN/m")
    assert bench.solve().reaction(at())[[2, 4]] == exactly([3e3, -9e3])


def test_self_weight_and_acceleration(bench):
    bench.cantilever()
    api.add_point_mass(bench.analysis, [at(4)], "100 kg")
    api.update(bench.case, self_weight=True, ay="2 m/s^2")
    mass = DENSITY * A * 4 + 100
    assert bench.solve().reaction(at())[1:3] == exactly([-2 * mass, GRAVITY * mass])


def test_unit_weight_in_place_of_density(bench):
    api.update(bench.material, unit_weight="25 kN/m^3")
    api.update(bench.case, self_weight=True)
    bench.cantilever()
    assert bench.solve().reaction(at())[2] == exactly(25e3 * A * 4)


def test_temperature(bench):
    beam = bench.clamped_beam()
    api.add_temperature(bench.case, [beam], uniform="20 K", gradient_z="50 K/m")
    middle = bench.solve().member(beam).at("3 m")
    assert (middle["N"], middle["My"]) == exactly((-EA * ALPHA * 20, EI * ALPHA * 50))


@pytest.mark.parametrize(("span", "on_long_beam"), [(None, 8e3), ((0, 1, 0), 12e3)])
def test_a_load_panel(bench, span, on_long_beam):
    corners = [(0, 0, 0), (6, 0, 0), (6, 4, 0), (0, 4, 0)]
    beams = [bench.member(corners[n - 1], corner) for n, corner in enumerate(corners)]
    for corner in corners:
        bench.support(corner)
    api.add_load_panel(bench.case, [bench.face(*corners)], qz="-1 kPa", span=span)
    assert bench.solve().member(beams[1]).at(0)["Vz"] == exactly(on_long_beam / 2)


def test_an_envelope_names_the_governing_combination(bench):
    beam = bench.simple_beam()
    wind = api.add_load_case(bench.analysis, "Wind")
    api.add_line_load(bench.case, [beam], qz="-2 kN/m")
    api.add_line_load(wind, [beam], qz="4 kN/m")
    api.add_combination(bench.analysis, "Down", {bench.case: 1.35})
    uplift = api.add_combination(bench.analysis, "Up", {"L": 1, "Wind": 1.5})
    results = api.solve(bench.analysis)
    assert list(results) == ["L", "Wind", "Down", "Up"]
    envelope = results.envelope()
    assert envelope.member(beam, "My", "3 m") == (exactly(-18e3), "Up", exactly(12.15e3), "Down")
    assert envelope.extremes(beam, "My").minimum_case == "Up"
    assert envelope.reaction(at()).maximum[2] == exactly(8.1e3)
    assert envelope.displacement(at(3)).maximum_case[2] == "Up"
    assert results.envelope([uplift, "Wind"]).reaction(at()).minimum[2] == exactly(-12e3)
    with pytest.raises(api.ModelError, match="Use one of L, Wind"):
        results["Snow"]
    assert "Snow" not in results


def test_only_the_chosen_cases_are_solved(bench):
    bench.cantilever()
    api.update(bench.analysis, cases=[api.add_load_case(bench.analysis, "Other")])
    assert list(api.solve(bench.analysis)) == ["Other"]


def test_a_cable_hangs_as_a_catenary(bench):
    api.update(bench.analysis, kind="second_order")
    api.update(bench.case, self_weight=True)
    parameter = 50
    bench.member((0, 0, 0), (40, 0, 0), kind="cable", sag=f"{parameter * (math.cosh(0.4) - 1)} m")
    bench.support((0, 0, 0), "pinned")
    bench.support((40, 0, 0), "pinned")
    pull = parameter * DENSITY * A * GRAVITY
    assert bench.solve().reaction(at(40))[0] == pytest.approx(pull, rel=1e-3)
