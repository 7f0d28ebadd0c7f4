"""Builds the tables of materials and sections."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.grades import expand_material
from structural_workbench.solver.model import Materials, Sections
from structural_workbench.solver.reading.format import (
    MATERIAL,
    METRES,
    NEWTONS,
    NOT_NEGATIVE,
    SECTION,
)
from structural_workbench.solver.reading.records import Checker, Entry, Owner, Record, floats, given
from structural_workbench.solver.reading.values import Text
from structural_workbench.solver.sections import expand_section

MATERIAL_SHORTHANDS = Record({"grade": Text(), "unit_weight": NOT_NEGATIVE})
SECTION_SHORTHANDS = Record({"catalogue": Text(), "shape": Text()})


def material_table(raw: Mapping[str, Any], units: Mapping[str, str], checker: Checker) -> Materials:
    def expand(entry: Entry) -> Entry:
        return expand_material(
            entry, _size(units, "length", METRES), _size(units, "force", NEWTONS)
        )

    entries = [
        _expanded(Owner("material", name), MATERIAL, MATERIAL_SHORTHANDS, entry, expand, checker)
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
) -> tuple[Sections, set[int]]:
    """The table, and the rows that have faults."""

    def expand(entry: Entry) -> Entry:
        return expand_section(entry, _size(units, "length", METRES))

    entries, faulty = [], set()
    for row, (name, entry) in enumerate(raw.items()):
        before = len(checker.faults)
        owner = Owner("section", name)
        entries.append(_expanded(owner, SECTION, SECTION_SHORTHANDS, entry, expand, checker))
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
    return table, faulty


def _size(units: Mapping[str, str], dimension: str, sizes: Mapping[str, float]) -> float | None:
    unit = units.get(dimension, "").lower()
    return next((size for name, size in sizes.items() if name.lower() == unit), None)


def _expanded(
    owner: Owner,
    record: Record,
    shorthands: Record,
    raw: Any,
    expand: Callable[[Entry], Entry],
    checker: Checker,
) -> Entry:
    """Check an entry after a grade, catalogue name or shape has become plain properties."""
    if isinstance(raw, Mapping) and any(shorthands.field_named(key) for key in raw):
        before = len(checker.faults)
        spelt = {}
        for key, value in raw.items():
            if field := shorthands.field_named(key):
                spelt[field] = checker.value(owner, field, shorthands.fields[field], value)
            else:
                spelt[record.field_named(key) or str(key).lower()] = value
        if len(checker.faults) > before:
            return {}
        try:
            raw = expand(spelt)
        except ModelError as error:
            for finding in error.findings:
                checker.fault(owner, finding.message)
            return {}
    return checker.entry(owner, record, raw)
