"""What is noted about a picked element so that it can be found again, as JSON takes it."""

from typing import Any

from structural_workbench.document.references import shape_anchors, sketch_anchors
from structural_workbench.document.references.places import LostError
from structural_workbench.document.references.sketch_anchors import Anchor
from structural_workbench.document.references.survey import (
    KINDS,
    Kind,
    Survey,
    alike,
    digest,
    rounded,
)


def state(obj: Any, survey: Survey) -> str:
    """A hash of all that anchors are made from."""

    def measure() -> str:
        marks = [rounded(survey.marks(kind)).tobytes() for kind in KINDS]
        drawn = sketch_anchors.tags_of(obj, survey) if sketch_anchors.is_sketch(obj) else []
        return digest(*marks, *drawn, shape_anchors.lineage(obj, survey))

    return survey.remember("state", measure)


def describe(obj: Any, survey: Survey, kind: Kind, row: int) -> Anchor:
    if kind == "Vertex" and (joint := _describe_joint(obj, survey, row)):
        return joint
    drawn = kind == "Edge" and sketch_anchors.is_sketch(obj)
    anchor = sketch_anchors.describe(obj, survey, row) if drawn else None
    return anchor or shape_anchors.describe(obj, survey, kind, row)


def find(obj: Any, survey: Survey, kind: Kind, anchor: Anchor) -> int:
    """Today's number of the element. Raises LostError."""
    if "ends" in anchor:
        return _find_joint(obj, survey, anchor)
    if "tag" not in anchor:
        return shape_anchors.find(obj, survey, kind, anchor)
    if not sketch_anchors.is_sketch(obj):
        raise LostError("was in a sketch that has been replaced")
    return sketch_anchors.find(obj, survey, anchor)


def after_opening(obj: Any, survey: Survey, kind: Kind, anchor: Anchor) -> Anchor:
    if "ends" in anchor:
        ends = [[after_opening(obj, survey, "Edge", edge), end] for edge, end in anchor["ends"]]
        return {**anchor, "ends": ends}
    if "tag" not in anchor:
        return shape_anchors.after_opening(obj, survey, kind, anchor)
    return (
        sketch_anchors.after_opening(obj, survey, anchor)
        if sketch_anchors.is_sketch(obj)
        else anchor
    )


def _describe_joint(obj: Any, survey: Survey, row: int) -> Anchor | None:
    """A vertex is known by the edges that end in it, so it outlives any one of them."""
    position = survey.marks("Vertex")[row, 0]
    ends = []
    for edge in survey.edges_ending_at(position):
        anchor = describe(obj, survey, "Edge", edge)
        ends.append([anchor, 0 if alike(anchor["mark"][0], position) else 2])
    return {"position": position.tolist(), "ends": ends} if ends else None


def _find_joint(obj: Any, survey: Survey, anchor: Anchor) -> int:
    before, places = anchor["position"], []
    for edge, end in anchor["ends"]:
        try:
            mark = survey.marks("Edge")[find(obj, survey, "Edge", edge)]
        except shape_anchors.DoubtError:
            raise
        except LostError:
            continue
        places.append(before if alike(mark[::-1], edge["mark"]) else mark[end])
    # Where lines were pulled apart, the joint is with those that stayed.
    if not places or any(alike(place, before) for place in places):
        places = [before]
    if not alike(places, places[0]):
        raise LostError("was a joint of lines that have moved apart")
    rows = survey.matching("Vertex", [places[0]] * 3)
    if not rows:
        raise LostError("is gone, with the lines that ended in it")
    return rows[0]
