"""The spreadsheet inside a result spreadsheet object."""

import math
import re
from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any

from structural_workbench.document import properties
from structural_workbench.report.canvas import printable
from structural_workbench.report.subject import Subject
from structural_workbench.report.tables import RESULT_TABLES, result_table, tables_of
from structural_workbench.solver.errors import ModelError

_GREATER_THAN = ">> + <<%c>> % 62 + <<"  # no escape keeps this sign inside a string


def show(output: Any, subject: Subject) -> None:
    """The title in row 1, the headings in row 2, and numbers at full precision below."""
    key, every = output.Table, subject.design_cases
    cases = {name: case for name, case in every.items() if key in tables_of(case)}
    if not cases:
        raise ModelError(f"These results have no table of {RESULT_TABLES[key].title.lower()}.")
    table = result_table(key, cases, subject.units)
    title = f"{table.title}: {', '.join(cases)}"
    if len(table) > output.Rows:
        title += f" (the governing {output.Rows} of {len(table)} rows)"
        table = table.governing(output.Rows)
    _put(output, [[title], table.headings, *table.rows()])


def show_message(output: Any, message: str) -> None:
    _put(output, [[message]])


def _put(output: Any, rows: Sequence[Sequence[Any]]) -> None:
    """Only cells of ours are touched, so the user's own formulas and aliases stay."""
    sheet = next((obj for obj in output.Group if obj.isDerivedFrom("Spreadsheet::Sheet")), None)
    if sheet is None:
        if output.Document.Recomputing:  # no object may be added now
            return
        sheet = output.Document.addObject("Spreadsheet::Sheet", "ResultTable")
        output.addObject(sheet)
        sheet.setStyle("A1:Z2", "bold")
    properties.add_hidden(output, "App::PropertyIntegerList", "RowLengths")
    for number, length in enumerate(output.RowLengths):
        for letter in ascii_uppercase[len(rows[number]) if number < len(rows) else 0 : length]:
            sheet.set(f"{letter}{number + 1}", "' ")
    for number, row in enumerate(rows, 1):
        for letter, value in zip(ascii_uppercase, row, strict=False):
            sheet.set(f"{letter}{number}", _content(value))
    output.RowLengths = [len(row) for row in rows]
    sheet.recompute()


def _content(value: Any) -> str:
    """A name is a sum of strings. Behind a mere apostrophe, FreeCAD 0.20 would read it as a
    formula or a quantity once the file is opened again."""
    if isinstance(value, str):
        parts = re.sub(r"([\\'\"])", r"\\\1", printable(value)).split(">")
        return f"=<<{_GREATER_THAN.join(parts)}>> + <<>>"
    return repr(value) if math.isfinite(value) else "' "
