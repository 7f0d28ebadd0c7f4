"""Which objects of an analysis the user has hidden, and what an open Sketcher holds back."""

from typing import Any

import FreeCADGui

from structural_workbench.document import tree
from structural_workbench.document.references.survey import edge_mark, survey_of


def edits_geometry(document: Any) -> bool:
    """The Sketcher hides all that depends on its sketch meanwhile, which is not the user's wish."""
    edited = FreeCADGui.getDocument(document.Name).getInEdit()
    return hasattr(getattr(edited, "Object", None), "Shape")


def is_being_redrawn(analysis: Any) -> bool:
    """Whether one of its sketches is open and has changed. Its shape follows only on closing."""
    sketch: Any = getattr(
        FreeCADGui.getDocument(analysis.Document.Name).getInEdit(), "Object", None
    )
    if not hasattr(sketch, "GeometryFacadeList") or "Touched" not in sketch.State:
        return False
    if sketch not in analysis.OutListRecursive:
        return False
    drawn = (one.Geometry.toShape() for one in sketch.GeometryFacadeList if not one.Construction)
    edges, before = [edge for shape in drawn for edge in shape.Edges], survey_of(sketch)
    if before.highest is None or len(edges) != len(before.elements("Edge")):
        return True
    return not all(before.matching("Edge", edge_mark(edge)) for edge in edges)


def hidden_in(analysis: Any) -> frozenset[str]:
    return frozenset(obj.Name for obj in (analysis, *tree.contents(analysis)) if not obj.Visibility)
