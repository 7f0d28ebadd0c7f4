"""Rigid links, line hinges and diaphragms."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from structural_workbench.document.job import Item
from structural_workbench.document.translation.layout import Layout, node_name
from structural_workbench.document.translation.supports import axes_entry, own_axes
from structural_workbench.document.units import MM
from structural_workbench.meshing import Hinges
from structural_workbench.solver.model import FREEDOMS

Entry = dict[str, Any]


def rigid_links(layout: Layout) -> Iterator[tuple[Item, str, Entry]]:
    """A link may reach out to a point in the air, for a load or support there: that adds a node."""
    items = layout.job.of_type("RigidLink")
    known = len(layout.positions)
    for item in items:
        bodies = _bodies(layout, item)
        tied = item.values["freedoms"]
        options = {} if len(tied) == 6 else {"freedoms": tied, **axes_entry(own_axes(item))}
        for number, body in enumerate(bodies, 1):
            if len(body) < 2:
                message = "it ties a point to nothing. Pick two points or more, or a line."
                layout.refuse(item, message, layout.positions[body[0]])
            name = item.name if len(bodies) == 1 else f"{item.name}/{number}"
            yield item, name, {"nodes": list(map(node_name, body)), **options}
    for key in [key for key, node in layout.points.items() if node < 0]:
        place = np.multiply(layout.places[key].position, MM)
        near = np.linalg.norm(layout.positions[known:] - place, axis=1) <= layout.tolerance
        if near.any():
            layout.points[key] = known + int(near.argmax())


def _bodies(layout: Layout, item: Item) -> list[list[int]]:
    def node(position: Any) -> int:
        return layout.node_at(np.multiply(position, MM))

    picked = [
        layout.points[key] if layout.points[key] >= 0 else node(layout.places[key].position)
        for key in item.points
    ]
    groups = [picked] if picked else []
    for key in item.lines:
        line = layout.lines[key]
        groups.append([node(line.start), *layout.paths[key], node(line.end)])
    bodies: list[list[int]] = []
    for group in groups:
        touching = [body for body in bodies if not set(body).isdisjoint(group)]
        merged = dict.fromkeys(node for body in (*touching, group) for node in body)
        bodies = [*(body for body in bodies if body not in touching), list(merged)]
    return bodies


def hinge_links(layout: Layout, hinges: Hinges | None) -> Iterator[tuple[Item, str, Entry]]:
    """Each doubled node follows its twin in all but the turn about the hinge."""
    owners = {key: item for item in layout.job.of_type("LineHinge") for key in item.lines}
    parted = set() if hinges is None else set(hinges.pairs[:, 0].tolist())
    for key, item in owners.items():
        if parted.isdisjoint(layout.paths[key]):
            message = (
                f"{layout.names[key]} parts no plate from another plate or from a beam. "
                "Pick a line that does."
            )
            layout.refuse(item, message, np.multiply(layout.lines[key].start, MM), key)
    if hinges is None:
        return
    tied = [freedom for freedom in FREEDOMS if freedom != "rx"]
    rows = zip(hinges.pairs.tolist(), hinges.directions, hinges.keys, strict=True)
    for number, (pair, along, key) in enumerate(rows, 1):
        across = np.cross(along, np.eye(3)[np.abs(along).argmin()])
        axes = [along.tolist(), across.tolist()]
        entry = {"nodes": list(map(node_name, pair)), "freedoms": tied, "axes": axes}
        yield owners[key], f"{owners[key].name}/hinge {number}", entry


def diaphragms(layout: Layout) -> Iterator[tuple[Item, str, Entry]]:
    for item in layout.job.of_type("Diaphragm"):
        nodes = list(map(node_name, layout.nodes_of(item)))
        if len(nodes) == 1:
            layout.refuse(item, "it holds only one node. Pick the points or faces of a floor.")
        yield item, item.name, {"nodes": nodes, "normal": item.values["normal"]}
