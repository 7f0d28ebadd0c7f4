"""The content of a results file."""

from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import FORCES, THIN_WALLED
from structural_workbench.solver.reading.format import FORMAT_VERSION
from structural_workbench.solver.results.case import Buckling, CaseResult, Shape
from structural_workbench.solver.results.collection import Results
from structural_workbench.solver.results.stations import WARPING_FORCES

STATIONS = 11
_PLATE_FORCES = ("nx", "ny", "nxy", "mx", "my", "mxy", "vx", "vy")
_MOVEMENTS = ("ux", "uy", "uz")


def results_json(results: Results) -> dict[str, Any]:
    """Plain lists, dictionaries and numbers, as docs/results.md describes them."""
    return {
        "format": FORMAT_VERSION,
        "units": dict(results.model.units),
        "cases": {name: _case(case) for name, case in results.items()},
        "warnings": [warning.message for warning in results.warnings],
    }


def plain(values: Floats) -> Any:
    """Nested lists, with null for what is unknown or infinite."""
    values = np.asarray(values) + 0.0
    known = np.isfinite(values)
    return (values if known.all() else np.where(known, values.astype(object), None)).tolist()


def shape_json(shape: Shape, quantities: tuple[str, ...] = _MOVEMENTS) -> dict[str, Any]:
    model, lengths = shape.model, shape.members.lengths
    x = np.outer(lengths, np.linspace(0, 1, STATIONS))
    stations = shape.members.at(np.arange(len(lengths))[:, None], x)
    columns = {"x": plain(x)} | {q: plain(stations[q].reshape(x.shape)) for q in quantities}
    members = {
        name: {quantity: values[row] for quantity, values in columns.items()}
        for row, name in enumerate(model.members.names)
    }
    for row in np.flatnonzero(model.members.kind == THIN_WALLED):
        own = slice(row * STATIONS, (row + 1) * STATIONS)
        extra = ("rx", *WARPING_FORCES, "sigma_warping") if "N" in quantities else ("rx",)
        members[model.members.names[row]] |= {q: plain(stations[q][own]) for q in extra}
    return {"displacements": _named(model.nodes.names, shape.displacements), "members": members}


def _named(names: tuple[str, ...], values: Floats) -> dict[str, Any]:
    return dict(zip(names, plain(values), strict=True))


def _case(case: CaseResult) -> dict[str, Any]:
    model, balance = case.model, case.balance
    content = shape_json(case, (*FORCES, *_MOVEMENTS))
    content["reactions"] = _named(model.nodes.names, case.reactions)
    centres = _named(model.plates.names, case.plates.centre_forces) if len(model.plates) else {}
    content["plates"] = {
        name: dict(zip(_PLATE_FORCES, values, strict=True)) for name, values in centres.items()
    }
    content["balance"] = {name: plain(value) for name, value in vars(balance).items()}
    if case.iterations:
        content["iterations"] = case.iterations
    if case.slack.any():
        content["slack"] = [model.members.names[row] for row in np.flatnonzero(case.slack)]
    if case.first_order is not None:
        content["first_order"] = _case(case.first_order)
        ratios = np.column_stack([case.amplification(moment) for moment in ("My", "Mz")])
        content["amplification"] = _named(model.members.names, ratios)
    if case.buckling is not None:
        content |= _buckling(case.buckling, model.members.names)
    return content


def _buckling(buckling: Buckling, members: tuple[str, ...]) -> dict[str, Any]:
    return {
        "buckling_factors": plain(buckling.factors),
        "buckling_modes": [shape_json(mode) for mode in buckling.modes],
        "effective_lengths": _named(members, buckling.effective_lengths),
    }
