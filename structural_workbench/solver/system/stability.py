"""Holds the rotations that nothing resists, and refuses every other mechanism.

A soft matrix only raises the suspicion. The equalised structure confirms or clears it.
"""

from contextlib import suppress

import numpy as np
from scipy.sparse import csr_matrix, diags

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import Finding, MechanismError
from structural_workbench.solver.linalg import Factoriser, SingularMatrixError
from structural_workbench.solver.members.transformation import to_local
from structural_workbench.solver.places import (
    largest_movement,
    members_finding,
    model_edges,
    node_finding,
)
from structural_workbench.solver.system.conditioning import ill_conditioned
from structural_workbench.solver.system.equalised import Equalised
from structural_workbench.solver.system.equations import System
from structural_workbench.solver.system.holds import Holds
from structural_workbench.solver.system.structure import Structure

_SUSPECT = 1e-12
_SHIFT = 1e-14
_FREE_PIVOT = 1e-9
_UNSTRAINED = 1e-19


def stabilised(system: System) -> System:
    """The same system with its holds, factorised. All of its gaps must be closed."""
    constraints = system.constraints
    harmless = ~_carried(system.structure)[constraints.unknowns]
    diagonal = system.unheld.diagonal()[constraints.unknowns]
    if constraints.basis.nnz > len(diagonal):
        diagonal = constraints.reduce(system.unheld + _carrying(system, system.scale)).diagonal()
    system = system.with_holds(Holds.on(constraints.unknowns[harmless & (diagonal == 0)]))
    if is_definite(system) and system.softest[0] > _SUSPECT:
        return system
    system = system.with_holds(_Search(system).holds())
    if not is_definite(system):
        raise ill_conditioned(system)
    return system


def spinning_pieces(system: System) -> Bools:
    """Beams that would turn about their own axes, were it not for the holds."""
    pieces, holds, basis = system.pieces, system.holds, system.constraints.basis
    spins = pieces.spins.copy()
    if np.isin(pieces.nodes[~pieces.is_bar], holds.triad // 2).any():
        turns = np.zeros(pieces.size)
        amounts = 1 + np.random.default_rng(0).random((len(holds), 1))
        np.add.at(turns, holds.freedoms, amounts * holds.direction)
        free = basis @ system.factorisation.solve(basis.T @ (system.holding @ turns))
        twist = np.abs(to_local(pieces, free)[:, [3, 9]]) * (pieces.end_springs[:, [3, 9]] > 0)
        spins |= (twist.max(axis=1) > 1e-3) & ~pieces.is_bar
    return spins


def spin_warnings(system: System) -> list[Finding]:
    pieces, spins = system.pieces, spinning_pieces(system)
    if not spins.any() or pieces.model.plane is not None:
        return []
    cause = (
        "it is free to spin about its own axis, and was held there. That changes no force. To "
        "remove this warning, hold its torsion at one end or make it a truss bar."
    )
    return [members_finding(pieces.model, np.unique(pieces.member[spins]), cause)]


def mechanism(structure: Structure, movement: Floats, cause: str) -> MechanismError:
    """`cause` has a {freedom} in it: the one that moves most."""
    model = structure.model
    shape = movement[: 6 * len(model.nodes)].reshape(-1, 6)
    node, freedom = largest_movement(model, shape)
    finding = node_finding(model, node, cause.replace("{freedom}", freedom))
    size = np.abs(shape[node, :3] if freedom[0] == "u" else shape[node, 3:]).max() or 1.0
    return MechanismError(finding, shape / size, model.nodes.positions, model_edges(model))


def is_definite(system: System) -> bool:
    with suppress(SingularMatrixError):
        return system.factorisation.negative_pivots == 0
    return False


def _attached(structure: Structure) -> Bools:
    model = structure.model
    attached = np.zeros(len(model.nodes), bool)
    attached[model.members.path] = attached[model.plates.nodes[model.plates.nodes >= 0]] = True
    return attached


def _carried(structure: Structure) -> Bools:
    """The freedoms in which nothing may move freely: all but the rotations, and those of a node
    that only marks a point of a link or diaphragm."""
    links, pieces = structure.model.links, structure.pieces
    marker = np.isin(np.arange(len(pieces.positions)), [links.leader, links.follower])
    marker &= ~_attached(structure)
    return (pieces.freedom_powers != 1) & ~marker[pieces.freedom_nodes]


def _carrying(system: System, scale: Floats) -> csr_matrix:
    return diags(scale * _carried(system.structure), format="csr")


class _Search:
    """Finds every free movement of the equalised structure."""

    def __init__(self, system: System) -> None:
        self._system, self._structure = system, system.structure
        self._constraints = system.constraints
        self._equal = Equalised(system.structure)
        basis = system.constraints.basis
        self._scale = basis.multiply(basis).T @ self._equal.scale
        self._holds = system.holds

    def holds(self) -> Holds:
        self._holds += self._nodal_nulls(self._matrix(pinned=True))
        self._holds += self._harmless_nulls()
        self._refuse_loose_nodes()
        while (movement := self._free_movement()) is not None:
            size = np.abs(movement * self._system.arms)
            if (size * _carried(self._structure)).max() > 1e-6 * size.max():
                raise self._refusal(movement)
            unknowns = self._constraints.unknowns
            self._holds += Holds.on(unknowns[[np.argmax(size[unknowns])]])
        return self._holds

    def _matrix(self, pinned: bool = False) -> csr_matrix:
        matrix = self._equal.unheld + self._holds.matrix(self._equal.scale)
        if pinned:
            matrix += _carrying(self._system, self._equal.scale)
        return self._constraints.reduce(matrix)

    def _nodal_nulls(self, matrix: csr_matrix) -> Holds:
        """Directions in which one node alone moves or turns freely."""
        unknowns, nodes = self._constraints.unknowns, len(self._system.pieces.positions)
        entries = matrix.tocoo()
        row, column = unknowns[entries.row], unknowns[entries.col]
        own = (row // 3 == column // 3) & (row < 6 * nodes)
        blocks = np.tile(np.eye(3), (2 * nodes, 1, 1))
        nodal = unknowns[unknowns < 6 * nodes]
        blocks[nodal // 3, nodal % 3, nodal % 3] = 0
        scaled = entries.data[own] / self._equal.scale[row[own]]
        blocks[row[own] // 3, row[own] % 3, column[own] % 3] = scaled
        values, vectors = np.linalg.eigh(blocks)
        triad, which = np.nonzero(values < _SUSPECT)
        return Holds(triad, vectors[triad, :, which])

    def _harmless_nulls(self) -> Holds:
        """Free rotations that several nodes share. Each shows as one vanishing pivot."""
        unknowns = self._constraints.unknowns
        rows: Ints = np.flatnonzero(~_carried(self._structure)[unknowns])
        matrix = self._matrix(pinned=True)[rows][:, rows] + diags(_SHIFT * self._scale[rows])
        pieces = self._system.pieces
        factoriser = Factoriser(pieces.freedom_nodes[unknowns[rows]], pieces.positions)
        pivots = factoriser.factorise(matrix.tocsr()).pivots
        return Holds.on(unknowns[rows[pivots < _FREE_PIVOT * self._scale[rows]]])

    def _refuse_loose_nodes(self) -> None:
        loose = self._nodal_nulls(self._matrix())
        if len(loose):
            movement = np.zeros(self._system.pieces.size)
            movement[loose.freedoms[0]] = loose.direction[0]
            raise self._refusal(self._constraints.basis @ movement[self._constraints.unknowns])

    def _free_movement(self) -> Floats | None:
        """By inverse iteration. Refinement sheds the parts of the shape that are merely soft."""
        if not len(self._scale):
            return None
        matrix = (self._matrix() + diags(_SHIFT * self._scale)).tocsr()
        factorisation = self._structure.factorise(self._constraints, matrix)
        shape = np.random.default_rng(0).standard_normal(len(self._scale)) / np.sqrt(self._scale)
        for _ in range(12):
            shape = factorisation.solve(self._scale * shape)
            shape /= np.sqrt(self._scale @ shape**2)
        movement = self._constraints.basis @ shape
        held = self._holds.movement(movement) ** 2 @ self._equal.scale[3 * self._holds.triad]
        return movement if self._equal.strain(movement) + held < _UNSTRAINED else None

    def _refusal(self, movement: Floats) -> MechanismError:
        model = self._structure.model
        node, _ = largest_movement(model, movement[: 6 * len(model.nodes)].reshape(-1, 6))
        cause = (
            "the structure is a mechanism, and moves most freely here, in {freedom}. Add a "
            "support or a brace, or remove a release."
        )
        if not _attached(self._structure)[node]:
            cause = (
                "no member or plate is attached to it, so it moves in {freedom} as a mechanism. "
                "Connect it or remove it."
            )
        return mechanism(self._structure, movement, cause)
