"""A model's loads, combinations and settings as document objects."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from structural_workbench.document.importing.dynamics import add_dynamics
from structural_workbench.document.importing.geometry import face, line
from structural_workbench.document.importing.maker import Maker, Values, named
from structural_workbench.document.kinds import vector
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.loads import LOAD_AXES
from structural_workbench.solver.model import FREEDOMS
from structural_workbench.solver.settings import Imperfection

Rows = Iterator[tuple[Any, Values]]

_CONCENTRATED = ("fx", "fy", "fz", "mx", "my", "mz")
_DISTRIBUTED = ("qx", "qy", "qz", "mx", "my", "mz")


def add_loads_and_settings(maker: Maker) -> None:
    model, settings = maker.model, maker.model.settings
    accelerations = model.loads.gravity * maker.scale.length
    downward = (g for g in accelerations if np.count_nonzero(g) == 1 and g.min() < 0)
    weight = next(downward, None)
    values: Values = {"kind": settings.kind, "plane": model.plane}
    if weight is not None:
        values |= {"gravity": -weight.min(), "down": f"-{'XYZ'[weight.argmin()]}"}
    cases = {}
    for row, (name, g) in enumerate(zip(model.loads.cases, accelerations, strict=True)):
        is_weight = weight is not None and bool((g == weight).all())
        own = {"self_weight": True} if is_weight else named(("ax", "ay", "az"), g)
        cases[name] = maker.add("LoadCase", {"name": name, **own})
        for type_name, rows in _LOADS:
            maker.add_grouped(type_name, rows(maker, row), cases[name])
    for name, factors in model.combinations.items():
        used = named(model.loads.cases, factors) or {model.loads.cases[0]: 0}
        linked = {cases[case]: factor for case, factor in used.items()}
        cases[name] = maker.add("Combination", {"name": name, "factors": linked})
    for one in settings.imperfections:
        chosen = [cases[name] for name in one.cases or ()]
        if size := _imperfection(maker, one):
            maker.add("Imperfection", {"kind": one.kind, "cases": chosen, **size})
    values["cases"] = [cases[name] for name in settings.cases or ()]
    values["state"] = cases.get(settings.state or "")
    values["shear_deformation"] = settings.shear_deformation
    values["join_tolerance"] = maker.source.tolerance
    if settings.kind in ("buckling", "modal"):
        values["modes"] = settings.modes
    values |= {"tolerance": settings.tolerance, "max_iterations": settings.max_iterations}
    maker.update_analysis(values | add_dynamics(maker, cases, values))


def _imperfection(maker: Maker, one: Imperfection) -> Values:
    if one.kind == "sway":
        return named(("lean_x", "lean_y"), one.sway)
    if one.kind == "mode":
        size = one.amplitude * maker.scale.length
        return {"mode": one.mode, "amplitude": size} if size else {}
    runs = [maker.source.runs_of[member] for member in one.members]
    if any(len(each) > 1 for each in runs):
        raise ModelError("a member that bends has a bow, which straight lines cannot show.")
    bow = named(("bow_y", "bow_z"), one.bow)
    return bow and bow | {"references": [maker.geometry.edges[each[0]] for each in runs]}


def _rows(table: Any, case: int) -> list[int]:
    return np.flatnonzero(table.case == case).tolist()


def _options(maker: Maker, table: Any, row: int) -> Values:
    return {"axes": LOAD_AXES[table.axes[row]], "height": table.height[row] * maker.scale.length}


def _nodal(maker: Maker, case: int) -> Rows:
    table, on_plates, size = (
        maker.model.loads.nodal,
        maker.model.loads.plate_points,
        maker.scale.six(0),
    )
    for row in _rows(table, case):
        yield maker.geometry.place(table.node[row]), named(_CONCENTRATED, table.values[row] * size)
    for row in _rows(on_plates, case):
        place = vector(on_plates.position[row] * maker.scale.length)
        yield place, named(_CONCENTRATED, on_plates.values[row] * size)


def _settlements(maker: Maker, case: int) -> Rows:
    table, size = maker.model.loads.settlements, np.repeat([maker.scale.length, 1], 3)
    for row in _rows(table, case):
        yield maker.geometry.place(table.node[row]), named(FREEDOMS, table.values[row] * size)


def _points(maker: Maker, case: int) -> Rows:
    table, source = maker.model.loads.points, maker.source
    for row in _rows(table, case):
        at = table.at[row] * maker.scale.length
        run = max(
            run for run in source.runs_of[table.member[row]] if source.runs[run].reach[0] <= at
        )
        values = named(_CONCENTRATED, table.values[row] * maker.scale.six(0))
        values |= _options(maker, table, row) | {"at": at - source.runs[run].reach[0]}
        yield maker.geometry.edges[run], values


def _intensities(values: Floats) -> Values:
    """From the six at the start and the six at the end."""
    start = named(_DISTRIBUTED, values[0])
    if (values[0] == values[1]).all():
        return start
    return start | {f"{key}_end": end for key, end in zip(_DISTRIBUTED, values[1], strict=True)}


def _lines(maker: Maker, case: int) -> Rows:
    table, source, scale = maker.model.loads.lines, maker.source, maker.scale
    for row in _rows(table, case):
        extent, (first, last) = table.extent[row] * scale.length, table.values[row] * scale.six(-1)
        for number in source.runs_of[table.member[row]]:
            run = source.runs[number]
            part = np.clip(extent, *run.reach)
            if part[1] - part[0] <= 1e-12 * extent[1]:
                continue
            values = first + np.outer((part - extent[0]) / (extent[1] - extent[0]), last - first)
            start, end = part - run.reach[0]
            ends = source.positions[[run.nodes[0], run.nodes[-1]]]
            ends = ends + maker.model.members.offsets[run.member] * scale.length
            to_the_end = end >= np.linalg.norm(ends[1] - ends[0]) * (1 - 1e-12)
            place = {"start": start, "end": 0.0 if to_the_end else end}
            yield (
                maker.geometry.edges[number],
                _intensities(values) | place | _options(maker, table, row),
            )
    on_plates = maker.model.loads.plate_lines
    for row in _rows(on_plates, case):
        drawn = maker.geometry.add_shape("Load line", [line(*on_plates.ends[row] * scale.length)])
        yield (drawn, "Edge1"), _intensities(on_plates.values[row] * scale.six(-1))


def _temperatures(maker: Maker, case: int) -> Rows:
    loads, per_length = maker.model.loads, 1 / maker.scale.length
    for row in _rows(table := loads.member_temperatures, case):
        changes = table.values[row] * [1, per_length, per_length]
        for run in maker.source.runs_of[table.member[row]]:
            yield maker.geometry.edges[run], named(("uniform", "gradient_y", "gradient_z"), changes)
    for row in _rows(plates := loads.plate_temperatures, case):
        changes = plates.values[row] * [1, per_length]
        yield maker.geometry.faces[plates.plate[row]], named(("uniform", "gradient_z"), changes)


def _pressure(maker: Maker, table: Any, row: int) -> Values:
    pressures = named(_DISTRIBUTED[:3], table.values[row] * maker.scale.size(-2, 1))
    return pressures | {"axes": LOAD_AXES[table.axes[row]]}


def _areas(maker: Maker, case: int) -> Rows:
    table, length = maker.model.loads.pressures, maker.scale.length
    for row in _rows(table, case):
        values, level, slope = (
            _pressure(maker, table, row),
            table.level[row, 0],
            table.level[row, 1:],
        )
        if slope.any():
            step = slope / (slope @ slope) * length
            values |= {
                "zero_at": (-level * step).tolist(),
                "full_at": ((1 - level) * step).tolist(),
            }
        if table.patch[row] >= 0:
            values["patch"] = (table.patches[table.patch[row]] * length).tolist()
        yield maker.geometry.faces[table.plate[row]], values


def _panels(maker: Maker, case: int) -> Rows:
    table = maker.model.loads.panels
    for row in _rows(table, case):
        drawn = maker.geometry.add_shape("Panel", [face(table.outlines[row] * maker.scale.length)])
        yield (drawn, "Face1"), _pressure(maker, table, row) | {"span": table.span[row].tolist()}


_LOADS = (
    ("NodalLoad", _nodal),
    ("PointLoad", _points),
    ("LineLoad", _lines),
    ("AreaLoad", _areas),
    ("LoadPanel", _panels),
    ("Temperature", _temperatures),
    ("Settlement", _settlements),
)
