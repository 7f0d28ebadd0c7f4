"""The model check, and refusals that lead back to the document."""

import pytest

from structural_workbench import api
from structural_workbench.document import snapshot
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.meshing.gmsh_location import GMSH_VARIABLE
from tests.document.bench import at, exactly


def test_a_sound_model_has_no_findings(portal):
    assert api.check(portal) == []


@pytest.mark.parametrize(
    ("topic", "start", "end", "values", "place"),
    [
        ("near miss", (2, 0, 0.005), (2, 0, 2), {}, (2, 0, 0)),
        ("crossing", (2, 0, -1), (2, 0, 1), {"kind": "truss"}, (2, 0, 0)),
        ("duplicate", (0, 0, 0), (4, 0, 0), {}, (2, 0, 0)),
        ("overlap", (3, 0, 0), (6, 0, 0), {}, (3.5, 0, 0)),
        ("loose part", (0, 3, 0), (0.2, 3, 0), {}, (0.1, 3, 0)),
        ("tiny member", (4, 0, 0), (4.01, 0, 0), {}, (4, 0, 0)),
    ],
)
def test_each_finding_has_its_place_and_object(bench, topic, start, end, values, place):
    bench.cantilever()
    bench.member(start, end, **values)
    finding = next(one for one in api.check(bench.analysis) if one.topic == topic)
    assert finding.position == pytest.approx(place, abs=0.11)
    assert bench.doc.getObject(finding.owner).StructuralType == "Members"
    assert not finding.is_fault


def test_what_touches_nothing_is_a_fault(bench):
    bench.cantilever()
    load = api.add_nodal_load(bench.case, [at(2, 1)], fz="-1 kN", name="Crane")
    support = api.add_support(bench.analysis, [bench.line((0, 5, 0), (1, 5, 0))], "pinned")
    found = {one.owner: one for one in api.check(bench.analysis) if one.is_fault}
    assert {one.topic for one in found.values()} == {"touches nothing"}
    assert found.keys() == {load.Name, support.Name}
    assert found[load.Name].position == exactly((2, 1, 0))
    with pytest.raises(api.ModelError, match=r"Crane: the point \(2, 1, 0\) m touches nothing"):
        bench.solve()


def test_all_faults_of_the_objects_come_at_once(bench):
    line = bench.cantilever(name="Beam")
    api.add_members(bench.analysis, [bench.line((0, 0, 0), (0, 0, 1))], name="Post")
    api.add_point_load(bench.case, fz="-1 kN", name="Hoist")
    api.add_release(bench.analysis, [line], name="Pin").Start = ["Mq"]
    messages = [one.message for one in api.check(bench.analysis)]
    assert {message.partition(":")[0] for message in messages} == {"Post", "Hoist", "Pin"}


def test_a_load_past_the_end_of_its_member(bench):
    api.add_point_load(bench.case, [bench.cantilever()], fz="-1 kN", at="5 m", name="Hoist")
    with pytest.raises(api.ModelError, match=r"Hoist: 5 m is past the end .* 4 m long"):
        bench.solve()


def test_a_deleted_line_is_refused_by_name(portal):
    portal.Document.Sketch.delGeometry(0)
    with pytest.raises(api.ModelError, match="Wind"):
        api.solve(portal)


def test_a_mechanism_names_its_place_and_the_gap_that_causes_it(bench):
    bench.cantilever()
    bench.member((4.004, 0, 0), (6, 0, 0))
    api.add_nodal_load(bench.case, [at(6)], fz="-1 kN")
    with pytest.raises(api.MechanismError, match=r"(?s)\) m.*misses") as refusal:
        bench.solve()
    assert refusal.value.shape.shape == (4, 6)
    assert refusal.value.findings[0].position[0] > 4


def test_a_mesh_of_millions_is_refused_and_the_results_stay(bench):
    slab = bench.slab(3, 2, size="1 m", name="Deck")
    api.add_support(bench.analysis, [(slab, "Edge4")], "fixed")
    bench.solve()
    api.update(bench.doc.Plate, mesh_size="1 mm")
    with pytest.raises(api.ModelError, match=r"Deck: .*Face1"):
        bench.solve()
    assert api.results(bench.analysis, warn=False).statistics.plates == 6


def test_a_missing_gmsh_is_explained(bench, monkeypatch, tmp_path):
    monkeypatch.setenv(GMSH_VARIABLE, str(tmp_path / "gmsh"))
    face = bench.face((0, 0), (3, 0.3), (2.2, 2), (1, 2.7), (-0.4, 1))
    api.add_plate(bench.analysis, [face], "100 mm", bench.material, name="Deck")
    with pytest.raises(api.ModelError, match=r"Deck: .*Install gmsh"):
        bench.solve()


def test_a_preview_leaves_out_what_is_faulty_and_all_that_needs_it(portal):
    assert snapshot.take_sound_part(portal)[1]
    document = portal.Document
    document.Section.Width = 0
    api.add_point_load(document.LoadCase, fz="-1 kN")
    job, is_whole = snapshot.take_sound_part(portal)
    assert not is_whole
    assert list(translate(job, mesh_of(job)).description["members"]) == ["Frame.Edge2"]
