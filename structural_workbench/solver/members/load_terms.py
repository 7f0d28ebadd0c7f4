"""Every load on a member as a sum of terms that start somewhere and run to the piece's end."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, Table, dot, ranges
from structural_workbench.solver.loads import LOCAL, PROJECTED, LineLoads, PointLoads
from structural_workbench.solver.members.pieces import SAME_PLACE, Pieces

POINT, STEP, RAMP = range(3)


@dataclass(frozen=True, eq=False)
class LoadTerms(Table):
    piece: Ints
    position: Floats  # from the piece's start
    order: Ints  # POINT, STEP or RAMP
    values: Floats  # n × 7: local force, local moment, and the twisting stiffness the load adds

    def take(self, rows: Any) -> "LoadTerms":
        return LoadTerms(*(getattr(self, field.name)[rows] for field in fields(self)))

    def times(self, factor: float) -> "LoadTerms":
        return replace(self, values=self.values * factor)


NO_TERMS = LoadTerms(np.zeros(0, np.intp), np.zeros(0), np.zeros(0, np.intp), np.zeros((0, 7)))


def joined(*parts: LoadTerms) -> LoadTerms:
    """All the terms, sorted by piece."""
    columns = (
        np.concatenate([getattr(part, field.name) for part in (NO_TERMS, *parts)])
        for field in fields(LoadTerms)
    )
    terms = LoadTerms(*columns)
    return terms.take(np.argsort(terms.piece, kind="stable"))


def point_terms(pieces: Pieces, loads: PointLoads, case: int) -> LoadTerms:
    rows = np.flatnonzero(loads.case == case)
    piece = pieces.locate(loads.member[rows], loads.at[rows])
    position = np.clip(loads.at[rows] - pieces.start[piece], 0, pieces.length[piece])
    local = _local(loads.values[rows], loads.axes[rows], pieces.axes[piece], loads.height[rows])
    return LoadTerms(piece, position, np.full(len(piece), POINT), local)


def line_terms(pieces: Pieces, loads: LineLoads, case: int) -> LoadTerms:
    rows = np.flatnonzero(loads.case == case)
    member, extent = loads.member[rows], loads.extent[rows]
    first = pieces.locate(member, extent[:, 0])
    last = np.maximum(pieces.locate(member, extent[:, 1], right=False), first)
    load, piece = ranges(first, last - first + 1)
    rows, extent = rows[load], extent[load] - pieces.start[piece, None]
    covered = np.clip(extent, 0, pieces.length[piece, None])
    share = (covered - extent[:, :1]) / np.maximum(np.diff(extent), 1e-300)
    given = loads.values[rows]
    values = given[:, :1] + share[:, :, None] * (given[:, 1:] - given[:, :1])
    axes, kind = pieces.axes[piece], loads.axes[rows]
    projected = kind == PROJECTED
    values[projected] *= _seen_share(given[projected], axes[projected, 0])[:, None, None]
    ends = [_local(values[:, end], kind, axes, loads.height[rows]) for end in (0, 1)]
    return trapezoid_terms(pieces, piece, covered, np.stack(ends, axis=1))


def trapezoid_terms(pieces: Pieces, piece: Ints, extent: Floats, values: Floats) -> LoadTerms:
    """Loads that vary linearly over an extent of a piece, from their values at both ends."""
    width = extent[:, 1] - extent[:, 0]
    sliver = width <= SAME_PLACE * pieces.length[piece]
    values = np.where(sliver[:, None, None], values.mean(axis=1, keepdims=True), values)
    slope = (values[:, 1] - values[:, 0]) / np.where(sliver, 1.0, width)[:, None]
    stops_short = extent[:, 1] < pieces.length[piece] * (1 - 1e-12)
    parts = []
    for end, order, amount in (
        (0, STEP, values[:, 0]),
        (0, RAMP, slope),
        (1, STEP, -values[:, 1]),
        (1, RAMP, -slope),
    ):
        kept = amount.any(axis=1) & (stops_short | (end == 0))
        parts.append(
            LoadTerms(piece[kept], extent[kept, end], np.full(kept.sum(), order), amount[kept])
        )
    return joined(*parts)


def weight_terms(pieces: Pieces, gravity: Floats) -> LoadTerms:
    """Weight acts at the centroid, where other loads act at the shear centre."""
    piece = np.flatnonzero(pieces.mass_per_length * gravity.any())
    values = np.zeros((len(piece), 7))
    values[:, :3] = pieces.mass_per_length[piece, None] * (pieces.axes[piece] @ gravity)
    to_centroid = -pieces.shear_centre[piece]
    values[:, 3] = to_centroid[:, 0] * values[:, 2] - to_centroid[:, 1] * values[:, 1]
    values[:, 6] = dot(to_centroid, values[:, 1:3])
    return LoadTerms(piece, np.zeros(len(piece)), np.full(len(piece), STEP), values)


def _local(values: Floats, kind: Ints, axes: Floats, height: Floats) -> Floats:
    turned = (values.reshape(-1, 2, 3) @ axes.transpose(0, 2, 1)).reshape(-1, 6)
    local = np.where((kind == LOCAL)[:, None], values, turned)
    return np.column_stack([local, -height * np.hypot(local[:, 1], local[:, 2])])


def _seen_share(values: Floats, direction: Floats) -> Floats:
    """The length of a member seen along its load, as a share of its true length."""
    forces = values[:, :, :3]
    load = forces[np.arange(len(forces)), np.argmax(dot(forces, forces), axis=1)]
    size = np.linalg.norm(load, axis=1)
    across = np.linalg.norm(np.cross(load, direction), axis=1)
    return np.divide(across, size, out=np.ones_like(size), where=size > 0)
