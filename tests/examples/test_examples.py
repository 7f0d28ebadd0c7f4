"""Each example, solved and held against statics or print."""

import FreeCAD
import pytest

from structural_workbench import api
from structural_workbench.examples import EXAMPLES, demo
from structural_workbench.examples.sketching import point

GRAVITY = 9.80665


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_sound(doc, name):
    analysis = EXAMPLES[name].build(doc)
    assert [obj.Label for obj in doc.Objects if obj.State != ["Up-to-date"]] == []
    assert [one.message for one in api.check(analysis)] == []
    messages = [one.message for one in api.solve(analysis).warnings]
    assert [text for text in messages if "spin" not in text and "not examined" not in text] == []


def test_the_portal_frame_has_its_published_moments(doc):
    (case,) = api.solve(EXAMPLES["portal_frame"].build(doc)).values()
    assert case.reaction(point(0, 0, 0))[4] == pytest.approx(-28.73e3, abs=5)
    beam = case.member((doc.Sketch, "Edge2"))
    assert beam.end_forces[:, 4] == pytest.approx([7175, -11417], abs=1.1)


def test_the_hinged_beam_is_statically_determinate(doc):
    case = api.solve(EXAMPLES["hinged_beam"].build(doc))["Live on middle span"]
    suspended, cantilever = (case.member((doc.Sketch, edge)) for edge in ("Edge3", "Edge2"))
    assert suspended.extremes("My").maximum == pytest.approx(15e3 * 25 / 8 + 30e3 * 5 / 4)
    assert cantilever.at(0)["My"] == pytest.approx(-52.5e3 * 1.5 - 15e3 * 1.5**2 / 2)


@pytest.mark.parametrize(("span", "height", "panels"), [(24, 2, 8), (30, 3, 12), (9, 1.5, 4)])
def test_the_space_truss_is_regenerated(doc, reopen, span, height, panels):
    EXAMPLES["space_truss"].build(doc)
    document = reopen(doc)
    truss = document.Truss
    truss.Span, truss.Width, truss.Height, truss.Panels = f"{span} m", "3 m", f"{height} m", panels
    results = api.solve(document.Analysis)
    assert results.statistics.members == 9 * panels
    assert results["Snow"].reaction(point(span, 3, 0))[2] > 0
    top_chord = results["Snow"].raw.end_forces[:, 0].min()
    assert top_chord == pytest.approx(-15e3 * panels * span / 8 / height)


def test_the_piers_of_the_wall_carry_the_storey_shear(doc):
    case = api.solve(EXAMPLES["wall"].build(doc))["Wind"]
    cut = case.cut(doc.SectionCut, normal=(0, 0, 1))
    assert cut.plate_length == pytest.approx(3.5)
    assert cut.resultant[[0, 4]] == pytest.approx([240e3, 240e3 * 1.75], rel=1e-6)


def test_the_building_carries_its_loads(doc):
    results = api.solve(EXAMPLES["building"].build(doc))
    floor = 12 * 10 - 3 * 2
    concrete = 9 * 7 * 0.35**2 + 2 * 66 * 0.3 * 0.5 + 0.2 * (2 * floor + 5 * 7)
    brace = 7850 * 3.14159 * 0.2382 * 0.0063 * (6**2 + 3.5**2) ** 0.5
    dead = (2500 * concrete + brace) * GRAVITY + 2 * floor * 1.5e3
    assert results["Dead"].balance.reactions[2] == pytest.approx(dead)
    assert results["Live"].balance.reactions[2] == pytest.approx(floor * 4e3)
    assert results["Wind"].balance.reactions[0] == pytest.approx(-60e3)
    pinned = results["Wind"].member(doc.getObjectsByLabel("Brace line")[0])
    assert pinned.end_forces[:, 4:] == pytest.approx(0, abs=1e-6)
    assert pinned.at(0)["N"] > 0


def test_the_demo_saves_a_solved_document(doc, tmp_path, capsys):
    assert demo.main(["--out", str(tmp_path / "out")]) == 0
    assert "456.00" in capsys.readouterr().out
    results = api.results(FreeCAD.openDocument(str(tmp_path / "out" / "building.FCStd")).Analysis)
    assert (list(results), results.out_of_date) == (["Dead", "Live", "Wind", "ULS", "SLS"], False)
