"""The first step of solving: read an analysis out of the document, into a job."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from structural_workbench.document import findings, freshness, properties, references, tree
from structural_workbench.document.drafting import Drafter
from structural_workbench.document.job import Item, Job
from structural_workbench.document.objects.cases import CASE_TYPES
from structural_workbench.document.section_shapes import outline_loops
from structural_workbench.solver.errors import Finding, ModelError

# Members and plates come first, since everything else is placed on them.
_STRUCTURE = ("Members", "Plate")


def take_job(analysis: Any) -> Job:
    """Raises ModelError with every fault that the objects have by themselves."""
    require_analysis(analysis)
    digest = freshness.refresh(analysis)
    return _job(analysis, freshness.in_use(analysis), digest)


def take_sound_part(analysis: Any) -> tuple[Job, bool]:
    """For a preview: without a recompute, and without the objects that have faults.

    Also tells whether none was left out. Raises ModelError if no structure is left.
    """
    objects, is_whole = freshness.in_use(analysis), True
    while True:
        try:
            return _job(analysis, objects, freshness.input_digest(analysis)), is_whole
        except ModelError as error:
            faulty = {finding.name for finding in error.findings}
            sound = [obj for obj in objects if faulty.isdisjoint(_needs(obj))]
            if len(sound) == len(objects):
                raise
            objects, is_whole = sound, False


def _needs(obj: Any) -> set[str]:
    """The names of itself, its load case and what it links to. A group can do without its own."""
    linked = () if hasattr(obj, "Group") else obj.OutList
    return {one.Name for one in (obj, tree.enclosing(obj, "LoadCase"), *linked) if one}


def _job(analysis: Any, objects: list[Any], digest: str) -> Job:
    objects = sorted(objects, key=lambda obj: obj.StructuralType not in _STRUCTURE)
    head = _item(analysis, properties.read_inputs(analysis), {})
    drafter = Drafter(head.values["join_tolerance"])
    items: list[Item] = []
    faults: list[Finding] = []
    names: dict[tuple[str, str], int] = {}
    for obj in objects:
        try:
            if tree.declaration_of(obj).affects_results:
                items.append(_read(obj, analysis, drafter, names))
        except ModelError as error:
            faults += (_owned(finding, obj) for finding in error.findings)
    if faults := faults or list(_missing_parts(analysis, items)):
        raise ModelError(faults)
    drawing = drafter.drawing(items)
    beside = (drafter.outlines, drafter.arc_lengths, drafter.elements)
    return Job(head, items, drawing, digest, *beside, list(_strays(analysis.Document)))


def require_analysis(analysis: Any) -> None:
    if tree.declaration_of(analysis).type != "Analysis":
        raise ModelError(f"{analysis.Label} is no analysis. Give the analysis that holds it.")


def _owned(finding: Finding, obj: Any) -> Finding:
    if finding.kind == "object":
        return findings.placed(finding)
    named = obj.Label in finding.message
    message = finding.message if named else f"{obj.Label}: {finding.message}"
    return findings.placed(Finding(message, "object", obj.Name))


def _read(obj: Any, analysis: Any, drafter: Drafter, names: dict[tuple[str, str], int]) -> Item:
    declaration, values = tree.declaration_of(obj), properties.read_inputs(obj)
    messages = [*declaration.check(values), *_incomplete(obj, analysis, values)]
    if messages:
        raise ModelError(tree.fault(obj, message) for message in messages)
    item = _item(obj, values, names)
    if not declaration.takes_geometry(values):
        return item
    if declaration.type == "Section":
        return replace(item, values={**item.values, "loops": outline_loops(obj)})
    if len(declaration.geometry) == 1:
        return drafter.add(item, references.resolve(obj, declaration.geometry[0]))  # type: ignore[arg-type]
    elements = references.resolve_picked(obj)
    for element in elements:
        if element.shape.ShapeType not in declaration.geometry:
            wanted = " or ".join(declaration.geometry).lower()
            raise ModelError(tree.fault(obj, f"it cannot act on {element.label}. Pick a {wanted}."))
    return drafter.add(item, elements)


def _incomplete(obj: Any, analysis: Any, values: dict[str, Any]) -> Iterator[str]:
    declaration = tree.declaration_of(obj)
    if declaration.takes_geometry(values) and not obj.References and not values.get("points"):
        references.resolve(obj, declaration.geometry[0])  # type: ignore[arg-type]
        yield "it points at no geometry. Pick some, or delete it."
    if declaration.parent == "LoadCase" and tree.enclosing(obj, "LoadCase") is None:
        yield "it is in no load case. Drag it into one."
    for keyword in ("section", "material"):
        if keyword in values and values[keyword] is None:
            yield f"it has no {keyword}. Choose one."
    if declaration.type == "Combination" and not values["factors"]:
        yield "it has no load cases. Give their factors, or delete it."
    for linked in obj.OutList:
        if tree.type_of(linked) and tree.analysis_of(linked) is not analysis:
            yield f"{linked.Label} is not in this analysis. Choose one that is."


def _item(obj: Any, values: dict[str, Any], names: dict[tuple[str, str], int]) -> Item:
    is_case = obj.StructuralType in CASE_TYPES
    name = tree.name_of(obj)
    key = ("case" if is_case else obj.StructuralType, name)
    names[key] = names.get(key, 0) + 1
    if names[key] > 1 and is_case:
        raise ModelError(tree.fault(obj, f"another case is also called {name}. Rename one."))
    if names[key] > 1:
        name = obj.Label if obj.Label != name else f"{name} ({obj.Name})"
    case = tree.enclosing(obj, "LoadCase")
    plain = {keyword: _plain(value) for keyword, value in values.items()}
    return Item(obj.StructuralType, obj.Name, name, plain, case.Name if case else "")


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return getattr(value, "Name", value)


def _missing_parts(analysis: Any, items: list[Item]) -> Iterator[Finding]:
    if not any(item.type in _STRUCTURE for item in items):
        yield tree.fault(analysis, "it has no members or plates. Add some.")
    for case in analysis.Cases:
        if tree.analysis_of(case) is not analysis:
            yield tree.fault(
                analysis, f"{case.Label} is not in this analysis. Take it out of Cases."
            )


def _strays(document: Any) -> Iterator[findings.PlacedFinding]:
    """A slip of the mouse in the tree can drop a load outside its analysis."""
    for obj in document.Objects:
        if tree.type_of(obj) and not tree.is_newer(obj) and tree.analysis_of(obj) is None:
            declaration = tree.declaration_of(obj)
            if declaration.affects_results and declaration.geometry:
                yield tree.fault(obj, "it is in no analysis, so it is left out. Drag it into one.")
