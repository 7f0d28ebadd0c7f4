"""Results in the document: their views, saving, reopening and going out of date."""

import base64
import zipfile
import zlib
from xml.etree import ElementTree

import FreeCAD
import numpy as np
import pytest

from structural_workbench import api
from structural_workbench.document import fem_views, freshness, hooks
from structural_workbench.examples import sketching
from tests.document.bench import at, exactly

CASE = "Wind and columns"
LINE, QUADRILATERAL = 3, 9


def base_moment(analysis):
    return api.results(analysis, warn=False)[CASE].reaction(at())[4]


def saved_cell_types(path):
    """From the pipeline as FreeCAD's own VTK wrote it: one compressed block after its header."""
    with zipfile.ZipFile(path) as archive:
        texts = [archive.read(name) for name in archive.namelist() if name.endswith(".vtu")]
    grid = ElementTree.fromstring(max(texts, key=len))
    text = grid.find(".//DataArray[@Name='types']").text.strip()
    header = 44 if grid.get("header_type") == "UInt64" else 24
    return set(zlib.decompress(base64.b64decode(text[header:])))


@pytest.fixture
def slab_and_beam(bench):
    slab = bench.slab(3, 2, size="1 m")
    api.add_members(bench.analysis, [(slab, "Edge2")], bench.section, bench.material)
    api.add_support(bench.analysis, [(slab, "Edge4")], "fixed")
    api.add_area_load(bench.case, [slab], qz="-5 kPa")
    return bench.analysis


def test_the_portal_also_after_reopening(portal, reopen):
    assert api.solve(portal)[CASE].reaction(at())[4] == pytest.approx(-28.73e3, abs=5)
    analysis = reopen(portal.Document).Analysis
    assert base_moment(analysis) == pytest.approx(-28.73e3, abs=5)
    assert not api.results(analysis).out_of_date
    assert api.solve(analysis)[CASE].reaction(at())[4] == pytest.approx(-28.73e3, abs=5)


def test_results_need_a_solve(portal):
    assert not api.has_results(portal)
    with pytest.raises(api.ModelError, match="Solve it first"):
        api.results(portal)


def test_the_fem_objects_hold_beams_and_plates_through_two_saves(slab_and_beam, reopen):
    tip = api.solve(slab_and_beam)["L"].raw.displacements[:, 2].min()
    document = slab_and_beam.Document
    for _ in range(2):
        document = reopen(document)
        assert saved_cell_types(document.FileName) == {LINE, QUADRILATERAL}
    stored = freshness.results_object(document.Analysis)
    result = fem_views.result_object(stored)
    mesh = result.Mesh.FemMesh
    assert (mesh.EdgeCount > 0, mesh.QuadrangleCount) == (True, 6)
    assert len(result.DisplacementVectors) == mesh.NodeCount
    assert min(moved.z for moved in result.DisplacementVectors) == pytest.approx(
        tip * 1e3, rel=0.01
    )
    assert result.Stats[4] == pytest.approx(tip * 1e3, rel=0.01)
    assert fem_views.pipeline_object(stored).TypeId == "Fem::FemPostPipeline"
    assert [obj.Label for obj in document.Objects if obj.State != ["Up-to-date"]] == []


def test_solving_again_adds_no_objects_and_mends_deleted_views(portal):
    document = portal.Document
    api.solve(portal)
    count = len(document.Objects)
    api.solve(portal)
    assert len(document.Objects) == count
    for name in ("StructuralWarp", "StructuralPipeline", "StructuralMesh"):
        document.removeObject(name)
    api.show(portal)
    assert len(document.Objects) == count


def test_the_views_show_the_chosen_case(bench, monkeypatch):
    bench.cantilever()
    api.add_nodal_load(bench.case, [at(4)], fz="-1 kN")
    api.add_combination(bench.analysis, "Twice", {"L": 2})
    told = []
    monkeypatch.setattr(hooks, "on_results", [told.append])
    tip = bench.solve().displacement(at(4))[2]
    assert bench.doc.StructuralResult.Stats[4] == exactly(2e3 * tip)
    api.show(bench.analysis, "L")
    assert bench.doc.StructuralResult.Stats[4] == exactly(1e3 * tip)
    assert told == [bench.analysis] * 2


def test_a_refused_solve_keeps_the_earlier_results(portal):
    api.solve(portal)
    api.update(portal.Document.Support, fixed="roller")
    with pytest.raises(api.MechanismError):
        api.solve(portal)
    assert base_moment(portal) == pytest.approx(-28.73e3, abs=5)


def test_undo_and_redo_bring_back_their_results(portal):
    document = portal.Document
    document.UndoMode = 1
    for kind in ("5 kN/m", "10 kN/m"):
        document.openTransaction("Solve")
        api.update(document.LineLoad, qx=kind)
        api.solve(portal)
        document.commitTransaction()
    document.undo()
    assert base_moment(portal) == pytest.approx(-28.73e3, abs=5)
    assert not api.results(portal).out_of_date
    document.undo()
    assert not api.has_results(portal)
    document.redo()
    document.redo()
    assert base_moment(portal) == pytest.approx(-57.46e3, abs=10)


def test_a_renamed_case_keeps_its_results(portal):
    api.solve(portal)
    portal.Document.LoadCase.Label = "Storm"
    assert api.results(portal)["Storm"].reaction(at())[4] == pytest.approx(-28.73e3, abs=5)


MATTERS = {
    "dimension": lambda d: d.Sketch.setDatum("Span", FreeCAD.Units.Quantity("7001 mm")),
    "placement": lambda d: setattr(d.Sketch.Placement, "Base", at(0, 0, 1)),
    "load": lambda d: api.update(d.LineLoad, qx="5.001 kN/m"),
    "property editor": lambda d: setattr(d.NodalLoad, "ForceX", "1 kN"),
    "load's line": lambda d: api.update(d.LineLoad, references=[(d.Sketch, "Edge3")]),
    "section": lambda d: api.update(d.Section, h="401 mm"),
    "other section": lambda d: api.update(d.Members, section=d.Section001),
    "material": lambda d: api.update(d.Members.Material, E="31 GPa"),
    "support": lambda d: api.update(d.Support, fixed="pinned"),
    "kind": lambda d: api.update(d.Analysis, kind="second_order"),
    "tolerance": lambda d: api.update(d.Analysis, join_tolerance="2 mm"),
    "new release": lambda d: api.add_release(d.Analysis, [(d.Sketch, "Edge2")], "pinned"),
    "new case": lambda d: api.add_load_case(d.Analysis),
    "deleted load": lambda d: d.removeObject("NodalLoad"),
    "deleted sketch": lambda d: d.removeObject("Sketch"),
    "deleted section": lambda d: d.removeObject("Section"),
}
HARMLESS = {
    "labels": lambda d: [setattr(obj, "Label", f"{obj.Name} anew") for obj in d.Objects],
    "author": lambda d: api.update(d.Analysis, author="Someone", project="Hall"),
    "visibility": lambda d: setattr(d.Sketch, "Visibility", False),
    "touch": lambda d: [obj.touch() for obj in d.Objects],
    "other geometry": lambda d: d.addObject("Part::Box", "Box"),
    "other sketch line": lambda d: sketching.polyline(d.Sketch, (9, 1), (10, 2)),
    "same value": lambda d: api.update(d.LineLoad, qx="5 N/mm"),
    "section cut": lambda d: api.add_section_cut(d.Analysis, [at(-1, 0, 1), at(8, 0, 1)]),
    "unused section": lambda d: api.add_section(d.Analysis, "IPE 300"),
    "unused material": lambda d: api.add_material(d.Analysis, "S235"),
    "idle imperfection": lambda d: api.add_imperfection(d.Analysis, lean_x=0.005),
    "other analysis": lambda d: api.add_load_case(api.add_analysis(d), CASE),
    "order": lambda d: setattr(d.LoadCase, "Group", d.LoadCase.Group[::-1]),
}


@pytest.mark.parametrize("edit", [*MATTERS, *HARMLESS])
def test_exactly_the_edits_that_matter_mark_results(portal, edit):
    api.solve(portal)
    (MATTERS | HARMLESS)[edit](portal.Document)
    portal.Document.recompute()
    assert freshness.results_object(portal).OutOfDate == (edit in MATTERS)
    assert api.results(portal, warn=False).out_of_date == (edit in MATTERS)


def test_taking_an_edit_back_makes_results_current_again(portal):
    api.solve(portal)
    for span, stale in (("8 m", True), ("7 m", False)):
        portal.Document.Sketch.setDatum("Span", FreeCAD.Units.Quantity(span))
        portal.Document.recompute()
        assert freshness.results_object(portal).OutOfDate == stale


def test_survey_coordinates_give_the_same_answers(slab_and_beam):
    near = api.solve(slab_and_beam)["L"]
    shift = at(4_000_000.123, 600_000.456, 250)
    slab_and_beam.Document.Shape.Placement.Base = shift
    far = api.solve(slab_and_beam)["L"]
    place = at(2.4, 0.7)
    np.testing.assert_allclose(
        far.displacement(place + shift), near.displacement(place), 1e-6, 1e-12
    )
    assert far.plate(place + shift)["mx"] == pytest.approx(near.plate(place)["mx"], rel=1e-6)


def test_moving_the_part_around_a_sketch_marks_results(portal):
    part = portal.Document.addObject("App::Part", "Part")
    part.addObject(portal.Document.Sketch)
    api.solve(portal)
    part.Placement.Base = at(1)
    portal.Document.recompute()
    assert freshness.results_object(portal).OutOfDate
