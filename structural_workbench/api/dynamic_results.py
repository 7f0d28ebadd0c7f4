"""Modes, response spectra and time histories, asked for by the document's own geometry."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from structural_workbench.api.case_results import CaseResults, Shape
from structural_workbench.api.member_results import (
    UnknownNameError,
    checked_side,
    known_quantity,
)
from structural_workbench.document import locating, tree, units
from structural_workbench.document.running import Solution
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.results.response import resultant
from structural_workbench.solver.errors import ModelError


class Instant(Shape):
    """A mode, or one step of a history. It is read like a load case."""

    def __init__(self, name: str, raw: Any, solution: Solution) -> None:
        super().__init__(name, raw, solution)
        case = CaseResults(name, raw, solution)
        self.reaction, self.member = case.reaction, case.member
        self.plate, self.cut = case.plate, case.cut


class Mode(Instant):
    """Scaled so that its largest translation is one metre."""

    def __init__(self, raw: Any, solution: Solution) -> None:
        super().__init__(f"Mode {raw.number}", raw, solution)
        self.number, self.frequency, self.period = raw.number, raw.frequency, raw.period

    def __repr__(self) -> str:
        return f"<{self.name}, {self.frequency:.4g} Hz>"


class Modes(Sequence[Mode]):
    """Lowest first. The tables have a row for each mode, and a column for each of X, Y and Z."""

    def __init__(self, solution: Solution) -> None:
        raw = self.raw = solution.results.modes
        self._modes = [Mode(mode, solution) for mode in raw]
        self.frequencies, self.periods = raw.frequencies, raw.periods
        self.modal_masses, self.participation = raw.modal_masses, raw.participation
        self.effective_masses, self.mass_shares = raw.effective_masses, raw.mass_shares
        self.cumulative_shares = raw.cumulative_shares
        self.total_mass, self.moving_mass = raw.total_mass, raw.moving_mass

    def __getitem__(self, index: Any) -> Any:
        return self._modes[index]

    def __len__(self) -> int:
        return len(self._modes)


class Extremes(NamedTuple):
    """Along a member, with their distances from its start. A spectrum has no times."""

    minimum: float
    minimum_at: float
    minimum_time: float | None
    maximum: float
    maximum_at: float
    maximum_time: float | None


class _Response:
    """`raw` is the solver's own object, with bounds over the whole model."""

    def __init__(self, name: str, raw: Any, solution: Solution) -> None:
        self.name, self.raw, self._solution = name, raw, solution

    def __repr__(self) -> str:
        return f"<Results of {self.name}>"

    def of(self, values: Any) -> Floats:
        """Any result that is linear in the motion, as a function of something read like a case."""
        return self._combined(lambda raw: values(Instant(self.name, raw, self._solution)))

    def displacement(self, position: Any) -> Floats:
        return self.of(lambda one: one.displacement(position))

    def reaction(self, where: Any) -> Floats:
        return self.of(lambda one: one.reaction(where))

    def base_reaction(self) -> Floats:
        """The resultant of all reactions, about the origin."""
        return self._combined(resultant)

    def cut(self, cut: Any, about: Any = None, normal: Any = None) -> Floats:
        """The resultant across a section cut, in global axes."""
        return self.of(lambda one: one.cut(cut, about, normal).resultant)

    def extremes(self, member: Any, quantity: str) -> Extremes:
        row = locating.member_row(self._solution, member)
        stations, bounds = self.raw.diagram(known_quantity(quantity), [row], 64)
        low, high = np.argmin(bounds.minimum), np.argmax(bounds.maximum)
        return Extremes(
            float(bounds.minimum[low]),
            float(stations.x[low]),
            self._time(bounds.minimum_case[low]),
            float(bounds.maximum[high]),
            float(stations.x[high]),
            self._time(bounds.maximum_case[high]),
        )

    def _place(self, member: Any, x: Any, fraction: float | None) -> tuple[int, float]:
        found = Instant("", self._solution.results.modes[0], self._solution).member(member)
        return found.row, found.distance(x, fraction)

    def _combined(self, values: Any) -> Floats:
        return self.raw.of(values).maximum

    def _time(self, step: int) -> float | None:
        return None


class SpectrumResults(_Response):
    """Every result is a peak, which may occur with either sign."""

    @property
    def mass_shares(self) -> Floats:
        """What takes part along X, Y and Z."""
        return self.raw.mass_shares

    def member(
        self,
        member: Any,
        quantity: str,
        x: Any = None,
        fraction: float | None = None,
        side: str = "right",
    ) -> float:
        place = self._place(member, x, fraction)
        return float(self.raw.at(*place, known_quantity(quantity), checked_side(side)).maximum[0])

    def plate(self, position: Any, quantity: str, averaged: bool = True) -> float:
        known_quantity(quantity, self.raw.plate_quantities)
        return float(self.of(lambda mode: mode.plate(position, averaged)[quantity]))


class HistoryResults(_Response):
    """Every result has a row for each of `times`."""

    @property
    def times(self) -> Floats:
        return self.raw.times

    def at(self, time: Any) -> Instant:
        """The structure at the step nearest to a time such as "2.5 s"."""
        seconds = units.parse(time, units.TIME)
        try:
            frame = self.raw.frame_at(seconds)
        except ValueError as error:
            raise ModelError(f"{error} Give a time within that.") from None
        return Instant(f"{self.name} at {seconds:g} s", frame, self._solution)

    def velocity(self, position: Any) -> Floats:
        """Relative to the ground."""
        return self._rate(position, "velocity")

    def acceleration(self, position: Any) -> Floats:
        """Absolute: what a person standing there feels."""
        return self._rate(position, "acceleration")

    def member(
        self,
        member: Any,
        quantity: str,
        x: Any = None,
        fraction: float | None = None,
        side: str = "right",
    ) -> Floats:
        place = self._place(member, x, fraction)
        return self.raw.member_series(*place, known_quantity(quantity), checked_side(side))

    def plate(self, position: Any, quantity: str, averaged: bool = True) -> Floats:
        known_quantity(quantity, self.raw.plate_quantities)
        solution, place = self._solution, locating.position_of(position)
        locating.plate_values(solution, self.raw.frame(0), place)  # refuses a place off the plates
        return self.raw.plate_series(place, quantity, solution.tolerance, averaged)

    def _rate(self, position: Any, of: str) -> Floats:
        place = locating.position_of(position)
        return self.raw.series(lambda raw: locating.displacement(self._solution, raw, place), of)

    def _combined(self, values: Any) -> Floats:
        return self.raw.series(values)

    def _time(self, step: int) -> float:
        return float(self.times[step])


Found = TypeVar("Found", bound=_Response)


class Responses(Mapping[str, Found], Generic[Found]):
    """By today's name, or by the document object itself."""

    def __init__(
        self,
        analysis: Any,
        solution: Solution,
        kind: str,
        solved: Mapping[str, Any],
        wrap: type[Found],
    ) -> None:
        self._kind, self._found = kind, dict[str, Found]()
        for name, raw in solved.items():
            owner = analysis.Document.getObject(solution.index.source(kind, name)[0])
            today = tree.name_of(owner) if tree.type_of(owner) else name
            today = name if today in self._found else today
            self._found[today] = wrap(today, raw, solution)

    def __getitem__(self, wanted: Any) -> Found:
        name = tree.name_of(wanted) if tree.type_of(wanted) else wanted
        if name not in self._found:
            remedy = f"Use one of {', '.join(self)}." if self else "Add one to a modal analysis."
            raise UnknownNameError(f"No solved {self._kind} is called {name!r}. {remedy}")
        return self._found[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)
