"""Recognises a sketch's line after edits, by what the line is rather than by its number.

While a document is open, FreeCAD's tag tells a line from every other, its own copies included.
Files do not keep tags, so each line also gets a stamp, which they do keep and which copies inherit.
Scaling a sketch makes all its lines anew, with neither. Then the form of the whole tells them.
"""

import uuid
from typing import Any

import numpy as np
import Part

from structural_workbench.document.references.places import LostError
from structural_workbench.document.references.survey import (
    SAME_PLACE,
    MarkIndex,
    Survey,
    alike,
    digest,
    rounded,
    vertex_mark,
)
from structural_workbench.solver.arrays import Floats

Anchor = dict[str, Any]

_STAMP = "StructuralWorkbenchLine"


class _Curves:
    """The sketch's geometry, without its construction lines."""

    def __init__(self, tags: list[str], stamps: list[str], marks: Floats) -> None:
        self.tags, self.stamps, self.marks = tags, stamps, marks
        self.tagged, self.stamped, self.index = _rows_by(tags), _rows_by(stamps), MarkIndex(marks)
        self.form = digest(rounded(1000 * marks / (np.abs(marks).max(initial=0) or 1)).tobytes())


def _rows_by(names: list[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        rows.setdefault(name, []).append(row)
    return rows


def is_sketch(obj: Any) -> bool:
    return obj.isDerivedFrom("Sketcher::SketchObject")


def tags_of(sketch: Any, survey: Survey) -> list[str]:
    return _curves(sketch, survey).tags


def stamp(sketch: Any, survey: Survey) -> None:
    """Stamp the lines that have none. The shape stays, so nothing needs recomputing."""
    if "" not in _curves(sketch, survey).stamped:
        return
    touched = "Touched" in sketch.State
    # Through `Geometry`, points would lose their roles, such as being a spline's knots.
    geometry = sketch.GeometryFacadeList
    for curve in geometry:
        if not curve.hasExtensionOfName(_STAMP):
            curve.setExtension(Part.GeometryStringExtension(uuid.uuid4().hex[:12], _STAMP))
    sketch.GeometryFacadeList = geometry
    if not touched:
        sketch.purgeTouched()
    survey.forget("curves")


def describe(sketch: Any, survey: Survey, edge: int) -> Anchor | None:
    """None for an edge that is not the sketch's own, such as a projected one."""
    curves, mark = _curves(sketch, survey), survey.marks("Edge")[edge]
    rows = _drawn_as(curves, mark)
    if not rows:
        return None
    row = rows[min(survey.matching("Edge", mark).index(edge), len(rows) - 1)]
    return {
        "tag": curves.tags[row],
        "stamp": curves.stamps[row],
        "copied": len(curves.stamped[curves.stamps[row]]) > 1,
        "mark": curves.marks[row].tolist(),
        "among": len(curves.tags),
        "form": curves.form,
        "row": row,
    }


def find(sketch: Any, survey: Survey, anchor: Anchor) -> int:
    """Today's number of the edge."""
    curves = _curves(sketch, survey)
    tagged = curves.tagged.get(anchor["tag"], [])
    in_place = curves.index.rows(anchor["mark"])
    # A line that was drawn again exactly as it was is as good as the first.
    rows = [row for row in tagged if row in in_place] or tagged
    rows = rows or _scaled(curves, anchor) or in_place[:1]
    if not set(rows) & set(in_place) and (len(rows) > 1 or _is_split(curves, anchor)):
        raise LostError("was split into several lines")
    edges = survey.matching("Edge", curves.marks[rows[0]]) if rows else []
    if not edges:
        raise LostError("was deleted, or made a construction line")
    twins = _drawn_as(curves, curves.marks[rows[0]])
    return edges[min(twins.index(rows[0]), len(edges) - 1)]


def after_opening(sketch: Any, survey: Survey, anchor: Anchor) -> Anchor:
    """The anchor with the new tag of its line, which may have been edited without this addon."""
    curves = _curves(sketch, survey)
    if anchor["tag"] in curves.tagged:
        return anchor
    stamp = anchor["stamp"]
    stamped = curves.stamped.get(stamp, []) if stamp else _scaled(curves, anchor)
    rows = [row for row in stamped if alike(curves.marks[row], anchor["mark"])]
    if not rows and not anchor["copied"]:
        rows = stamped
    return {**anchor, "tag": curves.tags[rows[0]]} if len(rows) == 1 else anchor


def _scaled(curves: _Curves, anchor: Anchor) -> list[int]:
    """FreeCAD 1.1 scales a sketch about its origin whenever its only dimension is changed."""
    row = anchor.get("row", -1)
    return [row] if anchor.get("form") == curves.form and row in range(len(curves.tags)) else []


def _drawn_as(curves: _Curves, mark: Floats) -> list[int]:
    return sorted({*curves.index.rows(mark), *curves.index.rows(mark[::-1])})


def _is_split(curves: _Curves, anchor: Anchor) -> bool:
    """Whether the sketch has gained lines, and another one now covers an end of the old line."""
    if len(curves.tags) <= anchor["among"] and not _has_heirs(curves, anchor):
        return False
    start, middle, end = np.array(anchor["mark"])
    at_ends = np.abs(curves.marks[:, [0, 2]] - [start, end]).max(axis=2) <= SAME_PLACE
    touching = np.flatnonzero(at_ends.any(axis=1))
    pieces = [row for row in touching if _runs_along(curves.marks[row], start, middle, end)]
    return len(pieces) > 1 and bool(at_ends[pieces].any(axis=0).all())


def _has_heirs(curves: _Curves, anchor: Anchor) -> bool:
    return (
        bool(anchor["stamp"])
        and not anchor["copied"]
        and len(curves.stamped.get(anchor["stamp"], [])) > 1
    )


def _runs_along(points: Floats, start: Floats, middle: Floats, end: Floats) -> bool:
    """Exact for a straight line. Of a curve, only its rough extent is known."""
    if not alike(middle, (start + end) / 2):
        reach = 1.5 * np.linalg.norm([start - middle, end - middle], axis=1).max()
        return bool(np.linalg.norm(points - middle, axis=1).max() <= reach)
    detours = np.linalg.norm(points - start, axis=1) + np.linalg.norm(points - end, axis=1)
    return alike(detours, np.linalg.norm(end - start))


def _curves(sketch: Any, survey: Survey) -> _Curves:
    def read() -> _Curves:
        drawn = [one for one in sketch.GeometryFacadeList if not one.Construction]
        stamps = [
            one.getExtensionOfName(_STAMP).Value if one.hasExtensionOfName(_STAMP) else ""
            for one in drawn
        ]
        marks = np.array([_mark(one.Geometry) for one in drawn], float).reshape(-1, 3, 3)
        return _Curves([one.Tag for one in drawn], stamps, marks)

    return survey.remember("curves", read)


def _mark(curve: Any) -> list[Any]:
    if isinstance(curve, Part.Point):
        return vertex_mark(curve.toShape())
    first, last = curve.FirstParameter, curve.LastParameter
    return [tuple(curve.value(at)) for at in (first, (first + last) / 2, last)]
