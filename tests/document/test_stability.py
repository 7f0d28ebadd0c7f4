"""Second order, imperfections and buckling through api."""

import math

import pytest

from structural_workbench import api
from tests.document.bench import EI, IZ, E, at


@pytest.fixture
def column(bench):
    api.update(bench.analysis, kind="second_order", plane="XZ")
    api.add_nodal_load(bench.case, [at(0, 0, 4)], fz="-1000 kN")
    return bench.member((0, 0, 0), (0, 0, 4))


def pin(bench):
    bench.support((0, 0, 0), "pinned")
    bench.support((0, 0, 4), ["ux", "uy"])


def test_the_portal_in_second_order(portal, reopen):
    api.update(portal, kind="second_order")
    api.solve(portal)
    document = reopen(portal.Document)
    (case,) = api.results(document.Analysis).values()
    assert case.reaction(at())[4] == pytest.approx(-41.44e3, abs=5)
    assert case.first_order.reaction(at())[4] == pytest.approx(-28.73e3, abs=5)
    assert case.iterations > 0
    windward = case.member((document.Sketch, "Edge1"))
    assert windward.amplification("My") == pytest.approx(41.44 / 28.73, rel=1e-3)


def test_a_sway_imperfection(bench, column):
    bench.support((0, 0, 0))
    api.add_imperfection(bench.analysis, "sway", lean_x="1/200")
    k = math.sqrt(1e6 / EI)
    assert bench.solve().reaction(at())[4] == pytest.approx(-1e6 / 200 * math.tan(4 * k) / k)


def test_a_mode_imperfection(bench, column):
    pin(bench)
    api.add_imperfection(bench.analysis, "mode", mode=1, amplitude="10 mm")
    expected = 1e6 * 0.01 / (1 - 1e6 * 16 / (math.pi**2 * EI))
    assert abs(bench.solve().member(column).at("2 m")["My"]) == pytest.approx(expected, rel=5e-3)


def test_a_bow_imperfection(bench, column):
    pin(bench)
    api.add_imperfection(bench.analysis, "bow", references=[column], bow_z="1/400")
    # A sine and a parabola of this height differ by 0.25 % here.
    expected = 1e6 * 0.01 / (1 - 1e6 * 16 / (math.pi**2 * EI))
    assert abs(bench.solve().member(column).at("2 m")["My"]) == pytest.approx(expected, rel=5e-3)


def test_first_order_says_that_it_leaves_imperfections_out(bench, column):
    pin(bench)
    api.add_imperfection(bench.analysis, "sway", lean_x=0.005)
    api.update(bench.analysis, kind="linear")
    assert any("second order only" in one.message for one in api.solve(bench.analysis).warnings)


def test_a_load_past_the_critical_one_is_refused(bench, column):
    bench.support((0, 0, 0))
    api.add_nodal_load(bench.case, [at(0, 0, 4)], fz="-3000 kN")
    with pytest.raises(api.ModelError, match="critical"):
        bench.solve()


def test_buckling_factors_modes_and_effective_lengths(bench, column, reopen):
    api.update(bench.analysis, kind="buckling", modes=2, plane="space")
    bench.support((0, 0, 0))
    bench.solve()
    name = column.Name
    document = reopen(bench.doc)
    case = api.results(document.Analysis)["L"]
    euler = [math.pi**2 * rigidity / 64 / 1e6 for rigidity in (E * IZ, EI)]
    assert case.buckling.factors == pytest.approx(euler, rel=1e-6)
    tip, middle = (case.buckling.modes[0].displacement(at(0, 0, z))[1] for z in (4, 2))
    assert middle / tip == pytest.approx(1 - math.cos(math.pi / 4), rel=1e-5)
    assert case.member(document.getObject(name)).effective_lengths[1] == pytest.approx(8)
    api.show(document.Analysis, "L", mode=2)
    assert document.StructuralPipeline.Label == "Pipeline: L, mode 2"
    with pytest.raises(api.ModelError, match="no mode 3"):
        api.show(document.Analysis, "L", mode=3)


def test_a_square_plate_buckles_at_k_four(bench):
    api.update(bench.analysis, kind="buckling", modes=1)
    plate = bench.slab(1, 1, "10 mm", "62.5 mm")
    api.add_support(bench.analysis, [(plate, f"Edge{n}") for n in (1, 2, 3, 4)], ["uz"])
    api.add_support(bench.analysis, [(plate, "Edge4")], ["ux"])
    bench.support((0, 0, 0), ["uy"])
    api.add_line_load(bench.case, [(plate, "Edge2")], qx="-1 kN/m")
    rigidity = E * 0.01**3 / (12 * (1 - 0.25**2))
    factor = bench.solve().buckling.factors[0]
    assert factor * 1e3 == pytest.approx(4 * math.pi**2 * rigidity, rel=0.01)
