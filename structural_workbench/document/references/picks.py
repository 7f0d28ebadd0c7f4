"""One reference: what was picked, and where that is today."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from structural_workbench.document.references import anchors, sketch_anchors
from structural_workbench.document.references.places import LostError, split_name
from structural_workbench.document.references.sites import Site, Sites, Slots, require_valid
from structural_workbench.document.references.survey import Kind

LOST = "?"  # before an element's name, as FreeCAD 1.0 writes it
_CROWD = 100  # edges
_ELEMENT = re.compile(r"\??(Internal)?(Vertex|Edge|Face)([1-9][0-9]{0,8})")


class _Name(NamedTuple):
    path: str
    kind: Any = None
    row: int = 0
    internal: bool = False


@dataclass(frozen=True)
class Pick:
    """`source` and `name` are as they were last found, and `label` is for messages.

    `state` is that of the shape when the `anchor` was noted. While it lasts, the name holds.
    """

    source: str
    name: str
    label: str
    anchor: dict[str, Any] = field(default_factory=dict)
    slots: Slots = field(default_factory=list)
    state: str = ""
    crowded: bool = False

    @cached_property
    def shown(self) -> str:
        """The name in `References`.

        From FreeCAD 1.0 on, sketches garble "?Edge2", and every change to another shape compares
        each linked element with all of its own. That takes minutes for a large frame, so the
        elements of a `crowded` shape get names that FreeCAD does not know.
        """
        path, element = split_name(self.name)
        if LOST in element:
            return f"{path}Lost"
        return f"{path}{self.parsed.kind} {self.parsed.row + 1}" if self.crowded else self.name

    @cached_property
    def parsed(self) -> _Name:
        return _parse(self.name)


class Found(NamedTuple):
    """A whole site, or the element of `kind` in `row` of its survey."""

    site: Site
    kind: Kind | None = None
    row: int = 0

    @property
    def element(self) -> str:
        return f"{'Internal' * self.site.internal}{self.kind}{self.row + 1}" if self.kind else ""

    @property
    def state(self) -> str:
        return anchors.state(self.site.original, self.site.survey) if self.kind else ""


def named(sites: Sites, source: Any, name: str) -> Found:
    """What a name means now. Raises LostError if it means nothing."""
    if LOST in name:
        raise LostError("is gone")
    found = _at_name(sites, source, _parse(name), [])
    if found.kind:
        survey = found.site.survey
        if survey.highest is None or found.row >= len(survey.elements(found.kind)):
            raise LostError("does not exist")
    return _within_container(sites, source, found)


def take(sites: Sites, source: Any, name: str) -> Pick:
    """Note what a name means now. Raises LostError if it means nothing."""
    found = named(sites, source, name)
    found.site.watch_structures()
    if found.kind and sketch_anchors.is_sketch(found.site.original):
        sketch_anchors.stamp(found.site.original, found.site.survey)
    return _noted(found)


def locate(sites: Sites, source: Any, pick: Pick) -> Found:
    """Raises LostError."""
    found = _at_name(sites, source, pick.parsed, pick.slots)
    site = found.site
    require_valid(site.original)
    if not found.kind:
        return found
    if not pick.anchor or site.survey.highest is None:
        raise LostError("does not exist")
    if pick.state == found.state:
        return found
    return found._replace(row=anchors.find(site.original, site.survey, found.kind, pick.anchor))


def today(sites: Sites, source: Any, pick: Pick) -> Pick:
    """The pick noted anew, or marked as lost. A lost one keeps its anchor, for an undo."""
    try:
        found = locate(sites, source, pick)
    except LostError:
        path, element = split_name(pick.name)
        return replace(pick, name=f"{path}{LOST}{element.lstrip(LOST)}") if element else pick
    return _noted(found, pick)


def after_opening(sites: Sites, source: Any, pick: Pick) -> Pick:
    try:
        site, kind, _ = _at_name(sites, source, pick.parsed, pick.slots)
    except LostError:
        return pick
    site.watch_structures()
    if not (kind and pick.anchor and site.survey.highest) or LOST in pick.name:
        return pick
    return replace(
        pick, anchor=anchors.after_opening(site.original, site.survey, kind, pick.anchor)
    )


def is_element(name: str) -> bool:
    """Whether a sub-name is empty, or ends in an object or in an element that could exist."""
    element = split_name(name)[1]
    return not element or (LOST not in element and bool(_ELEMENT.fullmatch(element)))


def _parse(name: str) -> _Name:
    path, element = split_name(name)
    if match := _ELEMENT.fullmatch(element):
        return _Name(path, match[2], int(match[3]) - 1, bool(match[1]))
    return _Name(f"{path}{element}." if element else path)


def _at_name(sites: Sites, source: Any, name: _Name, slots: Slots) -> Found:
    return Found(sites.get(source, name.path, slots, name.internal), name.kind, name.row)


def _noted(found: Found, before: Pick | None = None) -> Pick:
    site, element, state = found.site, found.element, found.state
    name, label = site.path + element, f"{site.place.label}.{element}".rstrip(".")
    if before and (before.state, before.name, before.label) == (state, name, label):
        return before if before.slots == site.slots else replace(before, slots=site.slots)
    anchor = (
        anchors.describe(site.original, site.survey, found.kind, found.row) if found.kind else {}
    )
    crowded = bool(anchor) and not sketch_anchors.is_sketch(site.original)
    crowded = crowded and len(site.survey.elements("Edge")) > _CROWD
    return Pick(site.source_name, name, label, anchor, site.slots, state, crowded)


def _within_container(sites: Sites, source: Any, found: Found) -> Found:
    """An element of a part's or an array's combined shape, as an element of the item it is in."""
    if not found.kind or "" in found.site.leaves:
        return found
    mark = found.site.placed.marks(found.kind)[found.row]
    for path in found.site.leaves:
        inner = sites.get(source, found.site.path + path, [])
        if inner.survey.highest and (rows := inner.placed.matching(found.kind, mark)):
            return Found(inner, found.kind, rows[0])
    return found
