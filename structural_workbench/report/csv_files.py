"""Tables as CSV that Excel and LibreOffice open correctly."""

import csv
import io
import math
import re
from typing import Any

from structural_workbench.report.canvas import printable
from structural_workbench.report.tables import Table

# What a spreadsheet would run as a formula, or turn into a date or another number.
_MISREAD = re.compile(r"\s*[=+\-@]|\d+([-/:]\d+)+$|0\d+$|\d+[eE]\d+$")
_AFTER_SEPARATOR = re.compile(r"([,;] *)(?=[=+@]|-(?![\d.]+[,)]))")


def csv_bytes(table: Table, decimal_comma: bool = False) -> bytes:
    """UTF-8 with the mark that tells Excel so. With a decimal comma, semicolons part the cells."""

    def cell(value: Any) -> str:
        if isinstance(value, str):
            # A program that splits at the other separator must find no formula after it either.
            text = _AFTER_SEPARATOR.sub(r"\1'", printable(value))
            return f"'{text}" if _MISREAD.match(text) else text
        if not math.isfinite(value):
            return ""
        return repr(value).replace(".", "," if decimal_comma else ".")

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    writer.writerows(map(cell, row) for row in (table.headings, *table.rows()))
    return text.getvalue().encode("utf-8-sig", "replace")
