"""Builds the tables of materials and sections."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.grades import expand_material
from structural_workbench.solver.model import Materials, Sections
from structural_workbench.solver.reading.format import (
    MATERIAL,
    MATERIAL_SHORTHANDS,
    SECTION,
    SECTION_SHORTHANDS,
)
from structural_workbench.solver.reading.records import Checker, Entry, Owner, Record, floats, given
from structural_workbench.solver.reading.unit_names import size_of, why_unknown
from structural_workbench.solver.sections import expand_section


def material_table(raw: Mapping[str, Any], units: Mapping[str, str], checker: Checker) -> Materials:
    def expand(entry: Entry) -> Entry:
        return expand_material(entry, size_of(units, "length"), size_of(units, "force"))

    entries = [
        _expanded(
            Owner("material", name), MATERIAL, MATERIAL_SHORTHANDS, entry, expand, units, checker
        )
        for name, entry in raw.items()
    ]
    elastic, poisson = floats(entries, "E", 1.0), floats(entries, "nu")
    shear = floats(entries, "G")
    return Materials(
        names=tuple(raw),
        elastic_modulus=elastic,
        shear_modulus=np.where(shear > 0, shear, elastic / (2 * (1 + poisson))),
        poisson_ratio=poisson,
        density=floats(entries, "density"),
        thermal_expansion=floats(entries, "alpha"),
        yield_strength=floats(entries, "yield_strength", np.nan),
    )


def section_table(
    raw: Mapping[str, Any], units: Mapping[str, str], checker: Checker
) -> tuple[Sections, set[int], set[int]]:
    """The table, the rows that have faults, and those that give no warping constant."""

    def expand(entry: Entry) -> Entry:
        return expand_section(entry, size_of(units, "length"))

    entries, faulty = [], set()
    for row, (name, entry) in enumerate(raw.items()):
        before = len(checker.faults)
        owner = Owner("section", name)
        entries.append(_expanded(owner, SECTION, SECTION_SHORTHANDS, entry, expand, units, checker))
        if len(checker.faults) > before:
            faulty.add(row)
    table = Sections(
        names=tuple(raw),
        area=floats(entries, "A", 1.0),
        inertia_y=floats(entries, "Iy"),
        inertia_z=floats(entries, "Iz"),
        torsion_constant=floats(entries, "J"),
        shear_area_y=floats(entries, "Avy"),
        shear_area_z=floats(entries, "Avz"),
        warping_constant=floats(entries, "Iw"),
        principal_angle=floats(entries, "angle"),
        shear_centre=floats(entries, "shear_centre", (0, 0)),
        wagner=floats(entries, "wagner", (0, 0)),
        shear_stress=floats(entries, "shear_stress", (np.nan,) * 3),
        stress_points=tuple(np.reshape(given(e, "stress_points", []), (-1, 3)) for e in entries),
        outlines=tuple(tuple(map(np.array, given(e, "outline", []))) for e in entries),
    )
    return table, faulty, {row for row, entry in enumerate(entries) if "Iw" not in entry}


def _expanded(
    owner: Owner,
    record: Record,
    shorthands: Record,
    raw: Any,
    expand: Callable[[Entry], Entry],
    units: Mapping[str, str],
    checker: Checker,
) -> Entry:
    """Check an entry after a grade, catalogue name or shape has become plain properties."""
    either = Record({**record.fields, **shorthands.fields})
    if not (isinstance(raw, Mapping) and any(map(shorthands.field_named, raw))):
        return checker.entry(owner, Record(either.fields, record.required), raw)
    entry = checker.entry(owner, either, raw)
    faulty = {field for field, value in entry.items() if value is None}
    if not faulty.isdisjoint(shorthands.fields):
        return {}
    try:
        expanded = expand({field: value for field, value in entry.items() if field not in faulty})
    except ModelError as error:
        for finding in error.findings:
            about_units = "the model's unit" in finding.message
            checker.fault(owner, finding.message + (why_unknown(units) if about_units else ""))
        return {}
    required = tuple(field for field in record.required if field not in faulty)
    return checker.entry(owner, Record(record.fields, required), expanded)
