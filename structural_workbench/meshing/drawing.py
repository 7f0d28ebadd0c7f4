"""What is to be meshed, as plain data: coordinates and BREP text, in millimetres.

Keys name the parts of the resulting mesh, and must be unique among the lines, among the surfaces
and among the points. Labels appear in messages.
"""

import hashlib
import json
from dataclasses import dataclass
from typing import Any, Literal

Position = tuple[float, float, float]
Role = Literal["beam", "pinned_beam", "bar", "marker"]
Crossing = Literal["auto", "join", "pass"]

DEFAULT_TOLERANCE = 1.0


@dataclass(frozen=True)
class Line:
    """A member, or a marker: a line that only asks for nodes where it runs on the structure.

    `curve` is the BREP text of a curved edge, and empty for a straight line. `pinned_beam` is a
    beam pinned at both ends. `crossing` says whether the line joins the lines and faces that it
    only crosses.
    """

    key: str
    label: str
    start: Position
    end: Position
    role: Role = "beam"
    crossing: Crossing = "auto"
    curve: str = ""


@dataclass(frozen=True)
class Surface:
    """A face as BREP text, to be cut into cells of about `size`. Size 0 suits the face."""

    key: str
    label: str
    face: str
    size: float = 0.0


@dataclass(frozen=True)
class Point:
    """The place of a support or load. It gets a node if it lies on a member or a face."""

    key: str
    label: str
    position: Position


@dataclass(frozen=True)
class Refinement:
    """Cells of `size` within `radius` of `path`, which is one position or a polyline."""

    label: str
    path: tuple[Position, ...]
    size: float
    radius: float


@dataclass(frozen=True)
class Drawing:
    """Everything that decides a mesh. Ends closer than `tolerance` are joined."""

    lines: tuple[Line, ...] = ()
    surfaces: tuple[Surface, ...] = ()
    points: tuple[Point, ...] = ()
    refinements: tuple[Refinement, ...] = ()
    tolerance: float = DEFAULT_TOLERANCE

    def to_json(self) -> str:
        """Text for a file or another process, which `from_json` reads without loss."""
        return json.dumps(self, default=vars)

    @staticmethod
    def from_json(text: str) -> "Drawing":
        data = json.loads(text)
        return Drawing(
            tuple(Line(**_with_tuples(entry)) for entry in data["lines"]),
            tuple(Surface(**entry) for entry in data["surfaces"]),
            tuple(Point(**_with_tuples(entry)) for entry in data["points"]),
            tuple(Refinement(**_with_tuples(entry)) for entry in data["refinements"]),
            data["tolerance"],
        )

    def digest(self) -> str:
        """A hash that is the same for drawings that give the same mesh and findings."""
        return hashlib.sha256(self.to_json().encode()).hexdigest()


def _with_tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _with_tuples(item) for name, item in value.items()}
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value
