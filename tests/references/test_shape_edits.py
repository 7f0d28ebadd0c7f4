"""References to shapes that are no sketches: they follow, or say that they cannot."""

import Draft
import Part
import pytest
from FreeCAD import Vector

from structural_workbench.document import references
from structural_workbench.solver.errors import ModelError
from tests.references.sketches import (
    centres,
    feature,
    lines_of,
    loop,
    move,
    pick,
    pointer,
    segment,
    sketch_of,
)


def wire(doc, *points):
    made = Draft.make_wire([Vector(*point) for point in points])
    doc.recompute()
    return made


def columns(*places):
    return lines_of(*(((x, 0, 0), (x, 0, 3000)) for x in places))


def test_a_resized_and_moved_box_keeps_its_face_edge_and_corner(doc, reopen):
    box = doc.addObject("Part::Box", "Box")
    doc.recompute()
    picked = {"Face": (5, 5, 10), "Edge": (10, 5, 10), "Vertex": (10, 10, 10)}
    names = {kind: pointer(doc, pick(box, kind, *at)).Name for kind, at in picked.items()}
    doc = reopen(doc)
    doc.Box.Length, doc.Box.Height, doc.Box.Placement.Base = 6000, 3000, Vector(0, 100, 0)
    assert [centres(doc.getObject(name), kind)[0] for kind, name in names.items()] == [
        (3000, 105, 3000),
        (6000, 105, 3000),
        (6000, 110, 3000),
    ]


def test_a_wire_may_move_gain_a_point_and_be_reversed(doc):
    path = wire(doc, (0, 0, 0), (0, 0, 3000), (4000, 0, 3000), (9000, 0, 3000))
    load, foot = pointer(doc, (path, "Edge1")), pointer(doc, (path, "Vertex1"))
    path.Points = [Vector(500, 0, 0), *path.Points[1:]]
    expected = [(250, 0, 1500), (500, 0, 0)]
    assert centres(load) + centres(foot, "Vertex") == expected
    path.Points = [Vector(-2000, 0, 0), *path.Points]
    assert centres(load) + centres(foot, "Vertex") == expected
    path.Points = path.Points[::-1]
    assert centres(load) + centres(foot, "Vertex") == expected


def test_a_wires_removed_side_is_reported(doc):
    path = wire(doc, (0, 0, 0), (3000, 0, 0), (6000, 0, 0), (9000, 0, 0))
    load = pointer(doc, (path, "Edge1"))
    path.Points = [*path.Points[1:], Vector(12000, 0, 0)]
    with pytest.raises(ModelError, match=r"Snow: Wire.Edge1 is gone"):
        centres(load)


def test_a_change_that_can_be_read_in_two_ways_is_refused(doc):
    shape = feature(doc, columns(0, 3000, 6000))
    load = pointer(doc, (shape, "Edge2"))
    shape.Shape = columns(3000, 6000, 9000)
    with pytest.raises(ModelError, match="cannot be told from another"):
        centres(load)


def test_a_replaced_shape_is_searched_by_geometry(doc):
    shape = feature(doc, columns(0, 3000, 6000))
    load = pointer(doc, (shape, "Edge3"))
    for places in ((6000, 0, 3000), (0, 1000, 3000, 6000), (3000, 6000)):
        shape.Shape = columns(*places)
        assert centres(load) == [(6000, 0, 1500)]
    shape.Shape = columns(3000, 8000)
    with pytest.raises(ModelError, match=r"Snow: Shape.Edge2 is gone"):
        centres(load)


def test_walls_follow_the_sketch_that_they_are_extruded_from(doc, reopen):
    sketch = sketch_of(doc, [((0, y), (4000, y)) for y in (0, 3000, 6000)])
    walls = doc.addObject("Part::Extrusion", "Walls")
    walls.Base, walls.Dir = sketch, Vector(0, 0, 3000)
    doc.recompute()
    pointer(doc, pick(walls, "Face", 2000, 6000, 1500))
    doc = reopen(doc)
    move(doc.Sketch, 2, (0, 7000), (4000, 7000))
    assert centres(doc.Load, "Face") == [(2000, 7000, 1500)]
    doc.Sketch.delGeometry(0)
    assert centres(doc.Load, "Face") == [(2000, 7000, 1500)]
    doc.Sketch.delGeometry(1)
    doc.Sketch.addGeometry(segment((0, 9000), (4000, 9000)))
    with pytest.raises(ModelError, match=r"Snow: Walls.Face2 is gone"):
        centres(doc.Load, "Face")


def test_a_face_stays_itself_when_an_opening_is_cut(doc):
    slab = feature(doc, Part.makeBox(6000, 4000, 200))
    load = pointer(doc, pick(slab, "Face", 3000, 2000, 200))
    slab.Shape = slab.Shape.cut(Part.makeBox(1000, 1000, 900, Vector(2500, 1500, -300)))
    assert centres(load, "Face") == [(3000, 2000, 200)]
    assert references.resolve(load, "Face")[0].shape.Area == pytest.approx(23e6)


def test_a_slabs_side_follows_when_its_sketch_gains_an_opening(doc):
    sketch = sketch_of(doc, loop((0, 0), (6000, 0), (6000, 4000), (0, 4000)))
    slab = doc.addObject("Part::Face", "Slab")
    slab.Sources = [sketch]
    doc.recompute()
    face, side = pointer(doc, (slab, "Face1")), pointer(doc, pick(slab, "Edge", 6000, 2000, 0))
    sketch.addGeometry(Part.Circle(Vector(3000, 2000, 0), Vector(0, 0, 1), 500))
    assert centres(face, "Face") + centres(side) == [(3000, 2000, 0), (6000, 2000, 0)]


def test_a_compound_does_not_pass_a_reference_to_a_new_part(doc):
    lines = [feature(doc, columns(x)) for x in (0, 3000, 6000, 9000)]
    compound = doc.addObject("Part::Compound", "Compound")
    compound.Links = lines[:3]
    doc.recompute()
    middle, last = pointer(doc, (compound, "Edge2")), pointer(doc, (compound, "Edge3"))
    compound.Links = [lines[1], lines[0], lines[3]]
    assert centres(middle) == [(3000, 0, 1500)]
    with pytest.raises(ModelError, match=r"Snow001: Compound.Edge3 is gone"):
        centres(last)


@pytest.mark.parametrize("use_link", [True, False])
def test_an_item_of_an_array_follows_its_spacing_and_its_count(doc, use_link):
    steps = Vector(4000, 0, 0), Vector(0, 5000, 0)
    array = Draft.make_ortho_array2d(feature(doc, columns(0)), *steps, 3, 2, use_link=use_link)
    doc.recompute()
    load = pointer(doc, pick(array, "Edge", 4000, 5000, 1500))
    array.IntervalX = Vector(2000, 0, 0)
    assert centres(load) == [(2000, 5000, 1500)]
    array.NumberY = 4
    assert centres(load) == [(2000, 5000, 1500)]
    array.NumberX, array.NumberY = 4, 3
    assert centres(load) == [(2000, 5000, 1500)]
    array.NumberY = 1
    with pytest.raises(ModelError, match="Snow: Array"):
        centres(load)


def test_references_into_a_large_shape(doc, reopen):
    shape = feature(doc, columns(*range(0, 150_000, 1000)))
    load = pointer(doc, (shape, ["Edge7", "Edge150"]))
    load.References = [*load.References, (shape, "Edge9")]
    doc.recompute()
    doc = reopen(doc)
    doc.Shape.Shape = columns(*range(2000, 150_000, 1000))
    assert centres(doc.Load) == [(x, 0, 1500) for x in (6000, 149_000, 8000)]
    names = [name for _, name in references.get_references(doc.Load)]
    assert names == ["Edge5", "Edge148", "Edge7"]
