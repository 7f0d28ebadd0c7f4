"""FreeCAD's selection, as references for `api`."""

import re
from collections.abc import Sequence
from typing import Any

import FreeCADGui

from structural_workbench.document import references, tree

Reference = tuple[Any, str]


def reference(top: Any, path: str) -> Reference | None:
    """What a click on this path means, or None if it is no geometry."""
    leaf = top.getSubObject(path, retType=1) if path else top
    if leaf is None or tree.type_of(leaf) or leaf.TypeId.startswith("Fem::"):
        return None
    # From 1.0 a path may hold the element's mapped name, as in ";g1;SKT.Edge1".
    steps = [step for step in path.split(".") if not step.startswith(";")]
    # Plain folders place nothing, and geometry may be dragged out of them.
    while len(steps) > 1 and top.TypeId == "App::DocumentObjectGroup":
        top = top.getSubObject(f"{steps.pop(0)}.", retType=1)
    return top, ".".join(steps)


def kind_of(picked: Reference) -> str:
    """Vertex, Edge or Face, or nothing for a whole object."""
    found = re.search(r"(?:^|\.)\??(?:Internal)?(Vertex|Edge|Face)\d+$", picked[1])
    return found[1] if found else ""


def fits(picked: Reference, accepted: Sequence[str]) -> bool:
    """A line is no point, though it has two: that click has most likely missed its aim."""
    # A face gives its edges, and edges may close the outline of a face.
    usable = ("Edge", "Face") if accepted in (("Edge",), ("Face",)) else accepted
    return kind_of(picked) in ("", *usable)


def _selected() -> list[Reference]:
    chosen = FreeCADGui.Selection.getSelectionEx("", 0)
    return [(one.Object, path) for one in chosen for path in one.SubElementNames or ("",)]


def geometry() -> list[Reference]:
    """The selected geometry. A selected Members or Plate object stands for its own."""
    return list(dict.fromkeys(one for top, path in _selected() for one in meant_by(top, path)))


def meant_by(top: Any, path: str) -> list[Reference]:
    leaf = top.getSubObject(path, retType=1) if path else top
    if tree.type_of(leaf) in ("Members", "Plate"):
        return list(references.get_references(leaf))
    return [picked] if (picked := reference(top, path)) else []


def objects(*types: str) -> list[Any]:
    """Our selected objects of these types."""
    return [obj for obj in FreeCADGui.Selection.getSelection() if tree.type_of(obj) in types]


def label(picked: Reference) -> str:
    source, path = picked
    return f"{source.Label}: {path.rstrip('.')}" if path else f"{source.Label} (all of it)"


def as_arguments(picked: Sequence[Reference]) -> list[Any]:
    return [(source, path) if path else source for source, path in picked]
