"""Decides how much of a table is shown, and how large a figure is."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from structural_workbench.report.blocks import HALF_WIDTH, TEXT_WIDTH, Block
from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import Size
from structural_workbench.report.figures.views import View
from structural_workbench.report.subject import Subject
from structural_workbench.report.tables import RESULT_TABLES, Table
from structural_workbench.report.tables.table import counts
from structural_workbench.solver import CaseResult

FULL_SIZE: Size = (TEXT_WIDTH, 308.0)
LOW_SIZE: Size = (TEXT_WIDTH, 205.0)
HALF_SIZE: Size = (HALF_WIDTH, 215.0)


class Editor:
    def __init__(self, subject: Subject, stands_alone: bool = False) -> None:
        self.subject, self.model, self.units = subject, subject.model, subject.units
        self.scene = Scene(subject, stands_alone)
        self.views = self.scene.views
        self._tables: dict[tuple[str, str], Table] = {}

    def size(self, view: View) -> Size:
        """Half the width for what is simple and not long."""
        width, height = np.ptp(self.scene.positions[view.nodes] @ view.axes[:2].T, axis=0)
        is_simple = view.members.sum() <= 8 and not (view.plates.any() and view.members.any())
        if is_simple and view.plates.sum() > 16 and width > 1.3 * height:
            return LOW_SIZE
        if is_simple and width <= 2.2 * height:
            return HALF_SIZE
        return FULL_SIZE

    def case_table(self, key: str, case: CaseResult) -> Table:
        if (key, case.name) not in self._tables:
            self._tables[key, case.name] = RESULT_TABLES[key].build(case, self.units)
        return self._tables[key, case.name]

    def case_tables(self, key: str, cases: Mapping[str, CaseResult]) -> dict[str, Table]:
        return {name: self.case_table(key, case) for name, case in cases.items()}

    def listed(self, table: Table) -> list[Block]:
        """If it is far too long, its first rows."""
        most = self.subject.options.rows
        if len(table) > 5 * most:
            table = self._cut(table, table.take(np.arange(most)), f"The first {most}")
        return self._finished(table)

    def governing(self, table: Table, share: float = 1.0) -> list[Block]:
        """If it is too long, the rows that govern, with the extremes first."""
        most = self.subject.options.rows
        if len(table) > 2 * most:
            most = max(round(share * most), 1)
            table = self._cut(table, table.governing(most), f"Governing values first: {most}")
        return self._finished(table)

    def _cut(self, whole: Table, part: Table, which: str) -> Table:
        remark = f"{whole.remark} {which} of {len(whole)} rows; the CSV export has all."
        return replace(part, remark=remark.strip())

    def _finished(self, table: Table) -> list[Block]:
        if not len(table):
            return []
        table = table.without_empty_columns()
        names = [column.name for column in table.columns]
        if self.subject.numbers_members and "Member" in names and table.objects is not None:
            columns = list(table.columns)
            columns.insert(names.index("Member"), counts("No.", table.objects + 1))
            table = replace(table, columns=columns)
        return [table]

    def member_text(self, row: int, x: float | None = None) -> str:
        name = self.model.members.names[row]
        text = f"member ({row + 1}) {name}" if self.subject.numbers_members else f"member {name}"
        if x is None:
            return text
        return f"{text}, x = {self.units.text(x, 'length', 100 * self.scene.extent, trim=True)}"

    def node_text(self, row: int) -> str:
        return (
            f"node {self.model.nodes.names[row]} at {self.units.place(self.scene.positions[row])}"
        )


def in_view(text: str, view: View, editor: Editor) -> str:
    """A caption that names the view, unless the structure has only one."""
    return f"{text}." if editor.views.is_plane else f"{text}; {view.name}."
