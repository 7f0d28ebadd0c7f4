"""What a section's panel has of its own: the searchable catalogue and the drawing."""

import re
from collections.abc import Mapping
from typing import Any

from structural_workbench.document import units
from structural_workbench.document.declaration import Values
from structural_workbench.document.section_shapes import computed_section, outline_loops
from structural_workbench.gui import preferences, starters
from structural_workbench.gui.compat import Qt, QtCore, QtGui, QtWidgets
from structural_workbench.gui.panels import widgets
from structural_workbench.gui.panels.draft import Draft
from structural_workbench.gui.panels.editors import Editor
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections import SHAPES, SectionProperties

_STEEL, _AXES = "#729fcf", "#e8590c"


def with_dimensions(given: Mapping[str, Any], values: Values) -> dict[str, Any]:
    """Another shape begins with usual dimensions, since the last one's may not fit it."""
    shape = given.get("shape", values["shape"])
    if shape == values["shape"]:
        return dict(given)
    if shape == "catalogue":
        return {"catalogue": values["catalogue"] or starters.section(), **given}
    sizes = SHAPES[shape].dimensions if shape in SHAPES else ()
    return {size.name: f"{size.default} m" for size in sizes} | dict(given)


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_-]", "", re.sub(r"[×*]", "x", name.lower())).replace(",", ".")


def _family(name: str) -> str:
    return re.split(r"[\s\d]", name)[0]


class CatalogueEditor(Editor):
    has_label = False

    def build(self) -> Any:
        self._names = self.kind.suggestions()
        self._chosen: str | None = None
        families = dict.fromkeys(map(_family, self._names))
        self._family = widgets.combo_box(
            "family", [("All", ""), *zip(families, families, strict=True)]
        )
        self._family.setFixedWidth(72)
        self._search = QtWidgets.QLineEdit()
        self._search.setObjectName("search")
        self._search.setPlaceholderText("Search: HEB 2")
        self._search.setClearButtonEnabled(True)
        self._list = widgets.limit_rows(QtWidgets.QListWidget(), 6)
        self._list.setObjectName("catalogue")
        self._list.setUniformItemSizes(True)
        self._list.addItems(self._names)
        self._search.textChanged.connect(lambda _: self._narrow())
        self._family.activated.connect(lambda _: self._narrow())
        self._list.currentTextChanged.connect(lambda name: self.give(name) if name else None)
        holder = widgets.stack(widgets.row(self._search, self._family), self._list)
        holder.setObjectName("catalogue search")
        return holder

    def _narrow(self) -> None:
        text, family = self._search.text(), self._family.currentData()
        words, whole = [_squeezed(word) for word in text.split()], _squeezed(text)
        names = [name for name in self._names if family in ("", _family(name))]
        found = [name for name in names if _squeezed(name).startswith(whole)] or [
            name for name in names if all(word in _squeezed(name) for word in words)
        ]
        self._list.blockSignals(True)
        self._list.clear()
        self._list.addItems(found)
        self._list.blockSignals(False)
        exact = [name for name in found if _squeezed(name) == whole]
        kept = [name for name in found if name == self._chosen]
        if found:
            self._list.setCurrentRow(found.index((exact or kept or found)[0]))
        else:
            self.give(text)  # its refusal names the nearest sections

    def show(self, value: str) -> None:
        is_first, self._chosen = self._chosen is None, value
        for item in self._list.findItems(value, Qt.MatchFixedString)[:1]:
            self._list.setCurrentItem(item)
            if is_first:
                self._list.scrollToItem(item, QtWidgets.QAbstractItemView.PositionAtCenter)


class SectionDrawing(QtWidgets.QWidget):
    """The outline as it is drawn, with its overall sizes and its principal axes."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("section drawing")
        self.setFixedHeight(170)
        self.section: SectionProperties | None = None

    def show_draft(self, draft: Draft) -> None:
        values = draft.values
        try:
            is_drawn = values["shape"] == "outline" and draft.obj and draft.references
            self.section = computed_section(values, outline_loops(draft.obj) if is_drawn else ())
        except ModelError:
            self.section = None
        self.setVisible(values["shape"] != "properties")
        self._ink = widgets.ink(self)
        self.update()

    def paintEvent(self, event: Any) -> None:
        if self.section is None:
            return
        turn = QtGui.QTransform().rotate(self.section.principal_angle)
        path = QtGui.QPainterPath()
        for loop in self.section.outline:
            path.addPolygon(QtGui.QPolygonF([QtCore.QPointF(*point) for point in loop]))
            path.closeSubpath()
        real = turn.map(path).boundingRect()
        scale = min((self.width() - 170) / real.width(), (self.height() - 56) / real.height())
        place = QtGui.QTransform().translate(self.width() / 2, self.height() / 2 - 1)
        place = turn * place.scale(scale, -scale).translate(-real.center().x(), -real.center().y())
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.setPen(QtGui.QPen(self._ink, 1))
        painter.setBrush(QtGui.QColor(_STEEL))
        painter.drawPath(place.map(path))
        box = place.map(path).boundingRect()
        self._draw_sizes(painter, box, real)
        self._draw_axes(painter, place, box, scale)
        painter.end()

    def _draw_sizes(self, painter: Any, box: Any, real: Any) -> None:
        left, low = box.left() - 10, box.bottom() + 8
        painter.drawLine(QtCore.QLineF(left, box.top(), left, box.bottom()))
        painter.drawLine(QtCore.QLineF(box.left(), low, box.right(), low))
        for x, y in (
            (left, box.top()),
            (left, box.bottom()),
            (box.left(), low),
            (box.right(), low),
        ):
            painter.drawLine(QtCore.QLineF(x - 3, y + 3, x + 3, y - 3))
        width, height = (
            preferences.quantity_text(size, units.SIZE) for size in (real.width(), real.height())
        )
        beside = QtCore.QRectF(0, box.center().y() - 10, left - 4, 20)
        painter.drawText(beside, int(Qt.AlignRight | Qt.AlignVCenter), height)
        painter.drawText(QtCore.QRectF(0, low, self.width(), 20), int(Qt.AlignCenter), width)

    def _draw_axes(self, painter: Any, place: Any, box: Any, scale: float) -> None:
        centre = place.map(QtCore.QPointF(0, 0))
        reach = (box.right() - centre.x() + 12) / scale, (centre.y() - box.top() + 10) / scale
        painter.setPen(QtGui.QPen(QtGui.QColor(_AXES), 1.2, Qt.DashDotLine))
        for name, end in (("y", (reach[0], 0)), ("z", (0, reach[1]))):
            tip = place.map(QtCore.QPointF(*end))
            painter.drawLine(centre, tip)
            painter.drawText(tip + QtCore.QPointF(4, 4), name)
