"""The least and greatest results over several cases, each with the case that governs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from structural_workbench.api.case_results import CaseResults
from structural_workbench.api.member_results import known_quantity


class Bounds(NamedTuple):
    """Numbers and names of cases or, for a displacement or a reaction, six of each."""

    minimum: Any
    minimum_case: Any
    maximum: Any
    maximum_case: Any


class GoverningExtremes(NamedTuple):
    minimum: float
    minimum_at: float
    minimum_case: str
    maximum: float
    maximum_at: float
    maximum_case: str


class EnvelopeResults:
    """`raw` is the solver's own envelope, with arrays over the whole model."""

    def __init__(self, cases: Sequence[CaseResults], raw: Any) -> None:
        self._cases, self.raw = cases, raw
        self.names = tuple(case.name for case in cases)

    def displacement(self, position: Any) -> Bounds:
        return self._bounds([case.displacement(position) for case in self._cases])

    def reaction(self, where: Any) -> Bounds:
        return self._bounds([case.reaction(where) for case in self._cases])

    def plate(self, position: Any, quantity: str) -> Bounds:
        return self._bounds([case.plate(position)[quantity] for case in self._cases])

    def member(self, member: Any, quantity: str, *place: Any, **more: Any) -> Bounds:
        """At a place on a member, given as for `at` in one case."""
        return self._bounds(
            [one.member(member).at(*place, **more)[quantity] for one in self._cases]
        )

    def extremes(self, member: Any, quantity: str) -> GoverningExtremes:
        """Anywhere along a member."""
        each = [case.member(member).extremes(known_quantity(quantity)) for case in self._cases]
        low = int(np.argmin([one.minimum for one in each]))
        high = int(np.argmax([one.maximum for one in each]))
        return GoverningExtremes(*each[low][:2], self.names[low], *each[high][2:], self.names[high])

    def _bounds(self, values: Sequence[Any]) -> Bounds:
        table, names = np.array(values), np.array(self.names, object)
        low, high = names[table.argmin(axis=0)], names[table.argmax(axis=0)]
        return Bounds(table.min(axis=0), low, table.max(axis=0), high)
