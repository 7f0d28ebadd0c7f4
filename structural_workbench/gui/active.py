"""The analysis that commands work on: the one last selected, or else the document's last."""

from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench.document import tree

# Names by document, since undo and redo may replace the objects.
_chosen: dict[str, str] = {}


def analysis() -> Any:
    """The active analysis of the active document, or None."""
    document = FreeCAD.ActiveDocument
    if document is None:
        return None
    chosen = document.getObject(_chosen.get(document.Uid, ""))
    if tree.type_of(chosen) == "Analysis":
        return chosen
    groups = document.findObjects("App::DocumentObjectGroup")
    return next((obj for obj in groups[::-1] if tree.type_of(obj) == "Analysis"), None)


def activate(obj: Any) -> None:
    """Make active the analysis that this object is or lies in."""
    if (owner := tree.analysis_of(obj)) is not None:
        _chosen[owner.Document.Uid] = owner.Name


class _Follower:
    def addSelection(self, document: str, name: str, path: str, point: Any) -> None:
        top = FreeCAD.getDocument(document).getObject(name)
        obj = top and top.getSubObject(path, retType=1)
        if tree.type_of(obj):
            activate(obj)


@cache
def follow_selection() -> None:
    FreeCADGui.Selection.addObserver(_Follower())
