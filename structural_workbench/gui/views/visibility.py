"""Which objects of an analysis the user has hidden."""

from typing import Any

import FreeCADGui

from structural_workbench.document import tree


def edits_geometry(document: Any) -> bool:
    """The Sketcher hides all that depends on its sketch meanwhile, which is not the user's wish."""
    edited = FreeCADGui.getDocument(document.Name).getInEdit()
    return hasattr(getattr(edited, "Object", None), "Shape")


def hidden_in(analysis: Any) -> frozenset[str]:
    return frozenset(obj.Name for obj in (analysis, *tree.contents(analysis)) if not obj.Visibility)
