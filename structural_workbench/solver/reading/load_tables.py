"""Builds the load tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structural_workbench.solver import loads as tables
from structural_workbench.solver.arrays import Floats, Ints, ranges
from structural_workbench.solver.model import FREEDOMS, Plates
from structural_workbench.solver.reading.format import LOADS
from structural_workbench.solver.reading.load_checks import LoadTargets
from structural_workbench.solver.reading.records import Checker, Entry, Owner, floats, ints
from structural_workbench.solver.reading.values import Unchecked

ZERO = (0.0, 0.0, 0.0)


def checked_loads(
    raw: Mapping[str, Any], targets: LoadTargets, checker: Checker
) -> dict[str, list[Entry]]:
    """The sound loads of all cases, by type."""
    by_type: dict[str, list[Entry]] = {kind: [] for kind in LOADS}
    for case, (name, listed) in enumerate(raw.items()):
        loads = checker.value(Owner("load case", name), "it", Unchecked(list), listed)
        for number, fields in enumerate(loads or [], start=1):
            owner = Owner("load case", name, f", load {number}")
            load = checker.typed_entry(owner, LOADS, fields)
            if load is None:
                continue
            if fault := targets.fault_of(load):
                checker.fault(owner, fault)
            load["case"] = case
            by_type[load["type"]].append(load)
    return by_type


def load_tables(
    cases: tuple[str, ...], by_type: Mapping[str, list[Entry]], plates: Plates
) -> tables.Loads:
    gravity = np.zeros((len(cases), 3))
    weights = by_type["self_weight"]
    np.add.at(gravity, ints(weights, "case"), floats(weights, "g", ZERO))
    nodal, settled, points, lines = (by_type[k] for k in ("nodal", "settlement", "point", "line"))
    heated = [load for load in by_type["temperature"] if "member" in load]
    heated_plates = [load for load in by_type["temperature"] if "plates" in load]
    heated_load, heated_plate = _per_plate(heated_plates, plates)
    plate_points, plate_lines, panels = (by_type[k] for k in ("plate_point", "plate_line", "panel"))
    return tables.Loads(
        cases=cases,
        gravity=gravity,
        nodal=tables.NodalLoads(ints(nodal, "case"), ints(nodal, "node"), _concentrated(nodal)),
        settlements=tables.Settlements(
            ints(settled, "case"), ints(settled, "node"), _columns(settled, *FREEDOMS)
        ),
        points=tables.PointLoads(
            ints(points, "case"),
            ints(points, "member"),
            floats(points, "at"),
            _concentrated(points),
            ints(points, "axes"),
            floats(points, "height"),
        ),
        lines=tables.LineLoads(
            ints(lines, "case"),
            ints(lines, "member"),
            _columns(lines, "from", "to"),
            _distributed(lines),
            ints(lines, "axes"),
            floats(lines, "height"),
        ),
        member_temperatures=tables.MemberTemperatures(
            ints(heated, "case"),
            ints(heated, "member"),
            _columns(heated, "uniform", "gradient_y", "gradient_z"),
        ),
        pressures=_pressures(by_type["pressure"], plates),
        plate_points=tables.PlatePointLoads(
            ints(plate_points, "case"),
            floats(plate_points, "at", ZERO),
            _concentrated(plate_points),
        ),
        plate_lines=tables.PlateLineLoads(
            ints(plate_lines, "case"),
            np.stack([floats(plate_lines, end, ZERO) for end in ("from", "to")], axis=1),
            _distributed(plate_lines),
        ),
        plate_temperatures=tables.PlateTemperatures(
            ints(heated_plates, "case")[heated_load],
            heated_plate,
            _columns(heated_plates, "uniform", "gradient_z")[heated_load],
        ),
        panels=tables.PanelLoads(
            ints(panels, "case"),
            tuple(np.array(load["outline"]) for load in panels),
            floats(panels, "q", ZERO),
            ints(panels, "axes"),
            floats(panels, "span", ZERO),
        ),
    )


def _columns(loads: list[Entry], *fields: str) -> Floats:
    return np.column_stack([floats(loads, field) for field in fields])


def _concentrated(loads: list[Entry]) -> Floats:
    return np.hstack([floats(loads, "force", ZERO), floats(loads, "moment", ZERO)])


def _distributed(loads: list[Entry]) -> Floats:
    start = np.hstack([floats(loads, field, ZERO) for field in ("q", "m")])
    end = np.hstack([floats(loads, field, (np.nan,) * 3) for field in ("q_end", "m_end")])
    return np.stack([start, np.where(np.isnan(end), start, end)], axis=1)


def _per_plate(loads: list[Entry], plates: Plates) -> tuple[Ints, Ints]:
    """Pairs of a load and an element under it. Rows past the last element stand for groups."""
    named = np.array([row for load in loads for row in load["plates"]], dtype=np.intp)
    load_of = np.repeat(np.arange(len(loads)), [len(load["plates"]) for load in loads])
    # Each element stands for itself, and after them all the groups stand for their elements.
    grouped = np.argsort(plates.group, kind="stable")[np.count_nonzero(plates.group < 0) :]
    elements = np.append(np.arange(len(plates)), grouped)
    counts = np.bincount(np.append(np.arange(len(plates)), len(plates) + plates.group[grouped]))
    owner, place = ranges((np.cumsum(counts) - counts)[named], counts[named])
    width = max(len(plates), 1)
    return np.divmod(np.unique(load_of[owner] * width + elements[place]), width)


def _pressures(loads: list[Entry], plates: Plates) -> tables.Pressures:
    levels = np.tile([1.0, 0, 0, 0], (len(loads), 1))
    patch = np.full(len(loads), -1)
    patches: list[Floats] = []
    for row, load in enumerate(loads):
        if "zero_at" in load:
            rise = np.subtract(load["full_at"], load["zero_at"])
            slope = rise / max(rise @ rise, 1e-200)
            levels[row] = [-slope @ load["zero_at"], *slope]
        if "patch" in load:
            patch[row] = len(patches)
            patches.append(np.array(load["patch"]))
    rows, plate = _per_plate(loads, plates)
    return tables.Pressures(
        case=ints(loads, "case")[rows],
        plate=plate,
        values=floats(loads, "q", ZERO)[rows],
        axes=ints(loads, "axes")[rows],
        level=levels[rows],
        patch=patch[rows],
        patches=tuple(patches),
    )
