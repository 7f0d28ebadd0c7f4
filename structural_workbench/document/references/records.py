"""Keeps `References` and the picks behind it in step.

The picks are the truth. `References` shows them, and tells FreeCAD what depends on what. FreeCAD
also rewrites it, when it renumbers elements or deletes an object, and that is no edit by the user.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

from structural_workbench.document.references import picks
from structural_workbench.document.references.picks import LOST, Pick
from structural_workbench.document.references.places import LostError, place_of, split_name
from structural_workbench.document.references.sites import Sites

_PICKS = "ReferencePicks"
_HIDDEN_OUTPUT = 4 | 8
_FIELDS = attrgetter("source", "name", "label", "anchor", "slots", "state", "crowded")
_REMEMBERED = 5000  # objects

_Parsed = tuple[str, list[Pick], list[Pick]]
_parsed: dict[str, _Parsed] = {}
_writing: set[str] = set()


@dataclass(frozen=True)
class Record:
    """`pairs` has each source object with its pick, and `deleted` the picks that lost theirs."""

    pairs: list[tuple[Any, Pick]]
    deleted: list[Pick]


def add_properties(obj: Any) -> None:
    if not hasattr(obj, "References"):
        tooltip = "The geometry that this applies to"
        obj.addProperty("App::PropertyLinkSubListGlobal", "References", "Geometry", tooltip)
    if not hasattr(obj, _PICKS):
        obj.addProperty("App::PropertyString", _PICKS, "Geometry", "", _HIDDEN_OUTPUT)
    record, sites = read(obj), Sites()
    pairs = [(source, picks.after_opening(sites, source, pick)) for source, pick in record.pairs]
    _store(obj, Record(pairs, record.deleted))


def read(obj: Any) -> Record:
    known, deleted = _stored(obj)
    shown = _shown(obj)
    if len(shown) != len(known):
        # The document was edited without this addon.
        pairs, dropped = _matched(shown, known)
        return Record(pairs, deleted + dropped)
    return Record(
        [_as_shown(*pair, pick) for pair, pick in zip(shown, known, strict=True)], deleted
    )


def write(obj: Any, record: Record) -> None:
    _store(obj, record)
    wanted = [(source, pick.shown) for source, pick in record.pairs]
    if wanted != _shown(obj):
        _writing.add(obj.FullName)
        try:
            obj.References = wanted
        finally:
            _writing.discard(obj.FullName)


def note_edit(obj: Any) -> None:
    if obj.FullName in _writing or obj.Document.Transacting or not hasattr(obj, _PICKS):
        return
    known, deleted = _stored(obj)
    shown = _shown(obj)
    if len(shown) == len(known) > 0 and _is_renumbering(obj, shown, known):
        return
    pairs, dropped = _matched(shown, known)
    removed = [pick for pick in dropped if _is_removed(obj.Document.getObject(pick.source))]
    # Whoever edits the list has seen it without the deleted objects, and accepts that.
    _store(obj, Record(pairs, deleted + removed if removed else []))


def _shown(obj: Any) -> list[tuple[Any, str]]:
    return [(source, name) for source, names in obj.References for name in names or ("",)]


def _stored(obj: Any) -> tuple[list[Pick], list[Pick]]:
    text = getattr(obj, _PICKS, "")
    known = _parsed.get(obj.FullName)
    if known is None or known[0] != text:
        try:
            present, deleted = ([Pick(*one) for one in part] for part in json.loads(text))
        except (ValueError, TypeError):
            present, deleted = [], []
        known = _remember(obj, text, present, deleted)
    return known[1], known[2]


def _store(obj: Any, record: Record) -> None:
    parts = ([pick for _, pick in record.pairs], record.deleted)
    if parts != _stored(obj):
        text = json.dumps([list(map(_FIELDS, part)) for part in parts], separators=(",", ":"))
        setattr(obj, _PICKS, text)
        _remember(obj, text, *parts)


def _remember(obj: Any, text: str, present: list[Pick], deleted: list[Pick]) -> _Parsed:
    if len(_parsed) > _REMEMBERED:
        _parsed.clear()
    _parsed[obj.FullName] = (text, present, deleted)
    return _parsed[obj.FullName]


def _as_shown(source: Any, name: str, pick: Pick) -> tuple[Any, Pick]:
    """Copying objects renames those on the path. The numbers of array items stay the pick's."""
    if source.Name == pick.source and name == pick.shown:
        return source, pick
    *old, element = pick.name.split(".")
    new = split_name(name)[0].split(".")[:-1]
    if len(old) == len(new):
        old = [one if one.isdigit() else other for one, other in zip(old, new, strict=True)]
    return source, replace(pick, source=source.Name, name=".".join([*old, element]))


def _matched(
    shown: Iterable[tuple[Any, str]], known: list[Pick]
) -> tuple[list[tuple[Any, Pick]], list[Pick]]:
    """A pick for each shown entry, and the known picks that are no longer shown."""
    waiting: dict[tuple[str, str], list[Pick]] = {}
    for pick in known:
        waiting.setdefault((pick.source, pick.shown), []).append(pick)
    pairs, sites = [], Sites()
    for source, name in shown:
        same = waiting.get((source.Name, name)) or _renumbered(source, name, waiting)
        pairs.append((source, same.pop(0) if same else _taken(sites, source, name)))
    return pairs, [pick for rest in waiting.values() for pick in rest]


def _renumbered(source: Any, name: str, waiting: dict[tuple[str, str], list[Pick]]) -> list[Pick]:
    """The picks behind a name that FreeCAD has marked as lost."""
    if picks.is_element(name):
        return []
    number = name.rpartition(".")[2].lower().lstrip(LOST)
    alike = (
        rest
        for (owner, shown), rest in waiting.items()
        if rest and owner == source.Name and shown.lower().endswith(number)
    )
    return next(alike, [])


def _taken(sites: Sites, source: Any, name: str) -> Pick:
    try:
        return picks.take(sites, source, name)
    except LostError:
        return Pick(source.Name, name, f"{source.Label}.{name}")


def _is_removed(source: Any) -> bool:
    return source is None or source.Removing


def _is_renumbering(obj: Any, shown: list[tuple[Any, str]], known: list[Pick]) -> bool:
    changed = [
        (source, name, pick)
        for (source, name), pick in zip(shown, known, strict=True)
        if (source.Name, name) != (pick.source, pick.shown)
    ]
    return obj.Document.Recomputing or (
        bool(changed)
        and all(
            source.Name == pick.source and (LOST in name or _is_recomputing(source, name))
            for source, name, pick in changed
        )
    )


def _is_recomputing(source: Any, name: str) -> bool:
    try:
        return "Recompute" in place_of(source, split_name(name)[0]).original.State
    except LostError:
        return False
