"""From geometry as it is drawn to the answer, against closed forms."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from structural_workbench import api
from structural_workbench.meshing.gmsh_location import GMSH_VARIABLE
from tests.document.bench import EA, EI, Bench, at, exactly
from tests.references.sketches import loop, move, pick, segment, sketch_of

UPRIGHT = Rotation(Vector(1, 0, 0), 90)


def drawn_upright(bench, lines, **values):
    sketch = sketch_of(bench.doc, lines)
    sketch.Placement.Rotation = UPRIGHT
    api.add_members(bench.analysis, [sketch], bench.section, bench.material, **values)
    return sketch


@pytest.fixture
def bench(doc):
    return Bench(doc)


@pytest.fixture
def brackets(bench):
    """A post with three arms. The middle one carries 10 kN/m over its 3 m."""
    arms = [((0, 1000 * z), (1000 * (z + 1), 1000 * z)) for z in (1, 2, 3)]
    sketch = drawn_upright(bench, [*arms, ((0, 0), (0, 3000))])
    api.add_support(bench.analysis, [pick(sketch, "Vertex", 0, 0, 0)], "fixed")
    arm = pick(sketch, "Edge", 1500, 0, 2000)
    api.add_line_load(bench.case, [arm], qz="-10 kN/m", name="Snow")
    return sketch


def test_a_load_follows_its_line_and_is_refused_without_it(bench, brackets, reopen):
    def base(analysis):
        return api.solve(analysis)["L"].reaction(at())[[2, 4]]

    assert base(bench.analysis) == exactly([30e3, -45e3])
    brackets.delGeometry(0)
    brackets.addGeometry(segment((0, 500), (-5000, 500)))
    assert base(bench.analysis) == exactly([30e3, -45e3])
    name = bench.analysis.Name
    doc = reopen(bench.doc)
    analysis = doc.getObject(name)
    move(doc.Sketch, 0, (0, 2000), (4000, 2000))
    assert base(analysis) == exactly([40e3, -80e3])
    doc.Sketch.delGeometry(0)
    with pytest.raises(api.ModelError, match=r"Snow: Sketch\.Edge\d was deleted"):
        api.solve(analysis)
    kept = api.results(analysis, warn=False)
    assert kept.out_of_date
    assert kept["L"].reaction(at())[2] == exactly(40e3)


def test_only_edits_to_the_referenced_geometry_make_results_out_of_date(bench, brackets):
    api.solve(bench.analysis)
    brackets.addGeometry(segment((0, 0), (900, 900)), True)
    brackets.Label = "Post"
    part = bench.doc.addObject("App::Part", "Part")
    part.addObject(brackets)
    assert not api.results(bench.analysis, warn=False).out_of_date
    part.Placement.Rotation = Rotation(Vector(0, 1, 0), 10)
    assert api.results(bench.analysis, warn=False).out_of_date


def test_links_to_one_frame_are_loaded_one_by_one(bench):
    sketch = sketch_of(bench.doc, [((0, 0), (4000, 0))])
    array = bench.doc.addObject("App::Link", "Array")
    array.LinkedObject, array.ShowElement, array.ElementCount = sketch, False, 2
    array.PlacementList = [Placement(at(0, y, 3), UPRIGHT) for y in (0, 5)]
    api.add_members(bench.analysis, [array], bench.section, bench.material)
    api.add_support(bench.analysis, [(array, ["0.Vertex1", "1.Vertex1"])], "fixed")
    api.add_line_load(bench.case, [(array, "1.Edge1")], qz="-10 kN/m")
    case = bench.solve()
    assert case.displacement(at(4, 5, 3))[2] == exactly(-10e3 * 4**4 / (8 * EI))
    assert case.displacement(at(4, 0, 3))[2] == exactly(0)


def test_a_beam_split_by_untidy_ends_stays_one_member(bench):
    hangers = [((2000, 0.6), (2000, -900)), ((4500, -0.8), (4500, -900))]
    sketch = drawn_upright(bench, [((0, 0), (6000, 0)), *hangers])
    beam = pick(sketch, "Edge", 3000, 0, 0)
    bench.support((0, 0, 0))
    bench.support((6, 0, 0))
    api.add_release(bench.analysis, [beam], start=[], end=["My"])
    api.add_line_load(bench.case, [beam], qz="-10 kN/m")
    member = bench.solve().member(beam)
    for x in (0, 1, 2, 3.75, 5, 6):
        propped = 10e3 * (3 * 6 / 8 * (6 - x) - (6 - x) ** 2 / 2)
        assert abs(member.at(f"{x} m")["My"]) == exactly(abs(propped), 1e-4)


def test_cross_bracing_passes_and_both_diagonals_share_the_load(doc):
    bench = Bench(doc, plane="XZ")
    corners = (0, 0), (0, 3000), (4000, 3000), (4000, 0)
    bars = [corners[::2], corners[1::2], corners[:2], corners[2:], corners[1:3]]
    sketch = drawn_upright(bench, bars, kind="truss")
    for x in (0, 4):
        bench.support((x, 0, 0), "pinned")
        api.add_nodal_load(bench.case, [pick(sketch, "Vertex", 1000 * x, 0, 3000)], fx="10 kN")
    # By antisymmetry each diagonal has 12.5 kN, each post 7.5 kN and the top bar none.
    sway = (12.5e3**2 * 5 + 7.5e3**2 * 3) / (10e3 * EA)
    assert bench.solve().displacement(at(0, 0, 3))[0] == exactly(sway, 1e-12)
    assert [one.topic for one in api.check(bench.analysis)] == ["crossing"]


@pytest.mark.parametrize(("crossing", "share"), [("auto", 0.5), ("pass", 0)])
def test_crossing_beams_share_a_load_unless_told_to_pass(bench, crossing, share):
    loaded = bench.member((-3, 0, 0), (3, 0, 0))
    bench.member((0, -3, 0), (0, 3, 0), crossing=crossing)
    for end in ((-3, 0), (3, 0), (0, -3), (0, 3)):
        bench.support(end)
    api.add_line_load(bench.case, [loaded], qz="-10 kN/m")
    alone = -10e3 * 6**4 / (384 * EI)
    case = bench.solve()
    assert case.reaction(at(0, 3))[2] == exactly(-alone * share * 192 * EI / 6**3 / 2, 1e-6)


def table(bench, offset):
    """A skew slab with an opening, drawn as a sketch, on three columns and a wall."""
    outline = sketch_of(bench.doc, loop((0, 0), (5000, 0), (6000, 4000), (0, 4000)))
    outline.addGeometry(Part.Circle(Vector(3000, 2000, 0), Vector(0, 0, 1), 500))
    outline.Placement.Base = at(0, 0, 3)
    wall = bench.face((0, 1, 0), (0, 3, 0), (0, 3, 3), (0, 1, 3))
    posts = [bench.member((x, y, 0), (x, y, 3)) for x, y in ((5, 0), (4.3, 3.1), (6, 4))]
    site = bench.doc.addObject("App::Part", "Site")
    site.Group, site.Placement.Base = [outline, wall, *posts], offset
    api.add_plate(bench.analysis, [outline, wall], "200 mm", bench.material, mesh_size="500 mm")
    api.add_support(bench.analysis, [(wall, "Edge1")], "fixed")
    api.add_support(bench.analysis, [(post, "Vertex1") for post in posts], "fixed")
    api.add_area_load(bench.case, [outline], qz="-5 kPa")


def test_survey_coordinates_give_the_same_answers(doc):
    answers = []
    for offset in (Vector(), Vector(512_345_678.9, 4_000_123_456.7, 321_000.1)):
        bench = Bench(doc)
        table(bench, offset)
        case = bench.solve()
        moves = case.displacement(at(2, 0.5, 3) + offset)
        answers.append([*moves / np.abs(moves).max(), moves[2] * 1e4])
        answers[-1] += [*case.reaction(at(4.3, 3.1, 0) + offset) / 1e4]
    assert answers[1] == pytest.approx(answers[0], abs=1e-6)
    assert answers[0][9] > 1


def test_a_failed_mesh_names_its_face_and_keeps_the_results(bench, monkeypatch, tmp_path):
    table(bench, Vector())
    before = bench.solve().reaction(at(5, 0, 0))
    bench.doc.Sketch.addGeometry(Part.Circle(Vector(1234, 900, 0), Vector(0, 0, 1), 300))
    monkeypatch.setenv(GMSH_VARIABLE, str(tmp_path / "nothing"))
    with pytest.raises(api.ModelError, match=r"Sketch\.Outline1: .*Install gmsh"):
        bench.solve()
    assert api.results(bench.analysis, warn=False)["L"].reaction(at(5, 0, 0)) == exactly(before)


def test_a_load_with_a_point_of_its_own_still_misses_a_deleted_object(bench):
    bench.cantilever()
    spot = bench.shape(Part.Vertex(at(2)))
    api.add_nodal_load(bench.case, [spot, at(4)], fz="-1 kN", name="Crane")
    bench.doc.removeObject(spot.Name)
    with pytest.raises(api.ModelError, match=r"Crane: Shape\d* was deleted"):
        bench.solve()
