"""Inputs for other objects of the analysis: one, several, or load cases with factors."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from structural_workbench.document import tree
from structural_workbench.document.objects import DECLARATIONS
from structural_workbench.gui.panels import widgets
from structural_workbench.gui.panels.editors import Editor

if TYPE_CHECKING:
    from structural_workbench.gui.panels.form import Form


def _candidates(form: "Form", types: Sequence[str]) -> list[Any]:
    analysis = form.draft.analysis
    return tree.contents(analysis, *types) if analysis else []


class Chooser:
    """One object out of the analysis. If there is one type, it can be edited or added in place."""

    def __init__(
        self, form: "Form", types: Sequence[str], name: str, choose: Callable[[Any], None]
    ) -> None:
        self._form, self._types, self._choose = form, types, choose
        self._objects: list[Any] = []
        self._box = widgets.combo_box(name)
        self._box.activated.connect(lambda index: choose(self._objects[index]))
        buttons = []
        if len(types) == 1:
            noun = DECLARATIONS[types[0]].label.lower()
            buttons = [
                widgets.button("…", self._edit, f"Edit this {noun}", f"edit {name}"),
                widgets.button("+", self._add, f"Add a {noun}", f"add {name}"),
            ]
        self.widget = widgets.row(self._box, *buttons)
        self.widget.setObjectName(f"{name} row")

    def show(self, chosen: Any) -> None:
        may_be_none = len(self._types) > 1 or chosen is None
        self._objects = [*[None] * may_be_none, *_candidates(self._form, self._types)]
        none = "None" if self._form.draft.declaration.affects_results else "Envelope"
        self._box.clear()
        self._box.addItems([tree.name_of(obj) if obj else none for obj in self._objects])
        self._box.setCurrentIndex(self._objects.index(chosen) if chosen in self._objects else -1)

    def _edit(self) -> None:
        index = self._box.currentIndex()
        self._form.ask_for(
            self._types[0], self._objects[index] if index >= 0 else None, self._choose
        )

    def _add(self) -> None:
        self._form.ask_for(self._types[0], None, self._choose)


class LinkEditor(Editor):
    def build(self) -> Any:
        self._chooser = Chooser(self.form, self.kind.types, self.field.keyword, self.give)
        return self._chooser.widget

    def show(self, value: Any) -> None:
        self._chooser.show(value)


class LinksEditor(Editor):
    is_wide = True

    def build(self) -> Any:
        self._names: list[Any] | None = None
        view = widgets.check_list(self.field.keyword, ())
        find = self.form.draft.document.getObject
        view.itemChanged.connect(lambda _: self.give(list(map(find, widgets.ticked(view)))))
        return view

    def show(self, value: Sequence[Any]) -> None:
        candidates = _candidates(self.form, self.kind.types)
        if self._names != (names := [obj.Name for obj in candidates]):
            self._names = names
            entries = [(tree.name_of(obj), obj.Name, obj in value) for obj in candidates]
            widgets.fill_check_list(self.widget, entries)


class FactorsEditor(Editor):
    """Every load case, with its factor. One that is left empty takes no part."""

    is_wide = True

    def build(self) -> Any:
        self._cases: list[Any] = []
        view = widgets.table(self.field.keyword, ("Load case", "Factor"))
        view.itemChanged.connect(lambda _: self.give(self._read()))
        return view

    def _read(self) -> dict[Any, str]:
        texts = (self.widget.item(line, 1).text().strip() for line in range(len(self._cases)))
        pairs = zip(self._cases, texts, strict=True)
        return {case: text for case, text in pairs if text not in ("", "0")}

    def show(self, value: Any) -> None:
        cases, factors = _candidates(self.form, self.kind.types), dict(value)
        if cases == self._cases:
            return
        self._cases = cases
        self.widget.blockSignals(True)
        self.widget.setRowCount(len(cases))
        for line, case in enumerate(cases):
            text = f"{factors[case]:.12g}" if case in factors else ""
            self.widget.setItem(line, 0, widgets.cell(tree.name_of(case), editable=False))
            self.widget.setItem(line, 1, widgets.cell(text, is_number=True))
        self.widget.blockSignals(False)
        widgets.limit_rows(self.widget, min(max(len(cases), 2), 10))
