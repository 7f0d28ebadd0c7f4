"""Deleting an object together with what it holds."""

from collections.abc import Iterator
from typing import Any

from structural_workbench.document import tree

# What the workbench makes inside its groups. Geometry that was dragged into one stays.
_MADE = ("Fem::", "TechDraw::", "Spreadsheet::")


def remove_contents(obj: Any) -> None:
    document = obj.Document
    for name in dict.fromkeys([inner.Name for inner in _held(obj)]):
        if document.getObject(name) is not None:
            document.removeObject(name)


def _held(obj: Any) -> Iterator[Any]:
    """The innermost first."""
    for inner in getattr(obj, "Group", ()) if tree.type_of(obj) else obj.OutList:
        if tree.type_of(inner) or inner.TypeId.startswith(_MADE):
            yield from _held(inner)
            yield inner
