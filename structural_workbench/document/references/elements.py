"""The vertices, edges and faces that a reference stands for, at their global placement."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from structural_workbench.document.references import bim, outlines
from structural_workbench.document.references.picks import Found
from structural_workbench.document.references.places import LostError, Place
from structural_workbench.document.references.survey import (
    KINDS,
    Kind,
    Survey,
    digest,
    edge_mark,
    rounded,
    survey_of,
    vertex_mark,
)


class Element(NamedTuple):
    """A vertex, edge or face at its global placement.

    `key` is the same for the same element, whichever object refers to it and however.
    """

    key: str
    label: str
    shape: Any


class Portion(NamedTuple):
    """Elements of one kind in one placed shape. `prefix` goes before their names."""

    place: Place
    survey: Survey
    kind: Kind
    rows: Sequence[int]
    whole: bool
    prefix: str = ""

    def rows_of(self, kind: Kind) -> Sequence[int]:
        """The elements of a kind that it is, or is bounded by."""
        if self.whole:
            return range(len(self.survey.elements(kind)))
        if list(KINDS).index(kind) <= list(KINDS).index(self.kind):
            return self.rows if kind == self.kind else []
        own = self.survey.elements(self.kind)
        return [part for row in self.rows for part in self.survey.parts_of(own[row], kind)]

    def elements(self, kind: Kind) -> list[Element]:
        shapes, name = self.survey.elements(kind), self.prefix + kind
        key, label = self.place.key + name, f"{self.place.label}.{name}"
        return [
            Element(f"{key}{row + 1}", f"{label}{row + 1}", shapes[row])
            for row in self.rows_of(kind)
            if kind != "Edge" or not shapes[row].Degenerated
        ]

    def fingerprint(self) -> str:
        """Numbering is left out: it differs between hosts, and changes nothing."""

        def measure() -> str:
            measures = sorted(
                rounded(_MEASURES[kind](self.survey.elements(kind)[row])).tobytes()
                for kind in dict.fromkeys([self.kind, "Edge"])
                for row in self.rows_of(kind)
            )
            if self.whole and self.kind != "Vertex":
                measures += sorted(self._lone_points())
            return digest(np.frombuffer(b"".join(measures), np.int64))

        rows = () if self.whole else tuple(self.rows)
        return self.survey.remember(("fingerprint", self.kind, rows), measure)

    def _lone_points(self) -> set[bytes]:
        ends = rounded(self.survey.marks("Edge")[:, [0, 2]]).reshape(-1, 3)
        points = rounded(self.survey.marks("Vertex")[:, 0])
        return {point.tobytes() for point in points} - {end.tobytes() for end in ends}


def portions_of(found: Found) -> list[Portion]:
    """Raises LostError."""
    if found.kind:
        place, own, kind, rows = found.place, found.survey(), found.kind, [found.row]
        if bim.is_structure(place.original):
            solid, own = own, bim.idealised(place.original, own)
            kind, rows = bim.counterparts(solid, own, kind, found.row)
        prefix = "Internal" * found.internal
        return [Portion(place, own.placed(place.matrix()), kind, rows, False, prefix)]
    portions = []
    for place in found.place.leaves().values():
        original = place.original
        if not original.isValid():
            raise LostError(f"is out of date, because {original.Label} has an error")
        own = survey_of(original)
        if own.highest and bim.is_structure(original):
            own = bim.idealised(original, own)
        if own.highest:
            portions.append(Portion(place, own.placed(place.matrix()), own.highest, (), True))
    return portions


def enclosed_faces(edges: list[Element], label: str) -> list[Element]:
    """The faces that edges enclose. Their keys depend on their geometry alone."""
    faces = outlines.faces_of([edge.shape for edge in edges])
    return [
        Element(f"Outline{digest(rounded(_face_measures(face)))}", f"{label}.Outline{number}", face)
        for number, face in enumerate(faces, 1)
    ]


def _edge_measures(edge: Any) -> list[Any]:
    mark = edge_mark(edge)
    if edge.Degenerated or edge.Curve.TypeId == "Part::GeomLine":
        return mark
    first, last = edge.ParameterRange
    inner = np.linspace(first, last, 12)[1:-1]
    return [*mark, *(tuple(edge.valueAt(at)) for at in inner), (edge.Length, 0, 0)]


def _face_measures(face: Any) -> list[Any]:
    middles = sorted(
        (edge_mark(edge)[1] for edge in face.Edges), key=lambda at: rounded(at).tolist()
    )
    if face.Surface.TypeId == "Part::GeomPlane":
        return middles
    u0, u1, v0, v1 = face.ParameterRange
    inner = (face.valueAt(u, v) for u in np.linspace(u0, u1, 7) for v in np.linspace(v0, v1, 7))
    return [*middles, *map(tuple, inner), (abs(face.Area) ** 0.5, 0, 0)]


_MEASURES = {"Vertex": vertex_mark, "Edge": _edge_measures, "Face": _face_measures}
