"""Builds the tables of supports and links."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import FREEDOMS, Links, Supports
from structural_workbench.solver.reading.format import DIAPHRAGM, LINK, NODE, SUPPORT
from structural_workbench.solver.reading.records import Checker, Entry, Owner, given, ints, spread

_IN_PLANE = (0, 1, 5)


def support_table(raw: Mapping[str, Any], checker: Checker) -> Supports:
    entries = []
    for name, fields in raw.items():
        owner = Owner("support at node", name)
        node = checker.value(owner, "it", NODE, name)
        entry = checker.entry(owner, SUPPORT, fields)
        fixed, springs = given(entry, "fixed", []), given(entry, "springs", {})
        for freedom in set(fixed) & set(springs):
            checker.fault(owner, f"{FREEDOMS[freedom]} is both fixed and sprung. Choose one.")
        for freedom in set(given(entry, "one_way", {})) - set(fixed) - set(springs):
            checker.fault(owner, f"{FREEDOMS[freedom]} is one-way but not held. Fix or spring it.")
        if node is not None:
            entry["axes"] = _frame(owner, entry.get("axes"), checker)
            entries.append({**entry, "node": node, "fixed": dict.fromkeys(fixed, 1)})
    fixed = spread(entries, "fixed", 7, 0) > 0
    return Supports(
        node=ints(entries, "node"),
        fixed=fixed[:, :6],
        springs=spread(entries, "springs", 6, 0),
        axes=np.reshape([entry["axes"] for entry in entries], (-1, 3, 3)),
        holds_warping=fixed[:, 6],
        one_way=(1 - 2 * spread(entries, "one_way", 3, 0.5)).astype(np.intp),
    )


def link_table(
    links: Mapping[str, Any],
    diaphragms: Mapping[str, Any],
    rigid_zones: list[Entry],
    checker: Checker,
) -> Links:
    groups = [(zone["name"], zone["nodes"], range(6), np.eye(3)) for zone in rigid_zones]
    for kind, record, table in (("link", LINK, links), ("diaphragm", DIAPHRAGM, diaphragms)):
        for name, fields in table.items():
            owner = Owner(kind, name)
            entry = checker.entry(owner, record, fields)
            nodes = given(entry, "nodes", [])
            if len(set(nodes)) < len(nodes):
                checker.fault(owner, "it lists a node twice. Remove one.")
            if record is LINK:
                tied, axes = given(entry, "freedoms", range(6)), entry.get("axes")
            else:
                tied, axes = _IN_PLANE, _across(owner, entry.get("normal"), checker)
            groups.append((str(owner), nodes, tied, _frame(owner, axes, checker)))
    pairs = [
        {
            "name": name,
            "leader": nodes[0],
            "follower": node,
            "tied": dict.fromkeys(tied, 1),
            "axes": axes,
        }
        for name, nodes, tied, axes in groups
        for node in nodes[1:]
    ]
    return Links(
        names=tuple(pair["name"] for pair in pairs),
        leader=ints(pairs, "leader"),
        follower=ints(pairs, "follower"),
        freedoms=spread(pairs, "tied", 6, 0) > 0,
        axes=np.reshape([pair["axes"] for pair in pairs], (-1, 3, 3)),
    )


def _across(owner: Owner, normal: list[float] | None, checker: Checker) -> list[Floats] | None:
    if normal is None:
        return None
    if not any(normal):
        checker.fault(owner, "its normal has no length. Give a direction.")
        return None
    z = _near_unit(normal)
    y = np.cross(z, np.eye(3)[np.argmin(np.abs(z))])
    return [np.cross(y, z), y]


def _near_unit(vectors: Any) -> Floats:
    """The same directions, at a size whose products neither overflow nor vanish."""
    largest = np.abs(vectors).max(axis=-1, keepdims=True)
    return np.asarray(vectors) / np.where(largest > 0, largest, 1.0)


def _frame(owner: Owner, vectors: Any, checker: Checker) -> Floats:
    """Unit axes from an x and a y, which need only be roughly square to each other."""
    if vectors is None:
        return np.eye(3)
    x, y = _near_unit(vectors)
    z = np.cross(x, y)
    if np.linalg.norm(z) <= 1e-6 * np.linalg.norm(x) * np.linalg.norm(y):
        checker.fault(owner, "its axes are parallel or of no length. Give an x and a y across it.")
        return np.eye(3)
    axes = np.array([x, np.cross(z, x), z])
    return axes / np.linalg.norm(axes, axis=1, keepdims=True)
