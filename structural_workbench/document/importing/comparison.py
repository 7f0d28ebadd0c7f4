"""Checks that the drawn geometry joins just as the file does. A file can join what does not touch,
and keep apart what does; a drawing cannot."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.document import snapshot
from structural_workbench.document.findings import place_text
from structural_workbench.document.importing.source import Source
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.solver.errors import Finding, ModelError


def require_same_joints(analysis: Any, source: Source) -> None:
    job = snapshot.take_job(analysis)
    description = translate(job, mesh_of(job)).description
    finder = cKDTree(np.unique(source.positions, axis=0))
    old = finder.query(source.positions)[1].tolist()
    places = description["nodes"]
    new = dict(zip(places, finder.query(list(places.values()))[1].tolist(), strict=True))

    links, names = source.model.links, source.model.members.names
    # Nodes within a member's rigid end zone have become links that bear its name.
    zones = defaultdict(list)
    for name, node in zip(links.names, links.follower.tolist(), strict=True):
        zones[name].append(node)
    runs = (
        [run.nodes[0], *zones[f"member {names[run.member]}"], *run.nodes[1:]] for run in source.runs
    )
    wanted = _joints(runs, source.cells, old)
    members, cells = (
        [entry["nodes"] for entry in description.get(table, {}).values()]
        for table in ("members", "plates")
    )
    differing = {place for place, _ in wanted ^ _joints(members, cells, new)}
    if differing:
        raise ModelError(_refusal(finder.data[place]) for place in sorted(differing)[:10])


def _joints(
    members: Iterable[Sequence[Any]], cells: Iterable[Sequence[Any]], place: Any
) -> set[tuple[int, frozenset[frozenset[int]]]]:
    """Each node where parts meet: its place, and those parts by the places of their corners."""
    meeting = defaultdict(set)
    for corners, nodes in (*(((m[0], m[-1]), m) for m in members), *((c, c) for c in cells)):
        part = frozenset(place[corner] for corner in corners)
        for node in nodes:
            meeting[node].add(part)
    return {(place[node], frozenset(parts)) for node, parts in meeting.items() if len(parts) > 1}


def _refusal(position: Any) -> Finding:
    message = (
        f"near {place_text(position)} it keeps apart what touches, or joins what only crosses, in "
        "a way that a drawing cannot. Give each place one node, with releases for hinges."
    )
    return Finding(message, position=tuple(position))
