"""A model's supports, hinges, links and masses as document objects."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from structural_workbench.document.importing.geometry import line
from structural_workbench.document.importing.maker import Maker, Values, named
from structural_workbench.document.kinds import vector
from structural_workbench.document.objects.supports import SPRINGS
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import FREEDOMS

_WAYS = {0: "both", 1: "+", -1: "-"}


def add_restraints(maker: Maker) -> None:
    nodes, source, place = maker.model.nodes, maker.source, maker.geometry.place
    maker.add_grouped("Support", _supports(maker))
    ends = np.intersect1d(np.flatnonzero(nodes.hinged), maker.model.members.ends)
    maker.add_grouped("NodeHinge", ((place(node), {}) for node in ends))
    masses = nodes.masses * maker.scale.size(-1, 1)
    maker.add_grouped(
        "PointMass", ((place(n), {"mass": masses[n]}) for n in np.flatnonzero(masses))
    )
    if sides := source.hinge_sides():
        lines = (line(*source.positions[list(side)]) for side in sides)
        maker.add("LineHinge", {"references": [maker.geometry.add_shape("Hinge lines", lines)]})
    _add_links(maker)


def _axes(axes: Floats) -> Values:
    return {"x_axis": axes[0].tolist(), "y_axis": axes[1].tolist()}


def _held(flags: Any) -> list[str]:
    return [freedom for freedom, held in zip(FREEDOMS, flags, strict=True) if held]


def _supports(maker: Maker) -> Iterator[tuple[Any, Values]]:
    model, table = maker.model, maker.model.supports
    springs: Floats = table.springs * maker.scale.six(0)
    springs[:, :3] /= maker.scale.length
    used = [
        model.members.path,
        model.plates.nodes.ravel(),
        model.links.leader,
        model.links.follower,
    ]
    acts = table.fixed.any(axis=1) | springs.any(axis=1) | table.holds_warping
    loaded = np.isin(table.node, model.loads.nodal.node)
    for row in np.flatnonzero(acts & (np.isin(table.node, np.concatenate(used)) | loaded)):
        values = {"fixed": _held(table.fixed[row]) + ["warping"] * int(table.holds_warping[row])}
        ways = {
            f"one_way_{a}": _WAYS[way] for a, way in zip("xyz", table.one_way[row], strict=True)
        }
        others = named(SPRINGS.values(), springs[row]) | ways | _axes(table.axes[row])
        yield maker.geometry.place(table.node[row]), values | others


def _add_links(maker: Maker) -> None:
    table, rows_by_name = maker.model.links, defaultdict(list)
    for row in np.flatnonzero(~maker.source.hinge_links):
        rows_by_name[table.names[row]].append(row)
    for label, rows in rows_by_name.items():
        kind, _, name = label.partition(" ")
        nodes = [table.leader[rows[0]], *table.follower[rows]]
        # By coordinates alone, since the order matters: the first leads.
        values = {"name": name, "references": list(map(vector, maker.source.positions[nodes]))}
        axes = table.axes[rows[0]]
        if kind == "diaphragm":
            maker.add("Diaphragm", values | {"normal": axes[2].tolist()})
        elif kind == "link":
            maker.add(
                "RigidLink", values | _axes(axes) | {"freedoms": _held(table.freedoms[rows[0]])}
            )
