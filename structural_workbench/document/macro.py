"""Calls to `api` as Python text, for macros."""

from collections.abc import Mapping
from typing import Any

import FreeCAD

from structural_workbench.document import properties, references, tree


def arguments_of(obj: Any) -> dict[str, Any]:
    """The object's name, geometry and inputs, as `api` takes them."""
    declaration, values = tree.declaration_of(obj), properties.read_values(obj, strict=False)
    arguments: dict[str, Any] = {"name": tree.name_of(obj)}
    if declaration.takes_geometry(values):
        pairs = references.get_references(obj)
        arguments["references"] = [(source, name) if name else source for source, name in pairs]
    inputs = (field for field in declaration.fields if field.is_input(values))
    return arguments | {one.keyword: one.kind.argument(values[one.keyword]) for one in inputs}


def call_text(function: str, target: Any, arguments: Mapping[str, Any]) -> str:
    """Such as `api.update(FreeCAD.ActiveDocument.getObject('Plate'), thickness='250 mm')`."""
    keywords = (f"{keyword}={source_text(value)}" for keyword, value in arguments.items())
    return f"api.{function}({', '.join([source_text(target), *keywords])})"


def source_text(value: Any) -> str:
    if isinstance(value, FreeCAD.Document):
        return "FreeCAD.ActiveDocument"
    if isinstance(value, FreeCAD.DocumentObject):
        return f"FreeCAD.ActiveDocument.getObject({value.Name!r})"
    if isinstance(value, FreeCAD.Vector):
        return f"FreeCAD.Vector({value.x!r}, {value.y!r}, {value.z!r})"
    if isinstance(value, Mapping):
        pairs = (f"{source_text(key)}: {source_text(item)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        items = ", ".join(map(source_text, value))
        return f"({items})" if isinstance(value, tuple) and len(value) > 1 else f"[{items}]"
    return repr(value)
