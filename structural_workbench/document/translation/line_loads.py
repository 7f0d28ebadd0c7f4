"""Line loads: on members, and on any other line that runs along members or across plates."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from structural_workbench.document.findings import place_text
from structural_workbench.document.job import Item
from structural_workbench.document.translation.distances import fitted, stations, travelled
from structural_workbench.document.translation.layout import Layout, Side, side_key
from structural_workbench.document.units import MM
from structural_workbench.solver.arrays import Floats

Entry = dict[str, Any]


@dataclass(frozen=True, eq=False)
class _Stretch:
    """Steps of a line that one member, or the plates, carry. `reach` is along the line."""

    member: str | None
    nodes: Side
    reach: Floats


def line_loads(layout: Layout, item: Item) -> Iterator[Entry]:
    values = item.values
    ends = ("", "_end" if values["varying"] else "")
    intensity = np.array(
        [[values[f"{q}{axis}{end}"] for q in "qm" for axis in "xyz"] for end in ends]
    )
    whole = _intensities(intensity) | load_options(item)
    for key in item.lines:
        if _is_over_drawn_elements(layout, item, key):
            yield _over_drawn_elements(layout, item, key, intensity)
        elif not layout.paths[key]:
            layout.refuse_untouched(item, key)
        elif key not in layout.members:
            yield from _along_marker(layout, item, key, intensity)
        elif values["start"] or values["end"]:
            start, end = _extent(layout, item, key, stations(layout, key)[-1])
            yield {"type": "line", "member": layout.names[key], "from": start, "to": end, **whole}
        else:
            yield {"type": "line", "member": layout.names[key], **whole}


def load_options(item: Item) -> Entry:
    """The axes and the height of a load, where they are not the usual ones."""
    usual = {"axes": "global", "height": 0.0}
    return {
        key: item.values[key] for key in usual if item.values.get(key, usual[key]) != usual[key]
    }


def _intensities(intensity: Floats) -> Entry:
    """From two rows of six: force and moment per length, at the start and at the end."""
    entry: Entry = {}
    for name, (start, end) in (("q", intensity[:, :3].tolist()), ("m", intensity[:, 3:].tolist())):
        if name == "q" or any(start) or any(end):
            entry |= {name: start} if start == end else {name: start, f"{name}_end": end}
    return entry


def _extent(layout: Layout, item: Item, key: str, length: float) -> tuple[float, float]:
    start = fitted(layout, item, key, item.values["start"], length)
    return start, fitted(layout, item, key, item.values["end"], length) or float(length)


def _along_marker(layout: Layout, item: Item, key: str, intensity: Floats) -> Iterator[Entry]:
    along, length = _marker_stations(layout, key)
    start, end = _extent(layout, item, key, length)
    carried = start
    for stretch in _stretches(layout, key, along):
        reach = np.clip(stretch.reach, start, end)
        if reach[1] - reach[0] <= 1e-9 * length:
            continue
        if reach[0] - carried > 2 * layout.tolerance:
            break
        carried = reach[1]
        shares = (reach - stretch.reach[0]) / (stretch.reach[1] - stretch.reach[0])
        values = intensity[0] + np.outer(
            (reach - start) / (end - start), intensity[1] - intensity[0]
        )
        if stretch.member is not None:
            yield _on_member(layout, item, stretch.member, stretch.nodes, shares, values)
        elif item.values["axes"] == "local":
            message = f"{layout.names[key]} lies on a plate and has no local axes. Use global ones."
            layout.refuse(item, message, element=key)
            return
        else:
            yield _on_plates(item, layout.positions[list(stretch.nodes)], shares, values)
    if end - carried > 2 * layout.tolerance:
        place = layout.positions[layout.paths[key][int(np.abs(along - carried).argmin())]]
        message = (
            f"part of {layout.names[key]} runs off the structure, near {place_text(place)}, so its "
            "load there would be lost. Shorten the line, or give the load a start and an end."
        )
        layout.refuse(item, message, place, key)


def _marker_stations(layout: Layout, key: str) -> tuple[Floats, float]:
    """How far along the line each of its nodes is, and its length."""
    line, positions = layout.lines[key], layout.positions[layout.paths[key]]
    start, end = np.multiply([line.start, line.end], MM)
    if line.curve:
        along = travelled(np.vstack([start, positions, end]))
        return along[1:-1], float(along[-1])
    length = float(np.linalg.norm(end - start))
    return (positions - start) @ (end - start) / length, length


def _stretches(layout: Layout, key: str, along: Floats) -> Iterator[_Stretch]:
    path, on_structure = layout.paths[key], set(layout.sides(key))
    curved = key in layout.job.arc_lengths

    def carrier(step: int) -> tuple[bool, str | None, int]:
        side = (path[step], path[step + 1])
        return side in on_structure, layout.member_at.get(side_key(*side)), step if curved else 0

    for (is_on, member, _), group in groupby(range(len(path) - 1), carrier):
        steps = list(group)
        first, last = steps[0], steps[-1] + 1
        if is_on:
            yield _Stretch(member, (path[first], path[last]), along[[first, last]])


def _on_member(
    layout: Layout, item: Item, member: str, nodes: Side, shares: Floats, values: Floats
) -> Entry:
    path = layout.paths[member]
    rows = [path.index(node) for node in nodes]
    if path[0] == path[-1] and sorted(rows) == [0, len(path) - 2]:  # the last step of a ring
        rows[rows.index(0)] = len(path) - 1
    first, last = stations(layout, member)[rows]
    reach = first + shares * (last - first)
    order = np.argsort(reach)
    start, end = reach[order].tolist()
    entry = {"type": "line", "member": layout.names[member], "from": start, "to": end}
    return entry | _intensities(values[order]) | load_options(item)


def _is_over_drawn_elements(layout: Layout, item: Item, key: str) -> bool:
    """Such elements do not follow a line, so its load goes to the solver by its position."""
    if not layout.job.elements or key in layout.members or layout.lines[key].curve:
        return False
    on_members = any(side_key(*side) in layout.member_at for side in layout.sides(key))
    return not on_members and item.values["axes"] != "local"


def _over_drawn_elements(layout: Layout, item: Item, key: str, intensity: Floats) -> Entry:
    ends = np.multiply([layout.lines[key].start, layout.lines[key].end], MM)
    length = float(np.linalg.norm(ends[1] - ends[0]))
    return _on_plates(item, ends, np.divide(_extent(layout, item, key, length), length), intensity)


def _on_plates(item: Item, ends: Floats, shares: Floats, values: Floats) -> Entry:
    first, last = ends
    if item.values["axes"] == "projected":
        tangent = (last - first) / np.linalg.norm(last - first)
        sizes = np.linalg.norm(values[:, :3], axis=1, keepdims=True)
        across = np.linalg.norm(np.cross(values[:, :3], tangent), axis=1, keepdims=True)
        values = np.hstack([values[:, :3] * across / np.where(sizes, sizes, 1), values[:, 3:]])
    start, end = (first + np.outer(shares, last - first)).tolist()
    return {"type": "plate_line", "from": start, "to": end, **_intensities(values)}
