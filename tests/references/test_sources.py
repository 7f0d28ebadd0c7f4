"""Every kind of source gives its elements at their true placement."""

import hashlib

import Arch
import Draft
import FreeCAD
import Import
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from structural_workbench.document import references
from structural_workbench.solver.errors import ModelError
from tests.references.sketches import (
    centres,
    lines_of,
    loop,
    move,
    pointer,
    segment,
    sketch_of,
)

QUARTER = Rotation(Vector(0, 0, 1), 90)
UPRIGHT = Rotation(Vector(1, 0, 0), 90)
SLAB = loop((0, 0), (6000, 0), (6000, 4000), (0, 4000))


def add(doc, type_name, **values):
    obj = doc.addObject(type_name, type_name.partition("::")[2])
    for name, value in values.items():
        setattr(obj, name, value)
    doc.recompute()
    return obj


def keys(obj, kind="Edge"):
    return [element.key for element in references.resolve(obj, kind)]


@pytest.fixture
def beam(doc):
    """From (0, 0, 3000) to (2000, 0, 3000), by the sketch's placement."""
    sketch = sketch_of(doc, [((0, 3000), (2000, 3000))])
    sketch.Placement = Placement(Vector(), UPRIGHT)
    return sketch


@pytest.fixture
def part(doc, beam):
    """Turns the beam's middle to (10000, 1000, 3000)."""
    return add(doc, "App::Part", Group=[beam], Placement=Placement(Vector(10000, 0, 0), QUARTER))


def test_a_sketch_in_nested_parts_is_one_element_however_it_is_picked(doc, beam, part):
    outer = add(doc, "App::Part", Group=[part], Placement=Placement(Vector(0, 0, 500), Rotation()))
    ways = [beam, part, outer, (beam, "Edge1"), (part, "Sketch.Edge1"), (outer, "Part.Sketch.")]
    ways += [(outer, "Part.Sketch.Edge1"), (part, "Edge1")]
    loads = [pointer(doc, way) for way in ways]
    assert [centres(load) for load in loads] == [[(10000, 1000, 3500)]] * len(ways)
    assert len({keys(load)[0] for load in loads}) == 1
    assert len(keys(pointer(doc, *ways))) == 1


def test_a_sketch_moved_into_a_part_moves_with_it(doc, beam):
    load = pointer(doc, (beam, "Edge1"))
    add(doc, "App::Part", Group=[beam], Placement=Placement(Vector(0, 700, 0), Rotation()))
    assert centres(load) == [(1000, 700, 3000)]


def test_a_sketch_deleted_from_its_part_is_reported(doc, beam, part):
    load = pointer(doc, (part, "Sketch.Edge1"))
    doc.removeObject(beam.Name)
    with pytest.raises(ModelError, match=r"Snow: Sketch.Edge1 is no longer in Part"):
        centres(load)


def test_a_part_gives_hidden_shapes_but_not_ingredients(doc, beam, part):
    walls = add(doc, "Part::Extrusion", Base=beam, Dir=Vector(0, 0, 1000))
    part.addObject(walls)
    walls.Visibility = False
    assert centres(pointer(doc, part), "Face") == [(10000, 1000, 3500)]
    assert len(keys(pointer(doc, part))) == 4


def test_groups_place_nothing(doc, beam, part):
    group = add(doc, "App::DocumentObjectGroup")
    part.addObject(group)
    group.addObject(beam)
    for way in (group, part, (part, f"{group.Name}.Sketch.Edge1")):
        assert centres(pointer(doc, way)) == [(10000, 1000, 3000)]


def test_a_sketch_in_a_body(doc, beam):
    body = add(doc, "PartDesign::Body", Placement=Placement(Vector(0, 900, 0), Rotation()))
    body.addObject(beam)
    for way in (beam, (body, "Sketch.Edge1")):
        assert centres(pointer(doc, way)) == [(1000, 900, 3000)]


@pytest.mark.parametrize("transform", [False, True])
@pytest.mark.parametrize("scale", [(1, 1, 1), (2, 2, 2), (-1, 1, 1), (1, 2, 3)])
@pytest.mark.parametrize(("target", "name"), [("beam", "Edge1"), ("part", "Sketch.Edge1")])
def test_links_are_where_freecad_shows_them(doc, beam, part, target, name, scale, transform):
    link = add(doc, "App::Link", LinkedObject={"beam": beam, "part": part}[target])
    link.LinkTransform, link.ScaleVector = transform, Vector(*scale)
    link.Placement = Placement(Vector(100, 200, 300), Rotation(Vector(1, 2, 3), 40))
    outer = add(doc, "App::Part", Group=[link], Placement=Placement(Vector(0, 0, 70), QUARTER))
    edge = Part.getShape(outer, f"Link.{name}", needSubElement=True)
    for way in (link, (link, name), (outer, f"Link.{name}")):
        (element,) = references.resolve(pointer(doc, way), "Edge")
        assert element.key not in keys(pointer(doc, beam))
        for own, shown in zip(element.shape.Vertexes, edge.Vertexes, strict=True):
            assert tuple(own.Point) == pytest.approx(tuple(shown.Point), abs=1e-6)


@pytest.mark.parametrize("show_elements", [False, True])
def test_a_link_array_of_parts_follows_sketch_edits(doc, beam, part, show_elements, reopen):
    array = add(doc, "App::Link", LinkedObject=part, ShowElement=False, ElementCount=3)
    array.PlacementList = [Placement(Vector(0, 5000 * n, 0), Rotation()) for n in range(3)]
    if show_elements:
        array.ShowElement = True
    array.Placement.Base = Vector(0, 0, 100)
    whole, load = pointer(doc, array), pointer(doc, (array, "2.Sketch.Edge1"))
    assert centres(whole) == [(1000, y, 3100) for y in (0, 5000, 10000)]
    assert keys(load) == keys(whole)[2:]
    if show_elements:
        assert keys(pointer(doc, array.ElementList[2])) == keys(load)
        assert centres(pointer(doc, array.ElementList[2])) == centres(load)
    name, doc = load.Name, reopen(doc)
    doc.Sketch.addGeometry(segment((0, 0), (0, 3000)))
    move(doc.Sketch, 0, (0, 3000), (4000, 3000))
    assert centres(doc.getObject(name)) == [(2000, 10000, 3100)]


def test_a_link_group(doc, beam):
    group = add(doc, "App::LinkGroup", ElementList=[beam])
    group.Placement.Base = Vector(0, 400, 0)
    loads = [pointer(doc, way) for way in (group, beam, (group, "Sketch.Edge1"))]
    assert [centres(load) for load in loads] == [[(1000, 400, 3000)]] * 3
    assert len({keys(load)[0] for load in loads}) == 1


def test_a_link_into_another_document(doc, beam, tmp_path):
    doc.recompute()
    doc.saveAs(str(tmp_path / "frame.FCStd"))
    site = FreeCAD.newDocument("Site")
    site.saveAs(str(tmp_path / "site.FCStd"))
    link = add(site, "App::Link", LinkedObject=beam, LinkTransform=True)
    link.Placement.Base = Vector(0, 800, 0)
    assert centres(pointer(site, (link, "Edge1"))) == [(1000, 800, 3000)]
    with pytest.raises(ModelError, match=r"another document. Pick a link"):
        pointer(site, beam)


@pytest.mark.parametrize("use_link", [False, True])
def test_a_polar_array(doc, beam, use_link):
    array = Draft.make_polar_array(beam, 4, 360, Vector(), use_link=use_link)
    array.Placement.Base = Vector(0, 0, 50)
    expected = [(1000, 0, 3050), (0, 1000, 3050), (-1000, 0, 3050), (0, -1000, 3050)]
    assert centres(pointer(doc, array)) == expected


def test_a_draft_wire(doc):
    placement = Placement(Vector(0, 0, 3000), QUARTER)
    wire = Draft.make_wire([Vector(), Vector(4000, 0, 0), Vector(4000, 2000, 0)])
    wire.Placement = placement
    assert centres(pointer(doc, wire)) == [(0, 2000, 3000), (-1000, 4000, 3000)]


def test_an_imported_step_assembly(doc, tmp_path):
    floor = Part.makeCompound(
        [Part.makePlane(4000, 2000), Part.makePlane(1000, 1000, Vector(0, 0, 500))]
    )
    floor.Placement = Placement(Vector(10000, 0, 3000), QUARTER)
    floor.exportStep(str(tmp_path / "floor.step"))
    Import.insert(str(tmp_path / "floor.step"), doc.Name)
    load = pointer(doc, *doc.RootObjects)
    assert sorted(centres(load, "Face")) == [(9000, 2000, 3000), (9500, 500, 3500)]


def test_imported_step_lines(doc, tmp_path):
    lines_of(((0, 0, 0), (0, 0, 3000)), ((0, 0, 3000), (4000, 0, 3000))).exportStep(
        str(tmp_path / "frame.step")
    )
    Part.insert(str(tmp_path / "frame.step"), doc.Name)
    assert sorted(centres(pointer(doc, *doc.RootObjects))) == [(0, 0, 1500), (2000, 0, 3000)]


def test_an_imported_dxf_drawing_in_a_layer(doc, tmp_path):
    def entity(start, end):
        codes = zip((10, 20, 30, 11, 21, 31), (*start, *end), strict=True)
        return "0\nLINE\n8\nAxes\n" + "".join(f"{code}\n{value}\n" for code, value in codes)

    body = entity((0, 0, 0), (0, 0, 3000)) + entity((0, 0, 3000), (4000, 0, 3000))
    (tmp_path / "frame.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n")
    Import.readDXF(str(tmp_path / "frame.dxf"), doc.Name)
    shapes = [obj for obj in doc.Objects if obj.isDerivedFrom("Part::Feature")]
    layer = Draft.make_layer("Frame")
    layer.Group = shapes
    for ways in (shapes, [layer]):
        assert sorted(centres(pointer(doc, *ways))) == [(0, 0, 1500), (2000, 0, 3000)]


def structure(doc, *sizes, **named):
    made = Arch.makeStructure(None, *sizes, **named)
    doc.recompute()
    return made


def ends(obj):
    (element,) = references.resolve(obj, "Edge")
    return np.array([vertex.Point for vertex in element.shape.Vertexes]).round(3).tolist()


def test_a_bim_column_gives_its_axis_wherever_it_is_clicked(doc, reopen):
    column = structure(doc, 300, 400, 3000)
    column.Placement = Placement(Vector(5000, 0, 100), QUARTER)
    whole, by_face = pointer(doc, column), pointer(doc, (column, "Face1"))
    x, y, _ = (round(value, 3) for value in column.Shape.Solids[0].CenterOfMass)
    assert ends(whole) == ends(by_face) == [[x, y, 100], [x, y, 3100]]
    assert keys(whole) == keys(by_face)
    assert references.referenced_kinds(by_face) == {"Edge"}
    top = 1 + int(np.argmax([vertex.Z for vertex in column.Shape.Vertexes]))
    head = pointer(doc, (column, f"Vertex{top}"))
    names, doc = (column.Name, head.Name), reopen(doc)
    column, head = map(doc.getObject, names)
    column.Height = 4000
    assert centres(head, "Vertex") == [(x, y, 4100)]


def test_bim_beams_in_a_storey_and_with_nodes_of_their_own(doc):
    beam = structure(doc, 6000, 200, 400)
    beam.Placement = Placement(Vector(0, 0, 3000), QUARTER)
    storey = Arch.makeFloor([beam])
    load = pointer(doc, storey)
    assert np.diff(ends(load), axis=0).tolist() == [[0, 6000, 0]]
    assert centres(load) == [pytest.approx(tuple(beam.Shape.Solids[0].CenterOfMass), abs=1e-3)]
    beam.Nodes = [Vector(-150, 0, 0), Vector(6150, 0, 0)]
    assert ends(load) == [[0, -150, 3000], [0, 6150, 3000]]


def test_a_bim_slab_gives_its_plane_with_openings(doc):
    outline = sketch_of(doc, [*SLAB, *loop((2500, 1500), (3500, 1500), (3500, 2500), (2500, 2500))])
    slab = Arch.makeStructure(outline, height=200)
    slab.IfcType, slab.Normal, slab.FaceMaker = "Slab", Vector(0, 0, 1), "Bullseye"
    slab.Placement.Base = Vector(0, 0, 3000)
    load = pointer(doc, slab)
    assert centres(load, "Face") == [(3000, 2000, 3000)]
    slab.NodesOffset = 100
    assert centres(load, "Face") == [(3000, 2000, 3100)]
    assert references.resolve(load, "Face")[0].shape.Area == pytest.approx(23e6)


def test_a_face_gives_the_edges_and_vertices_that_could_be_picked(doc):
    box = add(doc, "Part::Box")
    top = pointer(doc, (box, "Face6"))
    assert len(keys(top)) == len(keys(top, "Vertex")) == 4
    for element in references.resolve(top, "Edge"):
        same = pointer(doc, (box, element.label.partition(".")[2]))
        assert (keys(same), centres(same)[0][2]) == ([element.key], 10)


def test_mixed_picks_keep_their_kinds_and_order(doc):
    box = add(doc, "Part::Box")
    load = pointer(doc, (box, ["Vertex2", "Face1", "Edge3"]))
    kinds = [element.shape.ShapeType for element in references.resolve_picked(load)]
    assert kinds == ["Vertex", "Face", "Edge"]


def test_closed_outlines_give_faces_with_openings(doc):
    sketch = sketch_of(doc, [*SLAB[:3], ((0.5, 4000), (0, 0.4))])
    sketch.addGeometry(Part.Circle(Vector(3000, 2000, 0), Vector(0, 0, 1), 500))
    sketch.Placement.Base = Vector(0, 0, 3000)
    whole = pointer(doc, sketch)
    (face,) = references.resolve(whole, "Face")
    assert face.shape.Area == pytest.approx(24e6 - np.pi * 500**2, rel=1e-4)
    assert face.shape.CenterOfMass.z == pytest.approx(3000)
    picked = pointer(doc, (sketch, [f"Edge{number}" for number in (5, 3, 1, 2, 4)]))
    assert keys(picked, "Face") == [face.key]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (SLAB[:3], r"is open at \(0, \d+, 0\) mm"),
        ([*SLAB, ((0, 0), (6000, 4000))], "branches at"),
        ([*SLAB, *loop((5000, 1000), (7000, 1000), (7000, 2000))], "touch or cross at"),
        (loop((0, 0), (6000, 4000), (6000, 0), (0, 3000)), "crosses itself"),
    ],
)
def test_a_faulty_outline_is_refused(doc, lines, message):
    with pytest.raises(ModelError, match=f"Snow: Sketch .*{message}"):
        references.resolve(pointer(doc, sketch_of(doc, lines)), "Face")


@pytest.mark.parametrize("name", ["Edge9", "Edge0", "Face1", "edge1", "Nothing.Edge1", "?Edge1", 3])
def test_a_name_that_means_nothing_changes_nothing(doc, beam, name):
    load = pointer(doc, (beam, "Edge1"))
    with pytest.raises(ModelError, match="Snow: "):
        references.set_references(load, [(beam, "Vertex1"), (beam, name)])
    assert references.get_references(load) == [(beam, "Edge1")]


def test_an_object_without_geometry_is_reported(doc):
    with pytest.raises(ModelError, match="Snow: Part holds no geometry"):
        centres(pointer(doc, add(doc, "App::Part")))


def test_the_fingerprint_changes_with_the_geometry_and_with_nothing_else(doc, beam, part, reopen):
    beam.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 500))
    doc.recompute()
    circle = 1 + [edge.Closed or edge.isClosed() for edge in beam.Shape.Edges].index(True)
    seen = [references.fingerprint(pointer(doc, (beam, f"Edge{circle}")))]

    def now():
        doc.recompute()
        return references.fingerprint(doc.Load)

    beam.delGeometry(0)
    beam.Label, beam.Visibility = "Ring", False
    doc.recompute()
    doc = reopen(doc)
    assert now() == seen[0]
    doc.Part.Placement.Base = Vector(10000.01, 0, 0)
    assert now() != seen[0]


def test_the_fingerprint_is_the_same_on_every_host(doc, beam):
    """Stored results are compared with it, so it is part of the file format."""
    rows = np.array([[0, 0, 3000], [1000, 0, 3000], [2000, 0, 3000]]) * 1000
    inner = hashlib.sha256(rows.astype("<i8").tobytes()).hexdigest()[:16]
    assert (
        references.fingerprint(pointer(doc, beam))
        == hashlib.sha256(inner.encode()).hexdigest()[:16]
    )
