"""Columns of numbers in text, however a spreadsheet or a person has laid them out."""

import csv
import re
from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.reading.values import LARGEST_NUMBER, shown

NUMBER = r"[+-]?(?:[0-9]{1,40}(?:[.,][0-9]{0,40})?|[.,][0-9]{1,40})(?:[eEdD][+-]?[0-9]{1,3})?"
_MOST_LINES = 1_000_000
_LONGEST_LINE = 10_000
_NUMBER = re.compile(NUMBER)
_EMPTY = re.compile(r'[\s,;|"]*')
_NUMERIC = re.compile(r'[\s,;|"]*[-+.]{0,2}[0-9][-+0-9eEdD.,;|"\s]*')
_WITH_NOTES = re.compile(rf'(?:[\s"]*{NUMBER}[ "]*[,;\t]){{2}}')
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-Z/0]+[!?]|#+(?=[,;\t]))")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")

_Row = tuple[int, list[str]]  # the number of a line, and its cells


@dataclass(frozen=True, eq=False)
class NumberTable:
    values: Floats
    lines: list[int]  # where each row stands in the file
    headings: list[list[str]]  # what stands above each column, in lower case


def number(cell: str, line: int) -> float:
    """A comma is a decimal mark here."""
    if not _NUMBER.fullmatch(cell):
        raise ModelError(f"line {line}: {shown(cell)} is no number. Correct or remove it.")
    value = float(cell.replace(",", ".").lower().replace("d", "e"))
    if not abs(value) < LARGEST_NUMBER:
        raise ModelError(f"line {line}: {shown(cell)} is too large. Correct it.")
    return value


def read_table(lines: list[str], maybe_one_column: bool) -> NumberTable:
    if len(lines) > _MOST_LINES or max(map(len, lines)) > _LONGEST_LINE:
        raise ModelError("its lines are too many or too long. Give one row for each point.")
    filled = [(n, line) for n, line in enumerate(lines, 1) if not _EMPTY.fullmatch(line)]
    for place, line in filled:
        if found := _SPREADSHEET_ERROR.search(line):
            raise ModelError(
                f"line {place}: {found[0]} is a spreadsheet's error. Correct it there."
            )
    start = next((row for row, (_, line) in enumerate(filled) if _is_data(line)), None)
    if start is None:
        raise ModelError("it has no rows of numbers. Give a CSV table or a PEER AT2 record.")
    data = [(n, line) for n, line in filled[start:] if not line.lstrip().startswith("#")]
    above = filled[max(start - 2, 0) : start]
    separator = _separator([line for _, line in data], maybe_one_column and not _has_commas(above))
    rows = [(n, _cells(line, separator, n)) for n, line in data]
    found_in = {
        (n, bool(_NUMBER.fullmatch(c))) for _, cells in rows for n, c in enumerate(cells) if c
    }
    columns = sorted({place for place, _ in found_in})
    # Beside two columns of numbers, one that has none holds notes.
    numeric = sorted(place for place, is_number in found_in if is_number)
    used = numeric if len(numeric) > 1 else columns
    rows = [(n, _picked(cells, used, n)) for n, cells in rows]
    values = np.array([[number(cell, n) for cell in cells] for n, cells in rows])
    _check_decimal_marks(rows)
    return NumberTable(values, [n for n, _ in rows], _headings(above, separator, columns, used))


def _is_data(line: str) -> bool:
    return bool(_NUMERIC.fullmatch(line) or _WITH_NOTES.match(line))


def _has_commas(above: list[tuple[int, str]]) -> bool:
    """Whether the heading is one of several columns, the first of them times."""
    return bool(above) and bool(re.match(r'"?(t|time)\b[^,]*,', above[-1][1].lower()))


def _separator(lines: list[str], maybe_one_column: bool) -> str | None:
    """None stands for spaces."""
    text = "\n".join(line.strip() for line in lines)
    for mark in ";\t|":
        if mark in text:
            return mark
    if '"' in text or "." in text:
        return "," if "," in text else None
    spaced = re.search(r"\d[^\S\n]+[-+\d]", text)
    lone = maybe_one_column and all(line.count(",") <= 1 for line in lines)
    return None if spaced or lone else ","


def _cells(line: str, separator: str | None, place: int) -> list[str]:
    if separator is None:
        return [cell.strip('"') for cell in re.split(r"\s+(?![(\[\s])", line.strip())]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise ModelError(f"line {place} cannot be read. Correct or remove it.") from None
    return [cell.strip() for cell in cells]


def _picked(cells: list[str], used: list[int], line: int) -> list[str]:
    if len(cells) <= used[-1] or not all(cells[place] for place in used):
        raise ModelError(
            f"line {line} has {sum(map(bool, cells))} of the table's {len(used)} columns. Complete "
            "or remove it. If commas mark decimals, put semicolons between the columns."
        )
    return [cells[place] for place in used]


def _check_decimal_marks(rows: list[_Row]) -> None:
    commas = [(n, cell) for n, cells in rows for cell in cells if "," in cell]
    if not commas:
        return
    line, cell = commas[0]
    if any("." in other for _, cells in rows for other in cells):
        raise ModelError(
            f"line {line}: {shown(cell)} has a comma where other numbers have a point, so one of "
            "them may mark thousands. Use one decimal mark, and none for thousands."
        )
    if all(_MAYBE_THOUSANDS.fullmatch(other) for _, other in commas):
        raise ModelError(
            f"line {line}: the comma in {shown(cell)} may mark decimals or thousands. Use a "
            "decimal point."
        )


def _headings(
    above: list[tuple[int, str]], separator: str | None, columns: list[int], used: list[int]
) -> list[list[str]]:
    """From the two lines above the numbers, if they have the same columns: names, then units."""
    headings: list[list[str]] = [[] for _ in used]
    for row, (place, line) in enumerate(above):
        cells = [line] if used == [0] else _cells(line, separator, place)
        filled = [n for n, cell in enumerate(cells) if cell]
        fits = set(used) <= set(filled) <= set(columns)
        is_last = row == len(above) - 1 and not line.lstrip().startswith("#")
        if is_last and fits and any(map(_NUMBER.fullmatch, cells)):
            raise ModelError(
                f"line {place}: {shown(line)} mixes numbers and text, so it may be a heading or a "
                "damaged row. Correct it, or put # before it."
            )
        if fits:
            for heading, column in zip(headings, used, strict=True):
                heading.append(cells[column].lower().lstrip("# "))
    return headings
