"""The nodes and cells of a drawing, in millimetres."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.errors import Finding

Topic = Literal[
    "near miss", "crossing", "duplicate", "overlap", "loose part", "tiny member", "touches nothing"
]


@dataclass(frozen=True)
class Remark(Finding):
    """A finding of the model check.

    `kind` is "line", "surface" or "point", `name` is its key, and `position` is in millimetres.
    """

    topic: Topic = "near miss"


@dataclass(frozen=True)
class Mesh:
    """Every node belongs to a member or a cell. The arrays are shared: do not write to them.

    - `nodes`: positions, n × 3.
    - `lines`: key → the nodes on the line, from its own start to its end. A closed curve ends on
      its first node. A member shorter than the tolerance has none. A marker has those that lie on
      the structure, so it may have none, or gaps.
    - `sides`: marker key → the pairs of its consecutive nodes (k × 2) that a member or the side of
      a cell joins.
    - `surfaces`: key → cells, k × 4, anticlockwise about the face's normal; a triangle ends in −1.
      The normal depends on the geometry alone: up for slabs and roofs.
    - `points`: key → its node, or −1 if it touches nothing.
    - `findings`: the model check. None of them stops the meshing.
    """

    nodes: Floats
    lines: Mapping[str, Ints]
    sides: Mapping[str, Ints]
    surfaces: Mapping[str, Ints]
    points: Mapping[str, int]
    findings: tuple[Remark, ...] = ()


@dataclass(frozen=True)
class Hinges:
    """The doubled nodes of line hinges, one row for each pair.

    `pairs` (k × 2) holds the node that stays and its double, `directions` (k × 3) the unit tangent
    of the hinge line there, and `keys` the marker that it lies on.
    """

    pairs: Ints
    directions: Floats
    keys: tuple[str, ...]
