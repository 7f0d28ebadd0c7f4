"""An object's FreeCAD properties, made from its declaration and read as plain values."""

from typing import Any

from structural_workbench.document import references, tree
from structural_workbench.document.declaration import Declaration, Values
from structural_workbench.solver.errors import ModelError

# Flags of addProperty. Writing to an output does not ask for a recompute.
_READ_ONLY, _HIDDEN, _OUTPUT = 1, 4, 8
_BOOKKEEPING = (
    ("App::PropertyString", "StructuralType"),
    ("App::PropertyInteger", "FormatVersion"),
    ("App::PropertyString", "GivenName"),
    ("App::PropertyString", "AutomaticName"),
)


def add_hidden(obj: Any, property_type: str, name: str) -> None:
    if not hasattr(obj, name):
        obj.addProperty(property_type, name, "Base", "", _READ_ONLY | _HIDDEN | _OUTPUT)


def add_properties(obj: Any, declaration: Declaration) -> None:
    """Add those that are missing, with their defaults, and set up what files do not keep."""
    for property_type, name in _BOOKKEEPING:
        add_hidden(obj, property_type, name)
    if declaration.geometry:
        references.add_reference_properties(obj)
    for field in declaration.fields:
        missing = not hasattr(obj, field.name)
        if missing:
            heading = field.group or declaration.label
            flags = 0 if declaration.affects_results else _OUTPUT
            obj.addProperty(field.kind.property_type, field.name, heading, field.tooltip, flags)
        field.kind.prepare(obj, field.name)
        if missing:
            field.kind.store(obj, field.name, declaration.initial_values[field.keyword])
    obj.StructuralType = declaration.type
    obj.FormatVersion = declaration.version
    show_relevant(obj, declaration)


def show_relevant(obj: Any, declaration: Declaration) -> None:
    """Hide the properties that do not apply, and lock those that are computed."""
    switches = _switches(obj, declaration)
    for field in declaration.fields:
        if field.visible or field.editable:
            mode = 0 if field.is_input(switches) else 1 if field.is_visible(switches) else 2
            obj.setEditorMode(field.name, mode)
    if declaration.geometry_when:
        obj.setEditorMode("References", 0 if declaration.takes_geometry(switches) else 2)


def _switches(obj: Any, declaration: Declaration) -> Values:
    return {field.keyword: getattr(obj, field.name) for field in declaration.switches}


def read_values(obj: Any, strict: bool = True) -> dict[str, Any]:
    """The plain value of every field, by keyword.

    An input that cannot be read raises ModelError, or gives its default if not `strict`.
    """
    declaration = tree.declaration_of(obj)
    switches = _switches(obj, declaration)
    values, faults = dict(declaration.initial_values), []
    for field in declaration.fields:
        try:
            values[field.keyword] = field.kind.load(obj, field.name)
        except ModelError as error:
            if strict and field.is_input(switches):
                faults.append(tree.fault(obj, f"{field.label}: {error}"))
    if faults:
        raise ModelError(faults)
    return values


def read_inputs(obj: Any) -> dict[str, Any]:
    """Like `read_values`, but fields that play no part have their defaults."""
    declaration, values = tree.declaration_of(obj), read_values(obj)
    return {
        field.keyword: (values if field.is_input(values) else declaration.initial_values)[
            field.keyword
        ]
        for field in declaration.fields
    }


def write_values(obj: Any, values: Values) -> None:
    fields = tree.declaration_of(obj).by_keyword
    with obj.Proxy.quiet():
        for keyword, value in values.items():
            fields[keyword].kind.store(obj, fields[keyword].name, value)


def refresh(obj: Any) -> None:
    """Bring the computed fields, and a name that the user has not changed, up to date."""
    declaration = tree.declaration_of(obj)
    if not (declaration.derive or declaration.title):
        return
    values = read_values(obj)
    if declaration.derive:
        write_values(obj, declaration.derive(obj, values))
    if declaration.title and tree.name_of(obj) == obj.AutomaticName:
        title = declaration.title(values)
        if title != obj.AutomaticName:
            obj.AutomaticName = title
            tree.rename(obj, title)
