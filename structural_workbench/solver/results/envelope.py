"""The least and greatest values over several cases, and the cases that govern."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.results.case import CaseResult
from structural_workbench.solver.results.extremes import Extremes
from structural_workbench.solver.results.members import Side, diagram_places, stretches_from
from structural_workbench.solver.results.stations import Stations


@dataclass(frozen=True, eq=False)
class Bounds:
    """The cases are places in the envelope's `names`."""

    minimum: Floats
    maximum: Floats
    minimum_case: Ints
    maximum_case: Ints


@dataclass(frozen=True, eq=False)
class GoverningExtremes(Extremes):
    minimum_case: Ints
    maximum_case: Ints


class Envelope:
    def __init__(self, cases: Sequence[CaseResult]) -> None:
        if not cases:
            raise ValueError("An envelope needs at least one load case or combination.")
        self.cases = tuple(cases)
        self.names = tuple(case.name for case in cases)

    def of(self, values: Callable[[CaseResult], Floats]) -> Bounds:
        """The bounds of any array that each case has."""
        least = np.array(values(self.cases[0]), float)
        most, where = least.copy(), np.zeros((2, *least.shape), np.intp)
        for number, case in enumerate(self.cases[1:], start=1):
            found = values(case)
            where[0][found < least], where[1][found > most] = number, number
            least, most = np.minimum(least, found), np.maximum(most, found)
        return Bounds(least, most, where[0], where[1])

    @cached_property
    def displacements(self) -> Bounds:
        return self.of(lambda case: case.displacements)

    @cached_property
    def reactions(self) -> Bounds:
        return self.of(lambda case: case.reactions)

    @cached_property
    def end_forces(self) -> Bounds:
        return self.of(lambda case: case.end_forces)

    def at(self, members: ArrayLike, x: ArrayLike, quantity: str, side: Side = "right") -> Bounds:
        return self.of(lambda case: case.members.at(members, x, side)[quantity])

    def diagram(
        self, quantity: str, members: ArrayLike | None = None, intervals: int = 16
    ) -> tuple[Stations, Bounds]:
        """Places that show the jumps of every case, and the bounds there."""
        first, every = self.cases[0].members, [case.members.stretches for case in self.cases]
        member = np.concatenate([stretches.member for stretches in every])
        start = np.concatenate([stretches.start for stretches in every])
        stretches = stretches_from(member, start, first.lengths)
        places = diagram_places(stretches, first.lengths, first.rows(members), intervals)
        stations = first.evaluate(*places)
        return stations, self.of(
            lambda case: (stations if case is self.cases[0] else case.members.evaluate(*places))[
                quantity
            ]
        )

    def extremes(self, quantity: str) -> GoverningExtremes:
        found = [case.members.extremes(quantity) for case in self.cases]
        table = np.array([[e.minimum, e.minimum_at, e.maximum, e.maximum_at] for e in found])
        least, most = np.argmin(table[:, 0], axis=0), np.argmax(table[:, 2], axis=0)
        member = np.arange(table.shape[2])
        lowest, highest = table[least, :, member], table[most, :, member]
        return GoverningExtremes(
            lowest[:, 0], lowest[:, 1], highest[:, 2], highest[:, 3], least, most
        )
