"""How a document object stores the geometry that it points at, and finds it again.

A reference is a whole object, or a pair of an object and one or several sub-names: `(sketch,
"Edge2")`, `(sketch, ["Edge1", "Edge3"])`, `(part, "Sketch.Edge2")`.

The object's proxy calls `add_reference_properties` when it is made and restored,
`references_changed` from `onChanged` for every property, and `follow_references` from `execute`.
"""

from collections.abc import Iterable
from typing import Any

from structural_workbench.document.references import picks, records
from structural_workbench.document.references.arguments import named_pairs
from structural_workbench.document.references.elements import (
    Element,
    Portion,
    enclosed_faces,
    portions_of,
)
from structural_workbench.document.references.picks import LOST, Pick
from structural_workbench.document.references.places import LostError
from structural_workbench.document.references.sites import Sites
from structural_workbench.document.references.survey import Kind, digest
from structural_workbench.solver.errors import Finding, ModelError

__all__ = [
    "Element",
    "Kind",
    "add_reference_properties",
    "elements_of",
    "fingerprint",
    "follow_references",
    "get_references",
    "referenced_kinds",
    "references_changed",
    "resolve",
    "resolve_picked",
    "set_references",
]

_PICK_AGAIN = "Pick the geometry again, or undo the change."


def add_reference_properties(obj: Any) -> None:
    """Add `References` and its hidden companion, or renew what a file does not keep of them."""
    records.add_properties(obj)


def set_references(obj: Any, references: Iterable[Any]) -> None:
    """Point at other geometry. Raises ModelError, and changes nothing, if it does not exist.

    What `get_references` gave as lost stays lost.
    """
    lost = {(source, pick.name): pick for source, pick in _followed(obj).pairs if LOST in pick.name}
    pairs, sites = [], Sites()
    for source, name in named_pairs(obj, references):
        try:
            pairs.append((source, lost.get((source, name)) or picks.take(sites, source, name)))
        except LostError as error:
            label = f"{source.Label}.{name}".rstrip(".")
            raise ModelError(_fault(obj, f"{label} {error}. Pick geometry that exists.")) from None
    records.write(obj, records.Record(pairs, []))


def get_references(obj: Any) -> list[tuple[Any, str]]:
    """Pairs of an object and today's sub-name, which is empty for a whole object.

    The name of a lost element has a question mark, as in "?Edge3".
    """
    return [(source, pick.name) for source, pick in _followed(obj).pairs]


def references_changed(obj: Any, property_name: str) -> None:
    """Take note of an edit to `References`. Other properties are ignored."""
    if property_name == "References" and "Restore" not in obj.State:
        records.note_edit(obj)


def follow_references(obj: Any) -> None:
    """Show today's sub-names in `References`. Never raises for lost geometry."""
    records.write(obj, _followed(obj))


def resolve(obj: Any, kind: Kind) -> list[Element]:
    """The elements of one kind in what `obj` points at, each once, in the order of reference.

    A face gives its edges, an edge its vertices, and closed outlines give faces. Raises
    ModelError, naming `obj`, if geometry is gone or a reference holds nothing of that kind.
    """
    elements: list[Element] = []
    outlines: dict[str, list[Element]] = {}
    for pick, portions in _portions(obj):
        own = [element for portion in portions for element in portion.elements(kind)]
        edges = [edge for one in portions for edge in one.elements("Edge")] if not own else []
        if not (own or (kind == "Face" and edges)):
            message = f"{pick.label} has no {kind.lower()}. Pick geometry that has one."
            raise ModelError(_fault(obj, message))
        elements += own
        if edges:
            # Picked edges close an outline together. A whole object closes its own.
            outlines.setdefault(pick.label if portions[0].whole else "", []).extend(edges)
    for label, edges in outlines.items():
        label = label or edges[0].label.rpartition(".")[0]
        try:
            elements += enclosed_faces(_each_once(edges), label)
        except LostError as error:
            message = f"{label} {error}. Mend it, or pick a face or the edges of one outline."
            raise ModelError(_fault(obj, message)) from None
    return _each_once(elements)


def referenced_kinds(obj: Any) -> set[Kind]:
    """What was picked: for a whole object, the highest kind that it holds."""
    return {portion.kind for _, portions in _portions(obj) for portion in portions}


def resolve_picked(obj: Any) -> list[Element]:
    """Like `resolve`, but each reference gives the kind that was picked: see `shape.ShapeType`."""
    portions = (portion for _, portions in _portions(obj) for portion in portions)
    return _each_once(element for portion in portions for element in portion.elements(portion.kind))


def elements_of(source: Any, name: str, kind: Kind) -> list[Element]:
    """Like `resolve` for one reference that no object keeps. Outlines give no faces."""
    try:
        portions = portions_of(picks.named(Sites(), source, name))
    except LostError as error:
        label = f"{source.Label}.{name}".rstrip(".")
        raise ModelError(f"{label} {error}. Pick geometry that exists.") from None
    return _each_once(element for portion in portions for element in portion.elements(kind))


def fingerprint(obj: Any) -> str:
    """A hash of the geometry that `obj` points at, the same after reopening and on every host.

    Never raises: lost geometry gives another hash.
    """
    try:
        return digest(*(one.fingerprint() for _, portions in _portions(obj) for one in portions))
    except ModelError:
        return "lost"


def _followed(obj: Any) -> records.Record:
    record, sites = records.read(obj), Sites()
    pairs = [(source, picks.today(sites, source, pick)) for source, pick in record.pairs]
    return records.Record(pairs, record.deleted)


def _portions(obj: Any) -> list[tuple[Pick, list[Portion]]]:
    record, sites = records.read(obj), Sites()
    faults = [f"{pick.label} was deleted" for pick in record.deleted]
    found = []
    for source, pick in record.pairs:
        try:
            found.append((pick, portions_of(picks.locate(sites, source, pick))))
            if not found[-1][1]:
                faults.append(f"{source.Label} holds no geometry")
        except LostError as error:
            faults.append(f"{pick.label} {error}")
    if faults:
        raise ModelError(_fault(obj, f"{fault}. {_PICK_AGAIN}") for fault in faults)
    return found


def _each_once(elements: Iterable[Element]) -> list[Element]:
    return list({element.key: element for element in elements}.values())


def _fault(obj: Any, message: str) -> Finding:
    return Finding(f"{obj.Label}: {message}", "object", obj.Name)
