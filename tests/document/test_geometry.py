"""From geometry as people draw and edit it, all the way to the answer."""

import Arch
import Draft
import FreeCAD
import Part
import pytest

from structural_workbench import api
from structural_workbench.examples import sketching
from tests.document.bench import EI, at, exactly


def test_a_load_stays_on_its_line_when_another_is_deleted(bench, reopen):
    sketch = sketching.new_sketch(bench.doc, "Frame", "XZ")
    sketching.polyline(sketch, (0, 0), (0, 2))
    sketching.polyline(sketch, (0, 0), (1, 0), (4, 0))
    bench.doc.recompute()
    api.add_members(bench.analysis, [sketch], bench.section, bench.material)
    bench.support((0, 0, 0))
    api.add_line_load(bench.case, [sketching.edge_at(sketch, 2.5, 0, 0)], qz="-1 kN/m")
    document = reopen(bench.doc)
    document.Sketch.delGeometry(0)
    assert api.solve(document.Analysis)["L"].reaction(at())[[2, 4]] == exactly([3e3, -7.5e3])


def test_a_sketch_in_a_moved_part_and_a_link_to_it(bench):
    sketch = sketching.new_sketch(bench.doc, "Beam", "XZ")
    sketching.polyline(sketch, (0, 0), (2, 0))
    part = bench.doc.addObject("App::Part", "Part")
    part.addObject(sketch)
    part.Placement = FreeCAD.Placement(at(1, 1), FreeCAD.Rotation(at(0, 0, 1), 90))
    link = bench.doc.addObject("App::Link", "Link")
    link.LinkedObject = part
    link.Placement = FreeCAD.Placement(at(1, 3), part.Placement.Rotation)
    bench.doc.recompute()
    api.add_members(bench.analysis, [part, link], bench.section, bench.material)
    api.add_support(bench.analysis, [(sketch, "Vertex1")], "fixed")
    api.add_nodal_load(bench.case, [(link, "Sketch.Vertex2")], fz="-1 kN")
    case = bench.solve()
    assert case.displacement((link, "Sketch.Vertex2"))[2] == exactly(-64e3 / (3 * EI))
    assert case.displacement((sketch, "Vertex2"))[2] == exactly(case.displacement(at(1, 3))[2])
    assert case.member((sketch, "Edge1")).at(0)["My"] == exactly(-4e3)
    assert case.member(link).at(0)["My"] == exactly(-2e3)


def test_an_array_of_draft_lines_follows_its_count(bench):
    array = Draft.make_ortho_array(Draft.make_line(at(), at(1)), at(1), n_x=2, n_y=1, n_z=1)
    bench.doc.recompute()
    api.add_members(bench.analysis, [array], bench.section, bench.material)
    bench.support((0, 0, 0))
    api.add_line_load(bench.case, [array], qz="-1 kN/m")
    bench.solve()
    array.NumberX = 4
    assert api.results(bench.analysis, warn=False).out_of_date
    assert bench.solve().displacement(at(4))[2] == exactly(-1e3 * 256 / (8 * EI))


def test_a_bim_column_is_asked_for_by_its_object(bench):
    column = Arch.makeStructure(length=300, width=300, height=4000)
    bench.doc.recompute()
    api.add_members(bench.analysis, [column], bench.section, bench.material)
    bench.support((0, 0, 0))
    api.add_nodal_load(bench.case, [at(0, 0, 4)], fz="-1 kN")
    assert bench.solve().member(column).at(0)["N"] == exactly(-1e3)


def test_ends_within_the_tolerance_are_joined(bench):
    bench.cantilever(2)
    outer = bench.member((2.0007, 0, 0), (4, 0, 0))
    api.add_point_load(bench.case, [outer], fz="-1 kN", fraction=1)
    assert bench.solve().member(outer).at(fraction=1)["uz"] == exactly(-64e3 / (3 * EI))


@pytest.mark.parametrize(("crossing", "share"), [("auto", 0.5), ("pass", 0)])
def test_crossing_beams_join_unless_told_to_pass(bench, crossing, share):
    loaded = bench.clamped_beam(crossing=crossing)
    bench.member((3, -3, 0), (3, 3, 0), crossing=crossing)
    ends = [bench.support((3, y, 0)) for y in (-3, 3)]
    api.add_point_load(bench.case, [loaded], fz="-2 kN")
    assert bench.solve().reaction(ends[0])[2] == exactly(share * 1e3)


def test_two_members_between_the_same_ends_are_told_apart(bench):
    chord = bench.clamped_beam()
    arch = bench.shape(Part.Arc(at(), at(3, 0, 1), at(6)).toShape())
    api.add_members(bench.analysis, [arch], bench.section, bench.material)
    case = bench.solve()
    assert case.member(chord).length == exactly(6)
    assert case.member(arch).length > 6.4


def test_a_load_that_was_dragged_out_of_the_analysis_is_pointed_out(portal):
    document = portal.Document
    document.LoadCase.removeObject(document.LineLoad)
    (finding,) = api.check(portal)
    assert (finding.owner, finding.is_fault) == ("LineLoad", False)
    assert finding.message in [one.message for one in api.solve(portal).warnings]
