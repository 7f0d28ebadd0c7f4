"""Keeps the user's own faces from covering results, without changing the document."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from pivy import coin

from structural_workbench.document import tree


def covering_objects(analysis: Any, for_results: bool) -> list[Any]:
    """All geometry of the structure; or, for modelling, the shapes that are nothing but plates."""
    names: dict[Any, set[str]] = defaultdict(set)
    others = ("Members", "LoadPanel", "AreaLoad") if for_results else ()
    for obj in tree.contents(analysis, "Plate", *others):
        for top, paths in obj.References:
            for path in paths or ("",):
                names[top.getSubObject(path, retType=1)].add(path.rpartition(".")[2])

    def is_all_plates(obj: Any) -> bool:
        faces = obj.Shape.countElement("Face")
        return faces > 0 and ("" in names[obj] or len(names[obj]) >= faces)

    shapes = (obj for obj in names if hasattr(obj, "Shape"))
    return [obj for obj in shapes if for_results or is_all_plates(obj)]


class Veil:
    """What it hides can still be picked."""

    def __init__(self) -> None:
        self._style = coin.SoDrawStyle()
        self._covered: list[Any] = []

    def cover(self, objects: Iterable[Any]) -> None:
        """Hide these, and show again those that were hidden before."""
        # A sketch in edit has taken the node elsewhere, where it can only be made harmless.
        self._style.style.setIgnored(True)
        for root in self._covered:
            if root.findChild(self._style) >= 0:
                root.removeChild(self._style)
            root.unref()
        self._style = coin.SoDrawStyle()
        for field in self._style.lineWidth, self._style.pointSize, self._style.linePattern:
            field.setIgnored(True)
        self._style.style = coin.SoDrawStyle.INVISIBLE
        self._style.setOverride(True)
        self._covered = [obj.ViewObject.RootNode for obj in objects if obj.ViewObject]
        for root in self._covered:
            root.ref()  # its object may be deleted meanwhile
            root.insertChild(self._style, 0)
