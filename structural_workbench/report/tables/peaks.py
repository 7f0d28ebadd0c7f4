"""The least and greatest values of an envelope, a response spectrum or a time history."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from structural_workbench.report.quantities import (
    MEMBER_QUANTITIES,
    MOVEMENTS,
    REACTIONS,
    Described,
)
from structural_workbench.report.tables.members import member_names
from structural_workbench.report.tables.nodes import (
    RESULTANTS,
    grounded_nodes,
    node_names,
    six_columns,
)
from structural_workbench.report.tables.table import Column, Table, texts
from structural_workbench.report.units import Units
from structural_workbench.solver import Model
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import FORCES

_REMARK = "The peaks in one row need not act together."


class Peaks:
    """Two rows for each object; only one, the size, unless it `is_signed`."""

    def __init__(self, model: Model, bounds: Any, units: Units, is_signed: bool = True) -> None:
        self._model, self._bounds, self._units = model, bounds, units
        self._words = ("min", "max") if is_signed else ("±",)

    def of_response(self) -> Iterator[Table]:
        base = self._bounds.base_reactions
        columns = self._columns(RESULTANTS, base.minimum[None], base.maximum[None])
        yield Table("base-reactions", "Sum of reactions, about the origin", columns, remark=_REMARK)
        yield from (self.at_nodes("reactions"), self.at_nodes("displacements"))
        if len(self._model.members):
            yield self.in_members()

    def at_nodes(self, key: str) -> Table:
        model, bounds = self._model, getattr(self._bounds, key)
        rows = grounded_nodes(model) if key == "reactions" else np.arange(len(model.nodes))
        kinds, nodes = REACTIONS if key == "reactions" else MOVEMENTS, rows.repeat(len(self._words))
        columns = self._columns(kinds, bounds.minimum[rows], bounds.maximum[rows])
        return Table(
            key, f"Peak {key}", [node_names(model, nodes), *columns], "node", nodes, _REMARK
        )

    def in_members(self) -> Table:
        found = [self._bounds.extremes(force) for force in FORCES]
        least, most = np.array([(one.minimum, one.maximum) for one in found]).transpose(1, 2, 0)
        rows = np.arange(len(most)).repeat(len(self._words))
        columns = [member_names(self._model, rows)]
        columns += self._columns({force: MEMBER_QUANTITIES[force] for force in FORCES}, least, most)
        return Table("member-forces", "Peak member forces", columns, "member", rows, _REMARK)

    def _columns(self, kinds: Mapping[str, Described], least: Floats, most: Floats) -> list[Column]:
        values = np.stack([least, most], axis=1)[:, -len(self._words) :]
        return [texts("Peak", self._words * len(most)), *six_columns(kinds, values, self._units)]
