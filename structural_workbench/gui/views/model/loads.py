"""Concentrated loads, settlements, temperatures and masses, with their values."""

import numpy as np

from structural_workbench.gui.views.arrows import circle, draw_arrows, draw_turns
from structural_workbench.gui.views.model.area_loads import draw_area_loads
from structural_workbench.gui.views.model.line_loads import draw_line_loads
from structural_workbench.gui.views.model.parts import along_members, central
from structural_workbench.gui.views.picture import Labels, Picture, Spots, thinned
from structural_workbench.gui.views.wording import input_texts
from structural_workbench.report.units import Units
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.loads import LOCAL
from structural_workbench.solver.system.structure import Structure

_SHORTEST, _LONGEST = 34.0, 70.0  # pixels


def draw_loads(picture: Picture, structure: Structure, factors: Floats, units: Units) -> None:
    """`factors` has one number for each load case."""
    _draw_forces(picture, structure, factors, units)
    draw_line_loads(picture, structure, factors, units)
    draw_area_loads(picture, structure, factors, units)
    _draw_settlements(picture, structure, factors, units)
    _draw_temperatures(picture, structure, factors, units)


def _draw_forces(picture: Picture, structure: Structure, factors: Floats, units: Units) -> None:
    model = structure.model
    nodal, points, on_plates = model.loads.nodal, model.loads.points, model.loads.plate_points
    on_members, local = along_members(structure, points.member, points.at)
    at = np.vstack([model.nodes.positions[nodal.node], on_members, on_plates.position])
    values = np.vstack([one.values * factors[one.case, None] for one in (nodal, points, on_plates)])
    axes = np.tile(np.eye(3), (len(at), 1, 1))
    is_local = np.flatnonzero(points.axes == LOCAL)
    axes[len(nodal) + is_local] = local[is_local]
    # Loads that act at one place in the same axes would hide each other, so they are added up.
    acting = values.any(axis=1)
    keys = np.hstack([at, axes.reshape(-1, 9)])[acting].round(9) + 0.0
    distinct, group = np.unique(keys, axis=0, return_inverse=True)
    total = np.zeros((len(distinct), 6))
    np.add.at(total, group.ravel(), values[acting])
    at, axes = distinct[:, :3], distinct[:, 3:].reshape(-1, 3, 3)
    _draw_components(picture, at, axes, total, "load", ("force", "moment"), units)


def _draw_settlements(
    picture: Picture, structure: Structure, factors: Floats, units: Units
) -> None:
    model = structure.model
    moved = model.loads.settlements
    rows = np.flatnonzero(factors[moved.case])
    rows = rows[thinned(model.nodes.positions[moved.node[rows]], structure.extent / 20)]
    axes = np.tile(np.eye(3), (len(model.nodes), 1, 1))
    axes[model.supports.node] = model.supports.axes
    node, values = moved.node[rows], moved.values[rows] * factors[moved.case[rows], None]
    at, dimensions = model.nodes.positions[node], ("displacement", "rotation")
    _draw_components(picture, at, axes[node], values, "imposed", dimensions, units)


def _draw_components(
    picture: Picture,
    at: Floats,
    axes: Floats,
    values: Floats,
    colour: str,
    dimensions: tuple[str, str],
    units: Units,
) -> None:
    for parts, dimension, turns in zip(np.hsplit(values, 2), dimensions, (0, 1), strict=True):
        largest = np.abs(parts).max(initial=0)
        row, axis = np.nonzero(np.abs(parts) > 1e-9 * largest)
        size = np.abs(parts[row, axis])
        direction = axes[row, axis] * np.sign(parts[row, axis])[:, None]
        if turns:
            ends = draw_turns(picture, at[row], direction, colour, on_top=True)
        else:
            ends = -direction * (_SHORTEST + (_LONGEST - _SHORTEST) * size / largest)[:, None]
            draw_arrows(picture, at[row], ends, -2 * direction, colour, 13.0, 2.5, on_top=True)
        text = input_texts(units, size, dimension)
        picture.label(Labels(Spots(at[row], ends), text, colour, 1 + size / largest, ends))


def _draw_temperatures(
    picture: Picture, structure: Structure, factors: Floats, units: Units
) -> None:
    loads = structure.model.loads

    def mark(at: Floats, values: Floats, names: tuple[str, ...]) -> None:
        def text(row: int) -> str:
            dimensions = ("temperature", "gradient", "gradient")
            parts = zip(names, values[row], dimensions, strict=False)
            return ", ".join(f"{n} {units.text(v, d, trim=True)}" for n, v, d in parts if v)

        picture.faces(Spots(at[:, None], flat=circle(4.5)[:-1]), "imposed", on_top=True)
        stem = np.array([[0.0, 0], [0, 14]])
        picture.lines(Spots(at[:, None], flat=stem), "imposed", 3.5, on_top=True)
        picture.label(Labels(Spots(at, flat=stem[1]), text, "imposed"))

    table = loads.member_temperatures
    values = table.values * factors[table.case, None]
    member = table.member[values.any(axis=1)]
    at, _ = along_members(structure, member, structure.pieces.member_lengths[member] / 3)
    mark(at, values[values.any(axis=1)], ("ΔT", "dT/dy", "dT/dz"))
    sheets = loads.plate_temperatures
    values = sheets.values * factors[sheets.case, None]
    if values.any():
        keys = np.column_stack([values, structure.model.plates.group[sheets.plate]])
        centres = structure.plates.mesh.geometry.centres[sheets.plate]
        distinct = np.unique(keys[values.any(axis=1)], axis=0)
        rows = [central(centres, (keys == key).all(axis=1)) for key in distinct]
        mark(centres[rows], values[rows], ("ΔT", "dT/dz"))


def draw_masses(picture: Picture, structure: Structure, units: Units) -> None:
    nodes = structure.model.nodes
    at, masses = nodes.positions[nodes.masses > 0], nodes.masses[nodes.masses > 0]
    picture.faces(Spots(at[:, None], flat=circle(7)[:-1]), "link", on_top=True)
    spots = Spots(at, flat=np.array([5.0, 5.0]))
    picture.label(Labels(spots, input_texts(units, masses, "mass"), "link", 0.6))
