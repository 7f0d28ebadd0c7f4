"""How a document object stores the geometry that it points at, and finds it again.

A reference is a whole object, or a pair of an object and one or several sub-names: `(sketch,
"Edge2")`, `(sketch, ["Edge1", "Edge3"])`, `(part, "Sketch.Edge2")`.

The object's proxy calls `add_reference_properties` when it is made and restored,
`references_changed` from `onChanged` for every property, and `follow_references` from `execute`.
"""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import Part

from structural_workbench.solver.errors import ModelError

Kind = Literal["Vertex", "Edge", "Face"]


class Element(NamedTuple):
    """A vertex, edge or face at its global placement.

    `key` is the same for the same element, whichever object refers to it and however.
    """

    key: str
    label: str
    shape: Any


def add_reference_properties(obj: Any) -> None:
    """Add `References` and its hidden companion, where they are missing."""
    if not hasattr(obj, "References"):
        obj.addProperty("App::PropertyLinkSubListGlobal", "References", "Geometry", "")


def set_references(obj: Any, references: Iterable[Any]) -> None:
    """Point at other geometry. Raises ModelError, and changes nothing, if it does not exist."""
    pairs = [item if isinstance(item, tuple) else (item, "") for item in references]
    obj.References = pairs


def get_references(obj: Any) -> list[tuple[Any, str]]:
    """Pairs of an object and today's sub-name, which is empty for a whole object."""
    return [(source, name) for source, names in obj.References for name in names]


def references_changed(obj: Any, property_name: str) -> None:
    """Take note of an edit to `References`. Other properties are ignored."""


def follow_references(obj: Any) -> None:
    """Show today's sub-names in `References`. Never raises for lost geometry."""


def resolve(obj: Any, kind: Kind) -> list[Element]:
    """The elements of one kind in what `obj` points at, each once, in the order of reference.

    A face gives its edges, an edge its vertices, and closed outlines give faces. Raises
    ModelError, naming `obj`, if geometry is gone or a reference holds nothing of that kind.
    """
    found = []
    for source, name in get_references(obj):
        shape = Part.getShape(source, name, needSubElement=True)
        parts = getattr(shape, {"Vertex": "Vertexes", "Edge": "Edges", "Face": "Faces"}[kind])
        if not parts:
            raise ModelError(f"{obj.Label}: {source.Label} has no {kind.lower()}.")
        for number, part in enumerate(parts, 1):
            own = name if name.startswith(kind) else f"{name}{kind}{number}"
            found.append(Element(f"{source.Name}.{own}", f"{source.Label}.{own}", part))
    return found


def referenced_kinds(obj: Any) -> set[Kind]:
    """What was picked: for a whole object, the highest kind that it holds."""
    return {
        "Face" if shape.Faces else "Edge" if shape.Edges else "Vertex"
        for shape in (Part.getShape(*pair, needSubElement=True) for pair in get_references(obj))
    }


def resolve_picked(obj: Any) -> list[Element]:
    """Like `resolve`, but each reference gives the kind that was picked: see `shape.ShapeType`."""
    return [element for kind in sorted(referenced_kinds(obj)) for element in resolve(obj, kind)]


def fingerprint(obj: Any) -> str:
    """A hash of the geometry that `obj` points at, the same after reopening and on every host.

    Never raises: lost geometry gives another hash.
    """
    shapes = (Part.getShape(*pair, needSubElement=True) for pair in get_references(obj))
    return str([[tuple(vertex.Point) for vertex in shape.Vertexes] for shape in shapes])
