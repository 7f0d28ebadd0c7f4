"""The tables of whatever the results panel has chosen. Selected rows light up in 3D."""

from typing import Any

import numpy as np

from structural_workbench.gui import views
from structural_workbench.gui.compat import QtWidgets
from structural_workbench.gui.results import current
from structural_workbench.gui.results.table_menu import TableMaker, tables_for
from structural_workbench.gui.results.table_view import TableView
from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.wording import shown_units
from structural_workbench.report.tables import Table
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.system.structure import Structure

_MOST_LIT = 2000


class Tables(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._makers: dict[str, TableMaker] = {}
        self._shown: Any = None
        self._banner = current.stale_banner("TablesOutOfDate")
        self._which = QtWidgets.QComboBox(objectName="ResultTableChoice", maxVisibleItems=20)
        self._which.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToContents)
        self._which.currentIndexChanged.connect(lambda _: self._fill())
        self._remark = current.plain_label("ResultTableRemark")
        self._remark.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Preferred)
        self._view = TableView("ResultTable")
        self._view.selectionModel().selectionChanged.connect(lambda *_: self._point_out(False))
        self._view.doubleClicked.connect(lambda _: self._point_out(True))
        copy = QtWidgets.QPushButton("Copy", toolTip="Copy the selected rows, or all")
        copy.setObjectName("ResultCopy")
        copy.clicked.connect(lambda: self._view.copy())
        top = QtWidgets.QHBoxLayout()
        top.addWidget(self._which)
        top.addWidget(self._remark, 1)
        top.addWidget(copy)
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 4)
        column.addWidget(self._banner)
        column.addLayout(top)
        column.addWidget(self._view)

    def follow(self) -> None:
        display = current.display()
        self._banner.setVisible(bool(display and display.is_out_of_date))
        shown = display and (display.subject(over_time=True), shown_units().system)
        if shown == self._shown:
            return
        self._shown, before = shown, self._which.currentText()
        self._makers = tables_for(display) if display else {}
        with current.silenced(self._which):
            self._which.clear()
            self._which.addItems(list(self._makers))
            self._which.setCurrentText(before)
        self._fill()

    def _fill(self) -> None:
        make = self._makers.get(self._which.currentText())
        table = make(shown_units()).without_empty_columns() if make else Table("", "", [])
        self._view.show_table(table)
        title = self._shown[0].title if self._shown else "There are no results yet"
        self._remark.setText(f"{title}. {table.remark}")

    def _point_out(self, zoom: bool) -> None:
        display, rows = current.display(), self._view.selected_rows()[:_MOST_LIT]
        if display is not None and display.results is not None:
            table = self._view.rows.table.take(np.array(rows, np.intp))
            points, lines = places_of(table, display.results.raw.structure)
            views.highlight(display.analysis, points, zoom, lines)


def places_of(table: Table, structure: Structure) -> tuple[Floats, Floats]:
    """The points and the lines that a table's rows are about."""
    columns = {column.name: column for column in table.columns}
    points, lines, positions = (
        np.zeros((0, 3)),
        np.zeros((0, 2, 3)),
        structure.model.nodes.positions,
    )
    metres = 1 / shown_units().factor("length")
    if table.kind == "node":
        points = positions[table.objects]
    elif columns.keys() >= set("XYZ"):
        points = metres * np.column_stack([columns[axis].values for axis in "XYZ"])
    if table.kind == "member" and table.objects is not None:
        lines = parts.piece_ends(structure)[np.isin(structure.pieces.member, table.objects)]
        if "x" in columns:
            points, _ = parts.along_members(structure, table.objects, metres * columns["x"].values)
    if table.kind == "plate":
        lines = positions[parts.mesh_sides(parts.plate_cells(structure)[table.objects])]
    return points, lines
