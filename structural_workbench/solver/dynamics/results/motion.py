"""The structure at one instant: displaced, accelerated and loaded."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot
from structural_workbench.solver.dynamics.equations import reaction_nodes
from structural_workbench.solver.dynamics.inertia import Inertia
from structural_workbench.solver.dynamics.interpolation import Interpolation
from structural_workbench.solver.dynamics.masses import Masses, chord_terms
from structural_workbench.solver.dynamics.results.state import DynamicState
from structural_workbench.solver.members.interior import Interior
from structural_workbench.solver.members.load_terms import NO_TERMS, joined
from structural_workbench.solver.members.loading import MemberLoading, MemberLoads
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.results.case import Loaded
from structural_workbench.solver.results.members import MemberResults
from structural_workbench.solver.system.actions import thermal_strains
from structural_workbench.solver.system.structure import Structure


class Vibrating:
    """What all motions of one analysis share, rebuilt from its state when first needed."""

    def __init__(self, structure: Structure, state: DynamicState) -> None:
        self.structure, self.state = structure, state
        self.reaction_nodes = reaction_nodes(structure.model)

    @cached_property
    def inertia(self) -> Inertia:
        state = self.state
        stiffness = state.base.interior(self.structure).loading.stiffness
        interpolation = Interpolation(stiffness, state.polynomials)
        return Inertia(Masses(self.structure), interpolation, state.spinning)


class Motion(Loaded):
    """Members carry their inertia as loads, so their forces are right between nodes too.

    `moved` and `accelerations` are at all freedoms, and `reactions` at the reaction nodes.
    """

    def __init__(
        self,
        vibrating: Vibrating,
        moved: Floats,
        accelerations: Floats | None = None,
        reactions: Floats | None = None,
        factors: Floats | None = None,
    ) -> None:
        base = vibrating.state.base
        factors = base.factors if factors is None else factors
        super().__init__(vibrating.structure, replace(base, displacements=moved, factors=factors))
        self._vibrating = vibrating
        self._accelerations, self._reactions = accelerations, reactions

    @property
    def reactions(self) -> Floats:  # type: ignore[override]
        reactions = np.zeros((len(self.model.nodes), 6))
        if self._reactions is not None:
            reactions[self._vibrating.reaction_nodes] = self._reactions
        return reactions

    @cached_property
    def members(self) -> MemberResults:
        inertia, factors = self._vibrating.inertia, self.deformation.factors
        pieces = inertia.pieces
        terms = chord_terms(self.structure, pieces, factors) if factors.any() else NO_TERMS
        if self._accelerations is not None:
            terms = joined(terms, inertia.loads(self._accelerations))
        loads = MemberLoads(pieces, terms, thermal_strains(self.model, factors)[pieces.member])
        return MemberResults(self._inside(MemberLoading(inertia.interpolation.stiffness, loads)))

    def _inside(self, loading: MemberLoading) -> Interior:
        nodal = self.deformation.displacements[: loading.loads.pieces.size]
        return _WithCables(loading, nodal, self._vibrating.state)


class Movement(Motion):
    """A field of velocities or accelerations, which no loads bend between the nodes."""

    def _inside(self, loading: MemberLoading) -> Interior:
        moved, interpolation = self.deformation.displacements, self._vibrating.inertia.interpolation
        nodal = moved[: interpolation.pieces.size]
        return _Interpolated(loading, nodal, interpolation, interpolation.to_local @ moved)


@dataclass(frozen=True, eq=False)
class _WithCables(Interior):
    """Each piece of cable is a spring, and its force the change in tension."""

    state: DynamicState

    @cached_property
    def _hangs(self) -> Bools:
        return self.loading.loads.pieces.kind == CABLE

    @cached_property
    def ends(self) -> tuple[Floats, Floats]:
        own, forces = self.loading.stiffness.ends(self.displacements, self.loading.fixed_end_forces)
        stretch = own[self._hangs, 6:9] - own[self._hangs, :3]
        pull = np.einsum("nij,nj->ni", self.state.cable_stiffness, stretch)
        forces[self._hangs, :3] -= pull
        forces[self._hangs, 6:9] += pull
        return own, forces

    def at(self, piece: Ints, x: Floats, right: Bools) -> tuple[Floats, Floats, Floats]:
        forces, moved, warping = super().at(piece, x, right)
        if (hangs := self._hangs[piece]).any():
            piece, x, right = piece[hangs], x[hangs], right[hangs]
            pull = (
                -self.ends[1][piece, :3] - self.loading.loads.accumulated(piece, x, right)[:, 0, :3]
            )
            directions = self.state.cable_directions[np.cumsum(self._hangs)[piece] - 1]
            forces[hangs, 0] = dot(pull, directions)
        return forces, moved, warping


@dataclass(frozen=True, eq=False)
class _Interpolated(Interior):
    interpolation: Interpolation
    local: Floats

    def at(self, piece: Ints, x: Floats, right: Bools) -> tuple[Floats, Floats, Floats]:
        forces, _, warping = super().at(piece, x, right)
        return forces, (self.interpolation.at(piece, x) @ self.local).reshape(-1, 6), warping
