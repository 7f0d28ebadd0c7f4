"""Finding one's way among the objects of an analysis, and naming them."""

import re
from collections.abc import Iterator
from typing import Any

import FreeCAD

from structural_workbench.document.declaration import Declaration
from structural_workbench.document.findings import PlacedFinding
from structural_workbench.document.objects import DECLARATIONS
from structural_workbench.solver.errors import ModelError


def type_of(obj: Any) -> str | None:
    """The declared type, such as "Support", or None for an object that is not ours."""
    # A link shows the properties of its target, but is not the target.
    return getattr(obj, "StructuralType", None) if getattr(obj, "Proxy", None) else None


def is_newer(obj: Any) -> bool:
    """Whether a later version of the workbench saved this object."""
    declaration = DECLARATIONS.get(obj.StructuralType)
    return declaration is None or obj.FormatVersion > declaration.version


def declaration_of(obj: Any) -> Declaration:
    if type_of(obj) is None:
        shown = getattr(obj, "Label", obj)
        raise ModelError(f"{shown!r} is no object of an analysis. Give one that api has made.")
    if is_newer(obj):
        raise ModelError(
            fault(obj, "a newer version of Structural Workbench saved it. Update the workbench.")
        )
    return DECLARATIONS[obj.StructuralType]


def fault(obj: Any, message: str) -> PlacedFinding:
    """A finding about a document object, which its `owner` gives to `document.getObject`."""
    return PlacedFinding(f"{obj.Label}: {message}", "object", obj.Name, owner=obj.Name)


def contents(group: Any, *types: str) -> list[Any]:
    """Our objects anywhere inside an analysis or a load case; only those of `types`, if given."""
    inside = dict.fromkeys(_inside(group))
    return [obj for obj in inside if type_of(obj) and (not types or obj.StructuralType in types)]


def _inside(group: Any) -> Iterator[Any]:
    for obj in getattr(group, "Group", ()):
        yield obj
        yield from _inside(obj)


def enclosing(obj: Any, type_name: str) -> Any:
    """The object itself or the nearest group around it that has this type, or None."""
    while obj is not None and type_of(obj) != type_name:
        obj = obj.getParentGroup()
    return obj


def analysis_of(obj: Any) -> Any:
    return enclosing(obj, "Analysis")


def analyses(document: Any) -> list[Any]:
    return [obj for obj in document.Objects if type_of(obj) == "Analysis"]


def name_of(obj: Any) -> str:
    """Its label, less the "(2)" that keeps it apart from an object elsewhere in the document."""
    given = obj.GivenName
    return given if re.fullmatch(rf"{re.escape(given)} \(\d+\)", obj.Label) else obj.Label


def rename(obj: Any, name: str) -> None:
    obj.GivenName = name
    obj.Label = label = free_label(obj, name)
    if obj.Label != label:
        # FreeCAD 1.1 keeps the label of a cancelled object reserved, and makes S356 of S355.
        settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document")
        settings.SetBool("DuplicateLabels", True)
        try:
            obj.Label = label
        finally:
            settings.SetBool("DuplicateLabels", False)


def free_label(obj: Any, name: str) -> str:
    """FreeCAD would turn a second "IPE 300" into "IPE 301", so we keep labels apart ourselves."""
    label, number = name, 1
    while any(other is not obj for other in obj.Document.getObjectsByLabel(label)):
        number += 1
        label = f"{name} ({number})"
    return label
