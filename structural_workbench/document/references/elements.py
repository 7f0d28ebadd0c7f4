"""The vertices, edges and faces that a reference stands for, at their global placement."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from structural_workbench.document.references import bim, outlines
from structural_workbench.document.references.picks import Found
from structural_workbench.document.references.places import Place
from structural_workbench.document.references.sites import require_valid
from structural_workbench.document.references.survey import (
    Kind,
    Survey,
    digest,
    edge_mark,
    rounded,
    survey_of,
)


class Element(NamedTuple):
    """A vertex, edge or face at its global placement.

    `key` is the same for the same element, whichever object refers to it and however. It
    lasts for as long as the element stays in its place, even if its number changes.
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
        if kind == self.kind:
            return self.rows
        if kind == "Face" or self.kind == "Vertex":
            return []
        own = self.survey.elements(self.kind)
        return [part for row in self.rows for part in self.survey.parts_of(own[row], kind)]

    def elements(self, kind: Kind) -> list[Element]:
        shapes, keys = self.survey.elements(kind), self.survey.keys(kind)
        owner, label = self.place.key + self.prefix, f"{self.place.label}.{self.prefix}{kind}"
        return [
            Element(owner + keys[row], f"{label}{row + 1}", shapes[row])
            for row in self.rows_of(kind)
            if kind != "Edge" or not shapes[row].Degenerated
        ]

    def fingerprint(self) -> str:
        """Numbering is left out: it differs between hosts, and changes nothing."""

        def measure() -> str:
            measures = sorted(
                _measures(self.survey, kind, row)
                for kind in dict.fromkeys([self.kind, "Edge"])
                for row in self.rows_of(kind)
            )
            if self.whole and self.kind != "Vertex":
                measures += sorted(self._lone_points())
            return digest(b"".join(measures))

        rows = () if self.whole else tuple(self.rows)
        return self.survey.remember(("fingerprint", self.kind, rows), measure)

    def _lone_points(self) -> set[bytes]:
        ends = rounded(self.survey.marks("Edge")[:, ::2]).reshape(-1, 3)
        points = rounded(self.survey.marks("Vertex")[:, 0])
        return {point.tobytes() for point in points} - {end.tobytes() for end in ends}


def portions_of(found: Found) -> list[Portion]:
    """Raises LostError."""
    site, kind = found.site, found.kind
    if kind and site.is_structure:
        ideal = bim.idealised(site.original, site.survey)
        kind, rows = bim.counterparts(site.survey, ideal, kind, found.row)
        return [Portion(site.place, ideal.placed(site.place.matrix()), kind, rows, False)]
    if kind:
        return [
            Portion(site.place, site.placed, kind, [found.row], False, "Internal" * site.internal)
        ]
    portions = []
    for place in site.leaves.values():
        original = place.original
        require_valid(original)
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
        Element(
            f"Outline{digest(rounded(_face_measures(face)).tobytes())}",
            f"{label}.Outline{number}",
            face,
        )
        for number, face in enumerate(faces, 1)
    ]


def _measures(survey: Survey, kind: Kind, row: int) -> bytes:
    shape = survey.elements(kind)[row]
    if kind == "Face":
        return rounded(_face_measures(shape)).tobytes()
    mark = survey.remember(("rounded", kind), lambda: rounded(survey.marks(kind)))[row].tobytes()
    if kind == "Vertex" or shape.Degenerated or shape.Curve.TypeId == "Part::GeomLine":
        return mark
    return mark + rounded(_curve_measures(shape)).tobytes()


def _curve_measures(edge: Any) -> list[Any]:
    first, last = edge.ParameterRange
    inner = np.linspace(first, last, 12)[1:-1]
    return [*(tuple(edge.valueAt(at)) for at in inner), (edge.Length, 0, 0)]


def _face_measures(face: Any) -> list[Any]:
    middles = sorted(
        (edge_mark(edge)[1] for edge in face.Edges), key=lambda at: rounded(at).tolist()
    )
    if face.Surface.TypeId == "Part::GeomPlane":
        return middles
    u0, u1, v0, v1 = face.ParameterRange
    inner = (face.valueAt(u, v) for u in np.linspace(u0, u1, 7) for v in np.linspace(v0, v1, 7))
    return [*middles, *map(tuple, inner), (abs(face.Area) ** 0.5, 0, 0)]
