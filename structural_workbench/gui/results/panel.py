"""One panel that chooses the case, combination, envelope or mode, and the quantity."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from structural_workbench.gui import icons
from structural_workbench.gui.compat import Qt, QtWidgets
from structural_workbench.gui.results import current
from structural_workbench.gui.views.choice import DEFORMED, REACTIONS, sources_of
from structural_workbench.gui.views.display import Display
from structural_workbench.gui.views.offers import GLOBAL_MOVEMENTS, Offer
from structural_workbench.gui.views.solved.overview import has_sides
from structural_workbench.report.units import format_number
from structural_workbench.solver.plates import PLATE_QUANTITIES

_KINDS = {
    "case": "Load cases",
    "combination": "Combinations",
    "envelope": "Envelopes",
    "buckling": "Buckling modes",
    "mode": "Vibration modes",
    "spectrum": "Response spectra",
    "history": "Time histories",
}
_SIDES = {"": "Farthest from zero", "max": "Greatest", "min": "Least"}
_OPTIONS = {
    "animated": ("Animate", "Move the deformed shape, or play the time history"),
    "first_order": ("First order beside it", "Draw the first-order result as a dashed line"),
    "directions": ("Principal directions", "Draw crosses along the principal axes"),
    "averaged": ("Average at nodes", "Off, each element shows its own values and the jumps"),
    "cuts": ("Section cuts", "Draw the analysis's section cuts with their forces"),
    "reactions": ("With reactions", "Draw the reactions too"),
    "loads": ("With loads", "Draw the loads of this case too"),
}
_STEPS_PER_DOUBLING = 4


class _Menu(QtWidgets.QComboBox):
    """A combo box of Python values, under headings."""

    def __init__(self, name: str, chosen: Callable[[Any], None]) -> None:
        super().__init__(objectName=name, maxVisibleItems=24, minimumContentsLength=12)
        self.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self._titles: Mapping[Any, str] = {}
        self._keys: list[Any] = []
        self._chosen = chosen
        self.currentIndexChanged.connect(self._choose)

    def _choose(self, row: int) -> None:
        if self._keys[row] is not None:
            self._chosen(self._keys[row])

    def offer(
        self, titles: Mapping[Any, str], key: Any, heading: Callable[[Any], str] = lambda _: ""
    ) -> None:
        self.blockSignals(True)
        if titles != self._titles:
            self._titles, self._keys, last = titles, [], ""
            self.clear()
            for one, title in titles.items():
                if heading(one) != last:
                    self._add_heading(last := heading(one))
                self.addItem(title)
                self._keys.append(one)
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        self.setCurrentIndex(self._keys.index(key))
        self.blockSignals(False)

    def _add_heading(self, text: str) -> None:
        self.addItem(text)
        self._keys.append(None)
        item, font = self.model().item(self.count() - 1), self.font()
        font.setBold(True)
        item.setFont(font)
        item.setFlags(Qt.NoItemFlags)


class Panel(QtWidgets.QWidget):
    def __init__(self, open_tables: Callable[[], None]) -> None:
        super().__init__()
        self._offers: Mapping[str, Offer] = {}
        self._items: dict[str, Any] = {}
        self._banner = current.stale_banner("ResultsOutOfDate")
        self._empty = QtWidgets.QLabel("There are no results yet. Solve the analysis.")
        self._empty.setWordWrap(True)
        self._body = QtWidgets.QWidget()
        self._make_controls()
        tables = QtWidgets.QPushButton(icons.icon("Structural_Tables"), "Tables")
        tables.clicked.connect(lambda: open_tables())
        column = QtWidgets.QVBoxLayout(self._body)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for widget in self._source, self._time_row:
            column.addWidget(widget)
        column.addWidget(self._quantities, 1)
        size_row = _row(QtWidgets.QLabel("Size"), self._size)
        for widget in self._side, self._part, size_row, *self._options.values(), self.inspects:
            column.addWidget(widget)
        column.addWidget(tables)
        outer = QtWidgets.QVBoxLayout(self)
        outer.setContentsMargins(6, 6, 6, 6)
        outer.addWidget(self._banner)
        outer.addWidget(self._empty, 1, Qt.AlignTop)
        outer.addWidget(self._body, 1)

    def _make_controls(self) -> None:
        self._source = _Menu("ResultSource", lambda source: current.choose(source=source))
        self._source.setToolTip("The load case, combination, envelope or mode")
        self._side = _Menu("ResultSide", lambda side: current.choose(side=side))
        self._side.setToolTip("Which side of the envelope the contours show")
        self._part = _Menu("ResultPart", lambda part: current.choose(part=part))
        self._part.setToolTip("Show results on this part only")
        self._quantities = QtWidgets.QTreeWidget(objectName="ResultQuantity", headerHidden=True)
        self._quantities.setIndentation(12)
        self._quantities.setMinimumHeight(140)
        self._quantities.currentItemChanged.connect(self._choose_quantity)
        self._quantities.itemClicked.connect(self._choose_quantity)
        self._size = QtWidgets.QSlider(Qt.Horizontal, objectName="ResultSize")
        self._size.setRange(-3 * _STEPS_PER_DOUBLING, 3 * _STEPS_PER_DOUBLING)
        self._size.setPageStep(_STEPS_PER_DOUBLING)
        self._size.setToolTip("The size of diagrams and deformations")
        self._size.valueChanged.connect(
            lambda step: current.choose(size=2 ** (step / _STEPS_PER_DOUBLING))
        )
        self._time = QtWidgets.QSlider(Qt.Horizontal, objectName="ResultTime")
        self._time.setToolTip("The time; at the far left, the envelope over all times")
        self._time.valueChanged.connect(
            lambda step: current.choose(step=None if step < 0 else step, animated=False)
        )
        self._clock = QtWidgets.QLabel(minimumWidth=64)
        self._time_row = _row(self._clock, self._time)
        self._options = {}
        for name, (label, tooltip) in _OPTIONS.items():
            box = self._options[name] = QtWidgets.QCheckBox(label, toolTip=tooltip)
            box.clicked.connect(lambda *_, name=name: self._switch(name))
        self.inspects = QtWidgets.QCheckBox("Click for details", checked=True)
        self.inspects.setToolTip("A click on a member shows its diagrams, on a point its values")

    def _choose_quantity(self, item: Any, *_: Any) -> None:
        display, name = current.display(), item and item.data(0, Qt.UserRole)
        is_shown = display and display.choice and display.choice.quantity == name
        if name and display and not (is_shown and display.shows_results):
            current.choose(quantity=name)

    def _switch(self, name: str) -> None:
        current.choose(**{name: self._options[name].isChecked()})

    def follow(self) -> None:
        display = current.display()
        self._banner.setVisible(bool(display and display.is_out_of_date))
        self._empty.setVisible(display is None)
        self._body.setVisible(display is not None)
        if display is None or display.choice is None or display.results is None:
            return
        choice, subject = display.choice, display.subject()
        self._source.offer(sources_of(display.results), choice.source, lambda one: _KINDS[one.kind])
        parts = display.parts()
        titles = {key: part.title for key, part in parts.items()}
        self._part.offer(titles, choice.part, lambda key: parts[key].heading)
        self._part.setVisible(len(parts) > 1)
        self._side.offer(_SIDES, choice.side)
        has_plates = bool(len(display.results.model.plates))
        self._side.setVisible(subject.shape is None and has_plates and has_sides(choice.quantity))
        self._show_quantities(display.offers(), choice.quantity)
        with current.silenced(self._size):
            self._size.setValue(round(_STEPS_PER_DOUBLING * math.log2(choice.size)))
        self._show_time(display)
        for name, applies in _applying(display).items():
            self._options[name].setVisible(applies)
            self._options[name].setChecked(getattr(choice, name))

    def _show_quantities(self, offers: Mapping[str, Offer], chosen: str) -> None:
        tree = self._quantities
        tree.blockSignals(True)
        if offers != self._offers:
            self._offers, self._items, families = offers, {}, {}
            tree.clear()
            for name, (family, title) in offers.items():
                if family not in families:
                    families[family] = QtWidgets.QTreeWidgetItem(tree, [family])
                    families[family].setFlags(Qt.ItemIsEnabled)
                    families[family].setExpanded(name in (DEFORMED, REACTIONS, "N", "mx"))
                item = self._items[name] = QtWidgets.QTreeWidgetItem(families[family], [title])
                item.setData(0, Qt.UserRole, name)
                item.setToolTip(0, title)
        if tree.currentItem() is not self._items[chosen]:
            tree.setCurrentItem(self._items[chosen])
        tree.blockSignals(False)

    def _show_time(self, display: Display) -> None:
        assert display.choice is not None
        step, is_history = display.choice.step, display.choice.source.kind == "history"
        self._time_row.setVisible(is_history)
        if is_history:
            times = display.subject(over_time=True).bounds.times
            with current.silenced(self._time):
                self._time.setRange(-1, len(times) - 1)
                self._time.setValue(-1 if step is None else step)
            shown = times[self._time.value()]
            self._clock.setText("Envelope" if step is None else f"{format_number(shown)} s")


def _applying(display: Display) -> dict[str, bool]:
    """Which options make a difference to what is on show."""
    assert display.choice is not None
    quantity, subject = display.choice.quantity, display.subject()
    is_shape, is_plate = subject.shape is not None, quantity in PLATE_QUANTITIES
    moves = quantity in (DEFORMED, *GLOBAL_MOVEMENTS)
    is_second = bool(subject.case and subject.case.first_order)
    return {
        "animated": (is_shape and moves) or display.choice.source.kind == "history",
        "first_order": is_second and not is_plate and quantity != REACTIONS,
        "directions": is_shape and is_plate,
        "averaged": is_plate,
        "cuts": is_shape and not moves and display.has_cuts,
        "reactions": not subject.is_mode and quantity != REACTIONS,
        "loads": subject.case is not None,
    }


def _row(*widgets: Any) -> Any:
    row = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return row
