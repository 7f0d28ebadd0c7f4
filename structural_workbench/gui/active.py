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


def types() -> set[str]:
    """The types of object that the active analysis has."""
    owner = analysis()
    return _census.types_in(owner) if owner else set()


def activate(obj: Any) -> None:
    """Make active the analysis that this object is or lies in."""
    if (owner := tree.analysis_of(obj)) is not None:
        _chosen[owner.Document.Uid] = owner.Name


class _Census:
    """Every command asks several times a second, so the answer is kept until a group changes."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, int], set[str]] = {}

    def types_in(self, owner: Any) -> set[str]:
        key = (owner.Document.Name, owner.ID)
        if key not in self._known:
            self._known[key] = {obj.StructuralType for obj in tree.contents(owner)}
        return self._known[key]

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in ("Group", "Proxy"):
            self._known.clear()

    def slotDeletedObject(self, _: Any) -> None:
        self._known.clear()

    slotCreatedObject = slotDeletedDocument = slotDeletedObject


_census = _Census()


class _Follower:
    def addSelection(self, document: str, name: str, path: str, point: Any) -> None:
        top = FreeCAD.getDocument(document).getObject(name)
        obj = top and top.getSubObject(path, retType=1)
        if tree.type_of(obj):
            activate(obj)


@cache
def install() -> None:
    FreeCAD.addDocumentObserver(_census)
    FreeCADGui.Selection.addObserver(_Follower())
