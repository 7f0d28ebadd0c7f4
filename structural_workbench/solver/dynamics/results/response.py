"""What spectra and time histories share: bounds on a sum of shapes, found for each quantity."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.dynamics.results.motion import Motion
from structural_workbench.solver.dynamics.results.stresses import Derive, member_quantity
from structural_workbench.solver.results.envelope import Bounds, GoverningExtremes
from structural_workbench.solver.results.members import Side, diagram_places
from structural_workbench.solver.results.stations import Stations

Linear = Callable[[Motion], ArrayLike]  # a result that adds up when motions do

_PLACES_AT_ONCE = 8192


class Response(ABC):
    """It has the interface of an Envelope."""

    name: str
    plate_quantities: tuple[str, ...]

    @property
    @abstractmethod
    def _parts(self) -> Sequence[Motion]:
        """The motions that it is made of."""

    @property
    @abstractmethod
    def _whole(self) -> Motion:
        """A motion whose diagrams have every jump."""

    @abstractmethod
    def _bounds(self, table: Floats, derive: Derive | None = None) -> Bounds:
        """From a row for each part. `derive` turns the last axis into the wanted quantity."""

    @abstractmethod
    def plates(self, quantity: str, averaged: bool = True) -> Bounds:
        """plates × 4, at the corners in the model's node order."""

    @property
    def member_lengths(self) -> Floats:
        return self._whole.structure.pieces.member_lengths

    def _table(self, values: Linear) -> Floats:
        return np.array([values(part) for part in self._parts], float)

    def of(self, values: Linear) -> Bounds:
        """The bounds of any array that is linear in the motion, such as a storey's drift."""
        return self._bounds(self._table(values))

    @cached_property
    def displacements(self) -> Bounds:
        return self.of(lambda part: part.displacements)

    @cached_property
    def reactions(self) -> Bounds:
        return self.of(lambda part: part.reactions)

    @cached_property
    def base_reactions(self) -> Bounds:
        """The resultant of all reactions, about the origin."""
        return self.of(resultant)

    @cached_property
    def end_forces(self) -> Bounds:
        return self.of(lambda part: part.end_forces)

    def at(self, members: ArrayLike, x: ArrayLike, quantity: str, side: Side = "right") -> Bounds:
        linear, derive = member_quantity(quantity)
        table = self._table(lambda part: linear(part.members.at(members, x, side)))
        return self._bounds(table, derive)

    def diagram(
        self, quantity: str, members: ArrayLike | None = None, intervals: int = 16
    ) -> tuple[Stations, Bounds]:
        whole = self._whole.members
        member, x, right = diagram_places(
            whole.stretches, whole.lengths, whole.rows(members), intervals
        )
        starts = range(0, max(len(x), 1), _PLACES_AT_ONCE)
        chunks = (slice(start, start + _PLACES_AT_ONCE) for start in starts)
        found = [self._along(quantity, member[rows], x[rows], right[rows]) for rows in chunks]
        columns = zip(*(vars(bounds).values() for bounds in found), strict=True)
        return whole.evaluate(member, x, right), Bounds(*map(np.concatenate, columns))

    def extremes(self, quantity: str) -> GoverningExtremes:
        """For each member, among the places of its diagram."""
        stations, bounds = self.diagram(quantity)
        first = np.flatnonzero(np.diff(stations.member, prepend=-1))
        low = np.lexsort((bounds.minimum, stations.member))[first]
        high = np.lexsort((-bounds.maximum, stations.member))[first]
        return GoverningExtremes(
            bounds.minimum[low],
            stations.x[low],
            bounds.maximum[high],
            stations.x[high],
            bounds.minimum_case[low],
            bounds.maximum_case[high],
        )

    def _along(self, quantity: str, member: Ints, x: Floats, right: Bools) -> Bounds:
        linear, derive = member_quantity(quantity)
        table = self._table(lambda part: linear(part.members.evaluate(member, x, right)))
        return self._bounds(table, derive)


def resultant(motion: Motion) -> Floats:
    reactions = motion.reactions
    levers = np.cross(motion.model.nodes.positions, reactions[:, :3])
    return reactions.sum(axis=0) + np.append(np.zeros(3), levers.sum(axis=0))
