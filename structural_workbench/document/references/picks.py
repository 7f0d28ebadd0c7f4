"""One reference: what was picked, and where that is today."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from structural_workbench.document.references import anchors, bim, sketch_anchors
from structural_workbench.document.references.places import (
    LostError,
    Place,
    place_of,
    split_name,
    steps_of,
)
from structural_workbench.document.references.survey import Kind, Survey, alike, survey_of

LOST = "?"  # before an element's name, as FreeCAD 1.0 writes it
_ELEMENT = re.compile(r"\??(Internal)?(Vertex|Edge|Face)([1-9][0-9]{0,8})")


@dataclass(frozen=True)
class Pick:
    """`source` and `name` are as they were last found, and `label` is for messages.

    `slots` has the size of each array on the path, and the matrix of the item taken from it.
    """

    source: str
    name: str
    label: str
    anchor: dict[str, Any] = field(default_factory=dict)
    slots: list[list[Any]] = field(default_factory=list)

    @property
    def shown(self) -> str:
        """A lost element gets a word: from FreeCAD 1.0 on, sketches garble "?Edge2"."""
        path, element = split_name(self.name)
        return f"{path}Lost" if LOST in element else self.name


class Found(NamedTuple):
    """A whole place, or the element of `kind` in `row` of its survey."""

    place: Place
    path: str
    kind: Kind | None = None
    row: int = 0
    internal: bool = False

    @property
    def element(self) -> str:
        return f"{'Internal' * self.internal}{self.kind}{self.row + 1}" if self.kind else ""

    def survey(self) -> Survey:
        return survey_of(self.place.original, self.internal)


def take(source: Any, name: str) -> Pick:
    """Note what a name means now. Raises LostError if it means nothing."""
    path, element = split_name(name)
    if element and not _ELEMENT.fullmatch(element):
        path, element = f"{path}{element}.", ""
    if element.startswith(LOST):
        raise LostError("is gone")
    found = _named(place_of(source, path), path, element)
    _watch_structures(found.place)
    if found.kind:
        if found.row >= len(found.survey().elements(found.kind)):
            raise LostError("does not exist")
        found = _within_container(found)
        if sketch_anchors.is_sketch(found.place.original):
            sketch_anchors.stamp(found.place.original, found.survey())
    return noted(source, found)


def noted(source: Any, found: Found) -> Pick:
    anchor = {}
    if found.kind:
        anchor = anchors.describe(found.place.original, found.survey(), found.kind, found.row)
    slots, place = [], place_of(source)
    for step in steps_of(found.path):
        if size := place.array_size():
            slots.append([size, _slot(place, step)])
        place = place.child(step)
    label = f"{found.place.label}.{found.element}".rstrip(".")
    return Pick(source.Name, found.path + found.element, label, anchor, slots)


def locate(source: Any, pick: Pick) -> Found:
    """Raises LostError."""
    found = _at_old_name(source, pick)
    original = found.place.original
    if not original.isValid():
        raise LostError(f"is out of date, because {original.Label} has an error")
    if not found.kind:
        return found
    if not pick.anchor:
        raise LostError("does not exist")
    return found._replace(row=anchors.find(original, found.survey(), found.kind, pick.anchor))


def after_opening(source: Any, pick: Pick) -> Pick:
    try:
        found = _at_old_name(source, pick)
        _watch_structures(found.place)
    except LostError:
        return pick
    if not (found.kind and pick.anchor) or LOST in pick.name:
        return pick
    anchor = anchors.after_opening(found.place.original, found.survey(), found.kind, pick.anchor)
    return replace(pick, anchor=anchor)


def marked_lost(pick: Pick) -> Pick:
    path, element = split_name(pick.name)
    return replace(pick, name=f"{path}{LOST}{element.lstrip(LOST)}") if element else pick


def is_element(name: str) -> bool:
    """Whether a sub-name is empty, or ends in an object or in an element that could exist."""
    element = split_name(name)[1]
    return not element or (LOST not in element and bool(_ELEMENT.fullmatch(element)))


def _watch_structures(place: Place) -> None:
    for leaf in place.leaves().values():
        if bim.is_structure(leaf.original):
            bim.keep_nodes_current(leaf.original)


def _named(place: Place, path: str, element: str) -> Found:
    if not element:
        return Found(place, path)
    if not (match := _ELEMENT.fullmatch(element)):
        raise LostError("does not exist")
    kind: Any = match[2]
    return Found(place, path, kind, int(match[3]) - 1, bool(match[1]))


def _at_old_name(source: Any, pick: Pick) -> Found:
    old_path, element = split_name(pick.name)
    place, path, slots = place_of(source), "", list(pick.slots)
    for step in steps_of(old_path):
        if slots and place.array_size():
            step = _same_item(place, step, *slots.pop(0))
        place, path = place.child(step), f"{path}{step}."
    return _named(place, path, element)


def _slot(array: Place, step: str) -> list[float]:
    return list(array.obj.getSubObject(f"{step}.", retType=4, transform=False).A[:12])


def _same_item(array: Place, step: str, size: int, slot: list[float]) -> str:
    """An array that gains or loses items numbers them anew."""
    if array.array_size() == size:
        return step
    for number in range(array.array_size()):
        if alike(_slot(array, str(number)), slot):
            return str(number)
    raise LostError(f"is no longer among the items of {array.label}")


def _within_container(found: Found) -> Found:
    """An element of a part's or an array's combined shape, as an element of the item it is in."""
    leaves = found.place.leaves()
    if not found.kind or "" in leaves:
        return found
    mark = found.survey().placed(found.place.matrix()).marks(found.kind)[found.row]
    for path, leaf in leaves.items():
        if rows := survey_of(leaf.original).placed(leaf.matrix()).matching(found.kind, mark):
            return Found(leaf, found.path + path, found.kind, rows[0])
    return found
