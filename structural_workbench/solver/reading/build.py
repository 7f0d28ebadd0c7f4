"""Turns the content of a model file into a Model, or lists all that is wrong with it."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.model import OUT_OF_PLANE, Model, Nodes, Plates
from structural_workbench.solver.reading import format as fields
from structural_workbench.solver.reading.analysis_settings import read_settings
from structural_workbench.solver.reading.load_checks import LoadTargets
from structural_workbench.solver.reading.load_tables import checked_loads, load_tables
from structural_workbench.solver.reading.member_table import MemberReader
from structural_workbench.solver.reading.properties import material_table, section_table
from structural_workbench.solver.reading.records import (
    Checker,
    Entry,
    Owner,
    floats,
    given,
    ints,
    spread,
)
from structural_workbench.solver.reading.restraints import link_table, support_table
from structural_workbench.solver.reading.unit_names import read_units

_MODEL = Owner("the model")


def build_model(description: Mapping[str, Any]) -> Model:
    """Check a model given as a model file's content. A ModelError lists all of its faults.

    The model keeps the description, to save it with its results, so do not change it afterwards.
    """
    return checked_model(description, Checker())


def checked_model(description: Any, checker: Checker) -> Model:
    _refuse_newer_format(description)
    top = checker.entry(_MODEL, fields.MODEL, description)
    raw = {table: _named_entries(top, table, checker) for table in fields.TABLES}
    for table, kind in fields.TABLES.items():
        checker.names[kind] = _numbered(raw[table])
    checker.names["load case or combination"] = _numbered(
        {**raw["load_cases"], **raw["combinations"]}
    )
    if not raw["nodes"] and not checker.faults:
        checker.fault(_MODEL, "it has no nodes. Add nodes, and members or plates between them.")

    units = read_units(given(top, "units", {}), checker)
    materials = material_table(raw["materials"], units, checker)
    sections, faulty_sections, without_warping = section_table(raw["sections"], units, checker)
    nodes = _node_table(raw["nodes"], raw["masses"], given(top, "hinges", []), checker)
    members = MemberReader(raw["members"], nodes, sections, checker)
    members.check_sections(faulty_sections, without_warping)
    plates = _plate_table(raw["plates"], checker)
    supports = support_table(raw["supports"], checker)
    links = link_table(raw["links"], raw["diaphragms"], members.rigid_zones, checker)
    targets = LoadTargets(tuple(raw["members"]), members.lengths, nodes.names, supports)
    loads = checked_loads(raw["load_cases"], targets, checker)
    combinations = _combinations(raw["combinations"], checker)
    settings = read_settings(given(top, "analysis", {}), units, checker)
    checker.refuse_if_faulty()
    return Model(
        nodes=nodes,
        materials=materials,
        sections=sections,
        members=members.table,
        plates=plates,
        supports=supports,
        links=links,
        loads=load_tables(tuple(raw["load_cases"]), loads, plates),
        combinations=MappingProxyType(combinations),
        settings=settings,
        plane=tuple(OUT_OF_PLANE)[top["plane"]] if "plane" in top else None,
        units=MappingProxyType(units),
        description=description,
    )


def _refuse_newer_format(description: Any) -> None:
    """This comes alone, since a newer format may have fields that would pass for faults."""
    version = Checker().entry(_MODEL, fields.MODEL, _only_format(description)).get("format")
    if version is not None and version > fields.FORMAT_VERSION:
        raise ModelError(
            f"the model: its format {version} is newer than format {fields.FORMAT_VERSION}, which "
            "this version reads. Update Structural Workbench."
        )


def _only_format(description: Any) -> Entry:
    items = description.items() if isinstance(description, Mapping) else ()
    return {key: value for key, value in items if str(key).strip().lower() == "format"}


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: row for row, name in enumerate(names)}


def _named_entries(top: Entry, table: str, checker: Checker) -> dict[str, Any]:
    entries = given(top, table, {})
    if len(entries) > (limit := fields.MOST_ENTRIES_IN.get(table, fields.MOST_ENTRIES)):
        raise ModelError(
            f"the model: it has {len(entries):,} {table}, past the limit of {limit:,}. "
            "Use fewer, or split the model."
        )
    named = {str(name): entry for name, entry in entries.items()}
    if len(named) < len(entries):
        checker.fault(_MODEL, f"{table} has a name both as a number and as text. Rename one.")
    return named


def _node_table(
    raw: Mapping[str, Any], raw_masses: Mapping[str, Any], hinges: list[Any], checker: Checker
) -> Nodes:
    positions = [
        checker.value(Owner("node", name), "its position", fields.VECTOR, position) or [np.nan] * 3
        for name, position in raw.items()
    ]
    masses, hinged = np.zeros(len(raw)), np.zeros(len(raw), bool)
    for name, value in raw_masses.items():
        owner = Owner("mass at node", name)
        node = checker.value(owner, "it", fields.NODE, name)
        mass = checker.value(owner, "it", fields.NOT_NEGATIVE, value)
        if node is not None and mass is not None:
            masses[node] = mass
    for name in hinges:
        if (node := checker.value(_MODEL, "hinges", fields.NODE, name)) is not None:
            hinged[node] = True
    return Nodes(tuple(raw), np.reshape(positions, (-1, 3)), masses, hinged)


def _plate_table(raw: Mapping[str, Any], checker: Checker) -> Plates:
    entries = []
    groups: dict[str, int] = {}
    for name, plate in raw.items():
        owner = Owner("plate", name)
        entry = checker.entry(owner, fields.PLATE, plate)
        if corners := entry["nodes"]:
            if len(set(corners)) < len(corners):
                checker.fault(owner, "it lists a node twice. Give three nodes for a triangle.")
            entry["nodes"] = [*corners, -1][:4]
        if entry.get("group") is not None:
            entry["group"] = groups.setdefault(entry["group"], len(groups))
        entries.append(entry)
    for name, group in groups.items():
        if name in raw:
            checker.fault(Owner("plate", name), "a group has the same name. Rename one.")
        checker.names["plate"][name] = len(raw) + group
    return Plates(
        names=tuple(raw),
        nodes=floats(entries, "nodes", (0, 0, 0, 0)).astype(np.intp),
        kind=ints(entries, "kind"),
        material=ints(entries, "material"),
        thickness=floats(entries, "thickness"),
        modifiers=spread(entries, "modifiers", 3, 1.0),
        bed=floats(entries, "bed", (0, 0, 0)),
        bed_lifts=floats(entries, "bed_lifts") > 0,
        group=ints(entries, "group", -1),
        group_names=tuple(groups),
    )


def _combinations(raw: Mapping[str, Any], checker: Checker) -> dict[str, Floats]:
    cases = checker.names["load case"]
    entries = []
    for name, factors in raw.items():
        owner = Owner("combination", name)
        if name in cases:
            checker.fault(owner, "a load case has the same name. Rename one.")
        entries.append({"factors": checker.value(owner, "it", fields.COMBINATION, factors)})
    table = spread(entries, "factors", len(cases), 0.0)
    table.setflags(write=False)
    return dict(zip(raw, table, strict=True))
