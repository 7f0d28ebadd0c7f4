"""Recognises an element of any shape after edits, from the geometry alone.

An element is found where it was or, if the shape was only resized, under its old number. Where
those two disagree and either could be meant, it counts as lost.
"""

import zlib
from typing import Any

import numpy as np

from structural_workbench.document.references import sketch_anchors
from structural_workbench.document.references.places import LostError, layout_of
from structural_workbench.document.references.sketch_anchors import Anchor
from structural_workbench.document.references.survey import Kind, Survey, digest, rounded, survey_of
from structural_workbench.solver.arrays import Ints

_WITNESSES = 6
_LARGEST_TURN = np.cos(np.radians(60.0))


class DoubtError(LostError):
    """Two elements could each be the one."""


def describe(obj: Any, survey: Survey, kind: Kind, row: int) -> Anchor:
    count = len(survey.elements(kind))
    spread = range(0, count, 1 + count // _WITNESSES)
    others = sorted({*spread, row - 1, row + 1} - {-1, row, count})
    return {
        "row": row,
        "mark": survey.marks(kind)[row].tolist(),
        "among": count,
        "content": _content(survey, kind),
        "build": _build(survey, kind),
        "lineage": lineage(obj, survey),
        "witnesses": [[other, _codes(survey, kind)[other]] for other in others],
    }


def find(obj: Any, survey: Survey, kind: Kind, anchor: Anchor) -> int:
    """Today's number of the element."""
    row, in_place = anchor["row"], survey.matching(kind, anchor["mark"])
    only = anchor["among"] == len(survey.elements(kind)) == 1 and not sketch_anchors.is_sketch(obj)
    if row in in_place or only:
        return row
    resized = (
        anchor["content"] != _content(survey, kind)
        and anchor["build"] == _build(survey, kind)
        and anchor["lineage"] == lineage(obj, survey)
        and not _has_turned(survey, kind, anchor)
    )
    if resized and (_is_derived(obj) or not (in_place or _is_redrawn(obj, survey, kind, anchor))):
        return row
    if len(in_place) > 1 or (in_place and resized):
        raise DoubtError("cannot be told from another since its shape was changed")
    if not in_place:
        raise LostError("is gone, or has changed beyond recognition")
    return in_place[0]


def after_opening(obj: Any, survey: Survey, kind: Kind, anchor: Anchor) -> Anchor:
    """Tags, which are part of the lineage, are new in every opened document."""
    if anchor["content"] != _content(survey, kind):
        return anchor
    return {**anchor, "lineage": lineage(obj, survey)}


def _is_derived(obj: Any) -> bool:
    """Made from other shapes by a rule, which numbers its elements the same way every time."""
    return any(getattr(obj, name, None) in obj.OutList for name in ("Base", "Profile"))


def _has_turned(survey: Survey, kind: Kind, anchor: Anchor) -> bool:
    if kind != "Edge":
        return False
    before, now = (
        mark[1] - mark[0] for mark in np.array([anchor["mark"], survey.marks(kind)[anchor["row"]]])
    )
    return bool(before @ now < _LARGEST_TURN * np.linalg.norm(before) * np.linalg.norm(now))


def _is_redrawn(obj: Any, survey: Survey, kind: Kind, anchor: Anchor) -> bool:
    """Whether elements seem to have been deleted and added, rather than moved."""
    codes = _codes(survey, kind)
    stayed = [code for row, code in anchor["witnesses"] if codes[row] == code]
    if any(code in codes for _, code in anchor["witnesses"] if code not in stayed):
        return True
    if obj.TypeId != "Part::Feature" or not stayed:
        return False
    # In a shape without history, only its neighbours show that an element is still the same.
    corners = _corners(survey, kind)
    own = np.unique(corners[anchor["row"]])
    return bool(np.bincount(np.concatenate([np.unique(one) for one in corners]))[own].max() == 1)


def _codes(survey: Survey, kind: Kind) -> list[int]:
    """A number for the geometry of each element, whichever way an edge runs."""

    def measure() -> list[int]:
        marks = rounded(survey.marks(kind)).tolist()
        if kind == "Edge":
            marks = [min(mark, mark[::-1]) for mark in marks]
        return [zlib.crc32(str(mark).encode()) for mark in marks]

    return survey.remember(("codes", kind), measure)


def _content(survey: Survey, kind: Kind) -> str:
    return survey.remember(("content", kind), lambda: digest(str(sorted(_codes(survey, kind)))))


def _corners(survey: Survey, kind: Kind) -> list[Ints]:
    """The corners of each element, numbered as they first appear. Those in one place are one."""

    def number() -> list[Ints]:
        if kind == "Face":
            places = [[tuple(one.Point) for one in face.Vertexes] for face in survey.elements(kind)]
        else:
            places = list(survey.marks(kind)[:, [0, 2]])
        known: dict[bytes, int] = {}
        return [
            np.array(
                [known.setdefault(place.tobytes(), len(known)) for place in rounded(each)], int
            )
            for each in places
        ]

    return survey.remember(("corners", kind), number)


def _build(survey: Survey, kind: Kind) -> str:
    """A hash of which element meets which. Resizing leaves it as it is."""
    return survey.remember(
        ("build", kind), lambda: digest(str([one.tolist() for one in _corners(survey, kind)]))
    )


def lineage(obj: Any, survey: Survey) -> str:
    """A hash of the objects and sketch lines that the shape is made from."""

    def trace() -> str:
        parts = []
        for source in sorted([obj, *obj.OutListRecursive], key=lambda one: one.ID):
            if source.isDerivedFrom("Part::Feature"):
                parts += [str(source.ID), layout_of(source)]
            if sketch_anchors.is_sketch(source):
                parts += sketch_anchors.tags_of(source, survey_of(source))
        return digest(*parts)

    return survey.remember("lineage", trace)
