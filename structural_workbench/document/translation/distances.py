"""Distances along members, between their own ends, as the solver measures them."""

import numpy as np

from structural_workbench.document.job import Item
from structural_workbench.document.translation.layout import Layout
from structural_workbench.solver.arrays import Floats


def travelled(positions: Floats) -> Floats:
    """The distance along a polyline to each of its corners."""
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(positions, axis=0), axis=1))])


def stations(layout: Layout, key: str) -> Floats:
    """The distance of each of a member's nodes from its own start. The last is its length."""
    positions = layout.positions[layout.paths[key]]
    values = layout.members[key].values
    offsets = np.array([values["offset_start"], values["offset_end"]])
    if not offsets.any():
        return travelled(positions)
    ends = positions[[0, -1]] + offsets
    if key not in layout.job.arc_lengths:
        length = np.linalg.norm(ends[1] - ends[0])
        along = np.clip((positions - ends[0]) @ (ends[1] - ends[0]) / (length or 1), 0, length)
        along[[0, -1]] = 0, length
        return along
    tangents = positions[[1, -1]] - positions[[0, -2]]
    tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    sideways = offsets - np.sum(offsets * tangents, axis=1, keepdims=True) * tangents
    drawn = travelled(positions)
    moved = positions + sideways[0] + np.outer(drawn / drawn[-1], sideways[1] - sideways[0])
    moved[[0, -1]] = ends
    return travelled(moved)


def fitted(layout: Layout, item: Item, key: str, distance: float, length: float) -> float:
    """A distance that the user measured on the drawn line, on the line as it is meshed.

    Joining moves ends by the tolerance, and chords are shorter than their curve.
    """
    if key in layout.job.arc_lengths:
        distance *= travelled(layout.positions[layout.paths[key]])[-1] / layout.job.arc_lengths[key]
    if distance > length + 2 * layout.tolerance:
        message = (
            f"{distance:g} m is past the end of {layout.names[key]}, which is {length:.6g} m long. "
            "Give a distance from its start within that."
        )
        layout.refuse(item, message, element=key)
    return float(min(distance, length))
