"""Checks entries against their declared fields, and gathers every fault."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.reading.values import (
    Choice,
    InvalidValueError,
    Kind,
    Schema,
    shown,
    suggestion,
)

MOST_FAULTS = 200
Entry = dict[str, Any]
_MAPPINGS = (dict, Mapping)  # the first is much quicker to test for


@dataclass(frozen=True)
class Record:
    fields: Mapping[str, Kind]
    required: tuple[str, ...] = ()

    def field_named(self, key: Any) -> str | None:
        """The field that a key means, in whatever letter case it is written."""
        wanted = str(key).strip().lower()
        return next((field for field in self.fields if field.lower() == wanted), None)

    def schema(self) -> Schema:
        return {
            "type": "object",
            "properties": {field: kind.schema() for field, kind in self.fields.items()},
            "required": list(self.required),
            "additionalProperties": False,
        }


class Owner(NamedTuple):
    """The object that a fault belongs to."""

    kind: str
    name: str = ""
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.kind} {self.name[:200]}".strip() + self.detail


class Checker:
    """Holds the names that the model defines and the faults found so far.

    `folder` is where the model file lies, if there is one.
    """

    def __init__(self, faults: Sequence[Finding] = (), folder: Path | None = None) -> None:
        self.folder = folder
        self.names: dict[str, dict[str, int]] = {}
        self.faults = list(faults)

    def fault(self, owner: Owner, cause: str) -> None:
        self.faults.append(Finding(f"{owner}: {cause}", owner.kind, owner.name))
        if len(self.faults) >= MOST_FAULTS:
            self.faults.append(Finding(f"Checking stopped after {MOST_FAULTS} faults."))
            self.refuse_if_faulty()

    def refuse_if_faulty(self) -> None:
        if self.faults:
            raise ModelError(self.faults)

    def value(self, owner: Owner, label: str, kind: Kind, value: Any) -> Any:
        """The parsed value, or None after noting its fault."""
        try:
            return kind.parse(value, self.names)
        except InvalidValueError as fault:
            self.fault(owner, f"{label} {fault}")
            return None

    def entry(self, owner: Owner, record: Record, raw: Any) -> Entry:
        """The fields of an entry. One that is given but faulty is None."""
        if not isinstance(raw, _MAPPINGS):
            self.fault(owner, f"it is {shown(raw)}. Give its fields in curly brackets.")
            return dict.fromkeys(record.required)
        entry: Entry = {}
        kinds = record.fields
        for key, value in raw.items():
            field = key if key in kinds else record.field_named(key)
            if field is None:
                hint = suggestion(str(key), kinds) or " Remove it."
                self.fault(owner, f"the field {shown(key)} is unknown.{hint}")
            elif field in entry:
                self.fault(owner, f"{field} is a duplicate key. Remove one.")
            elif value is not None:
                entry[field] = self.value(owner, field, kinds[field], value)
        for field in record.required:
            if field not in entry:
                self.fault(owner, f"{field} is missing. Add it.")
                entry[field] = None
        return entry

    def typed_entry(self, owner: Owner, records: Mapping[str, Record], raw: Any) -> Entry | None:
        """An entry whose `type` chooses its fields, or None if it has any fault."""
        before = len(self.faults)
        if not isinstance(raw, _MAPPINGS):
            self.entry(owner, Record({}), raw)
            return None
        fields = dict(raw)
        key = next((key for key in fields if str(key).lower() == "type"), "type")
        types = tuple(records)
        index = self.value(owner, "type", Choice(types), fields.pop(key, None))
        if index is None:
            return None
        entry = self.entry(owner, records[types[index]], fields)
        return {**entry, "type": types[index]} if len(self.faults) == before else None


def given(entry: Entry, field: str, default: Any) -> Any:
    value = entry.get(field)
    return default if value is None else value


def floats(entries: Sequence[Entry], field: str, default: Any = 0.0) -> Floats:
    """One field of all entries as an array. The default also gives the shape of a row."""
    rows = [row for row, entry in enumerate(entries) if entry.get(field) is not None]
    table = np.full((len(entries), *np.shape(default)), default, dtype=float)
    if rows:
        table[rows] = [entries[row][field] for row in rows]
    return table


def ints(entries: Sequence[Entry], field: str, default: int = 0) -> Ints:
    return floats(entries, field, default).astype(np.intp)


def spread(entries: Sequence[Entry], field: str, width: int, default: float) -> Floats:
    """A field that maps columns to values, as a full table."""
    table = np.full((len(entries), width), default, dtype=float)
    for row, entry in enumerate(entries):
        if values := entry.get(field):
            for column, value in values.items():
                table[row, column] = value
    return table
