"""Plates, their loads, supports and results through api, against closed forms and statics."""

import math

import numpy as np
import Part
import pytest

from structural_workbench import api
from structural_workbench.document.convergence import estimate
from tests.document.bench import ALPHA, NU, E, at, exactly

EDGES = ["Edge1", "Edge2", "Edge3", "Edge4"]
NAVIER = 0.00406235  # Timoshenko's w D / q a⁴ for a simply supported square


def rigidity(thickness):
    return E * thickness**3 / (12 * (1 - NU**2))


def simply_supported_square(bench, size):
    slab = bench.slab(4, 4, "20 mm", size)
    api.add_support(bench.analysis, [(slab, ["Edge1", "Edge3"])], ["ux", "uy", "uz", "ry"])
    api.add_support(bench.analysis, [(slab, ["Edge2", "Edge4"])], ["ux", "uy", "uz", "rx"])
    api.add_area_load(bench.case, [slab], qz="-1 kPa")
    return slab


@pytest.fixture
def balcony(bench):
    """A slab 3 m long and 2 m wide, clamped along x = 0, that bends as a beam."""
    api.update(bench.material, nu=0)
    slab = bench.slab(3, 2)
    return slab, api.add_support(bench.analysis, [(slab, "Edge4")], "fixed")


def test_a_clamped_round_slab(bench, verify):
    disc = bench.shape(Part.Face(Part.Wire(Part.makeCircle(3000))))
    api.add_plate(bench.analysis, [(disc, "Face1")], "50 mm", bench.material, mesh_size="150 mm")
    api.add_support(bench.analysis, [(disc, "Edge1")], "fixed")
    api.add_area_load(bench.case, [(disc, "Face1")], qz="-5 kPa")
    case = bench.solve()
    name, wanted = (
        "Clamped round slab, meshed by gmsh: deflection",
        -5e3 * 81 / (64 * rigidity(0.05)),
    )
    verify(name, "closed form", wanted, case.displacement(at())[2], 0.02)
    assert case.plate(at())["mx"] == pytest.approx(5e3 * 9 * (1 + NU) / 16, rel=0.02)


def test_stresses_and_design_moments_in_pure_bending(bench, balcony):
    api.update(bench.material, yield_strength="300 MPa")
    api.add_line_load(bench.case, [(balcony[0], "Edge2")], my="10 kNm/m")
    case = bench.solve()
    values = case.plate(at(1.3, 0.7))
    assert [values[key] for key in ("mx", "mx_top", "sigma_x_top")] == exactly([-1e4, -1e4, 6e6])
    assert values["utilisation"] == exactly(0.02)
    assert case.plate(at(1.3, 0.7), angle="90 deg")["my"] == exactly(-1e4)
    assert case.plate_peaks("mx")[0].value == exactly(-1e4)


def test_a_modifier_softens_a_cracked_slab(bench, balcony):
    api.update(bench.doc.Plate, bending_modifier=0.25)
    api.add_line_load(bench.case, [(balcony[0], "Edge2")], my="10 kNm/m")
    assert bench.solve().displacement(at(3, 1))[2] == exactly(-1e4 * 4.5 / (E * 1e-3 / 48))


@pytest.mark.parametrize("kind", ["point", "line", "face", "patch", "depth"])
def test_loads_anywhere_on_a_plate_keep_their_resultant(bench, balcony, kind):
    slab, support = balcony
    corners = [(1.6, 0.3), (2.4, 0.3), (2.4, 1.3), (1.6, 1.3)]
    if kind == "point":
        api.add_nodal_load(bench.case, [at(2, 0.8)], fz="-8 kN")
    elif kind == "line":
        api.add_line_load(bench.case, [bench.line((1.7, 0.4), (2.3, 1.2))], qz="-8 kN/m")
    elif kind == "face":
        api.add_area_load(bench.case, [bench.face(*corners)], qz="-10 kPa")
    elif kind == "patch":
        api.add_area_load(bench.case, [slab], qz="-10 kPa", patch=[at(*c) for c in corners])
    else:
        api.add_area_load(bench.case, [slab], qz=f"{-8 / 3} kPa", zero_at=at(), full_at=at(3))
    torque = 0 if kind == "depth" else -1.6e3
    assert bench.solve().reaction(support)[2:5] == exactly([8e3, torque, -16e3], 1e-4)


@pytest.mark.parametrize(("axes", "total"), [("global", 10), ("projected", 8), ("local", 8)])
def test_the_axes_of_a_pressure(bench, axes, total):
    roof = bench.face((0, 0, 0), (4, 0, 3), (4, 2, 3), (0, 2, 0))
    api.add_plate(bench.analysis, [roof], "200 mm", bench.material, mesh_size="1 m")
    eaves = api.add_support(bench.analysis, [(roof, "Edge4")], "fixed")
    api.add_area_load(bench.case, [roof], qz="-1 kPa", axes=axes)
    assert bench.solve().reaction(eaves)[2] == exactly(total * 1e3)


def test_temperature_in_a_plate(bench, balcony):
    api.add_temperature(bench.case, [balcony[0]], uniform="10 K", gradient_z="100 K/m")
    api.add_support(bench.analysis, [(balcony[0], EDGES)], "fixed")
    values = bench.solve().plate(at(1.5, 1))
    assert values["nx"] == exactly(-E * 0.1 * ALPHA * 10)
    assert values["mx"] == exactly(E * 1e-3 / 12 * ALPHA * 100)


def test_an_elastic_bed(bench):
    raft = bench.slab(3, 2)
    api.add_elastic_bed(bench.analysis, [raft], "20000 kN/m^3", kx="1 MN/m^3", ky="1 MN/m^3")
    api.add_area_load(bench.case, [raft], qz="-100 kPa")
    assert bench.solve().displacement(at(0.4, 0.3))[2] == exactly(-0.005)


def test_a_line_hinge_makes_a_suspended_span(bench, balcony):
    slab, wall = balcony
    beyond = bench.slab(2, 2, x=3)
    api.add_support(bench.analysis, [(beyond, "Edge2")], ["uz"])
    api.add_line_hinge(bench.analysis, [(slab, "Edge2")])
    api.add_area_load(bench.case, [beyond], qz="-1 kPa")
    assert bench.solve().reaction(wall)[[2, 4]] == exactly([2e3, -6e3])


def test_plane_stress(bench):
    api.update(bench.analysis, plane="XY")
    sheet = bench.slab(3, 2, kind="plane_stress", size="1 m")
    api.add_support(bench.analysis, [(sheet, "Edge4")], ["ux"])
    bench.support((0, 0, 0), ["uy"])
    api.add_line_load(bench.case, [(sheet, "Edge2")], qx="1000 kN/m")
    assert bench.solve().displacement(at(3, 2))[:2] == exactly([3e7 / E, -NU * 2e7 / E], 1e-14)


def test_a_section_cut_through_a_slab_and_its_beam(bench, balcony):
    slab, _ = balcony
    api.add_members(bench.analysis, [bench.line((0, 1), (3, 1))], bench.section, bench.material)
    api.add_area_load(bench.case, [slab], qz="-5 kPa")
    line = bench.line((1, 0), (1, 2))
    cut = api.add_section_cut(bench.analysis, [line])
    case = bench.solve()
    found = case.cut(cut, normal=(1, 0, 0))
    assert found.resultant[[2, 4]] == pytest.approx([-20e3, 20e3], rel=1e-6)
    assert found.members.x == exactly([1])
    assert found.distances[-1] == exactly(2)
    about_wall = case.cut([at(1, 0), at(1, 2)], about=at(0, 1), normal=(1, 0, 0))
    assert about_wall.resultant[4] == pytest.approx(40e3, rel=1e-6)
    assert case.cut(line).length == exactly(2)
    astray = api.add_section_cut(bench.analysis, [at(9, 0), at(9, 2)], name="Astray")
    with pytest.raises(api.ModelError, match=r"Astray: .*crosses no plate"):
        case.cut(astray)


def test_a_peak_over_a_column_is_marked_and_given_at_its_faces(bench):
    slab = bench.slab(4, 4)
    square = api.add_section(bench.analysis, "rectangle", b="400 mm", h="400 mm")
    bench.member((2, 2, -3), (2, 2, 0), square)
    bench.support((2, 2, -3))
    api.add_area_load(bench.case, [slab], qz="-10 kPa")
    case = bench.solve()
    peak, faces = case.plate_peaks("mx")[0], case.column_faces()
    assert peak.singular
    assert np.linalg.norm(faces.positions - [2, 2, 0], axis=1) == exactly([0.2] * 4)
    assert (peak.value < faces.moments).all()
    assert (faces.moments < 0).all()


def test_a_refinement_makes_smaller_elements_near_its_place(bench, balcony):
    api.add_mesh_refinement(bench.analysis, [at(1.5, 1)], "50 mm", "200 mm")
    positions = api.solve(bench.analysis).model.nodes.positions
    assert (np.linalg.norm(positions - [1.5, 1, 0], axis=1) < 0.2).sum() > 30


def test_a_convergence_study_brackets_the_exact_value(bench):
    simply_supported_square(bench, "1 m")
    values = {
        "sag": api.probe("L", "uz"),
        "moment": api.probe(bench.case, "mx", at(2, 2)),
        "load": lambda results: results["L"].balance.loads[2],
    }
    study = api.study_convergence(bench.analysis, values)
    assert (study.elements, study.sizes) == ([16, 64, 256], exactly([1, 0.5, 0.25]))
    sag, exact = study["sag"], -NAVIER * 1e3 * 256 / rigidity(0.02)
    assert abs(sag.value - exact) < sag.error + 2e-4 * abs(exact) < 0.01 * abs(exact)
    assert study["moment"].limit == pytest.approx(0.036835 * (1 + NU) * 16e3, rel=3e-3)
    assert study["load"].error == exactly(0, 1e-6)
    assert "sag" in str(study)
    assert not api.has_results(bench.analysis)


def test_a_study_finds_that_the_moment_under_a_point_load_only_grows(bench):
    simply_supported_square(bench, "1 m")
    api.add_nodal_load(bench.case, [at(2, 2)], fz="-100 kN")
    study = api.study_convergence(bench.analysis, {"peak": api.probe("L", "mx")})
    assert (study["peak"].trend, study["peak"].error) == ("grows", math.inf)


def test_a_frame_has_nothing_to_study(portal):
    with pytest.raises(api.ModelError, match="no plates"):
        api.study_convergence(portal, {"sway": api.probe("L", "ux")})


@pytest.mark.parametrize("order", [1, 1.5, 2])
def test_extrapolation_is_exact_for_a_power_law(order):
    sizes = [0.5, 0.3, 0.11]
    found = estimate(sizes, [7 - 3 * size**order for size in sizes])
    assert (found.limit, found.order) == exactly((7, order))
