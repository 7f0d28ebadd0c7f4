"""Tables of the loads and their combinations."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from structural_workbench.report.quantities import MOVEMENTS
from structural_workbench.report.subject import Subject
from structural_workbench.report.tables.members import member_names
from structural_workbench.report.tables.nodes import RESULTANTS, node_names, six_columns
from structural_workbench.report.tables.table import Column, Table, counts, numbers, places, texts
from structural_workbench.solver import Model
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.loads import LOAD_AXES


def plate_group(model: Model, plate: int) -> str:
    group = model.plates.group[plate]
    return model.plates.group_names[group] if group >= 0 else f"from {model.plates.names[plate]}"


def _alike(*keys: Any) -> list[Ints]:
    """The rows that agree in all keys, in the order of their first."""
    table = np.column_stack(keys)
    if not len(table):
        return []
    kind = np.unique(table, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(kind, kind="stable")
    return sorted(np.split(order, np.flatnonzero(np.diff(kind[order])) + 1), key=lambda r: r[0])


def pressure_groups(model: Model) -> list[Ints]:
    """The rows of `loads.pressures` that are one load on one slab or wall."""
    loads = model.loads.pressures
    groups = model.plates.group[loads.plate]
    return _alike(loads.case, groups, loads.values, loads.axes, loads.level, loads.patch)


def load_tables(subject: Subject) -> Iterator[Table]:
    """Those that have rows. Components that are zero throughout are left out."""
    tables = _Loads(subject)
    every = (
        tables.self_weight(),
        tables.nodal(),
        tables.points(),
        tables.lines(),
        tables.pressures(),
        tables.panels(),
        tables.plate_points(),
        tables.plate_lines(),
        tables.settlements(),
        tables.member_temperatures(),
        tables.plate_temperatures(),
        tables.combinations(),
    )
    return (table for table in every if len(table))


class _Loads:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._model, self._units = subject, subject.model, subject.units
        self._loads = subject.model.loads
        self._names = np.array(subject.names("case", self._loads.cases), object)

    def _case(self, rows: Any) -> Column:
        return texts("Case", self._names[rows])

    def _components(self, names: str, values: Floats, dimension: str) -> list[Column]:
        pairs = zip(names.split(","), values.T, strict=True)
        return [numbers(n, v, dimension, self._units, "input") for n, v in pairs if v.any()]

    def _six(self, values: Floats, kinds: Any = RESULTANTS) -> list[Column]:
        return [one for one in six_columns(kinds, values, self._units, "input") if one.values.any()]

    def _per_length(self, values: Floats) -> list[Column]:
        """From loads × 2 × 6. The values at the end are given only where some load varies."""
        columns = []
        for at, name in enumerate(("qx", "qy", "qz", "mx", "my", "mz")):
            dimension, ends = ("force_per_length", "moment_per_length")[at // 3], values[:, :, at]
            varies = bool((ends[:, 0] != ends[:, 1]).any())
            names = (f"{name} start", f"{name} end") if varies else (name,) * bool(ends.any())
            columns += [
                numbers(n, ends[:, end], dimension, self._units, "input")
                for end, n in enumerate(names)
            ]
        return columns

    def _axes(self, axes: Ints) -> Column:
        return texts("Axes", (LOAD_AXES[one] for one in axes.tolist()))

    def _outline(self, points: Floats) -> str:
        more = f" and {len(points) - 4} more" if len(points) > 4 else ""
        return ", ".join(map(self._units.place, points[:4])) + more

    def self_weight(self) -> Table:
        rows = np.flatnonzero(self._loads.gravity.any(axis=1))
        columns = self._components("gx,gy,gz", self._loads.gravity[rows], "acceleration")
        return Table("self-weight", "Self-weight", [self._case(rows), *columns])

    def nodal(self) -> Table:
        loads = self._loads.nodal
        columns = [self._case(loads.case), node_names(self._model, loads.node)]
        columns += self._six(loads.values)
        return Table("nodal-loads", "Loads at nodes", columns, "node", loads.node)

    def settlements(self) -> Table:
        loads = self._loads.settlements
        columns = [self._case(loads.case), node_names(self._model, loads.node)]
        columns += self._six(loads.values, MOVEMENTS)
        return Table("settlements", "Settlements", columns, "node", loads.node)

    def points(self) -> Table:
        loads = self._loads.points
        columns = [self._case(loads.case), member_names(self._model, loads.member)]
        columns += [self._axes(loads.axes), numbers("x", loads.at, "length", self._units, "place")]
        columns += self._six(loads.values) + self._components(
            "Height", loads.height[:, None], "size"
        )
        return Table("point-loads", "Point loads on members", columns, "member", loads.member)

    def lines(self) -> Table:
        loads = self._loads.lines
        columns = [self._case(loads.case), member_names(self._model, loads.member)]
        columns.append(self._axes(loads.axes))
        for name, distances in zip(("From", "To"), loads.extent.T, strict=True):
            columns.append(numbers(name, distances, "length", self._units, "place"))
        columns += self._per_length(loads.values)
        columns += self._components("Height", loads.height[:, None], "size")
        return Table("line-loads", "Line loads on members", columns, "member", loads.member)

    def member_temperatures(self) -> Table:
        loads = self._loads.member_temperatures
        columns = [self._case(loads.case), member_names(self._model, loads.member)]
        columns += self._components("ΔT", loads.values[:, :1], "temperature")
        columns += self._components("dT/dy,dT/dz", loads.values[:, 1:], "gradient")
        title = "Temperatures of members"
        return Table("member-temperatures", title, columns, "member", loads.member)

    def _on_plates(self, loads: Any, groups: list[Ints]) -> tuple[Ints, list[Column]]:
        rows = np.array([group[0] for group in groups], np.intp)
        return rows, [
            self._case(loads.case[rows]),
            texts("Plate", (plate_group(self._model, plate) for plate in loads.plate[rows])),
            counts("Elements", [len(group) for group in groups]),
        ]

    def plate_temperatures(self) -> Table:
        loads = self._loads.plate_temperatures
        groups = _alike(loads.case, self._model.plates.group[loads.plate], loads.values)
        rows, columns = self._on_plates(loads, groups)
        columns += self._components("ΔT", loads.values[rows, :1], "temperature")
        columns += self._components("dT/dz", loads.values[rows, 1:], "gradient")
        return Table("plate-temperatures", "Temperatures of plates", columns)

    def pressures(self) -> Table:
        loads = self._loads.pressures
        rows, columns = self._on_plates(loads, pressure_groups(self._model))
        columns.append(self._axes(loads.axes[rows]))
        columns += self._components("qx,qy,qz", loads.values[rows], "pressure")
        patches = (self._outline(loads.patches[p]) if p >= 0 else "" for p in loads.patch[rows])
        columns += [texts("Within", patches), texts("Grows", map(self._growth, loads.level[rows]))]
        return Table("area-loads", "Area loads", columns)

    def _growth(self, level: Floats) -> str:
        if not level[1:].any():
            return ""
        zero, full = ((s - level[0]) * level[1:] / (level[1:] @ level[1:]) for s in (0, 1))
        return f"from 0 at {self._units.place(zero)} to q at {self._units.place(full)}"

    def panels(self) -> Table:
        loads = self._loads.panels
        spans = (
            f"along ({', '.join(f'{part:z.3g}' for part in span)})" if span.any() else "two ways"
            for span in loads.span
        )
        columns = [self._case(loads.case), texts("Outline", map(self._outline, loads.outlines))]
        columns += [texts("Spans", spans), self._axes(loads.axes)]
        columns += self._components("qx,qy,qz", loads.values, "pressure")
        return Table("load-panels", "Load panels", columns)

    def plate_points(self) -> Table:
        loads = self._loads.plate_points
        columns = [self._case(loads.case), *places(loads.position, self._units)]
        columns += self._six(loads.values)
        return Table("plate-point-loads", "Point loads on plates", columns)

    def plate_lines(self) -> Table:
        loads = self._loads.plate_lines
        columns = [self._case(loads.case)]
        for at, name in enumerate(("From", "To")):
            columns.append(texts(name, map(self._units.place, loads.ends[:, at])))
        columns += self._per_length(loads.values)
        return Table("plate-line-loads", "Line loads on plates", columns)

    def combinations(self) -> Table:
        combinations = self._model.combinations
        names = texts("Combination", self._subject.names("case", combinations))
        sums = (formula(self._subject, factors) for factors in combinations.values())
        return Table("combinations", "Combinations", [names, texts("Loads", sums)])


def formula(subject: Subject, factors: Floats) -> str:
    """Such as "1.35 × Dead + 1.5 × Live"."""
    pairs = zip(factors.tolist(), subject.names("case", subject.model.loads.cases), strict=True)
    terms = (f"{'−' if f < 0 else '+'} {abs(f):g} × {name}" for f, name in pairs if f)
    return " ".join(terms).removeprefix("+ ")
