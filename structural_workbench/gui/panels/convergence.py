"""The convergence study: chosen values on three meshes, and how far each is from its limit."""

import html
from typing import Any

from structural_workbench import api
from structural_workbench.document import macro, tree, units
from structural_workbench.document.background import Status
from structural_workbench.document.convergence import PROBE_QUANTITIES, REACTIONS, Estimate, Study
from structural_workbench.document.objects.cases import CASE_TYPES
from structural_workbench.gui import compat, preferences, recording, starters
from structural_workbench.gui.compat import QtWidgets
from structural_workbench.gui.panels import widgets
from structural_workbench.gui.panels.editors import quantity_caption
from structural_workbench.gui.panels.picking import Picker
from structural_workbench.gui.panels.task import TaskPanel
from structural_workbench.gui.solving.runner import runner
from structural_workbench.report.quantities import QUANTITIES
from structural_workbench.report.units import Units

_RATIOS = (2.0, 1.5, 3.0)
_INTRODUCTION = (
    "Solves with the plates' mesh and two finer ones. The model and its results stay as they are."
)


def _caption(quantity: str) -> str:
    return f"{quantity}: reaction" if quantity in REACTIONS else quantity_caption(quantity)


def _dimension(quantity: str) -> str:
    if quantity in REACTIONS:
        return "force" if quantity[0] == "F" else "moment"
    return QUANTITIES[quantity].dimension


class ConvergencePanel(TaskPanel):
    def __init__(self, analysis: Any) -> None:
        super().__init__("Convergence study", "Structural_Convergence", analysis.Document)
        self._analysis, self._is_running = analysis, False
        self._followed: dict[str, tuple[str, str, Any]] = {}  # case, quantity and place, by label
        self.study: Study | None = None
        self._units = Units("US" if preferences.uses_us_units() else "SI")
        self._picker = Picker(self.document, None)
        names = map(tree.name_of, tree.contents(analysis, *CASE_TYPES))
        self._case = widgets.combo_box("case", [(name, name) for name in names])
        self._quantity = widgets.combo_box("quantity", [(_caption(q), q) for q in PROBE_QUANTITIES])
        self._quantity.setCurrentIndex(PROBE_QUANTITIES.index(f"u{starters.vertical(analysis)}"))
        self._ratio = widgets.combo_box("ratio", [(f"{r:g} times finer", r) for r in _RATIOS])
        self._list = widgets.limit_rows(QtWidgets.QListWidget(), 3)
        self._list.setObjectName("followed")
        self._message, self._answer = widgets.Message(), QtWidgets.QLabel()
        self._answer.setObjectName("study")
        self._answer.setWordWrap(True)
        self._answer.setTextFormat(compat.Qt.RichText)
        self._answer.setTextInteractionFlags(compat.Qt.TextSelectableByMouse)
        self._run = QtWidgets.QPushButton("Run")
        self._run.clicked.connect(lambda: self._start())
        pick = self._picker.button(self._follow, "pick place", repeats=True)
        pick.setText("Add at a click")
        largest = widgets.button("Add largest", lambda: self._follow(None), "Wherever it lies")
        remove = widgets.button("Remove", self._remove, "Stop following the selected value")
        rows = widgets.form_layout(self.form)
        for label, widget in (
            ("Case", self._case),
            ("Value", self._quantity),
            ("", widgets.row(largest, pick, remove, spread=True)),
            ("", self._list),
            ("Each mesh", self._ratio),
            *(("", widget) for widget in (self._run, self._message, self._answer)),
        ):
            widgets.add_row(rows, label, widget)
        self._message.tell(_INTRODUCTION, "hint")
        self._picker.start()

    def getStandardButtons(self) -> Any:
        return compat.standard_buttons("Close")

    def accept(self) -> bool:
        return self.reject()

    def close(self) -> None:
        if self.is_open:
            self._picker.stop()
            if self._is_running:
                runner().cancel()
        super().close()

    def depends_on(self, obj: Any) -> bool:
        return obj is self._analysis

    def _follow(self, place: Any) -> None:
        case, quantity = self._case.currentData(), self._quantity.currentData()
        where = (
            f"{quantity} at {self._units.place(tuple(place * units.MM))}"
            if place is not None
            else ""
        )
        self._followed[f"{where or f'Largest {quantity}'}, {case}"] = (case, quantity, place)
        self._show_followed()

    def _remove(self) -> None:
        for item in self._list.selectedItems():
            del self._followed[item.text()]
        self._show_followed()

    def _show_followed(self) -> None:
        self._list.clear()
        self._list.addItems(list(self._followed))

    def _start(self) -> None:
        if not self._followed:
            self._follow(None)
        followed, ratio = dict(self._followed), self._ratio.currentData()
        probes = {label: api.probe(*value) for label, value in followed.items()}

        def finish(status: Status) -> None:
            self._is_running = False
            self._run.setEnabled(True)
            self._message.tell(status.text if status.error else "")
            self.study = status.study
            if status.study:
                self._answer.setText(self._write_up(status.study, followed))
                recording.record(_macro_line(self._analysis, followed, ratio))

        self._answer.clear()
        runner().run(
            self._analysis, lambda worker: worker.start_study(self._analysis, probes, ratio), finish
        )
        if runner().is_busy:
            self._is_running = True
            self._run.setEnabled(False)
            self._message.tell("Solving three meshes. The status bar shows how far it is.", "hint")

    def _write_up(self, study: Study, followed: dict[str, tuple[str, str, Any]]) -> str:
        def numbers(texts: Any) -> str:
            return f"<tr>{''.join(f'<td align=right>{text}</td>' for text in texts)}</tr>"

        def line(text: str) -> str:
            return f"<tr><td colspan=3>{text}</td></tr>"

        rows = [
            line("<b>Element size and count</b>"),
            numbers(preferences.quantity_text(size, units.SIZE, 3) for size in study.sizes),
            numbers(f"{count:,}" for count in study.elements),
        ]
        for label, estimate in study.estimates.items():
            dimension = _dimension(followed[label][1])
            rows += [
                line(f"<br><b>{html.escape(label)}</b> {self._units.symbol(dimension)}"),
                numbers(self._units.number(value, dimension) for value in estimate.values),
                line(self._verdict(estimate, dimension)),
            ]
        return f"<table width='100%' cellspacing=2>{''.join(rows)}</table>"

    def _verdict(self, estimate: Estimate, dimension: str) -> str:
        if estimate.trend == "grows":
            return "It only grows: a singular peak. Use a section cut, or a place beside it."
        share = f"{100 * estimate.relative_error:.2g}&nbsp;%"
        if estimate.trend == "oscillates":
            return f"It oscillates, within {share} of the finest value."
        limit = self._units.text(estimate.limit, dimension)
        return f"Converges to {limit}; the finest is ±&nbsp;{share}."


def _macro_line(analysis: Any, followed: dict[str, tuple[str, str, Any]], ratio: float) -> str:
    probes = (
        f"{label!r}: api.probe({', '.join(map(macro.source_text, value))})"
        for label, value in followed.items()
    )
    return f"api.study_convergence({macro.source_text(analysis)}, {{{', '.join(probes)}}}, {ratio})"
