"""Geometry to point at, and an object that does nothing but point."""

import numpy as np
import Part
import Sketcher  # noqa: F401  (registers the sketch type)
from FreeCAD import Vector

from structural_workbench.document import references

PORTAL = [((0, 0), (0, 5000)), ((0, 5000), (6000, 5000)), ((6000, 5000), (6000, 0))]


class Pointer:
    def onDocumentRestored(self, obj):
        references.add_reference_properties(obj)

    def onChanged(self, obj, name):
        references.references_changed(obj, name)

    def execute(self, obj):
        references.follow_references(obj)


def pointer(doc, *picked):
    obj = doc.addObject("App::FeaturePython", "Load")
    obj.Label = "Snow"
    obj.Proxy = Pointer()
    references.add_reference_properties(obj)
    references.set_references(obj, picked)
    doc.recompute()
    return obj


def segment(start, end):
    return Part.LineSegment(Vector(*start), Vector(*end))


def sketch_of(doc, lines=PORTAL):
    sketch = doc.addObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry([segment(*line) for line in lines])
    doc.recompute()
    return sketch


def loop(*corners):
    return list(zip(corners, [*corners[1:], corners[0]], strict=True))


def move(sketch, index, start, end):
    """Drag both ends, by a detour so that they never meet."""
    drag = getattr(sketch, "moveGeometry", None) or sketch.movePoint
    for tip, place in ((2, (-777, -555)), (1, start), (2, end)):
        sketch.solve()
        drag(index, tip, Vector(*place))


def feature(doc, shape):
    obj = doc.addObject("Part::Feature", "Shape")
    obj.Shape = shape
    doc.recompute()
    return obj


def lines_of(*lines):
    return Part.makeCompound([segment(*line).toShape() for line in lines])


def name_at(obj, kind, *centre):
    """The name that a click on the element with this centre would give."""
    shapes = getattr(Part.getShape(obj), {"Vertex": "Vertexes"}.get(kind, f"{kind}s"))
    gaps = [(centre_of(shape) - Vector(*centre)).Length for shape in shapes]
    assert min(gaps) < 1e-3
    return f"{kind}{np.argmin(gaps) + 1}"


def pick(obj, kind, *centre):
    return obj, name_at(obj, kind, *centre)


def centre_of(shape):
    return shape.Point if shape.ShapeType == "Vertex" else shape.CenterOfMass


def centres(obj, kind="Edge"):
    """Where the object's references are after a recompute, to a thousandth of a millimetre."""
    obj.Document.recompute()
    found = references.resolve(obj, kind)
    return [tuple(round(value, 3) for value in centre_of(one.shape)) for one in found]
