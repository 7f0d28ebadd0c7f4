"""One member's results in one case, at any point along its whole line."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from structural_workbench.document import units
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.results.quantities import slenderness
from structural_workbench.solver.results.stations import MEMBER_QUANTITIES


class Extremes(NamedTuple):
    """The least and greatest value, each with its distance from the member's start."""

    minimum: float
    minimum_at: float
    maximum: float
    maximum_at: float


class Values(Mapping[str, float]):
    """The results at one place, by name. Each is computed when it is asked for."""

    def __init__(self, source: Any, names: tuple[str, ...]) -> None:
        self._source, self._names = source, names

    def __getitem__(self, quantity: str) -> float:
        return float(self._source[known_quantity(quantity, self._names)][0])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))


class UnknownNameError(ModelError, KeyError):
    """It is a KeyError too, as a mapping's must be."""

    __str__ = ModelError.__str__


def known_quantity(quantity: str, names: tuple[str, ...] = MEMBER_QUANTITIES) -> str:
    if quantity not in names:
        raise UnknownNameError(f"There is no result {quantity!r}. Use one of {', '.join(names)}.")
    return quantity


class MemberResults:
    """`row` is the member's number in the solver's tables."""

    def __init__(self, case: Any, model: Any, row: int, tolerance: float) -> None:
        self._case, self._model, self._tolerance = case, model, tolerance
        self.row, self.name = row, model.members.names[row]
        self.length = float(case.members.lengths[row])

    def distance(self, x: Any = None, fraction: float | None = None) -> float:
        """In metres, from a length with its unit or from a fraction of the member's length."""
        if (x is None) == (fraction is None):
            raise ModelError('Give either a distance, such as "2 m", or a fraction from 0 to 1.')
        metres = (
            units.parse_number(fraction) * self.length
            if x is None
            else units.parse(x, units.LENGTH)
        )
        if not -self._tolerance <= metres <= self.length + self._tolerance:
            raise ModelError(
                f"{metres:g} m is not on {self.name}, which is {self.length:.6g} m long. "
                "Give a distance from its start within that."
            )
        return min(max(metres, 0.0), self.length)

    def at(self, x: Any = None, fraction: float | None = None, side: str = "right") -> Values:
        """Forces, local movements and stresses. `side` chooses "left" or "right" of a jump."""
        place = np.array([self.distance(x, fraction)])
        stations = self._case.members.at(np.array([self.row]), place, checked_side(side))
        return Values(stations, MEMBER_QUANTITIES)

    def diagram(self, intervals: int = 16) -> Any:
        """Stations along it, with both sides of each jump: `.x` and `["My"]` are arrays."""
        return self._case.members.diagram(np.array([self.row]), intervals)

    def extremes(self, quantity: str) -> Extremes:
        found = self._case.members.extremes(known_quantity(quantity))
        return Extremes(*(float(getattr(found, field)[self.row]) for field in Extremes._fields))

    def amplification(self, quantity: str) -> float:
        """Its largest second-order value over its largest first-order one; NaN if that is nil."""
        return float(self._case.amplification(known_quantity(quantity))[self.row])

    @property
    def is_slack(self) -> bool:
        """Whether it is a tie or strut that carries nothing in this case."""
        return bool(self._case.slack[self.row])

    @property
    def end_forces(self) -> Floats:
        """2 × 6: N Vy Vz Mx My Mz at the start and at the end."""
        return self._case.end_forces[self.row].reshape(2, 6)

    @property
    def global_end_forces(self) -> Floats:
        return self._case.global_end_forces[self.row].reshape(2, 6)

    @property
    def span_ratio(self) -> float:
        """Its length over its largest deflection from the chord."""
        return float(self._case.members.span_ratios()[self.row])

    @property
    def slenderness(self) -> Floats:
        """Its length over the radius of gyration, about y and about z."""
        return slenderness(self._model)[self.row]

    @property
    def effective_lengths(self) -> Floats:
        """For buckling about y and about z, in the lowest mode. NaN if it is not compressed."""
        if self._case.buckling is None:
            raise ModelError('Effective lengths need kind="buckling". Set it, and solve again.')
        return self._case.buckling.effective_lengths[self.row]


def checked_side(side: str) -> str:
    if side not in ("left", "right"):
        raise ModelError(f'The side {side!r} is unknown. Use "left" or "right".')
    return side
