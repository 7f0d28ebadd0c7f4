"""Inputs for directions, offsets and places. A place may be clicked in the 3D view."""

from collections.abc import Sequence
from typing import Any

from structural_workbench.document import units
from structural_workbench.gui.compat import QtWidgets
from structural_workbench.gui.panels import widgets
from structural_workbench.gui.panels.editors import Editor, quantity_text, show_text, with_unit


class DirectionEditor(Editor):
    def build(self) -> Any:
        self.lines = [self.line_edit(self.read, f"{self.field.keyword} {axis}") for axis in "xyz"]
        for axis, line in zip("XYZ", self.lines, strict=True):
            line.setPlaceholderText(axis)
            line.setMinimumWidth(30)
        return widgets.row(*self.lines)

    def read(self) -> Any:
        return [line.text().strip() or "0" for line in self.lines]

    def text(self, part: float) -> str:
        return f"{part:.7g}"

    def show(self, value: Sequence[float] | None) -> None:
        for axis, line in enumerate(self.lines):
            show_text(line, "" if value is None else self.text(value[axis]))


class OffsetEditor(DirectionEditor):
    is_wide = True
    dimension = units.SIZE

    def read(self) -> Any:
        return [with_unit(line.text(), self.dimension) for line in self.lines]

    def text(self, part: float) -> str:
        return quantity_text(part, self.dimension)


class PositionEditor(OffsetEditor):
    dimension = units.LENGTH

    def build(self) -> Any:
        holder = super().build()
        holder.layout().addWidget(self.form.picker.button(self.give, f"pick {self.field.keyword}"))
        holder.layout().addWidget(
            widgets.button("×", lambda: self.give(None), "No place", f"clear {self.field.keyword}")
        )
        return holder

    def read(self) -> Any:
        return super().read() if any(line.text().strip() for line in self.lines) else None


class PositionsEditor(Editor):
    """A table with an empty last row to type into. A row that is emptied goes."""

    is_wide = True

    def build(self) -> Any:
        self._table = widgets.table(self.field.keyword, "XYZ")
        self._table.itemChanged.connect(lambda _: self.give(self._read()))
        self._places: tuple[Any, ...] | None = None
        pick = self.form.picker.button(
            lambda place: self.give([*self._read(), place]), f"pick {self.field.keyword}", True
        )
        remove = widgets.button("Remove", self._remove, "Remove the selected rows")
        holder = widgets.stack(self._table, widgets.row(pick, remove, spread=True))
        holder.setObjectName(f"{self.field.keyword} table")
        return holder

    def _read(self, without: Sequence[int] = ()) -> list[Any]:
        """Cells that the user has not changed keep all their digits."""
        places = []
        for line in range(self._table.rowCount()):
            texts = [self._table.item(line, axis).text() for axis in range(3)]
            if line in without or not "".join(texts).strip():
                continue
            old = (*(self._places or ()), (0.0,) * 3)[line]
            places.append(
                [
                    f"{part!r} m" if text == self._text(part) else with_unit(text, units.LENGTH)
                    for text, part in zip(texts, old, strict=True)
                ]
            )
        return places

    def _text(self, part: float) -> str:
        return quantity_text(part, units.LENGTH)

    def _remove(self) -> None:
        self.give(self._read([index.row() for index in self._table.selectedIndexes()]))

    def show(self, value: tuple[Any, ...]) -> None:
        if value == self._places:
            return
        self._places = value
        rows = [*(list(map(self._text, place)) for place in value), [""] * 3]
        self._table.blockSignals(True)
        self._table.setRowCount(len(rows))
        for line, texts in enumerate(rows):
            for axis, text in enumerate(texts):
                item = self._table.item(line, axis)
                if item is None:
                    self._table.setItem(line, axis, QtWidgets.QTableWidgetItem(text))
                else:
                    item.setText(text)
        self._table.blockSignals(False)
        widgets.limit_rows(self._table, min(len(rows), 5))
