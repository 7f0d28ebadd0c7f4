"""A model's materials, sections, members and plates as document objects."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from structural_workbench.document.importing.geometry import flat_face
from structural_workbench.document.importing.maker import Maker, Values, named
from structural_workbench.document.objects.connections import ENDS
from structural_workbench.document.objects.structure import BENDING_KINDS, CABLE_MEASURES
from structural_workbench.solver.model import (
    FORCES,
    MEMBER_KINDS,
    MEMBER_MODIFIERS,
    PLATE_KINDS,
    PLATE_MODIFIERS,
)
from structural_workbench.solver.sections import SHAPES
from structural_workbench.solver.sections.shapes import shape_name


def add_structure(maker: Maker) -> None:
    model, faces = maker.model, maker.geometry.faces
    materials = [_material(maker, row) for row in range(len(model.materials.names))]
    sections = [_section(maker, row) for row in range(len(model.sections.names))]
    maker.add_grouped("Members", _members(maker, materials, sections))
    maker.add_grouped("Release", _releases(maker))
    maker.add_grouped("Plate", _plates(maker, materials))
    moduli = model.plates.bed * maker.scale.size(-3, 1)
    beds = (
        (faces[row], named(("kx", "ky", "kz"), moduli[row]) | {"lifts": bool(lifts)})
        for row, lifts in enumerate(model.plates.bed_lifts)
        if moduli[row].any()
    )
    maker.add_grouped("ElasticBed", beds)


def _material(maker: Maker, row: int) -> Any:
    table, scale = maker.model.materials, maker.scale
    elastic, shear, nu = (
        table.elastic_modulus[row],
        table.shear_modulus[row],
        table.poisson_ratio[row],
    )
    own_shear = shear * (shear != elastic / (2 * (1 + nu)))
    stresses = np.array([elastic, own_shear, table.yield_strength[row]]) * scale.size(-2, 1)
    values = named(("E", "G", "yield_strength"), stresses) | {
        "name": table.names[row],
        "nu": float(nu),
        "density": table.density[row] * scale.size(-4, 1),
        "alpha": table.thermal_expansion[row],
    }
    return maker.add("Material", values)


def _section(maker: Maker, row: int) -> Any:
    table, length = maker.model.sections, maker.scale.length
    given = list(_entries(maker.model.description, "sections").values())[row]
    entry = {str(key).lower(): value for key, value in given.items()}
    values = _shorthand(maker, entry, table.names[row])
    if values is None:
        powers = {
            "A": (table.area, 2),
            "Iy": (table.inertia_y, 4),
            "Iz": (table.inertia_z, 4),
            "J": (table.torsion_constant, 4),
            "Avy": (table.shear_area_y, 2),
            "Avz": (table.shear_area_z, 2),
            "Iw": (table.warping_constant, 6),
            "angle": (table.principal_angle, 0),
        }
        values = named(powers, [column[row] * length**power for column, power in powers.values()])
        values |= named(("shear_centre_y", "shear_centre_z"), table.shear_centre[row] * length)
        values |= named(("wagner_y", "wagner_z"), table.wagner[row] * length)
        values["stress_points"] = table.stress_points[row] * length ** np.array([1, 1, 2])
        values["outline"] = [loop * length for loop in table.outlines[row]]
        if not np.isnan(table.shear_stress[row]).any():
            values["shear_stress"] = table.shear_stress[row] / length ** np.array([2, 2, 3])
    return maker.add("Section", {"name": table.names[row], **values})


def _entries(description: Mapping[str, Any], table: str) -> Mapping[str, Any]:
    return next(value for key, value in description.items() if key.lower() == table)


def _shorthand(maker: Maker, entry: Values, name: str) -> Values | None:
    """A section by its catalogue name, dimensions or outline, unless it overrides a property."""
    if entry.keys() == {"catalogue"}:
        return entry
    if entry.keys() == {"shape", "loops"}:
        loops = [np.multiply(loop, maker.scale.length) for loop in entry["loops"]]
        outline = maker.geometry.add_shape(f"{name} outline", [flat_face(loops)])
        outline.Visibility = False
        return {"shape": "outline", "references": [outline]}
    if str(entry.get("shape", "outline")).strip().lower() == "outline":
        return None
    shape = shape_name(entry.pop("shape"))
    if entry.keys() - {one.name for one in SHAPES[shape].dimensions}:
        return None
    return {"shape": shape} | {key: size * maker.scale.length for key, size in entry.items()}


def _members(
    maker: Maker, materials: list[Any], sections: list[Any]
) -> Iterator[tuple[Any, Values]]:
    table, source, length = maker.model.members, maker.source, maker.scale.length
    passed = Counter(node for run in source.runs for node in run.nodes[1:-1])
    on_plates = {node for cell in source.cells for node in cell}
    for run, edge in zip(source.runs, maker.geometry.edges, strict=True):
        row, kind = run.member, MEMBER_KINDS[table.kind[run.member]]
        joins = any(passed[node] > 1 or node in on_plates for node in run.nodes[1:-1])
        values = {
            "section": sections[table.section[row]],
            "material": materials[table.material[row]],
        }
        values |= {"kind": kind, "crossing": "join" if joins else "pass", "roll": table.roll[row]}
        values |= named(("eccentricity_y", "eccentricity_z"), table.eccentricity[row] * length)
        for end, offset in zip(ENDS, table.offsets[row] * length, strict=True):
            values[f"offset_{end}"] = offset.tolist()
        if not np.isnan(table.reference_point[row]).any():
            values["reference_point"] = (table.reference_point[row] * length).tolist()
        for part, factor in zip(MEMBER_MODIFIERS, table.modifiers[row].tolist(), strict=True):
            values[f"{part}_modifier"] = factor if part == "A" or kind in BENDING_KINDS else 1
        if kind == "cable":
            values |= _cable(maker, row, run.nodes)
        yield edge, values


def _cable(maker: Maker, row: int, nodes: tuple[int, ...]) -> Values:
    table, scale = maker.model.members, maker.scale
    measures = [table.sag[row], table.unstretched_length[row], table.pretension[row]]
    given = named(CABLE_MEASURES, np.multiply(measures, [scale.length, scale.length, scale.force]))
    ends = maker.source.positions[[nodes[0], nodes[-1]]] + table.offsets[row] * scale.length
    return given or {"unstretched_length": np.linalg.norm(ends[1] - ends[0])}


def _releases(maker: Maker) -> Iterator[tuple[Any, Values]]:
    stiffness = maker.model.members.end_stiffness.reshape(-1, 2, 6) * maker.scale.six(0)
    stiffness[..., :3] /= maker.scale.length
    for member in np.flatnonzero(np.isfinite(stiffness).any(axis=(1, 2))):
        runs = maker.source.runs_of[member]
        by_run: dict[int, Values] = {}
        for end, run, springs in zip(ENDS, (runs[0], runs[-1]), stiffness[member], strict=True):
            if np.isfinite(springs).any():
                values = by_run.setdefault(run, {})
                values[end] = [force for force, k in zip(FORCES, springs, strict=True) if k == 0]
                finite = np.where(np.isfinite(springs), springs, 0)
                values |= named((f"{end}_{force}" for force in FORCES), finite)
        yield from ((maker.geometry.edges[run], values) for run, values in by_run.items())


def _plates(maker: Maker, materials: list[Any]) -> Iterator[tuple[Any, Values]]:
    table, facings = maker.model.plates, maker.source.facings()
    for row, reference in enumerate(maker.geometry.faces):
        kind, group = PLATE_KINDS[table.kind[row]], table.group[row]
        values = {"material": materials[table.material[row]], "kind": kind, "mesh": "as drawn"}
        values["thickness"] = table.thickness[row] * maker.scale.length
        name = table.group_names[group] if group >= 0 else "Plate"
        values["name"] = f"{name} {facings[row] + 1}" if facings[row] else name
        for part, factor in zip(PLATE_MODIFIERS, table.modifiers[row].tolist(), strict=True):
            values[f"{part}_modifier"] = factor if part == "membrane" or kind == "shell" else 1
        yield reference, values
