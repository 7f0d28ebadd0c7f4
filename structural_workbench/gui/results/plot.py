"""A small filled graph, along a member or over time, with its extremes and a cursor."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from structural_workbench.gui import compat
from structural_workbench.gui.compat import Qt, QtCore, QtGui, QtWidgets
from structural_workbench.gui.views import palette
from structural_workbench.report.units import format_number
from structural_workbench.solver.arrays import Floats

_SIDE, _TOP, _FOOT = 10, 42, 36  # margins in pixels


@dataclass(frozen=True, eq=False)
class Graph:
    """In the units shown. `curves` has one row, or the least and the greatest."""

    title: str
    x: Floats
    x_unit: str
    curves: Floats
    peaks: tuple[tuple[float, float], ...]  # x and value
    hangs: bool = False  # positive values are drawn downwards
    dashed: tuple[Floats, Floats] | None = None


class Plot(QtWidgets.QWidget):
    def __init__(self, graph: Graph, moved: Callable[[float], None]) -> None:
        super().__init__(objectName="ResultPlot", minimumWidth=190, minimumHeight=130)
        self.graph, self._moved = graph, moved
        self.cursor_x: float | None = None
        self.reading = ""

    def point_at(self, x: float | None, reading: str) -> None:
        self.cursor_x, self.reading = x, reading
        self.update()

    def mousePressEvent(self, event: Any) -> None:
        share = (event.pos().x() - _SIDE) / (self.width() - 2 * _SIDE)
        self._moved(float(np.interp(share, [0, 1], self.graph.x[[0, -1]])))

    mouseMoveEvent = mousePressEvent

    def _pixels(self, x: Any, values: Any) -> Floats:
        graph = self.graph
        every = [0, *graph.curves.ravel(), *(graph.dashed[1] if graph.dashed else ())]
        levels = [self.height() - _FOOT, _TOP][:: -1 if graph.hangs else 1]
        low, high = (np.min(every), np.max(every)) if np.any(every) else (-1, 1)
        across = np.interp(x, graph.x[[0, -1]], [_SIDE, self.width() - _SIDE])
        return np.column_stack([across, np.interp(values, [low, high], levels)])

    def _line(self, x: Floats, values: Floats) -> Any:
        points = self._pixels(x, values)
        if len(points) > 4 * self.width():
            # Of each column of pixels only the top and the bottom can be seen.
            column = points[:, 0].astype(int)
            order = np.lexsort((points[:, 1], column))
            is_new = np.diff(column[order], prepend=-1) != 0
            points = points[np.sort(order[is_new | np.roll(is_new, -1)])]
        return QtGui.QPolygonF([QtCore.QPointF(*point) for point in points.tolist()])

    def paintEvent(self, event: Any) -> None:
        dark, graph = compat.is_dark(self.parentWidget()), self.graph
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)

        def ink(role: str, alpha: int = 255) -> Any:
            colour = QtGui.QColor(palette.colour(role, dark))
            colour.setAlpha(alpha)
            return colour

        painter.setPen(ink("ghost", 110))
        painter.setBrush(ink("paper"))
        painter.drawRoundedRect(QtCore.QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        level = self._pixels([0], [0])[0, 1]
        halves = [(0, level), (level, self.height())][:: -1 if graph.hangs else 1]
        for values in graph.curves:
            outline = self._line(np.r_[graph.x[0], graph.x, graph.x[-1]], np.r_[0, values, 0])
            for role, (top, bottom) in zip(("positive", "negative"), halves, strict=True):
                painter.setClipRect(QtCore.QRectF(0, top, self.width(), bottom - top))
                painter.setPen(QtGui.QPen(ink(role), 1.0 if len(values) > 500 else 1.5))
                painter.setBrush(ink(role, 70))
                painter.drawPolygon(outline)
        painter.setClipping(False)
        painter.setPen(QtGui.QPen(ink("member"), 1.6))
        painter.drawPolyline(self._line(graph.x[[0, -1]], np.zeros(2)))
        if graph.dashed:
            painter.setPen(QtGui.QPen(ink("text"), 1.2, Qt.DashLine))
            painter.drawPolyline(self._line(*graph.dashed))
        if self.cursor_x is not None:
            across = self._pixels([self.cursor_x], [0])[0, 0]
            painter.setPen(QtGui.QPen(ink("highlight"), 1.2))
            painter.drawLine(QtCore.QLineF(across, _TOP - 4, across, self.height() - _FOOT + 4))
        self._write(painter, ink)
        painter.end()

    def _write(self, painter: Any, ink: Callable[[str], Any]) -> None:
        graph, font = self.graph, QtGui.QFont(self.font())
        font.setPixelSize(12)
        painter.setFont(font)
        taken: list[Any] = []
        scale = np.abs(graph.curves).max()
        for x, value in graph.peaks:
            (across, level), text = self._pixels([x], [value])[0], format_number(value, scale)
            width = painter.fontMetrics().horizontalAdvance(text) + 4
            left = min(max(across - width / 2, 3), self.width() - width - 3)
            box = QtCore.QRectF(left, level + (1 if (value > 0) == graph.hangs else -16), width, 15)
            if text != "0" and not any(box.intersects(other) for other in taken):
                taken.append(box)
                painter.setPen(ink("positive" if value > 0 else "negative"))
                painter.drawText(box, Qt.AlignCenter, text)
        inner = QtCore.QRectF(self.rect()).adjusted(_SIDE - 2, 4, 2 - _SIDE, -3)
        painter.setPen(ink("ghost"))
        ends = [format_number(end, trim=True) for end in graph.x[[0, -1]]]
        painter.drawText(inner, Qt.AlignLeft | Qt.AlignBottom, ends[0])
        painter.drawText(inner, Qt.AlignRight | Qt.AlignBottom, f"{ends[1]} {graph.x_unit}")
        painter.setPen(ink("text"))
        painter.drawText(inner, Qt.AlignRight | Qt.AlignTop, self.reading)
        font.setBold(True)
        painter.setFont(font)
        painter.drawText(inner, Qt.AlignLeft | Qt.AlignTop, graph.title)
