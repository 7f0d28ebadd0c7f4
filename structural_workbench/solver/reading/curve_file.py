"""Reads a ground-motion record, a load function or a spectrum from a table or a PEER AT2 file."""

import os
import re
from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.settings import ACCELERATIONS, MOST_STEPS
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.reading.number_table import NUMBER, NumberTable, number, read_table
from structural_workbench.solver.reading.text import read_text
from structural_workbench.solver.reading.values import shown

_LONGEST_TEXT = 50_000_000
_PEER_HEADER_LINES = 40
_PEER_SIZES = (
    re.compile(rf"NPTS\s*=\s*(\d{{1,9}})[\s,;]*DT\s*=\s*({NUMBER})", re.I),
    re.compile(rf"^\s*(\d{{1,9}})[\s;]+({NUMBER})[\s;]+NPTS", re.I),
)
_ABSCISSA = re.compile(r"(t|time|times|period|periods|zeit|periode|temps)(?![a-z])")
_UNIT = re.compile(r"(?:^|[(\[/]|\bin )\s*(g|gal)\s*(?:[)\]]|$)|(?<![a-z])([a-z]{1,2}/s(?:2|/s))")


@dataclass(frozen=True, eq=False)
class Curve:
    points: Floats  # k × 2; the first column, in seconds, ascends
    unit: str  # the key of ACCELERATIONS that the file names, or ""


def read_curve(
    path: str | os.PathLike[str], step: float | None = None, column: int | None = None
) -> Curve:
    """`step` is the time between the rows of a table that has no times. `column`, counted from 1,
    picks the values out of a wider table."""
    text = read_text(path)
    try:
        if len(text) > _LONGEST_TEXT:
            raise ModelError("it is too large for a record or a spectrum. Check the path.")
        lines = re.split("\r\n|\r|\n", text.replace("−", "-").replace("\x1a", ""))
        return _peer_record(lines) or _table(read_table(lines, step is not None), step, column)
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None


def _peer_record(lines: list[str]) -> Curve | None:
    head = [line[:200].replace('"', "") for line in lines[:_PEER_HEADER_LINES]]
    sizes = ((n, form.search(line)) for n, line in enumerate(head) for form in _PEER_SIZES)
    row, found = next(((n, found) for n, found in sizes if found), (0, None))
    if found is None:
        return None
    title = " ".join(head[:row]).lower()
    if other := re.search(r"(velocity|displacement)\s+time", title):
        raise ModelError(f"it is a record of {other[1]}. Give the acceleration, the AT2 file.")
    count, step = int(found[1]), number(found[2], row + 1)
    if step <= 0:
        raise ModelError(f"line {row + 1}: DT is {step:g}. Give a positive time step.")
    values: list[float] = []
    for place, line in enumerate(lines[row + 1 :], row + 2):
        if len(values) >= count and not re.search(r"\d", line):
            break
        # Fixed columns leave no room between negative numbers.
        spaced = re.sub(r"(?<=\d)-", " -", line.replace(",", " ") if "." in line else line)
        values += (number(cell, place) for cell in re.findall(r'[^\s;"]+', spaced))
        _check_count(len(values), 0)
    if len(values) < count or any(values[count:]):
        raise ModelError(
            f"NPTS is {count}, but {len(values)} values follow. Fetch the whole record again."
        )
    _check_count(count)
    named = re.search(r"units of (\S+)", title)
    unit = _unit_in(named[1].rstrip(".,;")) if named else "g"
    return Curve(np.column_stack([step * np.arange(count), values[:count]]), unit)


def _table(table: NumberTable, step: float | None, column: int | None) -> Curve:
    count, width = table.values.shape
    _check_count(count)
    timed = [n for n, cells in enumerate(table.headings) if any(map(_ABSCISSA.match, cells))]
    if step is not None and (timed or (width > 1 and column is None)):
        raise ModelError(
            "it has more than values, so a step is ambiguous. Leave the step out if the table "
            "has times, or else give the column to read."
        )
    if step is None and width == 1:
        raise ModelError("it has one column only. Add the times or periods, or give the step.")
    first = timed[0] if timed else 0
    others = [n for n in range(width) if step is not None or n != first]
    if column is None and len(others) > 1:
        raise ModelError(
            f"it has {width} columns, so which holds the values is ambiguous. Give the column. If "
            "its commas mark decimals too, save it with semicolons between the columns."
        )
    chosen = others[0] if column is None else column - 1
    if chosen not in others:
        usable = ", ".join(str(n + 1) for n in others[:20])
        raise ModelError(f"column {column} holds no values. Choose from: {usable}.")
    x = _abscissae(table, first) if step is None else step * np.arange(count)
    unit = next(filter(None, map(_unit_in, reversed(table.headings[chosen]))), "")
    return Curve(np.column_stack([x, table.values[:, chosen]]), unit)


def _abscissae(table: NumberTable, column: int) -> Floats:
    heading, x = " ".join(table.headings[column]), table.values[:, column]
    if re.search(r"\bhz\b|freq", heading):
        raise ModelError(f"{shown(heading)} is a frequency. Give periods or times, in seconds.")
    if len(back := np.flatnonzero(np.diff(x) <= 0)):
        row = back[0] + 1
        raise ModelError(
            f"line {table.lines[row]}: {x[row]:g} follows {x[row - 1]:g}, but times and periods "
            "must ascend. Sort the rows or, if the table has values only, give the step."
        )
    if x[0] < 0:
        raise ModelError(f"line {table.lines[0]}: {x[0]:g} is negative. Start at zero or later.")
    return x / 1000 if re.search(r"(?<![a-z])(ms|msec)(?![a-z])", heading) else x


def _unit_in(heading: str) -> str:
    plain = heading[:200].replace("²", "2").replace("^", "").replace("**", "").replace("sec", "s")
    found = _UNIT.search(plain)
    unit = (found[1] or found[2]).replace("s/s", "s2").replace("gal", "cm/s2") if found else ""
    return unit if unit in ACCELERATIONS else ""


def _check_count(count: int, least: int = 2) -> None:
    if count < least:
        raise ModelError("it has fewer than two values. Give at least two.")
    if count > MOST_STEPS:
        raise ModelError(f"it has more values than the limit of {MOST_STEPS:,}. Shorten it.")
