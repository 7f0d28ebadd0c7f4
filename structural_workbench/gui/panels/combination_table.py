"""All combinations in one table: a row for each, and a column for each load case."""

from typing import Any

import FreeCADGui

from structural_workbench import api
from structural_workbench.document import macro, properties, tree, units
from structural_workbench.gui import icons, recording
from structural_workbench.gui.compat import Qt, QtGui, QtWidgets
from structural_workbench.gui.panels import widgets


class CombinationTable(QtWidgets.QDialog):
    """The document changes only on OK. A row without factors is no combination."""

    def __init__(self, analysis: Any) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self._analysis, self._cases = analysis, tree.contents(analysis, "LoadCase")
        self.setObjectName("combination table")
        self.setWindowTitle("Combinations")
        self.setWindowIcon(icons.icon("Structural_CombinationTable"))
        self.setAttribute(Qt.WA_DeleteOnClose)
        self._table = widgets.table("combinations", ["Name", *map(tree.name_of, self._cases)])
        header = self._table.horizontalHeader()
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        header.setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
        header.setMinimumSectionSize(90)
        for combination in tree.contents(analysis, "Combination"):
            factors = dict(properties.read_values(combination, strict=False)["factors"])
            texts = [f"{factors[case]:.12g}" if case in factors else "" for case in self._cases]
            self._add_row([tree.name_of(combination), *texts], combination.Name)
        self._keep_a_row_free()
        self._table.itemChanged.connect(lambda _: self._keep_a_row_free())
        self._message = widgets.Message()
        self._message.tell(
            "Type into the last row to add one. An empty cell takes no part.", "hint"
        )
        buttons = widgets.row(
            widgets.button("Duplicate", self._duplicate, "Copy the selected rows"),
            widgets.button("Remove", self._remove, "Remove the selected rows"),
            widgets.button(
                "Paste", self._paste, "Paste cells from a spreadsheet, from this one on"
            ),
            widgets.ok_and_cancel(self),
        )
        layout = QtWidgets.QVBoxLayout(self)
        for widget in (self._table, self._message, buttons):
            layout.addWidget(widget)
        self.resize(min(max(header.length() + 120, 560), 1100), 380)

    def keyPressEvent(self, event: Any) -> None:
        if event.matches(QtGui.QKeySequence.Paste):
            self._paste()
        elif event.key() == Qt.Key_Delete:
            for item in self._table.selectedItems():
                item.setText("")
        elif event.key() not in (Qt.Key_Return, Qt.Key_Enter):
            super().keyPressEvent(event)

    def accept(self) -> None:
        widgets.finish_typing(self)
        try:
            rows = self._read()
            with recording.undo_step("Edit combinations"):
                lines = self._apply(rows)
                self._analysis.Document.recompute()
        except api.ModelError as error:
            self._message.tell(str(error))
            return
        for line in lines:
            recording.record(line)
        super().accept()

    def _texts(self, row: int) -> list[str]:
        items = (self._table.item(row, column) for column in range(self._table.columnCount()))
        return [item.text().strip() for item in items]

    def _add_row(self, texts: list[str], object_name: str = "", row: int | None = None) -> None:
        row = self._table.rowCount() if row is None else row
        blocked = self._table.blockSignals(True)
        self._table.insertRow(row)
        for column, text in enumerate(texts):
            self._table.setItem(row, column, widgets.cell(text, is_number=column > 0))
        self._table.item(row, 0).setData(Qt.UserRole, object_name)
        self._table.blockSignals(blocked)

    def _keep_a_row_free(self) -> None:
        count = self._table.rowCount()
        if not count or any(self._texts(count - 1)):
            self._add_row([""] * self._table.columnCount())

    def _selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self._table.selectedIndexes()}, reverse=True)

    def _duplicate(self) -> None:
        for row in self._selected_rows():
            name, *factors = self._texts(row)
            self._add_row([name and f"{name} copy", *factors], row=row + 1)

    def _remove(self) -> None:
        for row in self._selected_rows():
            self._table.removeRow(row)
        self._keep_a_row_free()

    def _paste(self) -> None:
        top, left = max(self._table.currentRow(), 0), max(self._table.currentColumn(), 0)
        lines = filter(str.strip, QtWidgets.QApplication.clipboard().text().splitlines())
        for row, line in enumerate(lines, top):
            if row == self._table.rowCount():
                self._add_row([""] * self._table.columnCount())
            columns = range(left, self._table.columnCount())
            for column, text in zip(columns, line.split("\t"), strict=False):
                self._table.item(row, column).setText(text.strip())

    def _read(self) -> list[tuple[Any, str, dict[Any, float]]]:
        """Each combination's object if it has one, its name and its factors."""
        rows = []
        for row in range(self._table.rowCount()):
            name, *texts = self._texts(row)
            factors = {}
            for case, text in zip(self._cases, texts, strict=True):
                try:
                    factors[case] = units.parse_number(text or "0")
                except api.ModelError as error:
                    raise api.ModelError(f"Row {row + 1}, {tree.name_of(case)}: {error}") from None
            factors = {case: factor for case, factor in factors.items() if factor}
            if name and not factors:
                raise api.ModelError(f"{name} has no factors. Give one, or remove its row.")
            if factors:
                obj = self._analysis.Document.getObject(self._table.item(row, 0).data(Qt.UserRole))
                terms = (f"{factor:g} {tree.name_of(case)}" for case, factor in factors.items())
                rows.append((obj, name or " + ".join(terms).replace("+ -", "− "), factors))
        return rows

    def _apply(self, rows: list[tuple[Any, str, dict[Any, float]]]) -> list[str]:
        lines = []

        def call(function: str, target: Any, **arguments: Any) -> None:
            lines.append(macro.call_text(function, target, arguments))
            getattr(api, function)(target, **arguments)

        kept = [obj for obj, _, _ in rows]
        for obj in tree.contents(self._analysis, "Combination"):
            if obj not in kept:
                lines.append(f"FreeCAD.ActiveDocument.removeObject({obj.Name!r})")
                obj.Document.removeObject(obj.Name)
        names = {name for _, name, _ in rows}
        for obj, name, _ in rows:
            # Make way, where rows take each other's names.
            if obj and tree.name_of(obj) in names - {name}:
                call("update", obj, name=f"{name} [{obj.Name}]")
        for obj, name, factors in rows:
            if obj is None:
                call("add_combination", self._analysis, name=name, factors=factors)
            elif (name, factors) != (
                tree.name_of(obj),
                dict(properties.read_values(obj, strict=False)["factors"]),
            ):
                call("update", obj, name=name, factors=factors)
        return lines
