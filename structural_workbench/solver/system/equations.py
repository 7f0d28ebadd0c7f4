"""The equations of the structure in one state, and their solution."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats, outer
from structural_workbench.solver.linalg import Factorisation
from structural_workbench.solver.members.interior import Interior
from structural_workbench.solver.members.loading import MemberLoading
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.system.actions import Actions
from structural_workbench.solver.system.assembly import assemble, enlarged, nodal_block
from structural_workbench.solver.system.contact import Contact
from structural_workbench.solver.system.holds import Holds, stiffness_scale

# Open gaps keep this share of their stiffness in the factorisation, so that free play does not
# make it singular. Refinement then removes every trace of it from the answer.
_OPEN_STIFFNESS = 1e-8
_WELL_CONDITIONED = 1e-7
_SETTLED = 1e-11
_MOST_REFINEMENTS = 8


@dataclass(frozen=True, eq=False)
class Response:
    actions: Actions
    interior: Interior
    unbalanced: Floats  # at each freedom: what supports, links and holds must supply
    residual: Floats  # at each unknown
    force_scale: float
    drift: float = 0.0  # the last correction, as a share of the displacements

    @property
    def displacements(self) -> Floats:
        return self.interior.displacements


class System:
    """`added` is any further stiffness: geometric, of cables, or of arresting ties."""

    def __init__(
        self,
        members: MemberStiffness,
        contact: Contact,
        holds: Holds,
        added: csr_matrix | None = None,
    ) -> None:
        self.structure = contact.gaps.structure
        self.members, self.pieces = members, members.pieces
        self.contact, self.holds = contact, holds
        size = self.pieces.size
        self.added = csr_matrix((size, size)) if added is None else enlarged(added, size)
        self.constraints = self.structure.constraints(self.pieces, contact.fixed)
        self.ground = contact.ground(size)
        self.plates = enlarged(self.structure.plate_matrix, size)
        self.arms: Floats = self.structure.extent ** self.pieces.freedom_powers.astype(float)

    def with_holds(self, holds: Holds) -> "System":
        system = System(self.members, self.contact, holds, self.added)
        system.unheld = self.unheld
        return system

    @cached_property
    def unheld(self) -> csr_matrix:
        """The stiffness at all freedoms, without supports or holds."""
        members = assemble(self.members.blocks(), self.pieces.size)
        return _sum(members, self.plates, self.ground, self.added)

    @cached_property
    def scale(self) -> Floats:
        nodes = len(self.pieces.positions)
        return stiffness_scale(self.unheld.diagonal(), nodes, self.structure.extent)

    @cached_property
    def holding(self) -> csr_matrix:
        """The holds, and springs against spinning at the cuts of bars."""
        pieces = self.pieces
        cut = np.flatnonzero(pieces.is_bar & ~pieces.at_node[:, 0])
        if not len(cut):
            return self.holds.matrix(self.scale)
        along, node = pieces.axes[cut, 0], pieces.nodes[cut, 0]
        free = np.where(pieces.bends[cut, None, None], outer(along, along), np.eye(3))
        springs = self.scale[6 * node + 3, None, None] * free
        return self.holds.matrix(self.scale) + assemble(
            [nodal_block(node, springs, 3)], pieces.size
        )

    def matrix(self) -> csr_matrix:
        """The stiffness at the unknowns."""
        parts = [self.unheld, self.holding]
        if not self.contact.closed.all():
            gaps, size = self.contact.gaps, self.pieces.size
            parts.append(_OPEN_STIFFNESS * enlarged(gaps.matrix(~self.contact.closed), size))
            if len(gaps.plate):
                parts.append(_OPEN_STIFFNESS * (gaps.all_closed().ground(size) - self.ground))
        return self.constraints.reduce(_sum(*parts))

    @cached_property
    def factorisation(self) -> Factorisation:
        matrix = self.matrix()
        del self.unheld  # memory peaks now, and few analyses need that again
        return self.structure.factorise(self.constraints, matrix)

    @cached_property
    def unknown_scale(self) -> Floats:
        basis = self.constraints.basis
        return basis.multiply(basis).T @ self.scale

    @cached_property
    def softest(self) -> tuple[float, Floats]:
        """Roughly the lowest eigenvalue of the scaled matrix, and the movement that has it."""
        root = np.sqrt(self.unknown_scale)
        if not len(root):
            return 1.0, np.zeros(self.pieces.size)
        probe = np.random.default_rng(0).standard_normal(len(root))
        moved = self.factorisation.solve(root * probe)
        scaled = root * moved
        return float(abs(probe @ scaled) / (scaled @ scaled)), self.constraints.basis @ moved

    def respond(self, actions: Sequence[Actions]) -> list[Response]:
        """Solve for all at once, and refine where rounding may have cost digits."""
        if not actions:
            return []
        responses = [
            self.response_at(each, self.constraints.imposed(each.settlements)) for each in actions
        ]
        responses = self._corrected(responses)
        if self.softest[0] > _WELL_CONDITIONED and self.contact.closed.all():
            return [replace(response, drift=0.0) for response in responses]
        for _ in range(_MOST_REFINEMENTS):
            before = max(response.drift for response in responses)
            responses = self._corrected(responses)
            after = max(response.drift for response in responses)
            if after < _SETTLED or after > 0.7 * before:
                break
        return responses

    def response_at(self, actions: Actions, displacements: Floats) -> Response:
        """The forces at any displacements, in balance or not."""
        interior = Interior(MemberLoading(self.members, actions.members), displacements)
        return self._evaluated(actions, interior, 0.0)

    def error(self, response: Response) -> float:
        """The share by which forces or displacements may be wrong."""
        misfit = np.abs(response.residual / self.arms[self.constraints.unknowns]).max(initial=0)
        return max(float(misfit) / (response.force_scale or 1.0), response.drift)

    def _corrected(self, responses: list[Response]) -> list[Response]:
        steps = self.factorisation.solve(np.column_stack([each.residual for each in responses]))
        corrected = []
        for response, step in zip(responses, (self.constraints.basis @ steps).T, strict=True):
            interior = Interior(response.interior.loading, response.displacements + step)
            size = np.abs(interior.displacements * self.arms).max()
            # Where loads cancel, the displacements are rounding and no measure of anything.
            size = max(size, 1e-3 * response.force_scale / (self.scale / self.arms**2).max())
            drift = float(np.abs(step * self.arms).max() / (size or 1.0))
            evaluated = self._evaluated(response.actions, interior, response.force_scale)
            corrected.append(replace(evaluated, drift=drift))
        return corrected

    def _evaluated(self, actions: Actions, interior: Interior, force_scale: float) -> Response:
        # Members go through their deformations, which shows the rounding that a matrix hides.
        moved, end_forces = interior.displacements, interior.ends[1]
        unbalanced = self.members.nodal_forces(end_forces) - actions.nodal
        unbalanced -= self.contact.settlement_forces(self.pieces, actions.settlements)
        held = 0.0
        if moved.any():
            unbalanced += self.plates @ moved + self.ground @ moved + self.added @ moved
            held = self.holding @ moved
        residual = -(self.constraints.to_unknowns @ (unbalanced + held))
        if not force_scale:
            at_ends = end_forces / self.arms[self.pieces.freedoms[:1]] if end_forces.any() else 0.0
            parts = unbalanced / self.arms, actions.nodal / self.arms, at_ends
            force_scale = max(float(np.max(np.abs(part))) for part in parts)
        return Response(actions, interior, unbalanced, residual, force_scale)


def _sum(*matrices: csr_matrix) -> csr_matrix:
    """Without the copies that adding empty matrices would make."""
    first, *others = sorted(matrices, key=lambda matrix: -matrix.nnz)
    filled = [matrix for matrix in others if matrix.nnz]
    return first + sum(filled[1:], filled[0]) if filled else first
