"""Section cuts: what plates and members carry across a line."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Bools, Floats, Ints, unit
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.plates.cut_legs import Leg, Scope
from structural_workbench.solver.plates.cut_planes import cut_legs
from structural_workbench.solver.plates.cut_resultant import moved_to, plate_resultant
from structural_workbench.solver.plates.field import PlateField
from structural_workbench.solver.plates.quantities import PlateValues

# From N Vy Vz Mx My Mz to the force and moment on the face whose outward normal is +x.
_ON_POSITIVE_FACE = np.array([1, -1, -1, 1, -1, 1])


class MemberForces(Protocol):
    def at(self, members: Any, x: Any, side: Any = ...) -> Any:
        """Stations with their `forces`, `positions` and `axes`."""


@dataclass(frozen=True, eq=False)
class CutMembers:
    """One row for each crossing of a member, in order along the cut."""

    member: Ints
    x: Floats  # along the member
    positions: Floats  # n × 3, on its own axis
    forces: Floats  # n × 6: N Vy Vz Mx My Mz
    resultants: Floats  # n × 6: its global force, and its moment about the cut's point

    def __len__(self) -> int:
        return len(self.member)


@dataclass(frozen=True, eq=False)
class SectionCut:
    """Resultants are global, and are what the side that `axes[0]` points to exerts on the other."""

    points: Floats
    about: Floats
    axes: Floats  # of the first leg: across the cut, along it, and out of the surface
    distances: Floats  # of the diagram's rows, which are the start and end of each piece
    values: PlateValues  # the diagram, with x across the cut
    plate_resultant: Floats
    members: CutMembers

    @property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum())

    @property
    def plate_length(self) -> float:
        """How much of the length lies on plates."""
        return float((self.distances[1::2] - self.distances[::2]).sum())

    @property
    def resultant(self) -> Floats:
        return self.plate_resultant + self.members.resultants.sum(axis=0)

    @property
    def local_resultant(self) -> Floats:
        """The force and moment in `axes`. The first is the normal force, positive in tension."""
        return (self.resultant.reshape(2, 3) @ self.axes.T).ravel()


def section_cut(
    plates: PlateField,
    members: MemberForces,
    points: ArrayLike,
    about: ArrayLike | None = None,
    normal: ArrayLike | None = None,
    group: str | None = None,
    tolerance: float = 0.0,
) -> SectionCut:
    """Cut along the line through two or more points.

    Moments are taken `about` a point, by default the middle of the line. `normal` points to the far
    side. It or `group` also chooses between a slab and a wall that meet along the line. Members
    count if they pass through the plate's thickness, or within `tolerance` of the line.
    """
    line = _line(points)
    lengths = np.linalg.norm(np.diff(line, axis=0), axis=1)
    middle = lengths @ (line[1:] + line[:-1]) / (2 * lengths.sum())
    pivot = middle if about is None else _vector(about, "the point for moments")
    across = None if normal is None else _vector(normal, "the normal")
    if across is not None and not across.any():
        raise ModelError("section cut: the normal has no length. Give a direction across the cut.")
    scope = Scope(plates.mesh, plates.mesh.in_group(group), plates.family.segments, tolerance)
    legs = cut_legs(scope, line, None if across is None else unit(across))
    if not any(len(leg.pieces.plate) or len(leg.members[0]) for leg in legs):
        x, y, z = middle.tolist()
        message = (
            f"section cut through ({x:.9g}, {y:.9g}, {z:.9g}): it crosses no plate and no member. "
            "Draw it on a plate, or through the axes of members."
        )
        raise ModelError(Finding(message, "section cut", "", (x, y, z)))
    return SectionCut(
        line,
        pivot,
        legs[0].axes,
        *_diagram(plates, legs),
        plate_resultant(plates, legs, pivot),
        _crossed_members(scope, members, legs, pivot),
    )


def _line(points: ArrayLike) -> Floats:
    line = np.asarray(points, dtype=float)
    if line.ndim != 2 or line.shape[1] != 3 or not np.isfinite(line).all():
        raise ModelError("section cut: give its points as a list of [x, y, z].")
    if not np.diff(line, axis=0).any():
        raise ModelError("section cut: it has no length. Give at least two different points.")
    return line


def _vector(values: ArrayLike, name: str) -> Floats:
    vector = np.asarray(values, dtype=float)
    if vector.shape != (3,) or not np.isfinite(vector).all():
        raise ModelError(f"section cut: give {name} as [x, y, z].")
    return vector


def _diagram(field: PlateField, legs: list[Leg]) -> tuple[Floats, PlateValues]:
    geometry, rows = field.mesh.geometry, []
    for leg in legs:
        pieces, drawn = leg.pieces, leg.pieces.lengths > leg.slack
        plates = np.repeat(pieces.plate[drawn], 2)
        x, y = (geometry.axes[plates, :2] @ leg.across).T
        places = pieces.ends[drawn].reshape(-1, 2)
        rows.append((leg.offset + pieces.extent[drawn].ravel(), plates, places, np.arctan2(y, x)))
    distances, plates, places, angles = (np.concatenate(parts) for parts in zip(*rows, strict=True))
    positions = geometry.to_global(plates, places)
    values = PlateValues(field.mesh, plates, positions, field.forces_on(plates, places))
    return distances, values.turned(np.degrees(angles))


def _crossed_members(
    scope: Scope, members: MemberForces, legs: list[Leg], about: Floats
) -> CutMembers:
    crossings = [(*leg.members, np.full(len(leg.members[0]), leg.sense)) for leg in legs]
    segment, x, onward, sense = (np.concatenate(parts) for parts in zip(*crossings, strict=True))
    # A member at the joint of two legs counts once.
    facing = np.where(onward, sense, -sense)
    same = (segment[:, None] == segment) & (facing[:, None] == facing)
    kept = ~np.tril(same, -1).any(axis=1)
    member, x, onward = scope.segments.member[segment[kept]], x[kept], onward[kept]
    forces, positions, axes = _stations(members, member, x, onward)
    on_face = ((forces * _ON_POSITIVE_FACE).reshape(-1, 2, 3) @ axes).reshape(-1, 6)
    on_face *= facing[kept, None]
    return CutMembers(member, x, positions, forces, moved_to(about, positions, on_face))


def _stations(
    members: MemberForces, member: Ints, x: Floats, onward: Bools
) -> tuple[Floats, Floats, Floats]:
    """On the near side of any load or node at the crossing."""
    forces, positions, axes = np.zeros((len(x), 6)), np.zeros((len(x), 3)), np.zeros((len(x), 3, 3))
    for side, rows in ("left", onward), ("right", ~onward):
        if rows.any():
            found = members.at(member[rows], x[rows], side)
            forces[rows], positions[rows], axes[rows] = found.forces, found.positions, found.axes
    return forces, positions, axes
