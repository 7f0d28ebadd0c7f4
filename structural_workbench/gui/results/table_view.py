"""A table of results that sorts by any column and copies to the clipboard."""

import re
from typing import Any

import numpy as np

from structural_workbench.gui.compat import Qt, QtCore, QtGui, QtWidgets
from structural_workbench.report.tables import Table

_TOP = QtCore.QModelIndex()


def _natural(text: str) -> list[Any]:
    """So that Edge10 comes after Edge9."""
    return [int(part) if odd % 2 else part for odd, part in enumerate(re.split(r"(\d+)", text))]


class TableModel(QtCore.QAbstractTableModel):
    """Cells are put into words only as they come into sight."""

    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.table = Table("", "", [])
        self.order = np.zeros(0, np.intp)

    def show(self, table: Table) -> None:
        self.beginResetModel()
        self.table, self.order = table, np.arange(len(table))
        self.endResetModel()

    def rowCount(self, parent: Any = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: Any = _TOP) -> int:
        return len(self.table.columns)

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        is_heading = role == Qt.DisplayRole and orientation == Qt.Horizontal
        is_there = 0 <= section < len(self.table.columns)
        return self.table.columns[section].heading if is_heading and is_there else None

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        if role == Qt.DisplayRole:
            return self.table.text(self.order[index.row()], index.column())
        if role == Qt.TextAlignmentRole and not self.table.columns[index.column()].is_text:
            return int(Qt.AlignRight | Qt.AlignVCenter)
        return None

    def sort(self, column: int, order: Any = Qt.AscendingOrder) -> None:
        if not 0 <= column < len(self.table.columns):
            return
        values, is_reversed = self.table.columns[column].values, order == Qt.DescendingOrder
        self.beginResetModel()
        if self.table.columns[column].is_text:
            rows = sorted(range(len(values)), key=lambda row: _natural(values[row]))
            self.order = np.array(rows[::-1] if is_reversed else rows, np.intp)
        else:
            self.order = np.argsort(-values if is_reversed else values, kind="stable")
        self.endResetModel()


class TableView(QtWidgets.QTableView):
    def __init__(self, name: str) -> None:
        super().__init__(objectName=name, alternatingRowColors=True, wordWrap=False)
        self.rows = TableModel(self)
        self.setModel(self.rows)
        self.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSortIndicator(-1, Qt.AscendingOrder)
        self.setSortingEnabled(True)

    def show_table(self, table: Table) -> None:
        """The order that the user chose stays while the columns do."""
        header = self.horizontalHeader()
        if table.headings != self.rows.table.headings:
            header.setSortIndicator(-1, Qt.AscendingOrder)
        self.rows.show(table)
        self.rows.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self.resizeColumnsToContents()

    def selected_rows(self) -> list[int]:
        """Rows of the table itself, in the order shown."""
        spans = self.selectionModel().selection()
        shown = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        return self.rows.order[shown].tolist()

    def copy(self) -> None:
        """The selected rows or else all, under their headings, ready for a spreadsheet."""
        table, point = self.rows.table, QtCore.QLocale().decimalPoint()

        def cell(value: Any) -> str:
            if isinstance(value, str):
                # A spreadsheet would run such a name as a formula.
                return "'" * value.startswith(tuple("=+-@")) + " ".join(value.split())
            return "" if np.isnan(value) else f"{value:.10g}".replace(".", point)

        rows = table.take(self.selected_rows() or self.rows.order).rows()
        lines = ("\t".join(map(cell, row)) for row in (table.headings, *rows))
        QtWidgets.QApplication.clipboard().setText("\n".join(lines) + "\n")

    def event(self, event: Any) -> bool:
        # Otherwise FreeCAD's own Copy would take the key.
        if event.type() == QtCore.QEvent.ShortcutOverride and event.matches(
            QtGui.QKeySequence.Copy
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(QtGui.QKeySequence.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
