"""Making and changing objects. A call that fails leaves the document as it was."""

import difflib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import FreeCAD

from structural_workbench.document import properties, references, tree
from structural_workbench.document.declaration import Declaration, Field, Values
from structural_workbench.document.kinds import Factors, Link, Links
from structural_workbench.document.objects import DECLARATIONS
from structural_workbench.document.objects.cases import CASE_TYPES
from structural_workbench.document.proxy import StructuralObject
from structural_workbench.solver.errors import Finding, ModelError

_FOLDERS = list(dict.fromkeys(one.folder for one in DECLARATIONS.values() if one.folder))


def create(type_name: str, parent: Any, arguments: Mapping[str, Any]) -> Any:
    """Add an object to an analysis, to a load case or, if it is an analysis, to a document.

    `arguments` holds `name`, `references` and the declared keywords, all optional.
    """
    declaration = DECLARATIONS[type_name]
    _check_parent(declaration, parent)
    document = parent.Document if declaration.parent else parent
    analysis = tree.analysis_of(parent) if declaration.parent else None
    name, picked, given = _split(declaration, arguments)
    who = f"{declaration.label} {name}" if name else declaration.label
    values = _resolve(declaration, analysis, who, given, declaration.initial_values, picked)
    if type_name in CASE_TYPES:
        name = name or _free_case_name(declaration, analysis)
        _check_case_name(name, analysis, None)
    obj = _new_object(document, declaration)
    try:
        title = (
            declaration.title({**declaration.initial_values, **values}) if declaration.title else ""
        )
        obj.AutomaticName = "" if name else title
        tree.rename(obj, name or title or declaration.label)
        _apply(obj, values, picked)
    except Exception:
        document.removeObject(obj.Name)
        raise
    if declaration.parent:
        _put_in(_folder(parent, declaration.folder) if declaration.folder else parent, obj)
    obj.Proxy.adopt(obj)
    if declaration.after_edit:
        declaration.after_edit(obj)
    return obj


def update(obj: Any, arguments: Mapping[str, Any]) -> None:
    declaration, analysis = tree.declaration_of(obj), tree.analysis_of(obj)
    name, picked, given = _split(declaration, arguments)
    before = properties.read_values(obj, strict=False)
    values = _resolve(declaration, analysis, obj.Label, given, before, picked)
    if name and declaration.type in CASE_TYPES:
        _check_case_name(name, analysis, obj)
    geometry = () if picked is None else references.get_references(obj)
    try:
        _apply(obj, values, picked)
    except Exception:
        properties.write_values(obj, {keyword: before[keyword] for keyword in values})
        if picked is not None and references.get_references(obj) != geometry:
            references.set_references(obj, geometry)
        raise
    if name and name != tree.name_of(obj):
        tree.rename(obj, name)
    if declaration.after_edit:
        declaration.after_edit(obj)


def _apply(obj: Any, values: Values, picked: list[Any] | None) -> None:
    properties.write_values(obj, values)
    if picked is not None:
        references.set_references(obj, picked)
        _check_geometry(obj)
    try:
        properties.refresh(obj)
    except ModelError as error:
        raise ModelError(tree.fault(obj, str(error).removeprefix(f"{obj.Label}: "))) from None


def _check_geometry(obj: Any) -> None:
    """Refuse at once what holds nothing of use, such as a vertex for a line load."""
    accepted = tree.declaration_of(obj).geometry
    if not obj.References:
        return
    if len(accepted) == 1:
        references.resolve(obj, accepted[0])  # type: ignore[arg-type]
    elif unfit := sorted(references.referenced_kinds(obj) - set(accepted)):
        wanted = " or ".join(kind.lower() for kind in accepted)
        raise ModelError(tree.fault(obj, f"it takes no {unfit[0].lower()}. Pick a {wanted}."))


def _check_parent(declaration: Declaration, parent: Any) -> None:
    if declaration.parent is None:
        fits, wanted = isinstance(parent, FreeCAD.Document), "FreeCAD document"
    else:
        fits = tree.type_of(parent) == declaration.parent
        wanted = DECLARATIONS[declaration.parent].label.lower()
    if not fits:
        shown = getattr(parent, "Label", parent)
        raise ModelError(f"{declaration.function}: {shown!r} is no {wanted}. Give one first.")


def _split(
    declaration: Declaration, arguments: Mapping[str, Any]
) -> tuple[str, list[Any] | None, dict[str, Any]]:
    """The name, the references to geometry and the fields. Bare places count as `points`."""
    given = dict(arguments)
    name = given.pop("name", None) or ""
    if not isinstance(name, str):
        raise ModelError(f"{declaration.label}: the name {name!r} is not text. Give a string.")
    picked = given.pop("references", None) if declaration.geometry else None
    if picked is None:
        return name.strip(), None, given
    is_pair = isinstance(picked, tuple) and len(picked) == 2 and isinstance(picked[1], str | list)
    if is_pair or isinstance(picked, FreeCAD.Vector | str) or not isinstance(picked, Iterable):
        picked = [picked]
    picked = list(picked)
    if "points" in declaration.by_keyword:
        places = [item for item in picked if isinstance(item, FreeCAD.Vector)]
        picked = [item for item in picked if not isinstance(item, FreeCAD.Vector)]
        given["points"] = [*places, *(given.get("points") or ())]
    return name.strip(), picked, given


def _resolve(
    declaration: Declaration,
    analysis: Any,
    who: str,
    given: Values,
    current: Values,
    picked: list[Any] | None,
) -> Values:
    """The plain values to write. Raises ModelError with every fault."""
    parsed, faults = {}, []
    for keyword, value in given.items():
        try:
            parsed[keyword] = _parse(_field(declaration, keyword), value, analysis)
        except ModelError as error:
            faults.append(f"{keyword}: {error}")
    if not faults:
        try:
            changes = {**declaration.imply(parsed, current), **parsed}
        except ModelError as error:
            faults = [str(error)]
        else:
            values = {**current, **changes}
            faults = list(_idle(declaration, parsed, values, current, picked))
            faults = faults or list(declaration.check(values))
    if faults:
        raise ModelError(Finding(f"{who}: {message}") for message in faults)
    return changes


def _field(declaration: Declaration, keyword: str) -> Field:
    known = declaration.by_keyword
    if keyword not in known:
        near = difflib.get_close_matches(keyword, known, cutoff=0.7)
        raise ModelError(f"there is no such keyword. Use one of {', '.join(near or known)}.")
    return known[keyword]


def _parse(field: Field, given: Any, analysis: Any) -> Any:
    kind = field.kind
    if not isinstance(kind, Link | Links | Factors) or given is None:
        return kind.parse(given)

    def find(item: Any) -> Any:
        """Objects of the analysis may be given by their names."""
        candidates = tree.contents(analysis, *kind.types)
        if isinstance(item, str):
            return next((obj for obj in candidates if tree.name_of(obj) == item), item)
        if tree.type_of(item) in kind.types and item not in candidates:
            raise ModelError(f"{item.Label} belongs to another analysis. Add one to this analysis.")
        return item

    if isinstance(given, Mapping):
        return kind.parse({find(key): value for key, value in given.items()})
    return kind.parse(list(map(find, given)) if isinstance(given, list | tuple) else find(given))


def _idle(
    declaration: Declaration, parsed: Values, values: Values, current: Values, picked: Any
) -> Iterator[str]:
    """Arguments that would have no effect are mistakes."""
    for keyword, value in parsed.items():
        field = declaration.by_keyword[keyword]
        if field.is_input(values) or value in (current[keyword], field.initial):
            continue
        when = field.editable if field.is_visible(values) else field.visible
        if when is None or not when.among:
            yield f"{keyword} is computed. Leave it out."
        else:
            state = f"{when.keyword} is {values[when.keyword]}"
            yield f"{keyword} does not apply when {state}. Leave it out."
    if picked and (when := declaration.geometry_when) and not when.holds(values):
        yield f"it takes no geometry when {when.keyword} is {values[when.keyword]}. Leave it out."


def _case_names(analysis: Any, other_than: Any = None) -> set[str]:
    cases = tree.contents(analysis, *CASE_TYPES)
    return {tree.name_of(case) for case in cases if case is not other_than}


def _free_case_name(declaration: Declaration, analysis: Any) -> str:
    taken = _case_names(analysis)
    names = (f"{declaration.label} {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def _check_case_name(name: str, analysis: Any, owner: Any) -> None:
    if name in _case_names(analysis, owner):
        raise ModelError(f"A load case or combination is already called {name}. Use another name.")


def _new_object(document: Any, declaration: Declaration) -> Any:
    base = "App::DocumentObjectGroupPython" if declaration.is_group else "App::FeaturePython"
    obj = document.addObject(base, declaration.type)
    obj.Proxy = StructuralObject()
    properties.add_properties(obj, declaration)
    return obj


def _folder(analysis: Any, name: str) -> Any:
    for obj in analysis.Group:
        if tree.type_of(obj) == "Folder" and obj.Holds == name:
            return obj
    folder = _new_object(analysis.Document, DECLARATIONS["Folder"])
    folder.Holds = name
    tree.rename(folder, name)
    _put_in(analysis, folder)
    folder.Proxy.adopt(folder)
    return folder


def _put_in(group: Any, obj: Any) -> None:
    group.addObject(obj)
    if tree.type_of(group) == "Analysis":
        group.Group = sorted(group.Group, key=_rank)


def _rank(obj: Any) -> int:
    holds = getattr(obj, "Holds", None)
    return _FOLDERS.index(holds) if holds in _FOLDERS else len(_FOLDERS)
