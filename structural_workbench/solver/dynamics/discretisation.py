"""The equations of motion about the base state, at any fineness of the members."""

from dataclasses import replace

import numpy as np

from structural_workbench.solver.analyses.equilibrium import base_state
from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Floats, unit
from structural_workbench.solver.dynamics.equations import Equations
from structural_workbench.solver.dynamics.inertia import Inertia
from structural_workbench.solver.dynamics.interpolation import Interpolation
from structural_workbench.solver.dynamics.masses import Masses
from structural_workbench.solver.dynamics.refinement import Fineness, Refinement, cut_at_masses
from structural_workbench.solver.members.pieces import Pieces, Subdivision
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.system.equations import System
from structural_workbench.solver.system.stability import spinning_pieces


class Discretisation:
    def __init__(self, run: Run) -> None:
        self._gaps, self._whole = run.gaps, run.structure.pieces
        spins = spinning_pieces(run.first_order)
        self._spinning = np.bincount(self._whole.member, spins, len(run.model.members)) > 0
        self._base = base_state(run, run.model.settings.state)
        self.masses = Masses(run.structure)
        pieces = self._pieces(_with_straight_bars(self._base.pieces))
        pieces = self._pieces(cut_at_masses(pieces, self.masses.on_members(pieces)))
        self._coarsest = self._base.system_on(pieces)
        tension, hangs = np.zeros(len(pieces)), pieces.kind == CABLE
        tension[hangs] = np.linalg.eigvalsh(self.cables(pieces)[0])[:, 0] * pieces.length[hangs]
        self.refinement = Refinement(
            self._members(self._coarsest), self.masses.on_members(pieces), self._spinning, tension
        )

    def equations(self, fineness: Fineness) -> Equations:
        system = self._coarsest
        if (fineness.counts > 1).any():
            finer = system.pieces.subdivision.split(fineness.counts)
            system = self._base.system_on(self._pieces(finer))
        polynomials = np.repeat(fineness.polynomials, fineness.counts, axis=0)
        interpolation = Interpolation(self._members(system), polynomials)
        return Equations(system, Inertia(self.masses, interpolation, self._spinning))

    def cables(self, pieces: Pieces) -> tuple[Floats, Floats]:
        """For each piece of cable, in local axes: its 3 × 3 stiffness, and the way it pulls."""
        state, parts, hangs = self._base.cables, pieces.subdivision, pieces.kind == CABLE
        if state is None:
            return np.zeros((0, 3, 3)), np.zeros((0, 3))
        hanging, share = state.cables.hanging, parts.share[hangs]
        cable = np.searchsorted(state.cables.rows, parts.segment[hangs])
        _, flexibility = hanging.between(state.pull, cable, *share.T)
        pull = hanging.pull_at(state.pull, cable, share.mean(axis=1), np.ones(len(cable), bool))
        return np.linalg.inv(flexibility), unit(pull)

    def _pieces(self, subdivision: Subdivision) -> Pieces:
        whole = self._whole
        return whole if len(subdivision) == len(whole) else whole.subdivided(subdivision)

    def _members(self, system: System) -> MemberStiffness:
        """The system adds arresting ties as springs. Here they are members, and have forces."""
        if not len(self._base.arrest.gap):
            return system.members
        ties, engaged = self._gaps.segment, system.members.engaged.copy()
        engaged[ties] |= self._base.arrest.chosen(self._gaps)[: len(ties)]
        return replace(system.members, engaged=engaged)


def _with_straight_bars(pieces: Pieces) -> Subdivision:
    """Second order may have cut bars to bend them."""
    parts, straight = pieces.subdivision, pieces.is_bar & (pieces.kind != CABLE)
    kept = ~straight | pieces.at_node[:, 0]
    return Subdivision(
        parts.segment[kept], np.where(straight[:, None], [0.0, 1.0], parts.share)[kept]
    )
