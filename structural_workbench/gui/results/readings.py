"""The numbers and graphs of one member or point, as plain data."""

from collections.abc import Callable
from typing import Any

import numpy as np

from structural_workbench.gui.results.clicks import Spot
from structural_workbench.gui.results.plot import Graph
from structural_workbench.gui.views.choice import Subject
from structural_workbench.gui.views.offers import offers_for
from structural_workbench.report.quantities import (
    MEMBER_QUANTITIES,
    MOVEMENTS,
    QUANTITIES,
    REACTIONS,
    Described,
)
from structural_workbench.report.tables.table import Table, numbers, texts
from structural_workbench.report.units import ROUNDING, Units
from structural_workbench.solver import Model
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import FORCES
from structural_workbench.solver.plates import PLATE_FORCES, PLATE_QUANTITIES
from structural_workbench.solver.results.stations import WARPING_FORCES

_INTERVALS = 96
_FIRST, _THEN = ("N", "Vz", "My", "uz"), ("Vy", "Mz", "Mx", "uy", *WARPING_FORCES)
_LOCAL = {f"u{axis}": Described(f"local u{axis}", "", "displacement") for axis in "yz"}
_ALONG = MEMBER_QUANTITIES | _LOCAL


def _member_curves(subject: Subject, member: int, quantity: str) -> tuple[Floats, Floats]:
    if subject.shape is not None:
        stations = subject.shape.members.diagram([member], _INTERVALS)
        return stations.x, np.nan_to_num(stations[quantity])[None]
    stations, bounds = subject.bounds.diagram(quantity, [member], _INTERVALS // 2)
    return stations.x, np.nan_to_num([bounds.minimum, bounds.maximum])


def member_graphs(subject: Subject, member: int, chosen: str, units: Units) -> dict[str, Graph]:
    """Those forces and deflections that are not zero, and the stress if one is on show."""
    asked = [chosen] * (chosen in MEMBER_QUANTITIES)
    names = dict.fromkeys(_LOCAL if subject.is_mode else (*_FIRST, *asked, *_THEN))
    found = {name: _member_curves(subject, member, name) for name in names}
    size = {name: np.abs(curves).max() for name, (_, curves) in found.items()}
    if not size.get("Mx_warping"):
        size["Mx_uniform"] = 0
    first, graphs = subject.case and subject.case.first_order, {}
    for name, (x, curves) in found.items():
        if size[name] <= max(ROUNDING * max(size[n] for n in _kin(name) if n in size), 1e-12):
            continue
        symbol, _, dimension = _ALONG[name]
        factor, metres = 1.0 if subject.is_mode else units.factor(dimension), units.factor("length")
        extremes = (subject.bounds or subject.shape.members).extremes(name)
        peaks = [(extremes.maximum_at[member], extremes.maximum[member])]
        peaks += [(extremes.minimum_at[member], extremes.minimum[member])]
        peaks += [(x[end], curve[end]) for end in (0, -1) for curve in curves]
        if np.ptp(curves, axis=1).max() < ROUNDING * size[name]:
            peaks = [(x[-1] / 2, curve[0]) for curve in curves]
        dashed = None
        if first:
            at, (before,) = _member_curves(Subject("", first), member, name)
            dashed = metres * at, factor * before
        graphs[name] = Graph(
            symbol if subject.is_mode else units.heading(symbol, dimension),
            metres * x,
            units.symbol("length"),
            factor * curves,
            tuple((metres * at, factor * value) for at, value in peaks),
            name in ("My", "Mz"),
            dashed,
        )
    return graphs


def _kin(name: str) -> tuple[str, ...]:
    return tuple(_LOCAL) if name in _LOCAL else (*FORCES, name)


def member_reading(subject: Subject, spot: Spot, quantity: str, units: Units, scale: float) -> str:
    """The exact value at the spot, or its range. `scale` is the graph's largest value."""
    dimension = "ratio" if subject.is_mode else _ALONG[quantity].dimension
    if subject.shape is not None:
        values = [subject.shape.members.at(spot.row, spot.x)[quantity][0]]
    else:
        bounds = subject.bounds.at(spot.row, spot.x, quantity)
        values = [bounds.minimum[0], bounds.maximum[0]]
    scale /= units.factor(dimension)
    return " … ".join(units.number(value, dimension, scale) for value in values)


def probes(subject: Subject, spot: Spot, model: Model) -> dict[str, Callable[[Any], Any]]:
    """For each quantity that a node or a place on a plate has, its value in a shape."""
    found: dict[str, Callable[[Any], Any]] = {}

    def moved(shape: Any) -> Floats:
        if spot.kind == "node":
            return shape.displacements[spot.row]
        return shape.plates.displacement_at(spot.position, _reach(shape))

    def on_plate(shape: Any, name: str) -> Floats:
        return shape.plates.at(spot.position[None], _reach(shape))[name][0]

    for axis, name in enumerate(MOVEMENTS):
        found[name] = lambda shape, axis=axis: moved(shape)[axis]  # type: ignore[misc]
    if spot.kind == "node" and spot.row in model.supports.node and not subject.is_mode:
        for axis, name in enumerate(REACTIONS):
            found[name] = lambda shape, axis=axis: shape.reactions[spot.row, axis]  # type: ignore[misc]
    if spot.kind == "plate":
        is_dynamic = subject.shape is None and not subject.cases
        for name in offers_for(subject, model):
            if name in PLATE_QUANTITIES and (not is_dynamic or name in PLATE_FORCES):
                found[name] = lambda shape, name=name: on_plate(shape, name)  # type: ignore[misc]
    return found


def _reach(shape: Any) -> float:
    """A warped element's corners lie off its plane."""
    return 1e-3 * shape.structure.extent


def point_table(subject: Subject, spot: Spot, model: Model, units: Units) -> Table:
    each = probes(subject, spot, model)

    def every(shape: Any) -> Floats:
        return np.array([probe(shape) for probe in each.values()], float)

    described = [QUANTITIES[name] for name in each]
    dimensions = np.array(["ratio" if subject.is_mode else one.dimension for one in described])
    factors = np.array([units.factor(dimension) for dimension in dimensions])

    def column(title: str, values: Floats) -> Any:
        """Rounding is judged within each dimension, since the column mixes them."""
        values = factors * values
        same = dimensions[:, None] == dimensions
        largest = np.nanmax(np.where(same, np.abs(values), 0), axis=1)
        shown = np.where(np.abs(values) <= ROUNDING * largest, 0, values)
        return numbers(title, shown, "ratio", units, "input")

    if subject.shape is not None:
        columns = [column("Value", every(subject.shape))]
        if subject.case and subject.case.first_order:
            columns.append(column("First order", every(subject.case.first_order)))
    else:
        bounds, names = subject.bounds.of(every), list(subject.cases)
        columns = [column("Least", bounds.minimum), column("Greatest", bounds.maximum)]
        if names:
            columns.insert(1, texts("in", (names[case] for case in bounds.minimum_case)))
            columns.append(texts("in", (names[case] for case in bounds.maximum_case)))
    symbols = texts("Quantity", (one.symbol for one in described))
    words = texts("Meaning", (one.description for one in described))
    table = Table(
        "point", "", [symbols, *columns, texts("Unit", map(units.symbol, dimensions)), words]
    )
    # Of the plate's many quantities, those that are zero here are left out.
    values = np.array([one.values for one in columns if not one.is_text])
    return table.take(
        np.nan_to_num(values).any(axis=0) | ~np.isin(list(each), list(PLATE_QUANTITIES))
    )


def history_graph(history: Any, values: Floats, described: Described, units: Units) -> Graph:
    times, shown = history.times, units.convert(np.ravel(values), described.dimension)
    peaks = tuple((times[step], shown[step]) for step in (shown.argmax(), shown.argmin()))
    title = units.heading(f"{described.symbol} over time", described.dimension)
    return Graph(title, times, "s", shown[None], peaks)
