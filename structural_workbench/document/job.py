"""An analysis as plain data: all that solving needs, and nothing of the document itself."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from structural_workbench.document import findings
from structural_workbench.document.findings import PlacedFinding
from structural_workbench.meshing import Drawing


@dataclass(frozen=True)
class Item:
    """One document object. `id` is its internal name, and `name` is what the user calls it.

    `values` are in SI, with ids in place of linked objects. `points` and `lines` are keys of the
    drawing; `faces` are keys of its surfaces or, for other faces, of the job's outlines.
    """

    type: str
    id: str
    name: str
    values: Mapping[str, Any]
    case: str = ""  # the id of a load's load case
    points: Sequence[str] = ()
    lines: Sequence[str] = ()
    faces: Sequence[str] = ()


@dataclass(frozen=True)
class Outline:
    """A flat face that is no plate: loops of positions in metres, the outer one first.

    `hosts` are the keys of the plates that it lies on, which cover the fraction `covered` of it.
    """

    label: str
    loops: Sequence[Sequence[Sequence[float]]]
    normal: Sequence[float]
    hosts: Sequence[str] = ()
    covered: float = 0.0


@dataclass(frozen=True)
class Job:
    analysis: Item
    items: Sequence[Item]
    drawing: Drawing
    digest: str  # of the inputs, as they were when the job was taken
    outlines: Mapping[str, Outline] = field(default_factory=dict)
    arc_lengths: Mapping[str, float] = field(default_factory=dict)  # of curved lines, in metres
    # The corners, in millimetres, of each face that is one element and stays out of the drawing.
    elements: Mapping[str, Sequence[Sequence[float]]] = field(default_factory=dict)
    warnings: Sequence[PlacedFinding] = ()

    def of_type(self, *types: str) -> list[Item]:
        return [item for item in self.items if item.type in types]

    def write(self, path: str | Path) -> None:
        Path(path).write_text(
            json.dumps({**vars(self), "drawing": self.drawing.to_json()}, default=vars), "utf-8"
        )

    @staticmethod
    def read(path: str | Path) -> "Job":
        data = json.loads(Path(path).read_text("utf-8"))
        return Job(
            Item(**data["analysis"]),
            [Item(**item) for item in data["items"]],
            Drawing.from_json(data["drawing"]),
            data["digest"],
            {key: Outline(**outline) for key, outline in data["outlines"].items()},
            data["arc_lengths"],
            data["elements"],
            findings.from_plain(data["warnings"]),
        )


def about(
    item: Item, message: str, position: Any = None, element: str = "", topic: str = ""
) -> PlacedFinding:
    """A finding about a document object."""
    place: Any = None if position is None else tuple(map(float, position))
    return PlacedFinding(
        f"{item.name}: {message}", "object", item.id, place, item.id, element, topic
    )
