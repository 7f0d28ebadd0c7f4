"""Puts the tables of the model file together."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from structural_workbench import meshing
from structural_workbench.document.findings import PlacedFinding, place_text
from structural_workbench.document.index import Index
from structural_workbench.document.job import Job
from structural_workbench.document.translation import links, parts
from structural_workbench.document.translation.drawn_elements import with_drawn_elements
from structural_workbench.document.translation.layout import Layout, node_name
from structural_workbench.document.translation.loads import load_cases
from structural_workbench.document.translation.remarks import placed_remarks
from structural_workbench.document.translation.settings import analysis_entry
from structural_workbench.document.translation.supports import Share, support_entry, support_shares
from structural_workbench.solver.errors import ModelError

_NAMED_KINDS = {
    "Material": "material",
    "Section": "section",
    "LoadCase": "load case",
    "Combination": "combination",
    "ResponseSpectrum": "spectrum",
    "TimeHistory": "time history",
}


@dataclass(frozen=True)
class Translation:
    """`faults` keep the description from being solved; `warnings` include the model check."""

    description: dict[str, Any]
    index: Index
    faults: tuple[PlacedFinding, ...]
    warnings: tuple[PlacedFinding, ...]


def mesh_of(job: Job, progress: Callable[[str], None] | None = None) -> meshing.Mesh:
    try:
        return with_drawn_elements(job, meshing.discretise(job.drawing, progress))
    except ModelError as error:
        raise ModelError(placed_remarks(job, error.findings)) from None


def translate(job: Job, mesh: meshing.Mesh) -> Translation:
    markers = [key for item in job.of_type("LineHinge") for key in item.lines]
    opened, hinges = _split(mesh, markers) if markers else (mesh, None)
    layout = Layout(job, opened)
    # Links come first, since they can add the nodes that supports and loads stand on.
    ties = {
        "link": [*links.rigid_links(layout), *links.hinge_links(layout, hinges)],
        "diaphragm": list(links.diaphragms(layout)),
    }
    shares = support_shares(layout)
    masses = _masses(layout)
    linked = {int(name) - 1 for _, _, entry in ties["link"] for name in entry["nodes"]}
    floors = {layout.points[key] for item in job.of_type("Diaphragm") for key in item.points}
    loose = parts.loose_nodes(layout, {*shares, *masses, *linked, *floors})
    for _, _, entry in ties["diaphragm"]:
        entry["nodes"] = [name for name in entry["nodes"] if int(name) - 1 not in loose]
    members = parts.member_entries(layout, loose)
    gravity, plane = job.analysis.values["gravity"], job.analysis.values["plane"]
    positions = enumerate(layout.positions.tolist())
    tables = {
        "format": 1,
        "units": {"length": "m", "force": "N"},
        "plane": None if plane == "space" else plane,
        "materials": {m.name: parts.material_entry(m, gravity) for m in job.of_type("Material")},
        "sections": {item.name: parts.section_entry(item) for item in job.of_type("Section")},
        "nodes": {node_name(node): place for node, place in positions if node not in loose},
        "members": {layout.names[key]: entry for key, entry in members.items()},
        "plates": parts.plate_entries(layout),
        "hinges": _node_hinges(layout),
        "supports": {node_name(n): support_entry(layout, n, shares[n]) for n in sorted(shares)},
        "links": {name: entry for _, name, entry in ties["link"]},
        "diaphragms": {name: entry for _, name, entry in ties["diaphragm"]},
        "masses": {node_name(node): mass for node, mass in masses.items()},
        "load_cases": load_cases(layout, loose),
        "combinations": {
            item.name: {layout.named[case]: factor for case, factor in item.values["factors"]}
            for item in job.of_type("Combination")
        },
        "analysis": analysis_entry(layout),
    }
    index = Index(
        {layout.names[key]: (layout.members[key].id, key) for key in members},
        {layout.names[key]: (item.id, key) for key, item in layout.plates.items()},
        {node_name(node): (share.item.id, share.element) for node, (share, *_) in shares.items()},
        {kind: {name: item.id for item, name, _ in rows} for kind, rows in ties.items()}
        | {
            kind: {item.name: item.id for item in job.of_type(type_name)}
            for type_name, kind in _NAMED_KINDS.items()
        },
        _held_nodes(shares),
    )
    # What touches nothing is either a fault by now, or the free end of a rigid link.
    remarks = (remark for remark in mesh.findings if remark.topic != "touches nothing")
    warnings = (*job.warnings, *placed_remarks(job, remarks), *layout.warnings)
    description = {key: table for key, table in tables.items() if table}
    return Translation(description, index, tuple(dict.fromkeys(layout.faults)), warnings)


def _split(mesh: meshing.Mesh, keys: list[str]) -> tuple[meshing.Mesh, meshing.Hinges]:
    """A hinge may be drawn on a member's own line, which then serves as a marker too."""
    twins = {f"{key}#hinge": key for key in keys if key not in mesh.sides}
    steps = {
        twin: np.column_stack([mesh.lines[key][:-1], mesh.lines[key][1:]])
        for twin, key in twins.items()
    }
    markers = [key for key in keys if key in mesh.sides]
    opened, hinges = meshing.split_along(
        replace(mesh, sides={**mesh.sides, **steps}), [*markers, *twins]
    )
    return opened, replace(hinges, keys=tuple(twins.get(key, key) for key in hinges.keys))


def _held_nodes(shares: Mapping[int, list[Share]]) -> dict[str, list[str]]:
    held = defaultdict(list)
    for node, at_node in shares.items():
        for share in at_node:
            held[share.item.id].append(node_name(node))
    return dict(held)


def _masses(layout: Layout) -> dict[int, float]:
    masses: dict[int, float] = defaultdict(float)
    for item in layout.job.of_type("PointMass"):
        for node in layout.point_nodes(item):
            masses[node] += item.values["mass"]
    return masses


def _node_hinges(layout: Layout) -> list[str]:
    hinged = {
        node: item for item in layout.job.of_type("NodeHinge") for node in layout.point_nodes(item)
    }
    if not hinged:
        return []
    paths = (layout.paths[key] for key in layout.members)
    ends = {node for path in paths for node in (*path[:1], *path[-1:])}
    for node in hinged.keys() - ends:
        place = layout.positions[node]
        message = f"no member ends at {place_text(place)}. Split the line there, or move the hinge."
        layout.refuse(hinged[node], message, place)
    return list(map(node_name, sorted(hinged)))
