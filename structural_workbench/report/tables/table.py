"""A table as plain data: headings with units, values at full precision, and each row's object."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from structural_workbench.report.units import ROUNDING, Units, format_coordinate, format_number
from structural_workbench.solver.arrays import Floats, Ints

# Within a family, one value is rounding when it is tiny beside another.
_FAMILIES = {"moment": "force", "bimoment": "force", "rotation": "displacement"}
_FAMILIES |= {"moment_per_length": "force_per_length"}


@dataclass(frozen=True, eq=False)
class Column:
    """`role` is "text", "result", "mixed" (results that are not to be compared with each other),
    "input" (shown without trailing zeros), "place" or "count"."""

    name: str
    values: Any  # an array: of str for text, otherwise of numbers in `unit`
    role: str = "text"
    unit: str = ""
    dimension: str = ""

    @property
    def heading(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name

    @property
    def is_text(self) -> bool:
        return self.role == "text"

    @property
    def largest(self) -> float:
        return float(np.abs(self.values[np.isfinite(self.values)]).max(initial=0))


def texts(name: str, values: Iterable[str]) -> Column:
    return Column(name, np.array(list(values), object))


def counts(name: str, values: Any) -> Column:
    return Column(name, np.asarray(values, np.intp), "count")


def numbers(name: str, values: Any, dimension: str, units: Units, role: str = "result") -> Column:
    converted = units.convert(np.asarray(values, float), dimension) + 0.0
    return Column(name, converted, role, units.symbol(dimension), dimension)


def places(positions: Floats, units: Units) -> list[Column]:
    by_axis = zip("XYZ", np.reshape(positions, (-1, 3)).T, strict=True)
    return [numbers(axis, values, "length", units, "place") for axis, values in by_axis]


@dataclass(frozen=True, eq=False)
class Table:
    """Row i is about the model's `kind` ("node", "member", "plate" or "") number `objects[i]`."""

    key: str
    title: str
    columns: Sequence[Column]
    kind: str = ""
    objects: Ints | None = None
    remark: str = ""

    def __len__(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    def rows(self) -> list[tuple[Any, ...]]:
        """Strings and numbers at full precision, in the units of the headings."""
        return list(zip(*(column.values.tolist() for column in self.columns), strict=True))

    def text_rows(self) -> list[list[str]]:
        return [[self.text(r, c) for c in range(len(self.columns))] for r in range(len(self))]

    def text(self, row: int, column: int) -> str:
        """One cell as it is shown."""
        role, value = self.columns[column].role, self.columns[column].values[row]
        if role in ("text", "count"):
            return str(value)
        if self.columns[column].dimension == "percent":
            return f"{value:z.2f}"
        if role == "place":
            return format_coordinate(value)
        return format_number(value, self._scales[column], trim=role == "input")

    @cached_property
    def _scales(self) -> list[float]:
        def family(column: Column) -> str:
            is_alone = column.dimension == "ratio"
            return column.name if is_alone else _FAMILIES.get(column.dimension, column.dimension)

        largest: dict[str, float] = {}
        for column in self.columns:
            if column.role == "result":
                largest[family(column)] = max(largest.get(family(column), 0), column.largest)
        return [largest[family(one)] if one.role == "result" else 0.0 for one in self.columns]

    def take(self, rows: Any) -> "Table":
        columns = [replace(column, values=column.values[rows]) for column in self.columns]
        objects = None if self.objects is None else self.objects[rows]
        return replace(self, columns=columns, objects=objects)

    def _telling(self) -> list[Column]:
        """The results that are not zero throughout."""
        pairs = zip(self.columns, self._scales, strict=True)
        return [
            column
            for column, scale in pairs
            if column.role == "result" and scale > 1e-9 and column.largest > ROUNDING * scale
        ]

    def without_empty_columns(self) -> "Table":
        """Without blank texts, unknown inputs, and results that are zero throughout."""
        telling = self._telling()

        def tells(column: Column) -> bool:
            if column.role == "result":
                return column in telling or not telling
            return any(column.values) if column.is_text else not np.isnan(column.values).all()

        return replace(self, columns=[column for column in self.columns if tells(column)])

    def governing(self, count: int) -> "Table":
        """So many rows: those with the extremes of each column first, then the runners-up."""
        rank = np.full(len(self), np.inf)
        for column in self._telling():
            values = np.nan_to_num(column.values, posinf=0, neginf=0) / column.largest
            for signed in values, -values:
                order = np.argsort(-signed.round(9), kind="stable")
                order = order[signed[order] > 1e-3]
                rank[order] = np.minimum(rank[order], np.arange(len(order)) - signed[order] / 2)
        return self.take(np.argsort(rank, kind="stable")[:count])

    def extremes(self, per_object: bool = True) -> "Table":
        """The rows that hold the least and the greatest of each result, with what acts together
        with those, and a column that says which they are."""
        owner = self.objects if per_object and self.objects is not None else np.zeros(len(self))
        reasons: dict[int, list[str]] = {}
        for column in self._telling():
            values = np.nan_to_num(column.values / column.largest).round(9)
            for word, signed in ("min", values), ("max", -values):
                order = np.lexsort((signed, owner))
                firsts = order[np.diff(owner[order], prepend=-1) != 0]
                # The least of reactions that all push matters too, for uplift and sliding.
                sizes = -np.abs(signed) if self.key == "reactions" else signed
                for row in firsts[sizes[firsts] < -ROUNDING].tolist():
                    reasons.setdefault(row, []).append(f"{word} {column.name}")
        rows = sorted(reasons, key=lambda row: owner[row])
        table = self.take(np.array(rows, np.intp))
        why = texts("Governs", (", ".join(reasons[row]) for row in rows))
        return replace(table, columns=[*table.columns, why])


def stacked(tables: Mapping[str, Table], heading: str = "Case") -> Table:
    """Tables with the same columns, one below the other, with each one's name in a first column."""
    parts = list(tables.values())
    names = texts(heading, (name for name, table in tables.items() for _ in range(len(table))))
    columns = [
        replace(column, values=np.concatenate([part.columns[at].values for part in parts]))
        for at, column in enumerate(parts[0].columns)
    ]
    owners = [part.objects for part in parts if part.objects is not None]
    objects = np.concatenate(owners) if owners else None
    return replace(parts[0], columns=[names, *columns], objects=objects)
