"""Small widgets that several panels use, in colours that suit light and dark themes."""

from collections.abc import Callable, Sequence
from typing import Any

from structural_workbench.gui.compat import Qt, QtCore, QtGui, QtWidgets

# Each has its own background, so that it reads in every theme.
_TONES = {"hint": ("#dcebfb", "#14375e"), "error": ("#fde3e1", "#8a1408")}
_NARROWEST = 40  # pixels; FreeCAD cuts off a panel that is wider than its task view


class Message(QtWidgets.QLabel):
    """A hint or an error. It takes no room while it is empty."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("message")
        self.setWordWrap(True)
        self.setMinimumWidth(_NARROWEST)  # or a long path would widen the panel
        self.setTextFormat(Qt.PlainText)
        self.setTextInteractionFlags(Qt.TextSelectableByMouse)
        self.hide()

    def tell(self, text: str, tone: str = "error") -> None:
        paper, ink = _TONES[tone]
        self.setStyleSheet(f"background: {paper}; color: {ink}; padding: 5px; border-radius: 3px")
        self.setText(text)
        self.setVisible(bool(text))


class Fold(QtWidgets.QWidget):
    """A heading that opens and closes the rows under it."""

    def __init__(self, title: str, is_open: bool) -> None:
        super().__init__()
        self._title, self.body = title, QtWidgets.QWidget()
        self.rows = form_layout(self.body)
        self.heading = QtWidgets.QToolButton()
        self.heading.setObjectName(f"fold {title}")
        self.heading.setStyleSheet(
            "QToolButton { border: none; background: transparent; font-weight: bold; padding: 2px }"
        )
        self.heading.setFocusPolicy(Qt.TabFocus)
        self.heading.clicked.connect(lambda: self.set_open(self.body.isHidden()))
        column(self, self.heading, self.body).setSpacing(2)
        self.heading.setVisible(bool(title))
        self.set_open(is_open or not title)

    def set_open(self, is_open: bool) -> None:
        self.heading.setText(f"{'▾' if is_open else '▸'} {self._title}")
        self.body.setVisible(is_open)


class _WheelGuard(QtCore.QObject):
    """Scrolling through a panel must not change the values that pass under the pointer."""

    def eventFilter(self, widget: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Wheel and not widget.hasFocus():
            event.ignore()
            return True
        return False


def guard_wheel(widget: Any) -> Any:
    widget.setFocusPolicy(Qt.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))
    return widget


def combo_box(name: str = "", entries: Sequence[tuple[str, Any]] = ()) -> Any:
    """One that does not widen the panel to its longest entry. Each entry is a text and its data."""
    box = guard_wheel(QtWidgets.QComboBox())
    box.setObjectName(name)
    box.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(6)
    box.setMinimumWidth(_NARROWEST)
    box.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Fixed)
    for text, data in entries:
        box.addItem(text, data)
    return box


def button(text: str, action: Callable[[], Any], tooltip: str = "", name: str = "") -> Any:
    """A narrow button, which Enter does not press."""
    made = QtWidgets.QToolButton()
    made.setText(text)
    made.setToolTip(tooltip)
    made.setObjectName(name)
    made.clicked.connect(lambda: action())
    return made


def row(*widgets: Any, spread: bool = False) -> Any:
    holder = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(3)
    for widget in widgets:
        if spread:
            widget.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Fixed)
            widget.setMinimumWidth(_NARROWEST)
        layout.addWidget(widget)
    return holder


def column(holder: Any, *widgets: Any) -> Any:
    layout = QtWidgets.QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def stack(*widgets: Any) -> Any:
    holder = QtWidgets.QWidget()
    column(holder, *widgets)
    return holder


def form_layout(holder: Any) -> Any:
    """A grid of labels and inputs. Unlike a QFormLayout, it leaves no gap for a hidden row."""
    layout = QtWidgets.QGridLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setVerticalSpacing(4)
    layout.setColumnMinimumWidth(0, holder.fontMetrics().horizontalAdvance("Thickness   "))
    layout.setColumnStretch(1, 1)
    return layout


def add_row(layout: Any, label: str, widget: Any, is_wide: bool = False) -> list[Any]:
    """Returns the widgets that make the row. A wide input lies under its label."""
    line, caption = layout.rowCount(), QtWidgets.QLabel(label)
    caption.setToolTip(widget.toolTip())
    if not label:
        layout.addWidget(widget, line, 0, 1, 2)
        return [widget]
    layout.addWidget(caption, line, 0, 1, 2 if is_wide else 1)
    layout.addWidget(widget, *((line + 1, 0, 1, 2) if is_wide else (line, 1)))
    return [caption, widget]


def limit_rows(view: Any, rows: int) -> Any:
    """Make a list or a table as high as this many rows."""
    line = view.fontMetrics().height() + 4
    if isinstance(view, QtWidgets.QTableView):
        view.verticalHeader().setMinimumSectionSize(line)
        view.verticalHeader().setDefaultSectionSize(line + 4)
        view.setFixedHeight((rows + 1) * (line + 4) + 10)
    else:
        view.setFixedHeight(rows * line + 8)
    return view


def table(name: str, headings: Sequence[str]) -> Any:
    made = QtWidgets.QTableWidget(0, len(headings))
    made.setObjectName(name)
    made.setHorizontalHeaderLabels(list(headings))
    made.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
    made.verticalHeader().hide()
    return made


def cell(text: str, editable: bool = True, is_number: bool = False) -> Any:
    item = QtWidgets.QTableWidgetItem(text)
    if not editable:
        item.setFlags(item.flags() & ~Qt.ItemIsEditable)
    if is_number:
        item.setTextAlignment(Qt.AlignRight | Qt.AlignVCenter)
    return item


def finish_typing(holder: Any) -> None:
    """Take over the text of any cell that is still being edited."""
    for view in holder.findChildren(QtWidgets.QTableWidget):
        if view.state() == QtWidgets.QAbstractItemView.EditingState:
            editor = view.indexWidget(view.currentIndex())
            view.commitData(editor)
            view.closeEditor(editor, QtWidgets.QAbstractItemDelegate.NoHint)


def check_list(name: str, entries: Sequence[tuple[str, Any, bool]]) -> Any:
    """Each entry is a text, its data and whether it is ticked."""
    made = QtWidgets.QListWidget()
    made.setObjectName(name)
    fill_check_list(made, entries)
    return made


def fill_check_list(view: Any, entries: Sequence[tuple[str, Any, bool]]) -> None:
    view.clear()
    for text, data, is_ticked in entries:
        item = QtWidgets.QListWidgetItem(text)
        item.setData(Qt.UserRole, data)
        item.setCheckState(Qt.Checked if is_ticked else Qt.Unchecked)
        view.addItem(item)
    limit_rows(view, min(max(len(entries), 2), 8))


def ticked(view: Any) -> list[Any]:
    items = map(view.item, range(view.count()))
    return [item.data(Qt.UserRole) for item in items if item.checkState() == Qt.Checked]


def ink(widget: Any) -> Any:
    """The theme's colour of text, which style sheets give to labels but not to plain widgets."""
    probe = QtWidgets.QLabel(widget)
    probe.ensurePolished()
    colour = QtGui.QColor(probe.palette().color(probe.foregroundRole()))
    probe.setParent(None)
    return colour


def ok_and_cancel(dialog: Any) -> Any:
    box = QtWidgets.QDialogButtonBox()
    box.addButton(QtWidgets.QDialogButtonBox.Ok)
    box.addButton(QtWidgets.QDialogButtonBox.Cancel)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box
