"""The inputs for one object, laid out from its declaration."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from structural_workbench.document import kinds, table_kinds
from structural_workbench.document.declaration import NEVER, Field, Values
from structural_workbench.document.objects import DECLARATIONS
from structural_workbench.gui import icons, selection, starters, views
from structural_workbench.gui.compat import QtCore, QtWidgets
from structural_workbench.gui.panels import (
    curves,
    editors,
    link_editors,
    place_editors,
    sections,
    widgets,
)
from structural_workbench.gui.panels.draft import Draft, wanted_geometry
from structural_workbench.gui.panels.geometry_list import GeometryList
from structural_workbench.gui.panels.picking import Picker

_TYPING_PAUSE = 350  # ms
_EDITORS: Mapping[type, type[editors.Editor]] = {
    kinds.Physical: editors.PhysicalEditor,
    kinds.Number: editors.NumberEditor,
    kinds.Count: editors.CountEditor,
    kinds.Flag: editors.FlagEditor,
    kinds.Text: editors.TextEditor,
    kinds.Choice: editors.ChoiceEditor,
    kinds.Choices: editors.ChoicesEditor,
    kinds.Direction: place_editors.DirectionEditor,
    kinds.Offset: place_editors.OffsetEditor,
    kinds.Position: place_editors.PositionEditor,
    kinds.Positions: place_editors.PositionsEditor,
    kinds.Link: link_editors.LinkEditor,
    kinds.Links: link_editors.LinksEditor,
    kinds.Factors: link_editors.FactorsEditor,
    table_kinds.FilePath: curves.FileEditor,
    table_kinds.Pairs: curves.PairsEditor,
}
# Each has `show_draft`, and lies under the first group of inputs.
_PICTURES: Mapping[str, Callable[[], Any]] = {
    "Section": sections.SectionDrawing,
    "ResponseSpectrum": curves.CurvePlot,
    "Excitation": curves.CurvePlot,
}

# Where a property's name says too little.
_LABELS = {
    ("Analysis", "cases"): "Solve only these (all if none)",
    ("Imperfection", "cases"): "Only in these (all if none)",
    ("TimeHistory", "excitations"): "Excitations (all if none)",
    ("Release", "start"): "Released at the start",
    ("Release", "end"): "Released at the end",
    ("ElasticBed", "lifts"): "Takes no tension",
    ("LineLoad", "varying"): "Varies along the line",
    ("PointLoad", "relative"): "By a fraction of the length",
    ("LoadCase", "self_weight"): "Includes self-weight",
}

# What a first analysis does not need, and what a point load cannot do without.
_FOLDED = {("Analysis", "cases"): "Cases", ("Analysis", "state"): "Cases"}
_UNFOLDED = {("PointLoad", "Place"), ("Analysis", "Masses")}


def _editor_class(field: Field) -> type[editors.Editor]:
    if field.keyword == "catalogue":
        return sections.CatalogueEditor
    if getattr(field.kind, "suggestions", None):
        return editors.SuggestionEditor
    return next(_EDITORS[kind] for kind in type(field.kind).__mro__ if kind in _EDITORS)


class Form:
    """`before_change` runs ahead of each change to the document."""

    def __init__(self, draft: Draft, before_change: Callable[[], None]) -> None:
        self.draft, self._before_change = draft, before_change
        declaration = draft.declaration
        self.widget = QtWidgets.QWidget()
        self.picker = Picker(
            draft.document,
            self._take_geometry if declaration.geometry else None,
            "Vertex" in declaration.geometry,
        )
        self._typed: dict[str, Any] = {}
        self._is_quiet = False  # while it fills its own inputs, and once it is closed
        self._dialog: FormDialog | None = None
        self._timer = QtCore.QTimer(self.widget)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(lambda: self.give({}))
        self._message = widgets.Message()
        self._geometry = GeometryList(
            draft.document,
            lambda new: self.give({"references": new}),
            declaration.geometry in (("Edge",), ("Face",)),
        )
        self._picture = _PICTURES[declaration.type]() if declaration.type in _PICTURES else None
        self._rows: dict[Field, tuple[editors.Editor, list[Any]]] = {}
        self._folds: dict[str, widgets.Fold] = {}
        self._idle_groups: set[str] = set()
        self._lay_out()
        self._show()
        self.picker.start()

    def _lay_out(self) -> None:
        head = widgets.Fold("", True)
        self._name = QtWidgets.QLineEdit()
        self._name.setObjectName("name")
        self._name.textEdited.connect(lambda text: self.give_soon({"name": text}))
        widgets.add_row(head.rows, "Name", self._name)
        self._case = None
        if self.draft.declaration.parent == "LoadCase":
            self._case = link_editors.Chooser(self, ("LoadCase",), "load case", self._move)
            widgets.add_row(head.rows, "Load case", self._case.widget)
        values = self.draft.values
        for field in self.draft.declaration.fields:
            if field.visible is not NEVER:
                self._add_input(field, values)
        folds = sorted(self._folds.items(), key=lambda pair: bool(pair[0]))
        parts = [fold for _, fold in folds]
        if self._picture:
            parts.insert(1, self._picture)
        layout = widgets.column(self.widget, head, self._geometry.widget, *parts)
        # Under the main inputs: near at hand, and none of them moves when it appears.
        layout.insertWidget(min(3, layout.count()), self._message)
        layout.addStretch(1)

    def _add_input(self, field: Field, values: Values) -> None:
        """Its group starts open if it is the first, or if it holds a value."""
        type_name = self.draft.declaration.type
        field = replace(field, group=_FOLDED.get((type_name, field.keyword), field.group))
        is_points = field.keyword == "points"
        if field.group not in self._folds:
            is_open = not (self._folds or is_points) or (type_name, field.group) in _UNFOLDED
            title = "Points by coordinates" if is_points else field.group
            self._folds[field.group] = widgets.Fold(title, is_open)
        fold, editor = self._folds[field.group], _editor_class(field)(field, self)
        repeats_title = is_points or (editor.is_wide and field.label == field.group)
        label = self.label_of(field) if editor.has_label and not repeats_title else ""
        self._rows[field] = editor, widgets.add_row(fold.rows, label, editor.widget, editor.is_wide)
        if field.is_visible(values) and values[field.keyword] != field.initial:
            fold.set_open(True)

    def label_of(self, field: Field) -> str:
        return _LABELS.get((self.draft.declaration.type, field.keyword), field.label)

    def focus(self) -> None:
        """Be ready for the value that the user most likely wants to type."""
        values = self.draft.values
        lines = (
            editor.widget
            for field, (editor, _) in self._rows.items()
            if isinstance(editor, editors.PhysicalEditor) and values[field.keyword]
            if editor.widget.isVisible() and not editor.widget.isReadOnly()
            if self.draft.declaration.geometry
        )
        search = self.widget.findChild(QtWidgets.QLineEdit, "search")
        line = search if search and search.isVisible() else next(lines, self._name)
        line.setFocus()
        line.selectAll()

    def close(self) -> None:
        if self._dialog:
            self._dialog.dismiss()
        self._is_quiet = True
        self._timer.stop()
        self.picker.stop()
        self._geometry.close()

    def give_soon(self, arguments: Mapping[str, Any]) -> None:
        if not self._is_quiet:
            self._typed |= arguments
            self._timer.start(_TYPING_PAUSE)

    def give(self, arguments: Mapping[str, Any]) -> None:
        if self._is_quiet:
            return
        self._timer.stop()
        given, self._typed = self._typed | dict(arguments), {}
        if self.draft.declaration.type == "Section":
            given = sections.with_dimensions(given, self.draft.values)
        if given:
            self._before_change()
            self.draft.change(given)
        self._show()

    def preset(self, field: Field, name: str) -> Any:
        """The argument that a button such as "Roller" stands for in this analysis."""
        return [f"u{starters.vertical(self.draft.analysis)}"] if name == "roller" else name

    def confirm(self) -> bool:
        """Whether the object is complete. If it is not, the panel says why."""
        if self._dialog:
            self._dialog.raise_()
            return False
        widgets.finish_typing(self.widget)
        self.give({})
        fault = self.draft.error or self.draft.lack()
        self._message.tell(fault)
        return not fault

    def ask_for(self, type_name: str, obj: Any, take: Callable[[Any], None]) -> None:
        """Edit another object, or add one, in a window over this form."""
        if self._dialog:
            return
        self.give({})
        self._before_change()
        draft = Draft.of(obj) if obj else Draft(DECLARATIONS[type_name], self.draft.analysis)
        if not obj:
            draft.change(starters.arguments(draft.declaration, self.draft.analysis))

        def finish(accepted: bool) -> None:
            self._dialog = None
            self.widget.setEnabled(True)
            self.picker.start()
            if accepted:
                self.draft.helpers.append(draft)
                take(draft.obj)
            else:
                self._before_change()
                draft.restore()

        self.picker.stop()
        self.widget.setEnabled(False)
        self._dialog = FormDialog(Form(draft, self._before_change), self.widget.window(), finish)

    def _move(self, case: Any) -> None:
        self._before_change()
        self.draft.move_to(case)
        views.set_active_load_case(case)
        self._show()

    def _take_geometry(self, clicked: list[selection.Reference]) -> None:
        declaration = self.draft.declaration
        if not declaration.takes_geometry(self.draft.values):
            return
        if fitting := [one for one in clicked if selection.fits(one, declaration.geometry)]:
            self._geometry.toggle(fitting)
        else:
            wanted = wanted_geometry(declaration).rstrip(",")
            self._message.tell(f"{selection.label(clicked[0])} does not fit. Click {wanted}.")

    def _show(self) -> None:
        draft, values = self.draft, self.draft.values
        bound = {name for name, _ in draft.obj.ExpressionEngine} if draft.obj else set()
        self._is_quiet = True
        try:
            editors.show_text(self._name, draft.name)
            if self._case:
                self._case.show(draft.parent)
            for field, (editor, parts) in self._rows.items():
                is_telling = field.is_input(values) or bool(values[field.keyword])
                for part in parts:
                    part.setVisible(field.is_visible(values) and is_telling)
                editor.set_editable(field.is_input(values) and field.name not in bound)
                if field.name in bound:
                    editor.widget.setToolTip("An expression in the property editor gives this")
                if not draft.is_unreadable(field):
                    editor.show(values[field.keyword])
            for group, fold in self._folds.items():
                applies = any(f.group == group and f.is_visible(values) for f in self._rows)
                # What a choice has just brought up, such as a cable's sag, is wanted next.
                if applies and group in self._idle_groups:
                    fold.set_open(True)
                (self._idle_groups.discard if applies else self._idle_groups.add)(group)
                fold.setVisible(applies)
            takes_geometry = draft.declaration.takes_geometry(values)
            self._geometry.widget.setVisible(takes_geometry)
            self._geometry.show(draft.references if takes_geometry else [])
            if self._picture:
                self._picture.show_draft(draft)
            self._message.tell(
                draft.error or draft.lack() or draft.advice(), "error" if draft.error else "hint"
            )
        finally:
            self._is_quiet = False


class FormDialog(QtWidgets.QDialog):
    """A form in a window. It is not modal, so that geometry can still be clicked."""

    def __init__(self, form: Form, parent: Any, finish: Callable[[bool], None]) -> None:
        super().__init__(parent)
        self._form, self._finish = form, finish
        self.setObjectName("form dialog")
        self.setWindowTitle(form.draft.declaration.label)
        self.setWindowIcon(icons.icon(form.draft.declaration.icon))
        form.widget.layout().setContentsMargins(6, 6, 6, 6)
        area = QtWidgets.QScrollArea()
        area.setWidgetResizable(True)
        area.setWidget(form.widget)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(area)
        layout.addWidget(widgets.ok_and_cancel(self))
        self.resize(380, min(form.widget.sizeHint().height() + 110, 700))
        self.show()
        self.activateWindow()
        form.focus()

    def accept(self) -> None:
        if self._form.confirm():
            self.dismiss()
            self._finish(True)

    def reject(self) -> None:
        self.dismiss()
        self._finish(False)

    def dismiss(self) -> None:
        self._form.close()
        self.hide()
        self.deleteLater()
