"""A shape read once: its vertices, edges and faces, and numbers that tell each from the others."""

import hashlib
from bisect import bisect
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal, TypeVar

import numpy as np
import Part

from structural_workbench.solver.arrays import Floats

Kind = Literal["Vertex", "Edge", "Face"]
Value = TypeVar("Value")

KINDS: dict[Kind, str] = {"Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}
SAME_PLACE = 1e-3  # mm
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)  # their roots give no two points of a grid one sum
_REMEMBERED = 20_000  # shapes: an imported drawing has one for each line
_OFF_ROUND = 0.3183  # of a step, so that no drawn dimension lies where rounding tips over


class MarkIndex:
    """Finds the rows of an array that equal a given one, within SAME_PLACE."""

    def __init__(self, marks: Floats) -> None:
        self._rows = marks.reshape(len(marks), np.prod(marks.shape[1:]))
        self._weights = np.sqrt(_PRIMES[: self._rows.shape[1]])
        keys = self._rows @ self._weights
        self._order = np.argsort(keys, kind="stable").tolist()
        self._keys = keys[self._order].tolist()
        self._reach = SAME_PLACE * float(self._weights.sum())

    def rows(self, mark: Any) -> list[int]:
        mark = np.ravel(mark)
        key = float(mark @ self._weights)
        low, high = (bisect(self._keys, key + side * self._reach) for side in (-1, 1))
        return sorted(row for row in self._order[low:high] if alike(self._rows[row], mark))


class Survey:
    """Elements are counted from zero. A mark is three rows of three numbers, in millimetres."""

    def __init__(self, shape: Any) -> None:
        self.shape = shape
        self._known: dict[Any, Any] = {}

    def remember(self, name: Any, make: Callable[[], Value]) -> Value:
        """Work something out once for as long as the shape stays."""
        if name not in self._known:
            self._known[name] = make()
        return self._known[name]

    def forget(self, name: Any) -> None:
        self._known.pop(name, None)

    def elements(self, kind: Kind) -> list[Any]:
        return self.remember(kind, lambda: getattr(self.shape, KINDS[kind]))

    def marks(self, kind: Kind) -> Floats:
        def measure() -> Floats:
            mark = {"Vertex": vertex_mark, "Edge": edge_mark, "Face": face_mark}[kind]
            return np.array([mark(one) for one in self.elements(kind)], float).reshape(-1, 3, 3)

        return self.remember(("marks", kind), measure)

    def keys(self, kind: Kind) -> list[str]:
        """A name for each element that stays when the shape is numbered anew."""

        def name() -> list[str]:
            seen: Counter[str] = Counter()
            keys = []
            for mark in rounded(self.marks(kind)):
                code = digest(mark.tobytes())
                seen[code] += 1
                keys.append(f"{kind}@{code}-{seen[code]}")
            return keys

        return self.remember(("keys", kind), name)

    def matching(self, kind: Kind, mark: Any) -> list[int]:
        """The elements with this mark. An edge may run either way."""
        either = [mark, mark[::-1]] if kind == "Edge" else [mark]
        index = self.remember(("index", kind), lambda: MarkIndex(self.marks(kind)))
        return sorted({row for one in either for row in index.rows(one)})

    def edges_ending_at(self, position: Floats) -> list[int]:
        ends = self.remember("ends", lambda: MarkIndex(self.marks("Edge")[:, ::2].reshape(-1, 3)))
        return sorted({row // 2 for row in ends.rows(position)})

    def parts_of(self, element: Any, kind: Kind) -> list[int]:
        """The numbers of the edges or vertices of one of the shape's elements."""
        every = self.elements(kind)

        def by_hash() -> dict[int, list[int]]:
            rows: dict[int, list[int]] = {}
            for row, one in enumerate(every):
                rows.setdefault(one.hashCode(), []).append(row)
            return rows

        rows = self.remember(("hashes", kind), by_hash)
        parts = getattr(element, KINDS[kind])
        return [row for part in parts for row in rows[part.hashCode()] if every[row].isSame(part)]

    def placed(self, matrix: Any) -> "Survey":
        """The same elements in the same order, after a move, a mirroring or a scaling."""
        if matrix.A == type(matrix)().A or self.shape.isNull():
            return self
        return self.remember(("placed", matrix.A), lambda: Survey(_moved(self.shape, matrix)))

    @cached_property
    def highest(self) -> Kind | None:
        if self.shape.isNull():
            return None
        return next((kind for kind in KINDS if self.shape.countElement(kind)), None)


_surveys: dict[tuple[str, str], Survey] = {}


def survey_of(obj: Any, internal: bool = False) -> Survey:
    """An object's shape in its own axes. `internal` is for the regions of a sketch."""
    if internal:
        shape = Part.Shape(getattr(obj, "InternalShape", Part.Shape()))
    else:
        shape = Part.getShape(obj, transform=False, noElementMap=True)
    key = (obj.FullName, "internal" * internal)
    survey = _surveys.pop(key, None)
    if survey is None or shape.isNull() or not _is_same(survey.shape, shape):
        survey = Survey(shape)
    _surveys[key] = survey
    if len(_surveys) > _REMEMBERED:
        del _surveys[next(iter(_surveys))]
    return survey


def alike(one: Any, other: Any) -> bool:
    return bool(np.abs(np.subtract(one, other)).max() <= SAME_PLACE)


def rounded(values: Any) -> Any:
    """Whole numbers that saving, reopening and another host leave as they are."""
    return np.floor(np.asarray(values, float) / SAME_PLACE + _OFF_ROUND).astype(np.int64)


def digest(*parts: str | bytes) -> str:
    pieces = (part.encode() if isinstance(part, str) else part for part in parts)
    return hashlib.sha256(b"|".join(pieces)).hexdigest()[:16]


def vertex_mark(vertex: Any) -> list[Any]:
    return [tuple(vertex.Point)] * 3


def edge_mark(edge: Any) -> list[Any]:
    """Its start, middle and end."""
    if edge.Degenerated:
        return vertex_mark(edge.Vertexes[0])
    first, last = edge.ParameterRange
    points = map(edge.valueAt, (first, (first + last) / 2, last))
    return [(point.x, point.y, point.z) for point in points]


def face_mark(face: Any) -> list[Any]:
    """The centre and spread of its outline, so that a new opening leaves it the same face."""
    points = np.array([edge_mark(edge) for edge in face.OuterWire.Edges]).reshape(-1, 3)
    offsets = points - points.mean(axis=0)
    moments = offsets.T @ offsets / len(points)
    moments /= max(np.sqrt(moments.trace()), SAME_PLACE)
    flat = face.Surface.TypeId == "Part::GeomPlane"
    centre = points.mean(axis=0) if flat else tuple(face.CenterOfMass)
    return [moments.diagonal(), centre, moments[[0, 1, 2], [1, 2, 0]]]


def _is_same(one: Any, other: Any) -> bool:
    return not one.isNull() and one.isPartner(other) and one.Orientation == other.Orientation


def _moved(shape: Any, matrix: Any) -> Any:
    linear = np.reshape(matrix.A, (4, 4))[:3, :3]
    squares = linear.T @ linear
    if not np.allclose(squares, squares[0, 0] * np.eye(3), rtol=0, atol=1e-9):
        return shape.transformGeometry(matrix)
    rigid = abs(np.linalg.det(linear) - 1) < 1e-9
    return shape.transformed(matrix, not rigid)
