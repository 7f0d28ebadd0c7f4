"""An input for each plain kind of field."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from structural_workbench.document import units
from structural_workbench.document.declaration import Field
from structural_workbench.gui import preferences
from structural_workbench.gui.compat import Qt, QtWidgets
from structural_workbench.gui.panels import widgets
from structural_workbench.report.quantities import QUANTITIES
from structural_workbench.solver.errors import ModelError

if TYPE_CHECKING:
    from structural_workbench.gui.panels.form import Form

_DIGITS = 7
_CAPTIONS = {
    "+": "Only towards +",
    "-": "Only towards −",
    "both": "Both ways",
    "100_30": "100 % and 30 %",
    "eurocode8_elastic": "EC8 elastic",
    "eurocode8_design": "EC8 design",
    "tie": "Tie (tension only)",
    "strut": "Strut (compression only)",
    "modal": "Modal (vibration)",
    "thin_walled": "Thin-walled (warping)",
}


def with_unit(text: str, dimension: units.Dimension) -> str:
    """A bare number is in the unit that the panel shows. An empty input is zero."""
    text = text.strip() or "0"
    try:
        number = units.parse_number(text)
    except ModelError:
        is_bare = not text.strip("+-−0123456789., ")
        return f"{text} {preferences.unit_of(dimension)}" if is_bare else text
    return f"{number!r} {preferences.unit_of(dimension)}"


def quantity_text(value: float, dimension: units.Dimension) -> str:
    return preferences.quantity_text(value, dimension, _DIGITS)


def caption(option: str) -> str:
    """An option as a person would write it. Symbols such as "mx" and "XY" stay as they are."""
    if option in _CAPTIONS:
        return _CAPTIONS[option]
    if option in ("srss", "cqc"):
        return option.upper()
    is_word = option.islower() and len(option) > 2 and "/" not in option
    return option.replace("_", " ").capitalize() if is_word else option


def quantity_caption(name: str) -> str:
    return f"{name}: {QUANTITIES[name].description}" if name in QUANTITIES else caption(name)


def _meaning_of_zero(tooltip: str) -> str:
    """Where zero stands for "none" or "choose for me", the input is left empty and says so."""
    if re.search(r"zero for (no|never)|otherwise zero", tooltip):
        return "None"
    return "Automatic" if re.search(r"(^|; )([Zz]ero|0) [a-z]", tooltip) else ""


class Editor(ABC):
    """`show` takes the field's plain value. What the user gives goes to the form, as for `api`."""

    is_wide = False  # it lies under its label, not beside it
    has_label = True

    def __init__(self, field: Field, form: "Form") -> None:
        self.field, self.form = field, form
        self.kind: Any = field.kind
        self.widget = self.build()
        self.widget.setObjectName(self.widget.objectName() or field.keyword)
        self.widget.setToolTip(field.tooltip)

    @abstractmethod
    def build(self) -> Any:
        """Make the widget."""

    @abstractmethod
    def show(self, value: Any) -> None:
        """Put a value into the widget."""

    def set_editable(self, editable: bool) -> None:
        self.widget.setEnabled(editable)

    def give(self, argument: Any) -> None:
        self.form.give({self.field.keyword: argument})

    def line_edit(self, read: Callable[[], Any], name: str = "") -> Any:
        """One whose text is given after a pause in the typing, and tidied when it is left."""
        line = QtWidgets.QLineEdit()
        line.setObjectName(name)
        line.textEdited.connect(lambda _: self.form.give_soon({self.field.keyword: read()}))
        line.editingFinished.connect(lambda: self._leave(line))
        return line

    def _leave(self, line: Any) -> None:
        if line.isModified():
            line.setModified(False)
            self.form.give({})


def show_text(line: Any, text: str) -> None:
    """Never under the user's fingers."""
    if not (line.hasFocus() and line.isModified()) and line.text() != text:
        line.setText(text)
        line.setCursorPosition(0)


class TextEditor(Editor):
    def build(self) -> Any:
        line = self.line_edit(self.read)
        line.setPlaceholderText(_meaning_of_zero(self.field.tooltip))
        return line

    def read(self) -> Any:
        return self.widget.text()

    def text(self, value: Any) -> str:
        return str(value)

    def show(self, value: Any) -> None:
        show_text(self.widget, self.text(value))

    def set_editable(self, editable: bool) -> None:
        self.widget.setReadOnly(not editable)
        self.widget.setStyleSheet("" if editable else "background: transparent; border: none")


class NumberEditor(TextEditor):
    def read(self) -> str:
        return self.widget.text().strip() or "0"

    def text(self, value: float) -> str:
        return f"{value:.{_DIGITS}g}" if value or not self.widget.placeholderText() else ""


class PhysicalEditor(TextEditor):
    def read(self) -> str:
        return with_unit(self.widget.text(), self.kind.dimension)

    def text(self, value: float) -> str:
        if not value and self.widget.placeholderText():
            return ""
        digits = 4 if self.widget.isReadOnly() else _DIGITS
        return preferences.quantity_text(value, self.kind.dimension, digits)


class SuggestionEditor(Editor):
    """Text, with a list to choose from that narrows as one types."""

    def build(self) -> Any:
        box = widgets.combo_box()
        box.addItems(["", *self.kind.suggestions()])
        box.setLineEdit(self.line_edit(box.currentText))
        box.setInsertPolicy(QtWidgets.QComboBox.NoInsert)
        box.completer().setCompletionMode(QtWidgets.QCompleter.PopupCompletion)
        box.completer().setFilterMode(Qt.MatchContains)
        box.activated.connect(lambda _: self.give(box.currentText()))
        return box

    def show(self, value: str) -> None:
        if not self.widget.lineEdit().isModified():
            self.widget.setCurrentIndex(self.widget.findText(value))
        show_text(self.widget.lineEdit(), value)


class CountEditor(Editor):
    def build(self) -> Any:
        box = widgets.guard_wheel(QtWidgets.QSpinBox())
        box.setRange(self.kind.least, self.kind.most)
        box.valueChanged.connect(lambda value: self.form.give_soon({self.field.keyword: value}))
        return box

    def show(self, value: int) -> None:
        if self.widget.value() != value:
            self.widget.setValue(value)


class FlagEditor(Editor):
    has_label = False

    def build(self) -> Any:
        box = QtWidgets.QCheckBox(self.form.label_of(self.field))
        box.clicked.connect(lambda: self.give(box.isChecked()))
        return box

    def show(self, value: bool) -> None:
        self.widget.setChecked(value)


class ChoiceEditor(Editor):
    def build(self) -> Any:
        text = quantity_caption if self.field.keyword == "quantity" else caption
        box = widgets.combo_box(entries=[(text(option), option) for option in self.kind.options])
        box.activated.connect(lambda _: self.give(box.currentData()))
        return box

    def show(self, value: str) -> None:
        self.widget.setCurrentIndex(self.widget.findData(value))


class ChoicesEditor(Editor):
    """A tick for each option, under a button for each usual set of them."""

    is_wide = True

    def build(self) -> Any:
        self._presets = {}
        for name, chosen in self.kind.presets:
            preset = widgets.button(
                caption(name),
                lambda name=name: self.give(self.form.preset(self.field, name)),  # type: ignore[misc]
                " ".join(chosen) or "None",
                f"{self.field.keyword} {name}",
            )
            preset.setCheckable(True)
            self._presets[name] = preset
        ticks = QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(ticks)
        grid.setContentsMargins(4, 0, 0, 0)
        grid.setVerticalSpacing(2)
        self._ticks = {option: QtWidgets.QCheckBox(option) for option in self.kind.options}
        for place, (option, tick) in enumerate(self._ticks.items()):
            tick.setObjectName(f"{self.field.keyword} {option}")
            tick.clicked.connect(lambda: self.give(self._read()))
            grid.addWidget(tick, *divmod(place, 3))
        return widgets.stack(widgets.row(*self._presets.values(), spread=True), ticks)

    def _read(self) -> list[str]:
        return [option for option, tick in self._ticks.items() if tick.isChecked()]

    def show(self, value: tuple[str, ...]) -> None:
        for option, tick in self._ticks.items():
            tick.setChecked(option in value)
        for name, preset in self._presets.items():
            preset.setChecked(self.kind.parse(self.form.preset(self.field, name)) == value)
