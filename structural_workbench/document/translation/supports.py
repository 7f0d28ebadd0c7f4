"""Supports on points, lines and faces, as one support for each node."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from structural_workbench.document.findings import place_text
from structural_workbench.document.job import Item
from structural_workbench.document.objects.supports import SPRINGS
from structural_workbench.document.translation.layout import Layout, side_key
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import FREEDOMS


@dataclass(frozen=True, eq=False)
class Share:
    """What one support object does at one node."""

    item: Item
    element: str
    axes: Floats
    springs: dict[str, float]

    @property
    def one_way(self) -> dict[str, str]:
        ways = {f"u{axis}": self.item.values[f"one_way_{axis}"] for axis in "xyz"}
        return {freedom: way for freedom, way in ways.items() if way != "both"}


def own_axes(item: Item) -> Floats:
    x = np.array(item.values["x_axis"])
    z = np.cross(x, item.values["y_axis"])
    axes = np.array([x, np.cross(z, x), z])
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)


def axes_entry(axes: Floats) -> dict[str, Any]:
    return {} if np.array_equal(axes, np.eye(3)) else {"axes": axes[:2].tolist()}


def support_shares(layout: Layout) -> dict[int, list[Share]]:
    shares = defaultdict(list)
    for item in layout.job.of_type("Support"):
        for message in _misplaced_springs(item):
            layout.refuse(item, message)
        axes, lengths = own_axes(item), _tributary_lengths(layout, item)
        points = {layout.points[key] for key in item.points}
        for node, element in layout.nodes_of(item).items():
            springs = {
                freedom: item.values[key] * (node in points)
                + item.values[f"line_{key}"] * lengths.get(node, 0.0)
                for freedom, key in SPRINGS.items()
            }
            acting = {freedom: spring for freedom, spring in springs.items() if spring}
            shares[node].append(Share(item, element, axes, acting))
    return shares


def _misplaced_springs(item: Item) -> Iterator[str]:
    at_points = any(item.values[key] for key in SPRINGS.values())
    on_lines = any(item.values[f"line_{key}"] for key in SPRINGS.values())
    if item.faces and (at_points or on_lines):
        yield "it has springs and a face. Give the face an elastic bed instead."
    elif at_points and not on_lines and item.lines:
        yield "its springs are for points, but it has a line. Give springs per length (line_kz...)."
    elif on_lines and not at_points and item.points:
        yield "its springs are per length, but it has a point. Give springs for points (kz...)."


def _tributary_lengths(layout: Layout, item: Item) -> dict[int, float]:
    lengths: dict[int, float] = defaultdict(float)
    for side in {side_key(*side) for key in item.lines for side in layout.sides(key)}:
        for node in side:
            lengths[node] += layout.distance(side) / 2
    return lengths


def support_entry(layout: Layout, node: int, shares: Sequence[Share]) -> dict[str, Any]:
    """All that the supports at a node hold together, in the axes of one of them."""
    for axes in (share.axes for share in shares):
        if (entry := _merged(shares, axes)) is not None:
            return entry
    others = ", ".join(share.item.name for share in shares[1:])
    position = layout.positions[node]
    message = (
        f"it meets {others} at {place_text(position)}, and their axes or one-way actions do not "
        "agree. Give that point one support."
    )
    layout.refuse(shares[0].item, message, position, shares[0].element)
    return {}


def _merged(shares: Sequence[Share], axes: Floats) -> dict[str, Any] | None:
    turned = [share for share in shares if share.axes is not axes and not _same(share.axes, axes)]
    if any(share.springs or share.one_way for share in turned):
        return None
    fixed = (
        _held_in(shares, axes) if turned else {f for s in shares for f in s.item.values["fixed"]}
    )
    if fixed is None:
        return None
    springs: dict[str, float] = defaultdict(float)
    for share in shares:
        for freedom in share.springs.keys() - fixed:
            springs[freedom] += share.springs[freedom]
    one_way = {}
    for freedom in {freedom for share in shares for freedom in share.one_way}:
        holders = [share for share in shares if freedom in share.item.values["fixed"]]
        sprung = [share for share in shares if freedom in share.springs]
        ways = {share.one_way.get(freedom) for share in holders or sprung}
        # A stop with a spring behind it, or springs that differ each way, are no one support.
        if turned or (holders and sprung and len(ways) == 1 and None not in ways):
            return None
        if len(ways) > 1 and not holders:
            return None
        if len(ways) == 1 and None not in ways:
            one_way[freedom] = ways.pop()
    entry = {
        "fixed": [freedom for freedom in (*FREEDOMS, "warping") if freedom in fixed],
        "springs": dict(sorted(springs.items())),
        "one_way": dict(sorted(one_way.items())),
    }
    return {key: value for key, value in entry.items() if value} | axes_entry(axes)


def _same(one: Floats, other: Floats) -> bool:
    return bool(np.abs(one - other).max() < 1e-9)


def _held_in(shares: Sequence[Share], axes: Floats) -> set[str] | None:
    """The freedoms in `axes` that span just what the shares hold, or None if no such exist."""
    fixed = {"warping" for share in shares if "warping" in share.item.values["fixed"]}
    for triple in (FREEDOMS[:3], FREEDOMS[3:]):
        held = [
            share.axes[row] @ axes.T
            for share in shares
            for row, freedom in enumerate(triple)
            if freedom in share.item.values["fixed"]
        ]
        if held:
            touched = np.abs(held).max(axis=0) > 1e-9
            if np.linalg.matrix_rank(np.array(held), tol=1e-9) < touched.sum():
                return None
            fixed.update(freedom for freedom, used in zip(triple, touched, strict=True) if used)
    return fixed
