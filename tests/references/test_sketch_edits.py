"""References stay on their sketch line, or say that it is gone."""

import random

import Part
import pytest
import Sketcher
from FreeCAD import Vector

from structural_workbench.document import references
from structural_workbench.solver.errors import ModelError
from tests.references.sketches import centres, move, name_at, pick, pointer, segment, sketch_of

BEAM = (3000, 5000, 0)


@pytest.fixture
def sketch(doc):
    doc.UndoMode = 1
    return sketch_of(doc)


@pytest.fixture
def load(doc, sketch):
    return pointer(doc, pick(sketch, "Edge", *BEAM))


def assert_lost(obj, cause, kind="Edge"):
    with pytest.raises(ModelError, match=f"Snow: .*{cause}") as caught:
        centres(obj, kind)
    assert caught.value.findings[0].name == obj.Name


def test_picking_leaves_the_sketch_as_it_is(doc, sketch):
    sketch.addGeometry(segment((0, 0), (900, 900)), True)
    ellipse = sketch.addGeometry(Part.Ellipse(Vector(0, 9000, 0), 900, 400))
    sketch.exposeInternalGeometry(ellipse)
    span = sketch.addConstraint(Sketcher.Constraint("Distance", 1, 6000))
    sketch.setExpression(f"Constraints[{span}]", "2 * 3 m")
    obj = pointer(doc)

    def contents():
        construction = [sketch.getConstruction(row) for row in range(sketch.GeometryCount)]
        rules = [(one.Type, one.First, one.Second) for one in sketch.Constraints]
        return construction, rules, sketch.ExpressionEngine, round(sketch.Shape.Length, 6)

    before = contents()
    references.set_references(obj, [(sketch, "Edge2")])
    assert "Touched" not in sketch.State
    sketch.touch()
    doc.recompute()
    assert sketch.isValid()
    assert contents() == before


def test_it_follows_when_another_line_is_deleted(sketch, load):
    key = references.resolve(load, "Edge")[0].key
    sketch.delGeometry(0)
    assert centres(load) == [BEAM]
    assert references.resolve(load, "Edge")[0].key == key
    assert load.References == [(sketch, (name_at(sketch, "Edge", *BEAM),))]


def test_it_follows_a_line_that_moves_to_where_another_was(doc):
    sketch = sketch_of(doc, [((0, y), (6000, y)) for y in (0, 3000, 6000)])
    load = pointer(doc, pick(sketch, "Edge", 3000, 3000, 0))
    for index, y in enumerate((3000, 6000, 9000)):
        move(sketch, index, (0, y), (6000, y))
    assert centres(load) == [(3000, 6000, 0)]


def test_a_deleted_line_is_reported_although_its_number_lives_on(sketch, load):
    sketch.delGeometry(1)
    sketch.addGeometry(segment((0, 2500), (6000, 2500)))
    assert_lost(load, "Sketch.Edge2 was deleted")
    assert references.get_references(load) == [(sketch, "?Edge2")]
    assert references.fingerprint(load) == "lost"


def test_the_last_line_is_not_mistaken_for_its_successor(doc, sketch):
    load = pointer(doc, pick(sketch, "Edge", 6000, 2500, 0))
    sketch.delGeometry(2)
    sketch.addGeometry(segment((6000, 5000), (9000, 0)))
    assert_lost(load, "was deleted")


def test_a_construction_line_is_gone_until_it_is_real_again(sketch, load):
    sketch.toggleConstruction(1)
    assert_lost(load, "construction line")
    sketch.toggleConstruction(1)
    assert centres(load) == [BEAM]


def test_a_line_drawn_again_counts_only_in_the_same_direction(sketch, load):
    sketch.delGeometry(1)
    sketch.addGeometry(segment((6000, 5000), (0, 5000)))
    assert_lost(load, "was deleted")
    sketch.delGeometry(2)
    sketch.addGeometry(segment((0, 5000), (6000, 5000)))
    assert centres(load) == [BEAM]


@pytest.mark.parametrize("recompute", [True, False])
def test_a_copy_does_not_inherit_the_reference(doc, sketch, load, reopen, recompute):
    sketch.addCopy([1], Vector(0, 2000, 0))
    if recompute:
        assert centres(load) == [BEAM]
    sketch.delGeometry(1)
    assert_lost(load, "was deleted")
    assert_lost(reopen(doc).Load, "was deleted")


def test_a_copy_can_be_picked_in_its_own_right(doc, sketch, load, reopen):
    sketch.addCopy([1], Vector(0, 2000, 0))
    doc.recompute()
    name = pointer(doc, pick(sketch, "Edge", 3000, 7000, 0)).Name
    doc = reopen(doc)
    move(doc.Sketch, 3, (0, 8000), (6000, 8000))
    assert centres(doc.getObject(name)) == [(3000, 8000, 0)]
    assert centres(doc.Load) == [BEAM]


def test_a_split_line_is_reported_and_its_ends_stay(doc, sketch):
    load, foot, head = (
        pointer(doc, pick(sketch, kind, 0, y, 0))
        for kind, y in (("Edge", 2500), ("Vertex", 0), ("Vertex", 5000))
    )
    sketch.split(0, Vector(0, 2000, 0))
    assert_lost(load, "was split")
    assert centres(foot, "Vertex") + centres(head, "Vertex") == [(0, 0, 0), (0, 5000, 0)]


def test_a_split_arc_is_reported(doc, sketch):
    sketch.addGeometry(
        Part.ArcOfCircle(Part.Circle(Vector(0, 9000, 0), Vector(0, 0, 1), 900), 0, 3)
    )
    doc.recompute()
    load = pointer(doc, (sketch, "Edge4"))
    sketch.split(3, Vector(0, 9900, 0))
    assert_lost(load, "was split")


def test_a_line_with_its_middle_trimmed_out_is_reported(sketch, load):
    sketch.addGeometry([segment((x, 4000), (x, 6000)) for x in (2000, 4000)])
    assert centres(load) == [BEAM]
    sketch.trim(1, Vector(*BEAM))
    assert_lost(load, "was split")


def test_duplicate_lines_stay_apart(doc, sketch):
    sketch.addGeometry([segment((0, 9000), (900, 9000)), segment((0, 9000), (900, 9000))])
    doc.recompute()
    loads = [pointer(doc, (sketch, name)) for name in ("Edge4", "Edge5")]
    sketch.delGeometry(0)
    doc.recompute()
    assert len({references.resolve(load, "Edge")[0].key for load in loads}) == 2


def test_a_joint_outlives_one_of_its_lines_but_not_all(doc, sketch):
    load = pointer(doc, pick(sketch, "Vertex", 0, 5000, 0))
    sketch.delGeometry(0)
    move(sketch, 0, (0, 5500), (6000, 5000))
    assert centres(load, "Vertex") == [(0, 5500, 0)]
    sketch.delGeometry(0)
    assert_lost(load, "is gone", "Vertex")


def test_a_joint_that_is_pulled_apart_is_reported(doc, sketch):
    load = pointer(doc, pick(sketch, "Vertex", 0, 5000, 0))
    move(sketch, 0, (0, 0), (0, 4000))
    move(sketch, 1, (700, 5000), (6000, 5000))
    assert_lost(load, "moved apart", "Vertex")


@pytest.mark.parametrize("recompute_inside", [True, False])
def test_undo_and_redo(doc, sketch, load, recompute_inside):
    doc.openTransaction("Delete")
    sketch.delGeometry(1)
    if recompute_inside:
        doc.recompute()
    doc.commitTransaction()
    assert_lost(load, "was deleted")
    doc.undo()
    assert centres(load) == [BEAM]
    doc.redo()
    assert_lost(load, "was deleted")


def test_a_deleted_object_is_reported_until_undone_or_picked_again(doc, sketch, reopen):
    other = sketch_of(doc, [((0, 0), (0, 900))])
    load = pointer(doc, (sketch, "Edge2"), other)
    doc.openTransaction("Delete")
    doc.removeObject(other.Name)
    doc.commitTransaction()
    assert_lost(load, "Sketch001 was deleted")
    doc.undo()
    assert centres(load) == [BEAM, (0, 450, 0)]
    doc.removeObject("Sketch001")
    sketch_of(doc)
    doc = reopen(doc)
    assert_lost(doc.Load, "Sketch001 was deleted")
    references.set_references(doc.Load, references.get_references(doc.Load))
    assert centres(doc.Load) == [BEAM]


def test_the_property_editor_can_pick_other_geometry(doc, sketch, load):
    load.References = [(sketch, "Edge3")]
    sketch.delGeometry(0)
    assert centres(load) == [(6000, 2500, 0)]
    sketch.delGeometry(1)
    assert_lost(load, "was deleted")
    load.References = [(sketch, "Edge1")]
    assert centres(load) == [BEAM]


def test_adding_a_reference_does_not_revive_a_lost_one(sketch, load):
    sketch.delGeometry(1)
    assert_lost(load, "was deleted")
    references.set_references(load, [*references.get_references(load), (sketch, "Edge1")])
    assert_lost(load, "was deleted")
    load.References = [*load.References, (sketch, "Edge2")]
    assert_lost(load, "was deleted")


def test_recomputing_only_the_sketch_is_no_edit_of_the_references(sketch, load):
    sketch.delGeometry(0)
    sketch.recompute()
    assert references.get_references(load) == [pick(sketch, "Edge", *BEAM)]
    sketch.delGeometry(0)
    sketch.recompute()
    assert_lost(load, "was deleted")


@pytest.mark.parametrize("recompute", [True, False])
def test_it_follows_edits_made_without_the_addon(doc, sketch, load, reopen, recompute):
    load.Proxy = None
    move(sketch, 1, (0, 5500), (6000, 5500))
    sketch.delGeometry(0)
    if recompute:
        doc.recompute()
    load = reopen(doc).Load
    references.add_reference_properties(load)
    load.Document.Sketch.touch()
    assert centres(load) == [(3000, 5500, 0)]


def test_a_copied_model_follows_its_own_sketch(doc, sketch, load):
    copy = doc.copyObject(load, True)
    twin = copy.References[0][0]
    move(twin, 1, (0, 7000), (6000, 7000))
    twin.delGeometry(0)
    assert (centres(load), centres(copy)) == ([BEAM], [(3000, 7000, 0)])


def test_a_sketch_that_cannot_be_solved_is_reported(sketch, load):
    sketch.addConstraint([Sketcher.Constraint("Distance", 1, span) for span in (6000, 7000)])
    assert_lost(load, "Sketch has an error")


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_never_put_a_reference_on_another_line(doc, reopen, seed):
    rng = random.Random(seed)
    spots = [(1000 * x, 1000 * y) for x in range(5) for y in range(5)]
    unused = [(a, b) for a in spots for b in spots if a < b]
    rng.shuffle(unused)
    unused = list({(a[0] + b[0], a[1] + b[1]): (a, b) for a, b in unused}.values())

    def middle(line):
        return (*((a + b) / 2 for a, b in zip(*line, strict=True)), 0)

    lines = [unused.pop() for _ in range(10)]
    sketch = sketch_of(doc, lines)
    owners = [pointer(doc, pick(sketch, "Edge", *middle(line))).Name for line in lines]
    everyone = list(owners)
    for _ in range(12):
        for _ in range(rng.randint(1, 3)):
            index, action = rng.randrange(len(lines)), rng.choice("aadm")
            if action == "a":
                lines.append(unused.pop())
                owners.append(None)
                doc.Sketch.addGeometry(segment(*lines[-1]))
            elif action == "d":
                del lines[index], owners[index]
                doc.Sketch.delGeometry(index)
            else:
                lines[index] = unused.pop()
                move(doc.Sketch, index, *lines[index])
        if rng.random() < 0.25:
            doc = reopen(doc)
        for name in everyone:
            if name in owners:
                assert centres(doc.getObject(name)) == [middle(lines[owners.index(name)])]
            else:
                with pytest.raises(ModelError, match="was deleted"):
                    centres(doc.getObject(name))


def test_a_lone_point_is_not_mistaken_for_its_successor(doc, sketch):
    """Before FreeCAD 1.0 a sketch's shape has no lone points, so there is none to pick."""
    sketch.addGeometry(Part.Point(Vector(500, 500, 0)), False)
    doc.recompute()
    load = pointer(doc, (sketch, f"Vertex{len(sketch.Shape.Vertexes)}"))
    before = centres(load, "Vertex")
    sketch.delGeometry(3)
    sketch.addGeometry(Part.Point(Vector(700, 500, 0)), False)
    if before == [(500, 500, 0)]:
        assert_lost(load, "is gone", "Vertex")
    else:
        assert centres(load, "Vertex") == before


def scale(sketch, factor):
    """As the Sketcher does it: every line is made anew."""
    ends = [(line.StartPoint * factor, line.EndPoint * factor) for line in sketch.Geometry]
    sketch.deleteAllGeometry()
    sketch.addGeometry([Part.LineSegment(*pair) for pair in ends])


def test_it_follows_a_scaled_sketch_and_later_edits(doc, sketch, load, reopen):
    foot = pointer(doc, pick(sketch, "Vertex", 6000, 0, 0))
    scale(sketch, 1.25)
    assert centres(load) == [(3750, 6250, 0)]
    assert centres(foot, "Vertex") == [(7500, 0, 0)]
    doc.recompute()
    doc = reopen(doc)
    move(doc.Sketch, 1, (0, 7000), (7500, 7000))
    assert centres(doc.Load) == [(3750, 7000, 0)]


def test_scaling_does_not_hand_a_reference_to_the_line_that_takes_its_place(doc):
    sketch = sketch_of(doc, [((1000, 0), (2000, 0)), ((2000, 0), (4000, 0))])
    load = pointer(doc, pick(sketch, "Edge", 3000, 0, 0))
    scale(sketch, 2)
    assert centres(load) == [(6000, 0, 0)]
