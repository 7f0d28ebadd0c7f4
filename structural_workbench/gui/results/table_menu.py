"""Which tables a choice of results has."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from structural_workbench.document import locating, tree
from structural_workbench.gui.views.display import Display
from structural_workbench.report.tables import RESULT_TABLES, Table, result_table, tables_of
from structural_workbench.report.tables.dynamics import mode_table, spectrum_table
from structural_workbench.report.tables.marked import cut_table
from structural_workbench.report.tables.peaks import Peaks
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult, ModelError

TableMaker = Callable[[Units], Table]
_BUCKLING = ("critical-factors", "effective-lengths")


def tables_for(display: Display) -> dict[str, TableMaker]:
    """By title. A table is made only when it is looked at."""
    assert display.choice is not None and display.results is not None
    subject, raw = display.subject(over_time=True), display.results.raw
    if not subject.cases:
        return _dynamic_tables(raw, subject.bounds, display.choice.source.kind)
    keys = tables_of(next(iter(subject.cases.values())))
    keys = [key for key in keys if key in _BUCKLING or not subject.is_mode]
    makers: dict[str, TableMaker] = {
        RESULT_TABLES[key].title: partial(result_table, key, subject.cases) for key in keys
    }
    if subject.case is not None and (cuts := _cuts(display.analysis, subject.case)):
        makers["Section cuts"] = partial(cut_table, cuts)
    return makers


def _cuts(analysis: Any, case: CaseResult) -> dict[str, Any]:
    """The 3D view tells of those that cross nothing."""
    found = {}
    for obj in tree.contents(analysis, "SectionCut"):
        with suppress(ModelError):
            found[obj.Label] = case.section_cut(locating.cut_points(obj))
    return found


def _dynamic_tables(raw: Any, response: Any, kind: str) -> dict[str, TableMaker]:
    makers: dict[str, TableMaker] = {}
    if response is not None:
        peaks = partial(Peaks, raw.model, response, is_signed=kind == "history")
        makers["Reactions"] = lambda units: peaks(units).at_nodes("reactions")
        makers["Sum of reactions"] = lambda units: next(peaks(units).of_response())
        makers["Displacements"] = lambda units: peaks(units).at_nodes("displacements")
        if len(raw.model.members):
            makers["Member forces"] = lambda units: peaks(units).in_members()
    if kind == "spectrum":
        makers["Each mode's response"] = partial(spectrum_table, raw.modes, response)
    return makers | {"Natural vibration": partial(mode_table, raw.modes)}
