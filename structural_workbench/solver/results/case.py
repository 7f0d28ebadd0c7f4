"""The results of one load case or combination, and the shapes of modes."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Bools, Floats, dot
from structural_workbench.solver.cables.family import Cables, CableState
from structural_workbench.solver.members.interior import Interior
from structural_workbench.solver.plates import PlateResults, SectionCut, section_cut
from structural_workbench.solver.results.members import MemberResults
from structural_workbench.solver.results.state import BucklingState, CaseState, Deformation
from structural_workbench.solver.system.structure import Structure


class Shape:
    """A deformed structure."""

    def __init__(
        self, structure: Structure, deformation: Deformation, interior: Interior | None = None
    ) -> None:
        self.structure, self.model = structure, structure.model
        self.deformation = deformation
        self._interior = interior

    @property
    def displacements(self) -> Floats:
        """nodes × 6"""
        return self.deformation.displacements[: 6 * len(self.model.nodes)].reshape(-1, 6)

    @cached_property
    def members(self) -> MemberResults:
        deformation, cables = self.deformation, None
        if deformation.cables is not None:
            loaded = Cables(self.structure, deformation.factors)
            cables = CableState(loaded, deformation.displacements, deformation.cables)
        return MemberResults(self._interior or deformation.interior(self.structure), cables)

    @cached_property
    def plates(self) -> PlateResults:
        factors, second_order = self.deformation.factors, self.deformation.second_order
        return PlateResults(self.structure.plates, self.displacements, factors, second_order)

    def displacement_at(self, position: ArrayLike, tolerance: float = 0.0) -> Floats | None:
        """Six global numbers at a node, or anywhere on a member or plate; otherwise None."""
        point, reach = np.asarray(position, float), self._reach(tolerance)
        to_nodes = np.linalg.norm(self.model.nodes.positions - point, axis=1)
        if to_nodes.min() <= self._reach(0.0):
            return self.displacements[np.argmin(to_nodes)]
        found = self._on_a_member(point, reach)
        if found is None and len(self.model.plates):
            found = self.plates.displacement_at(point, reach)
        if found is None and to_nodes.min() <= reach:
            return self.displacements[np.argmin(to_nodes)]
        return found

    def _reach(self, tolerance: float) -> float:
        return max(tolerance, 1e-9 * self.structure.extent)

    def _on_a_member(self, point: Floats, reach: float) -> Floats | None:
        """On its own axis, or on the line between its nodes where offsets part the two."""
        pieces = self.structure.pieces
        if not len(pieces):
            return None
        along = pieces.axes[:, 0]
        x = np.clip(dot(point - pieces.origin, along), 0, pieces.length)
        arm = point - pieces.origin - x[:, None] * along
        start, end = self.model.nodes.positions[pieces.nodes.T]
        share = np.clip(dot(point - start, end - start) / dot(end - start, end - start), 0, 1)
        to_drawn = np.linalg.norm(point - start - share[:, None] * (end - start), axis=1)
        distance = np.minimum(np.linalg.norm(arm, axis=1), to_drawn)
        piece = np.argmin(distance)
        if distance[piece] > reach:
            return None
        moved = self.members.at(pieces.member[piece], pieces.start[piece] + x[piece]).displacements[
            0
        ]
        if pieces.arms[piece].any():
            moved[:3] += np.cross(moved[3:], arm[piece])
        return moved


class Buckling:
    """`factors` ascend, and are empty where nothing can buckle."""

    def __init__(self, structure: Structure, state: BucklingState) -> None:
        self._structure, self._state = structure, state
        self.factors = state.factors
        self.modes = tuple(Shape(structure, mode) for mode in state.modes)

    @cached_property
    def effective_lengths(self) -> Floats:
        """members × 2, for bending about y and z: the length of the pinned column that buckles
        under the member's force at the first critical factor. NaN where it is not compressed."""
        pieces = self._structure.pieces
        rigidity = pieces.section_rigidity[pieces.first[:-1], ::-1]
        critical = (self._state.compression * self.factors[:1].sum())[:, None]
        known = (critical > 0) & (rigidity > 0)
        squares = np.divide(rigidity, critical, out=np.full(rigidity.shape, np.nan), where=known)
        return np.pi * np.sqrt(squares)


class Loaded(Shape):
    """A shape that is in balance with its loads, be they static or its own inertia."""

    reactions: Floats  # nodes × 6

    @property
    def end_forces(self) -> Floats:
        return self.members.end_forces

    @property
    def global_end_forces(self) -> Floats:
        return self.members.global_end_forces

    @property
    def slack(self) -> Bools:
        """For each member: whether it is a tie or strut that carries nothing here."""
        pieces, engaged = self.structure.pieces, self.deformation.engaged
        if engaged is None:
            return np.zeros(len(self.model.members), bool)
        return np.bincount(pieces.member, engaged, len(self.model.members)) == 0

    def section_cut(
        self,
        points: ArrayLike,
        about: ArrayLike | None = None,
        normal: ArrayLike | None = None,
        group: str | None = None,
        tolerance: float = 0.0,
    ) -> SectionCut:
        """The forces in the plates and members that a line or polyline crosses."""
        return section_cut(self.plates, self.members, points, about, normal, group, tolerance)

    def reaction_at(self, position: ArrayLike, tolerance: float = 0.0) -> Floats | None:
        """The sum over the nodes at the nearest place, or None if there is no node."""
        away = np.linalg.norm(self.model.nodes.positions - np.asarray(position, float), axis=1)
        if away.min() > self._reach(tolerance):
            return None
        return self.reactions[away <= away.min() + self._reach(0.0)].sum(axis=0)


class CaseResult(Loaded):
    def __init__(
        self, structure: Structure, state: CaseState, interior: Interior | None = None
    ) -> None:
        super().__init__(structure, state.deformation, interior)
        self.state = state
        self.name = state.name
        self.factors = state.deformation.factors
        self.reactions = state.reactions
        self.balance = state.balance
        self.iterations = state.iterations

    @cached_property
    def first_order(self) -> "CaseResult | None":
        """The same loads without second-order effects, if this result has them."""
        state = self.state.first_order
        return None if state is None else CaseResult(self.structure, state)

    @cached_property
    def buckling(self) -> Buckling | None:
        state = self.state.buckling
        return None if state is None else Buckling(self.structure, state)

    def amplification(self, quantity: str) -> Floats:
        """For each member, its largest second-order value over its largest first-order one.

        NaN where the first-order value is next to nothing.
        """
        second, first = (
            np.maximum(found.maximum, -found.minimum)
            for found in (
                case.members.extremes(quantity) for case in (self, self.first_order or self)
            )
        )
        counts = first > 1e-9 * first.max(initial=0)
        return np.divide(second, first, out=np.full(len(first), np.nan), where=counts)
