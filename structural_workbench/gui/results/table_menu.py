"""Which tables a choice of results has."""

from collections.abc import Callable
from functools import partial

from structural_workbench.gui.views.display import Display
from structural_workbench.report.tables import RESULT_TABLES, Table, result_table, tables_of
from structural_workbench.report.units import Units

TableMaker = Callable[[Units], Table]
_BUCKLING = ("critical-factors", "effective-lengths")


def tables_for(display: Display) -> dict[str, TableMaker]:
    """By title. A table is made only when it is looked at."""
    subject = display.subject(over_time=True)
    keys = tables_of(next(iter(subject.cases.values()))) if subject.cases else []
    if subject.is_mode:
        keys = [key for key in keys if key in _BUCKLING]
    return {RESULT_TABLES[key].title: partial(result_table, key, subject.cases) for key in keys}
