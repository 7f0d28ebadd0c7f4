"""Notes: the value of a quantity at a place that the user has pinned."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from structural_workbench.report.quantities import (
    MEMBER_QUANTITIES,
    MOVEMENTS,
    PLATE_RESULTS,
    QUANTITIES,
    REACTIONS,
)
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult, Model, ModelError
from structural_workbench.solver.arrays import Floats, dot
from structural_workbench.solver.members.pieces import Pieces


@dataclass(frozen=True, eq=False)
class Note:
    """It is on the model's `member` at `x`, or else on whatever lies at `position`."""

    name: str
    quantity: str
    position: Floats
    tolerance: float = 0.0
    member: int | None = None
    x: float = 0.0
    text: str = ""

    def reading(self, cases: Sequence[CaseResult], units: Units) -> str:
        """Such as "Base: My = -28.73 kN·m"; over several cases, the range."""
        symbol, _, dimension = QUANTITIES[self.quantity]
        values = [self.value(case) for case in cases]
        least, most = (units.number(one, dimension) for one in (min(values), max(values)))
        shown = least if least == most else f"{least} to {most}"
        reading = f"{symbol} = {shown} {units.symbol(dimension)}".rstrip()
        return f"{self.text}: {reading}" if self.text else reading

    def value(self, case: CaseResult) -> float:
        if self.quantity in MEMBER_QUANTITIES:
            member, x = self._on_member(case.model, case.structure.pieces)
            return float(case.members.at(member, x)[self.quantity][0])
        if self.quantity in PLATE_RESULTS:
            if len(case.model.plates):
                values = case.plates.at(self.position[None], self.tolerance)
                if values.plate[0] >= 0:
                    return float(values[self.quantity][0])
            raise self._fault("a plate")
        if self.quantity in REACTIONS:
            if (reaction := case.reaction_at(self.position, self.tolerance)) is None:
                raise self._fault("a support")
            return float(reaction[list(REACTIONS).index(self.quantity)])
        if self.member is not None:
            moved = case.members.at(self.member, self.x).displacements[0]
        elif (moved := case.displacement_at(self.position, self.tolerance)) is None:
            raise self._fault("the structure")
        if self.quantity == "u":
            return float(np.linalg.norm(moved[:3]))
        return float(moved[list(MOVEMENTS).index(self.quantity)])

    def _on_member(self, model: Model, pieces: Pieces) -> tuple[int, float]:
        if self.member is not None:
            return self.member, self.x
        along = pieces.axes[:, 0]
        x = np.clip(dot(self.position - pieces.origin, along), 0, pieces.length)
        away = np.linalg.norm(self.position - pieces.origin - x[:, None] * along, axis=1)
        near = np.flatnonzero(away <= max(self.tolerance, 1e-9 * pieces.length.max(initial=0)))
        members = np.unique(pieces.member[near])
        if len(members) > 1:
            names = " and ".join(model.members.names[row] for row in members[:2])
            raise ModelError(f"{self.name}: {names} meet here. Pin the note to one of their lines.")
        if not len(members):
            raise self._fault("a member")
        return int(members[0]), float(pieces.start[near[0]] + x[near[0]])

    def _fault(self, place: str) -> ModelError:
        return ModelError(
            f"{self.name}: it shows {self.quantity} but is not on {place}. Pin it to another "
            "place, or choose another quantity."
        )
