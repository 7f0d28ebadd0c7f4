"""The response over time. Any quantity is found on demand, from its value in each shape."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.results.motion import Motion, Movement, Vibrating
from structural_workbench.solver.dynamics.results.response import Linear, Response
from structural_workbench.solver.dynamics.results.state import HistoryState
from structural_workbench.solver.dynamics.results.stresses import (
    LINEAR_PLATE_QUANTITIES,
    Derive,
    member_quantity,
)
from structural_workbench.solver.dynamics.settings import TimeHistory
from structural_workbench.solver.plates import PLATE_QUANTITIES
from structural_workbench.solver.results.envelope import Bounds
from structural_workbench.solver.results.members import Side

RATES = ("displacement", "velocity", "acceleration")
_NUMBERS_AT_ONCE = 2_000_000


class History(Response):
    """Displacements and velocities are relative to the ground, and accelerations absolute.

    The cases of its bounds are step numbers, which `times` turns into seconds.
    """

    plate_quantities = tuple(PLATE_QUANTITIES)

    def __init__(self, history: TimeHistory, vibrating: Vibrating, state: HistoryState) -> None:
        self.name, self.history = history.name, history
        self._vibrating, self._state = vibrating, state
        self.times: Floats = state.step * np.arange(len(state.amounts))
        self.excitations, self.rayleigh = state.amounts, state.rayleigh

    def frame(self, step: int) -> Motion:
        """The structure at one step."""
        return self._motion(self._weights[step])

    def frame_at(self, time: float) -> Motion:
        """At the nearest step."""
        return self.frame(self.step_at(time))

    def step_at(self, time: float) -> int:
        if not -0.5 <= time / self._state.step < len(self.times) - 0.5:
            raise ValueError(f"{self.name} runs from 0 to {self.times[-1]:g} s, not to {time:g} s.")
        return round(time / self._state.step)

    @cached_property
    def peak_step(self) -> int:
        """When a node, or a place inside a member, has moved farthest."""
        state, places = self._state, len(self._vibrating.inertia.pieces.positions)
        table = state.shapes[:, : 6 * places].reshape(len(state.shapes), places, 6)[..., :3]
        farthest = [
            np.abs(chunk).max(axis=(1, 2)) for chunk in _chunks(state.coordinates[0], table)
        ]
        return int(np.argmax(np.concatenate(farthest)))

    def series(self, values: Linear, of: str = "displacement") -> Floats:
        """steps × …, of any array that is linear in the motion. With `of`, the `displacements`
        that the function reads are velocities or accelerations."""
        if of not in RATES:
            raise ValueError(f"There is no series of {of!r}. Use one of {', '.join(RATES)}.")
        if of == "displacement":
            return np.tensordot(self._weights, self._table(values), 1)
        state = self._state
        weights = np.hstack([state.coordinates[RATES.index(of)], state.ground * (of != "velocity")])
        return np.tensordot(weights, np.array([values(one) for one in self._movements], float), 1)

    def node_series(self, node: int, of: str = "displacement") -> Floats:
        return self.series(lambda motion: motion.displacements[node], of)

    def reaction_series(self, nodes: ArrayLike) -> Floats:
        """steps × 6: the sum over one node or several."""
        return self.series(lambda motion: motion.reactions[np.ravel(nodes)].sum(axis=0))

    def member_series(
        self, member: int | str, x: float, quantity: str, side: Side = "right"
    ) -> Floats:
        linear, derive = member_quantity(quantity)
        series = self.series(lambda motion: linear(motion.members.at(member, x, side))[0])
        return series if derive is None else derive(series)

    def plate_series(
        self, position: ArrayLike, quantity: str, tolerance: float = 0.0, averaged: bool = True
    ) -> Floats:
        """NaN off the plates."""
        place = self._whole.plates.at(position, tolerance, averaged)
        forces = self.series(lambda motion: motion.plates.at(position, tolerance, averaged).forces)
        return replace(place, forces=forces)[quantity]

    def plates(self, quantity: str, averaged: bool = True) -> Bounds:
        if quantity in LINEAR_PLATE_QUANTITIES:
            return self.of(lambda motion: motion.plates.corners(averaged)[quantity])
        corners = self._whole.plates.corners(averaged)
        table = self._table(lambda motion: motion.plates.corners(averaged).forces)
        return self._bounds(table, lambda forces: replace(corners, forces=forces)[quantity])

    @cached_property
    def _weights(self) -> Floats:
        """steps × parts, in the order of the state's reactions."""
        state = self._state
        displacement, velocity, acceleration = state.coordinates
        felt = acceleration + state.drag * velocity
        return np.hstack([displacement, felt, state.ground, state.amounts])

    @cached_property
    def _factors(self) -> Floats:
        """excitations × load cases"""
        model = self._vibrating.structure.model
        cases = np.array(model.loads.cases, object)
        named = (one.case or "" for one in self.history.excitations)
        return np.array([model.combinations.get(name, cases == name) for name in named], float)

    def _motion(self, weights: Floats) -> Motion:
        state, count = self._state, len(self._state.shapes)
        moved, felt, ground, amounts = np.split(weights, [count, 2 * count, 2 * count + 3])
        accelerations = None
        if felt.any() or ground.any():
            accelerations = felt @ state.shapes + ground @ self._vibrating.inertia.translations
        reactions = np.tensordot(weights, state.reactions, 1)
        factors = amounts @ self._factors
        return Motion(self._vibrating, moved @ state.shapes, accelerations, reactions, factors)

    @cached_property
    def _parts(self) -> Sequence[Motion]:
        return [self._motion(row) for row in np.eye(self._weights.shape[1])]

    @cached_property
    def _whole(self) -> Motion:
        return self._motion(np.abs(self._weights).max(axis=0))

    @cached_property
    def _movements(self) -> list[Movement]:
        rows = (*self._state.shapes, *self._vibrating.inertia.translations)
        return [Movement(self._vibrating, row) for row in rows]

    def _bounds(self, table: Floats, derive: Derive | None = None) -> Bounds:
        # Parts that do not touch this quantity, or never act, cost nothing.
        acts = table.reshape(len(table), -1).any(axis=1) & self._weights.any(axis=0)
        shape = table.shape[1:] if derive is None else table.shape[1:-1]
        records, steps, start = np.full((2, *shape), -np.inf), np.zeros((2, *shape), np.intp), 0
        for chunk in _chunks(self._weights[:, acts], table[acts]):
            values = chunk if derive is None else derive(chunk)
            found = np.array([-values.min(axis=0), values.max(axis=0)])
            when = start + np.array([values.argmin(axis=0), values.argmax(axis=0)])
            steps, records = np.where(found > records, when, steps), np.maximum(records, found)
            start += len(chunk)
        return Bounds(0.0 - records[0], records[1], steps[0], steps[1])


def _chunks(weights: Floats, table: Floats) -> Iterator[Floats]:
    """The weighted sums of the table's rows, a few steps at a time."""
    steps = max(_NUMBERS_AT_ONCE // max(int(np.prod(table.shape[1:])), 1), 1)
    table = np.ascontiguousarray(table)
    for start in range(0, len(weights), steps):
        yield np.tensordot(weights[start : start + steps], table, 1)
