"""Imperfections, as the loads that the forces of a state exert through them.

An axial force N on an initial slope w₀' acts as a distributed moment −N w₀'.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, dot, unit
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.members.load_terms import joined, trapezoid_terms
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.results.case import Shape
from structural_workbench.solver.settings import Imperfection
from structural_workbench.solver.system.actions import Actions
from structural_workbench.solver.system.prestress import Prestress, Stresses

_PIECES_PER_RADIAN = 6


@dataclass(frozen=True, eq=False)
class InitialShape:
    """The sum of a case's imperfections."""

    imperfections: Sequence[Imperfection]
    modes: Sequence[Shape]

    def _scaled_modes(self) -> list[tuple[float, Shape]]:
        return [
            (i.amplitude, self.modes[i.mode - 1]) for i in self.imperfections if i.kind == "mode"
        ]

    def counts(self, pieces: Pieces) -> Ints:
        """Into how many to split each piece, so that parabolas follow the modes."""
        waves = np.zeros(len(pieces.model.members))
        for _, mode in self._scaled_modes():
            stiffness = mode.members.interior.loading.stiffness
            number = np.sqrt(np.abs(stiffness.planes.wave_number_squared).max(axis=1))
            np.maximum.at(waves, stiffness.pieces.member, number)
        wanted = np.ceil(_PIECES_PER_RADIAN * waves[pieces.member] * pieces.length).clip(1, 64)
        return np.where(pieces.bends, wanted, 1).astype(np.intp)

    def acting(self, actions: Actions, stresses: Stresses, prestress: Prestress) -> Actions:
        if not self.imperfections:
            return actions
        pieces = prestress.pieces
        couples = (
            -prestress.axial[:, None, None] * self._slopes(pieces) * pieces.may_deflect[:, None]
        )
        values = np.zeros((len(pieces), 2, 7))
        values[:, :, 5], values[:, :, 4] = couples[:, :, 0], -couples[:, :, 1]
        extent = np.outer(pieces.length, [0, 1])
        terms = trapezoid_terms(pieces, np.arange(len(pieces)), extent, values)
        members = replace(actions.members, terms=joined(actions.members.terms, terms))
        nodal = actions.nodal - self._at_nodes(stresses, prestress)
        return replace(actions, nodal=nodal, members=members)

    @property
    def _lean(self) -> Floats:
        return np.append(np.sum([each.sway for each in self.imperfections], axis=0), 0.0)

    def _slopes(self, pieces: Pieces) -> Floats:
        """pieces × ends × (y, z)"""
        slopes = np.zeros((len(pieces), 2, 2))
        slopes += (pieces.axes[:, 0, 2, None] * (pieces.axes[:, 1:] @ self._lean))[:, None]
        x = pieces.start[:, None] + np.outer(pieces.length, [0, 0.5, 1])
        parabola = 4 - 8 * x[:, ::2] / pieces.member_lengths[pieces.member, None]
        for each in self.imperfections:
            bowed = np.isin(pieces.member, each.members)
            slopes[bowed] += parabola[bowed, :, None] * each.bow
        for amplitude, mode in self._scaled_modes():
            start, middle, end = _along(mode, pieces, x)[:, :, 1:3].transpose(1, 0, 2)
            ends = np.stack([4 * middle - 3 * start - end, 3 * end + start - 4 * middle], axis=1)
            slopes += amplitude * ends / pieces.length[:, None, None]
        return slopes

    def _at_nodes(self, stresses: Stresses, prestress: Prestress) -> Floats:
        """From plates, rigid arms and links, and from the twist of thin-walled members."""
        pieces, levers = prestress.pieces, stresses.levers
        positions = pieces.model.nodes.positions
        moved = np.zeros((len(positions), 6))
        tilt = np.cross(levers.arm, np.outer(levers.arm[:, 2], self._lean))
        tilt /= dot(levers.arm, levers.arm)[:, None]
        forces = np.zeros(pieces.size)
        for block in stresses.plate_blocks() if self._lean.any() else ():
            leaning = _leaning_plates(block, positions, self._lean)
            np.add.at(forces, block.freedoms, np.einsum("nij,nj->ni", block.matrices, leaning))
        for amplitude, mode in self._scaled_modes():
            moved += amplitude * mode.displacements
            tilt += amplitude * mode.displacements[levers.node, 3:]
            if prestress.coupling is not None:
                forces += amplitude * _from_twist(mode, prestress, prestress.coupling)
        forces[: moved.size] += stresses.plate_matrix @ moved.ravel()
        turning = np.einsum("nij,nj->ni", levers.matrices, tilt)
        np.add.at(forces, 6 * levers.node[:, None] + [3, 4, 5], turning)
        return forces


def _leaning_plates(block: Block, positions: Floats, lean: Floats) -> Floats:
    """At each element's freedoms. A wall tilts, while the slab that shares its nodes does not."""
    node, freedom = np.divmod(block.freedoms, 6)
    corners = positions[node[:, np.unique(node[0], return_index=True)[1][:3]]]
    normal = unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    tilt = (normal @ lean)[:, None] * np.cross([0.0, 0.0, 1.0], normal)
    shift = (positions[node, 2] - corners[:, :1, 2]) * lean[freedom % 3]
    return np.where(freedom < 3, shift, np.take_along_axis(tilt, freedom % 3, axis=1))


def _along(mode: Shape, pieces: Pieces, x: Floats) -> Floats:
    """pieces × places × 7: the local movement of the shear centre, and the rate of twist."""
    right = np.broadcast_to(np.arange(x.shape[1]) < x.shape[1] - 1, x.shape)
    stations = mode.members.evaluate(np.repeat(pieces.member, x.shape[1]), x.ravel(), right.ravel())
    moved = stations.local_displacements.reshape(*x.shape, 6).copy()
    moved[:, :, 1:3] += moved[:, :, 3:4] * (pieces.shear_centre[:, None, ::-1] * [-1, 1])
    rigidity = np.where(pieces.is_bar, np.inf, pieces.torsional_rigidity)[:, None]
    return np.dstack([moved, stations["Mx_uniform"].reshape(x.shape) / rigidity])


def _from_twist(mode: Shape, prestress: Prestress, coupling: Floats) -> Floats:
    pieces, thin = prestress.pieces, prestress.pieces.thin_walled
    ends = _along(mode, pieces, pieces.start[:, None] + np.outer(pieces.length, [0, 1]))[thin]
    local = np.hstack([ends[:, :, :6].reshape(-1, 12), ends[:, :, 6]])
    held = np.zeros((len(pieces), 14))
    held[thin] = np.einsum("nij,nj->ni", coupling, local)
    members = prestress.members(np.ones(len(pieces.segments), bool))
    return members.nodal_forces(members.ends(np.zeros(pieces.size), held)[1])
