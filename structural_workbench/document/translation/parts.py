"""Materials, sections, members and plates, as the model file gives them."""

import json
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from structural_workbench.document.job import Item, about
from structural_workbench.document.objects.connections import ENDS
from structural_workbench.document.objects.section import LIST_KEYWORDS, PROPERTY_KEYWORDS
from structural_workbench.document.objects.structure import BENDING_KINDS, CABLE_MEASURES
from structural_workbench.document.section_shapes import computed_section
from structural_workbench.document.translation.layout import Layout, node_name
from structural_workbench.solver.model import FORCES, MEMBER_MODIFIERS, PLATE_MODIFIERS

Entry = dict[str, Any]


def _given(values: Mapping[str, Any], *keywords: str) -> Entry:
    return {keyword: values[keyword] for keyword in keywords if values[keyword]}


def material_entry(item: Item, gravity: float) -> Entry:
    values = item.values
    density = values["density"] or values["unit_weight"] / gravity
    optional = _given(values, "G", "alpha", "yield_strength")
    return {"E": values["E"], "nu": values["nu"], "density": density, **optional}


def section_entry(item: Item) -> Entry:
    section = computed_section(item.values, item.values.get("loops", ()))
    if section is not None:
        return section.entry()
    pairs = {
        key: [item.values[f"{key}_{axis}"] for axis in "yz"] for key in ("shear_centre", "wagner")
    }
    given = {key: pair for key, pair in pairs.items() if any(pair)}
    given |= {key: json.loads(text) for key, text in _given(item.values, *LIST_KEYWORDS).items()}
    return _given(item.values, *PROPERTY_KEYWORDS, "angle") | given


def _modifiers(item: Item, parts: Collection[str]) -> Entry:
    factors = {part: item.values[f"{part}_modifier"] for part in parts}
    changed = {part: factor for part, factor in factors.items() if factor != 1}
    return {"modifiers": changed} if changed else {}


def _shared_by_members(item: Item, layout: Layout) -> Entry:
    values = item.values
    entry = {keyword: layout.named[values[keyword]] for keyword in ("material", "section")}
    vectors = {
        "offset_start": values["offset_start"],
        "offset_end": values["offset_end"],
        "eccentricity": [values["eccentricity_y"], values["eccentricity_z"]],
    }
    return {
        **entry,
        **({} if values["kind"] == "beam" else {"kind": values["kind"]}),
        **_given(values, "roll", "reference_point", *CABLE_MEASURES),
        **{keyword: vector for keyword, vector in vectors.items() if any(vector)},
        **_modifiers(item, MEMBER_MODIFIERS),
    }


def loose_nodes(layout: Layout, anchored: Collection[int]) -> dict[int, str]:
    """Nodes inside straight bars that only a load asked for, each with its bar.

    They stay out of the model, since a bar with a node in the middle is a mechanism.
    """
    inner = {
        node: key
        for key, item in layout.members.items()
        if item.values["kind"] not in BENDING_KINDS and key not in layout.job.arc_lengths
        for node in layout.paths[key][1:-1]
    }
    if not inner:
        return {}
    visits = Counter(node for key in layout.members for node in layout.paths[key])
    return {
        node: key
        for node, key in inner.items()
        if visits[node] == 1 and node not in anchored and node not in layout.plate_nodes
    }


def member_entries(layout: Layout, loose: Collection[int]) -> dict[str, Entry]:
    """By key. A line shorter than the tolerance has become a node, and has no entry."""
    entries = {}
    for item in layout.job.of_type("Members"):
        shared = _shared_by_members(item, layout)
        for key in item.lines:
            if nodes := [node_name(node) for node in layout.paths[key] if node not in loose]:
                entries[key] = {"nodes": nodes, **shared}
    for item in layout.job.of_type("Release"):
        for key in item.lines:
            for end in ENDS if key in entries else ():
                _release(layout, item, key, entries[key], end)
    return entries


def _release(layout: Layout, item: Item, key: str, entry: Entry, end: str) -> None:
    released = {*entry.get(f"release_{end}", ()), *item.values[end]}
    before = entry.get(f"springs_{end}", {})
    springs = {force: k for force in FORCES if (k := item.values[f"{end}_{force}"])}
    if twice := (released & {*before, *springs}) | (before.keys() & springs.keys()):
        message = (
            f"another release also sets {', '.join(sorted(twice))} at the {end} of "
            f"{layout.names[key]}. Keep one of them."
        )
        layout.refuse(item, message, element=key)
    if released:
        entry[f"release_{end}"] = [force for force in FORCES if force in released]
    if springs:
        entry[f"springs_{end}"] = before | springs


def plate_entries(layout: Layout) -> dict[str, Entry]:
    beds = _beds(layout)
    entries = {}
    for key, item in layout.plates.items():
        is_element = key in layout.job.elements
        group = item.name if is_element else layout.names[key]
        shared = {
            "material": layout.named[item.values["material"]],
            "thickness": item.values["thickness"],
            "group": group,
            **({} if item.values["kind"] == "shell" else {"kind": item.values["kind"]}),
            **_modifiers(item, PLATE_MODIFIERS),
            **beds.get(key, {}),
        }
        for number, cell in enumerate(layout.cells[key].tolist(), 1):
            nodes = [node_name(node) for node in cell if node >= 0]
            name = layout.names[key] if is_element else f"{group}/{number}"
            entries[name] = {"nodes": nodes, **shared}
        if layout.job.elements and not is_element:
            message = (
                f"{group} joins plates that are meshed as drawn only where their nodes happen to "
                "meet. If they touch, mesh them all in the same way."
            )
            layout.warnings.append(about(item, message, element=key))
    return entries


def _beds(layout: Layout) -> dict[str, Entry]:
    beds: dict[str, Entry] = {}
    for item in layout.job.of_type("ElasticBed"):
        moduli = [item.values[f"k{axis}"] for axis in "xyz"]
        for key in item.faces:
            if key in beds:
                message = f"{layout.names[key]} already has a bed. Keep one of them."
                layout.refuse(item, message, element=key)
            beds[key] = {"bed": moduli, **({"bed_lifts": True} if item.values["lifts"] else {})}
    return beds
