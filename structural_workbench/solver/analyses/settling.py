"""Finds which gaps close and how the cables hang, while the prestress stays as it is."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.analyses.cable_iteration import settle_cables, steadied
from structural_workbench.solver.analyses.free_play import NO_ARREST, Arrest, find_arrest
from structural_workbench.solver.analyses.interior_point import closing_gaps
from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Bools, Floats, dot
from structural_workbench.solver.cables.family import Cables, CableState, chord_springs
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.system.actions import Actions
from structural_workbench.solver.system.assembly import enlarged
from structural_workbench.solver.system.balance import reactions_of
from structural_workbench.solver.system.conditioning import ill_conditioned
from structural_workbench.solver.system.contact import Contact
from structural_workbench.solver.system.equations import Response, System
from structural_workbench.solver.system.prestress import Prestress
from structural_workbench.solver.system.stability import is_definite, mechanism
from structural_workbench.solver.system.verification import WRONG

_MOST_TRIALS = 100


@dataclass(frozen=True, eq=False)
class Solution:
    system: System
    response: Response
    cables: CableState | None = None
    arrest: Arrest = NO_ARREST


class Unstable(Exception):
    """The prestress is past the critical one, with these gaps closed or arresting."""

    def __init__(self, contact: Contact, arrest: Arrest) -> None:
        self.contact, self.arrest = contact, arrest


@dataclass(frozen=True, eq=False)
class Settling:
    """`prestress` is on the pieces of `actions`; None is first order on uncut pieces."""

    run: Run
    actions: Actions
    cables: Cables | None
    prestress: Prestress | None = None

    def solve(self, before: Solution | None = None) -> Solution:
        """Flips all wrong gaps at once while that helps, and otherwise predicts them afresh."""
        gaps, start = self.run.gaps, self._start(before)
        contact = gaps.all_closed() if before is None else before.system.contact
        solution = self._stable_solution(contact, start)
        fallen = solution.response.displacements
        fewest = len(gaps) + 1
        for _ in range(_MOST_TRIALS):
            wrong = self._wrong(solution, start)
            if not wrong.any():
                return self._in_balance(solution)
            if wrong.sum() < fewest or not wrong[: gaps.of_supports.stop].any():
                fewest = wrong.sum()
                flipped = Contact(gaps, solution.system.contact.closed ^ wrong)
                try:
                    solution = self._stable_solution(flipped, start)
                    continue
                except Unstable:
                    if not gaps.of_supports.stop:
                        raise
            contact, fallen = self._predicted(solution.system.contact, fallen)
            start, fewest = fallen, len(gaps) + 1
            solution = self._stable_solution(contact, start)
        cause = (
            f"in {self.run.title(self.actions.name)} it keeps going slack and back, so no state of "
            "balance was found. Check that the structure can carry this load."
        )
        raise ModelError(gaps.finding(int(np.argmax(wrong)), cause))

    def _predicted(self, contact: Contact, moved: Floats) -> tuple[Contact, Floats]:
        """With the second-order forces at these displacements as loads. Repeating this lets a
        leaning structure fall into its ties."""
        gaps, holds, pieces = self.run.gaps, self.run.first_order.holds, self.actions.members.pieces
        closed = contact.closed & (np.arange(len(gaps)) >= gaps.of_supports.stop)
        opened, actions, tangent = Contact(gaps, closed), self.actions, None
        if self.cables is not None:
            hanging = self.cables.at(moved)
            actions = replace(actions, nodal=actions.nodal - hanging.nodal_forces)
            tangent = chord_springs(pieces, steadied(hanging))
        none = Prestress.none(pieces)
        prestress = self.prestress or none
        stressed = System(prestress.members(opened.engaged), opened, holds, prestress.matrix)
        constraints = stressed.constraints
        moved = (
            constraints.imposed(actions.settlements)
            + constraints.basis @ moved[constraints.unknowns]
        )
        response = stressed.response_at(actions, moved)
        closing, step = closing_gaps(
            System(none.members(opened.engaged), opened, holds, tangent),
            response.residual,
            gaps.closure(moved, actions),
            response.force_scale,
        )
        return Contact(gaps, np.append(closing, closed[len(closing) :])), moved + step

    def _stable_solution(self, contact: Contact, start: Floats) -> Solution:
        with suppress(Unstable):
            return self._solution(contact, NO_ARREST, start)
        arrest = NO_ARREST
        if not contact.closed.all():
            arrest = find_arrest(self.run.first_order_with(contact))
        if not len(arrest.gap):
            raise Unstable(contact, arrest)
        return self._solution(contact, arrest, start)

    def _start(self, before: Solution | None) -> Floats:
        start, nodal = np.zeros(len(self.actions.nodal)), 6 * len(self.run.model.nodes)
        if before is not None:
            moved = before.response.displacements
            shared = len(start) if before.system.pieces is self.actions.members.pieces else nodal
            start[:shared] = moved[:shared]
        return start

    def _solution(self, contact: Contact, arrest: Arrest, start: Floats) -> Solution:
        actions, added = self.actions, csr_matrix((len(start), len(start)))
        if len(arrest.gap):
            added = enlarged(contact.gaps.matrix(arrest.chosen(contact.gaps)), len(start))
            actions = replace(actions, nodal=actions.nodal + added @ start)

        def system_with(more: csr_matrix) -> System:
            return self._stable_system(contact, arrest, added + more)

        if self.cables is not None:
            return Solution(*settle_cables(self.cables, system_with, actions, start), arrest)
        plain = self.prestress is None and contact.closed.all()
        system = self.run.first_order if plain else system_with(0 * added)
        return Solution(system, system.respond([actions])[0], None, arrest)

    def _stable_system(self, contact: Contact, arrest: Arrest, added: csr_matrix) -> System:
        prestress = self.prestress or Prestress.none(self.actions.members.pieces)
        members = prestress.members(contact.engaged)
        system = System(members, contact, self.run.first_order.holds, added + prestress.matrix)
        if _buckled_between_nodes(members) or not is_definite(system):
            raise ill_conditioned(system) if self.prestress is None else Unstable(contact, arrest)
        return system

    def _wrong(self, solution: Solution, start: Floats) -> Bools:
        """Closed gaps that pull, open ones that overlap, and those that an arrest leans on."""
        system, response, gaps = solution.system, solution.response, self.run.gaps
        if not len(gaps):
            return np.zeros(0, bool)
        closed, supports = system.contact.closed, self.run.model.supports
        forces = gaps.stiffness * gaps.closure(response.displacements, self.actions)
        reactions = reactions_of(system, response)[
            6 * supports.node[gaps.support, None] + [0, 1, 2]
        ]
        pushing = dot(reactions, gaps.support_directions)
        forces[gaps.of_supports][closed[gaps.of_supports]] = pushing[closed[gaps.of_supports]]
        tolerance = np.clip(10 * system.error(response), 1e-9, 1e-6) * response.force_scale
        wrong = np.where(closed, forces < -tolerance, forces > tolerance)
        if len(arrest := solution.arrest.gap):
            moved = (response.displacements - start)[: gaps.closing.shape[1]]
            leaning = (gaps.stiffness * (gaps.closing @ moved))[arrest]
            wrong[arrest] = leaning > 100 * tolerance
            opposite = solution.arrest.opposite[leaning < -100 * tolerance]
            if (opposite < 0).any():
                raise Unstable(system.contact, NO_ARREST)
            wrong[opposite] = True
        return wrong

    def _in_balance(self, solution: Solution) -> Solution:
        system, response = solution.system, solution.response
        if system.contact.closed.all() or system.error(response) <= WRONG:
            return solution
        gaps = self.run.gaps
        widest = int(np.argmin(gaps.closure(response.displacements, self.actions)))
        opening = gaps.giving_way(widest)
        cause = (
            f"{self.run.title(self.actions.name)} has no equilibrium: once {opening}, "
            "the structure is a mechanism that moves most here, in {freedom}. "
            "Brace or hold it that way too, or combine this load with the permanent ones."
        )
        raise mechanism(system.structure, response.displacements, cause)


def _buckled_between_nodes(members: MemberStiffness) -> bool:
    pieces = members.pieces
    if not (members.axial < 0).any():
        return False
    if (members.axial[pieces.is_bar] < 0).any():
        members = replace(members, pieces=pieces.subdivided(pieces.subdivision, bars_bend=True))
    return bool(members.held_roots().any())
