"""Inputs for tables of pairs and their files, and the plot of a spectrum or an excitation."""

import re
from typing import Any

import numpy as np

from structural_workbench.document.translation.dynamics import preview
from structural_workbench.gui.compat import Qt, QtCore, QtGui, QtWidgets
from structural_workbench.gui.panels import widgets
from structural_workbench.gui.panels.draft import Draft
from structural_workbench.gui.panels.editors import Editor, show_text
from structural_workbench.solver.errors import ModelError

_MOST_TYPED = 500  # rows; a longer table is a record, which nobody edits by hand


class FileEditor(Editor):
    def build(self) -> Any:
        self._line = self.line_edit(lambda: self._line.text(), self.field.keyword)
        holder = widgets.row(self._line, widgets.button("…", self._browse, "Choose a file"))
        holder.setObjectName(f"{self.field.keyword} row")
        return holder

    def _browse(self) -> None:
        patterns = (
            f"Tables and records ({self.kind.patterns} {self.kind.patterns.upper()});;All files (*)"
        )
        path, _ = QtWidgets.QFileDialog.getOpenFileName(
            self.widget, "", self._line.text(), patterns
        )
        if path:
            self.give(path)

    def show(self, value: str) -> None:
        show_text(self._line, value)


class PairsEditor(Editor):
    """Two numbers a line, typed or pasted from a spreadsheet."""

    is_wide = True

    def build(self) -> Any:
        self._text = widgets.limit_rows(QtWidgets.QPlainTextEdit(), 5)
        self._text.setPlaceholderText(f"{' and '.join(self.kind.headings)}, one pair a line")
        self._text.setTabChangesFocus(True)
        self._text.textChanged.connect(
            lambda: self.form.give_soon({self.field.keyword: self._read()})
        )
        self._shown: Any = ()
        return self._text

    def _read(self) -> list[list[str]]:
        """A comma is a decimal one where something else parts the two numbers."""
        lines = filter(None, map(str.strip, self._text.toPlainText().splitlines()))
        rows = (
            re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", one) else ",", one) for one in lines
        )
        return [[cell.replace(",", ".") for cell in row] for row in rows]

    def show(self, value: Any) -> None:
        is_long = len(value) > _MOST_TYPED
        if value != self._shown and not (self._text.hasFocus() and not is_long):
            rows = [f"{x:.12g}\t{y:.12g}" for x, y in value[:_MOST_TYPED]]
            self._text.setPlainText("\n".join(rows + [f"… {len(value):,} rows"] * is_long))
            self._text.setReadOnly(is_long)
        self._shown = value


class CurvePlot(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("curve")
        self.setFixedHeight(150)
        self.curve: Any = None

    def show_draft(self, draft: Draft) -> None:
        try:
            self.curve = None if draft.error else preview(draft.declaration.type, draft.values)
        except ModelError:
            self.curve = None
        self._ink = widgets.ink(self)
        self.update()

    def paintEvent(self, event: Any) -> None:
        if self.curve is None:
            return
        x, y, x_label, y_label = self.curve
        x, y = np.asarray(x, float), np.asarray(y, float)
        low, high, line = min(y.min(), 0.0), max(y.max(), 0.0), self.fontMetrics().height()
        box = QtCore.QRectF(48, line + 8, self.width() - 56, self.height() - 2 * line - 14)
        across = box.left() + (x - x[0]) / (np.ptp(x) or 1) * box.width()
        up = box.bottom() - (np.append(y, 0) - low) / (high - low or 1) * box.height()
        painter = QtGui.QPainter(self)
        painter.setPen(self._ink)
        painter.drawLine(box.topLeft(), box.bottomLeft())
        painter.drawLine(QtCore.QLineF(box.left(), up[-1], box.right(), up[-1]))
        under = QtCore.QRectF(box.left(), box.bottom() + 3, box.width(), line)
        for place, side, text in (
            (QtCore.QRectF(0, 0, self.width(), line), Qt.AlignLeft, y_label),
            (QtCore.QRectF(0, box.top() - line / 2, 44, line), Qt.AlignRight, f"{high:.3g}"),
            (QtCore.QRectF(0, box.bottom() - line / 2, 44, line), Qt.AlignRight, f"{low:.3g}"),
            (under, Qt.AlignLeft, f"{x[0]:.3g}"),
            (under, Qt.AlignHCenter, x_label),
            (under, Qt.AlignRight, f"{x[-1]:.3g}"),
        ):
            painter.drawText(place, int(side), text)
        painter.setRenderHint(QtGui.QPainter.Antialiasing, len(x) < 2000)
        painter.setPen(QtGui.QPen(QtGui.QColor("#e8590c"), 1.6 if len(x) < 2000 else 1))
        points = map(QtCore.QPointF, across.tolist(), up.tolist())
        painter.drawPolyline(QtGui.QPolygonF(list(points)))
        painter.end()
