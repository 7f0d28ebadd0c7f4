"""Arrays and deformed shapes as plain JSON values."""

from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import THIN_WALLED
from structural_workbench.solver.results.case import Shape
from structural_workbench.solver.results.stations import WARPING_FORCES

STATIONS = 11
MOVEMENTS = ("ux", "uy", "uz")


def plain(values: Floats) -> Any:
    """Nested lists, with null for what is unknown or infinite."""
    values = np.asarray(values) + 0.0
    known = np.isfinite(values)
    return (values if known.all() else np.where(known, values, np.array(None))).tolist()


def shape_json(shape: Shape, quantities: tuple[str, ...] = MOVEMENTS) -> dict[str, Any]:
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
    return {"displacements": named(model.nodes.names, shape.displacements), "members": members}


def named(names: tuple[str, ...], values: Floats) -> dict[str, Any]:
    return dict(zip(names, plain(values), strict=True))
