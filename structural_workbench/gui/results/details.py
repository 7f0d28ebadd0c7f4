"""The diagrams of a clicked member, or the values at a clicked point."""

from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

from structural_workbench.document.units import MM
from structural_workbench.gui import recording, views
from structural_workbench.gui.compat import QtWidgets
from structural_workbench.gui.results import current, readings
from structural_workbench.gui.results.clicks import Spot
from structural_workbench.gui.results.plot import Plot
from structural_workbench.gui.results.table_view import TableView
from structural_workbench.gui.views.display import Display
from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.wording import shown_units
from structural_workbench.report.quantities import MEMBER_QUANTITIES, QUANTITIES
from structural_workbench.report.units import format_number
from structural_workbench.solver.plates import PLATE_QUANTITIES

_HINT = "Click a member, a joint or a plate in the 3D view."
_PER_ROW = 4


class Details(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._spot: Spot | None = None
        self._model: Any = None
        self._shown: Any = None
        self._plots: dict[str, Plot] = {}
        self._banner = current.stale_banner("DetailsOutOfDate")
        self._title = current.plain_label("ResultDetailsTitle")
        self._title.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Preferred)
        self._x = QtWidgets.QDoubleSpinBox(objectName="ResultDistance", decimals=3, prefix="x = ")
        self._x.setKeyboardTracking(False)
        self._x.valueChanged.connect(self._move_to)
        self._pin = QtWidgets.QPushButton("Pin note", toolTip="Keep this value in the 3D view")
        self._pin.clicked.connect(lambda: self._pin_note())
        self._values = TableView("ResultValues")
        self._values.selectionModel().selectionChanged.connect(lambda *_: self._plot_over_time())
        self._grid = QtWidgets.QGridLayout()
        top, body = QtWidgets.QHBoxLayout(), QtWidgets.QHBoxLayout()
        top.addWidget(self._title, 1)
        top.addWidget(self._x)
        top.addWidget(self._pin)
        body.addWidget(self._values, 1)
        body.addLayout(self._grid)
        self._body = body
        column = QtWidgets.QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 4)
        column.addWidget(self._banner)
        column.addLayout(top)
        column.addLayout(body, 1)

    def inspect(self, spot: Spot) -> None:
        display = current.display()
        assert display is not None and display.results is not None
        self._spot, self._model, self._shown = spot, display.results.model, None
        self._point_out(display)

    def follow(self) -> None:
        display = current.display()
        self._banner.setVisible(bool(display and display.is_out_of_date))
        model = display.results.model if display and display.results else None
        if model is not self._model:
            self._spot, self._model = _carried_over(self._spot, self._model, display), model
        if display is None or display.choice is None or self._spot is None:
            self._shown = None
            self._clear(_HINT)
            return
        choice = display.choice
        shown = display.subject(over_time=True), choice.quantity, shown_units().system
        if shown != self._shown:
            self._shown = shown
            self._fill(display, self._spot)
        if "time" in self._plots:
            self._show_time(choice.step)

    def _clear(self, title: str) -> None:
        for name in list(self._plots):
            self._remove(name)
        self._title.setText(title)
        for widget in self._x, self._pin, self._values:
            widget.hide()

    def _remove(self, name: str) -> None:
        if plot := self._plots.pop(name, None):
            self._grid.removeWidget(plot)
            plot.hide()
            plot.deleteLater()

    def _fill(self, display: Display, spot: Spot) -> None:
        subject, quantity, _ = self._shown
        model, units = self._model, shown_units()
        self._clear(f"{_name(spot, model, units)}  –  {subject.title}")
        self._pin.setVisible(not subject.is_mode)
        if spot.kind != "member":
            self._values.show()
            table = readings.point_table(subject, spot, model, units)
            self._values.show_table(table)
            symbols = table.columns[0].values[self._values.rows.order].tolist()
            self._values.selectRow(symbols.index(quantity) if quantity in symbols else 2)
            self._plot_over_time()
            return
        graphs = readings.member_graphs(subject, spot.row, quantity, units)
        for number, (name, graph) in enumerate(graphs.items()):
            self._plots[name] = Plot(graph, self._x.setValue)
            self._grid.addWidget(self._plots[name], 1 + number // _PER_ROW, number % _PER_ROW)
        if not graphs:
            self._title.setText(f"{self._title.text()}: all results are zero")
        assert display.results is not None
        length = units.convert(
            display.results.raw.structure.pieces.member_lengths[spot.row], "length"
        )
        with current.silenced(self._x):
            self._x.setRange(0, length)
            self._x.setSingleStep(length / 20)
            self._x.setSuffix(f" {units.symbol('length')}")
            self._x.setValue(units.convert(spot.x, "length"))
        self._x.show()
        self._move_to(self._x.value())

    def _move_to(self, shown_x: float) -> None:
        display, units = current.display(), shown_units()
        if display is None or display.results is None or self._spot is None:
            return
        structure, member = display.results.raw.structure, self._spot.row
        x = min(shown_x / units.factor("length"), structure.pieces.member_lengths[member])
        position = parts.along_members(structure, np.array([member]), np.array([x]))[0][0]
        self._spot = replace(self._spot, x=x, position=position)
        self._plot_over_time()
        for name, plot in self._plots.items():
            if name != "time":
                scale = np.abs(plot.graph.curves).max()
                text = readings.member_reading(self._shown[0], self._spot, name, units, scale)
                plot.point_at(shown_x, text)
        self._point_out(display)

    def _quantity(self) -> str:
        """What a note or a plot over time is to show."""
        assert self._spot is not None
        chosen = self._shown[1]
        if self._spot.kind == "member":
            drawn = [name for name in ("My", "Mz", "N") if name in self._plots]
            return chosen if chosen in MEMBER_QUANTITIES else next(iter(drawn), "N")
        rows = self._values.selected_rows()
        return self._values.rows.table.columns[0].values[rows[0]] if rows else "uz"

    def _plot_over_time(self) -> None:
        display, spot = current.display(), self._spot
        self._remove("time")
        self._body.setStretch(1, 1 if self._plots else 0)
        if not (spot and display and display.choice and display.choice.source.kind == "history"):
            return
        subject, quantity = self._shown[0], self._quantity()
        history = subject.bounds
        if spot.kind == "member":
            values = history.member_series(spot.row, spot.x, quantity)
        else:
            values = history.series(readings.probes(subject, spot, self._model)[quantity])
        graph = readings.history_graph(history, values, QUANTITIES[quantity], shown_units())

        def go_to(time: float) -> None:
            current.choose(step=int(np.abs(history.times - time).argmin()), animated=False)

        self._plots["time"] = Plot(graph, go_to)
        self._grid.addWidget(self._plots["time"], 0, 0, 1, -1)
        self._body.setStretch(1, 1)
        self._show_time(display.choice.step)

    def _show_time(self, step: int | None) -> None:
        plot = self._plots["time"]
        if step is None:
            plot.point_at(None, "")
            return
        time, values = plot.graph.x[step], plot.graph.curves[0]
        value = format_number(values[step], np.abs(values).max())
        plot.point_at(time, f"{value} at {format_number(time)} s")

    def _point_out(self, display: Display) -> None:
        assert self._spot is not None and display.results is not None
        structure, is_member = display.results.raw.structure, self._spot.kind == "member"
        lines = parts.piece_ends(structure)[(structure.pieces.member == self._spot.row) & is_member]
        views.highlight(display.analysis, self._spot.position, False, lines)

    def _pin_note(self) -> None:
        display, spot = current.display(), self._spot
        assert display is not None and display.results is not None and spot is not None
        arguments: dict[str, Any] = {"quantity": self._quantity()}
        if spot.kind == "member":
            length = display.results.raw.structure.pieces.member_lengths[spot.row]
            arguments["member"] = self._model.members.names[spot.row]
            arguments["along"] = round(float(spot.x / length), 6)
            if self._shown[1] not in (*MEMBER_QUANTITIES, *PLATE_QUANTITIES, "reactions"):
                arguments["quantity"] = self._shown[1] if self._shown[1] in QUANTITIES else "u"
        else:
            arguments["references"] = [FreeCAD.Vector(*(spot.position / MM).round(3).tolist())]
        with recording.undo_step("Pin note"):
            recording.call("add_note", display.analysis, arguments)
            display.document.recompute()


def _name(spot: Spot, model: Any, units: Any) -> str:
    if spot.kind == "member":
        section = model.sections.names[model.members.section[spot.row]]
        return f"Member {model.members.names[spot.row]}, {section}"
    names = model.nodes.names if spot.kind == "node" else model.plates.names
    return f"{spot.kind.title()} {names[spot.row]} at {units.place(spot.position)}"


def _carried_over(spot: Spot | None, before: Any, display: Display | None) -> Spot | None:
    """The same member or place after a new solve, if it is still there."""
    if spot is None or display is None or display.results is None:
        return None
    model, structure = display.results.model, display.results.raw.structure
    if spot.kind == "member":
        name = before.members.names[spot.row]
        is_there = name in model.members.names
        return replace(spot, row=model.members.names.index(name)) if is_there else None
    if spot.kind == "node":
        gaps = np.linalg.norm(model.nodes.positions - spot.position, axis=1)
        is_there = gaps.min() <= display.results.solution.tolerance
        return replace(spot, row=int(gaps.argmin())) if is_there else None
    shape = next(iter(display.results.raw.values()), None) if len(model.plates) else None
    plate = shape.plates.at(spot.position[None], 1e-3 * structure.extent).plate[0] if shape else -1
    return replace(spot, row=int(plate)) if plate >= 0 else None
