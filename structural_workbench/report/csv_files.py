"""Tables as CSV that Excel and LibreOffice open correctly."""

import csv
import io
import math
import re
from typing import Any

from structural_workbench.report.tables import Table

# What a spreadsheet would run as a formula, or turn into a date or another number.
_MISREAD = re.compile(r"\s*[=+\-@]|[\t\r]|\d+([-/:]\d+)+$|0\d+$|\d+[eE]\d+$")


def csv_bytes(table: Table, decimal_comma: bool = False) -> bytes:
    """UTF-8 with the mark that tells Excel so. With a decimal comma, semicolons part the cells."""

    def cell(value: Any) -> str:
        if isinstance(value, str):
            return f"'{value}" if _MISREAD.match(value) else value
        if not math.isfinite(value):
            return ""
        return repr(value).replace(".", "," if decimal_comma else ".")

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    for row in (table.headings, *table.rows()):
        cells = [cell(value) for value in row]
        # A program that splits at the other separator must not find a formula after it.
        writer.writerow(re.sub(r"([,;\t\n]\s*)(?=[=+@-]\D|[=+@])", r"\1'", one) for one in cells)
    return text.getvalue().encode("utf-8-sig", "replace")
