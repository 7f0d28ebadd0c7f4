"""Finished models. Each builds its geometry as a user would, and returns its unsolved analysis."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from structural_workbench.examples import (
    building,
    footbridge,
    hinged_beam,
    portal_frame,
    space_truss,
    wall,
)


@dataclass(frozen=True)
class Example:
    label: str
    tooltip: str
    build: Callable[[Any], Any]  # from a document to the analysis that it has added


EXAMPLES: Mapping[str, Example] = {
    "portal_frame": Example(
        "Portal frame",
        "A sketched concrete portal under wind and heavy columns",
        portal_frame.build,
    ),
    "hinged_beam": Example(
        "Hinged beam", "A three-span beam with two hinges and patterned loads", hinged_beam.build
    ),
    "space_truss": Example(
        "Space truss", "A truss that follows its span, width, height and panels", space_truss.build
    ),
    "wall": Example("Wall with an opening", "A shear wall with a door and a window", wall.build),
    "building": Example(
        "Building", "Two storeys of columns, beams and slabs, braced and walled", building.build
    ),
    "footbridge": Example(
        "Cable-stayed footbridge",
        "Its permanent state, a crowd on top of that, and its modes of vibration",
        footbridge.build,
    ),
}
