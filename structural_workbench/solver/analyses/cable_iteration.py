"""Newton's method for a structure that hangs on cables, with a line search."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.cables.family import Cables, CableState, chord_springs
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.places import member_finding
from structural_workbench.solver.system.actions import Actions
from structural_workbench.solver.system.equations import Response, System

_SLACK_STIFFNESS = 1e-9  # of EA/L
_FIRST_STEPS, _MOST_STEPS = 15, 40
# Stiff cables that must swing far converge slowly, so they are made soft first: to these strains.
_STRAINS = (0.3, 3e-2, 3e-3, 3e-4, 3e-5, 3e-6)

Settled = tuple[System, Response, CableState]


class NotSettled(Exception):
    def __init__(self, place: Finding) -> None:
        self.place = place


def settle_cables(
    cables: Cables, system_with: Callable[[csr_matrix], System], actions: Actions, start: Floats
) -> Settled:
    """`system_with` gives the structure with the cables' tangent stiffness added."""
    with suppress(NotSettled):
        return _iterate(cables, system_with, actions, start, _FIRST_STEPS)
    total = np.abs(actions.nodal).sum() + np.abs(cables.hanging.total).sum()
    load = max(total + np.abs(actions.members.totals[:, 0, :3]).sum(), 1e-9 * cables.rigidity.max())
    for strain in _STRAINS:
        if strain * cables.rigidity.max() < load:
            break
        soft = Cables(cables.structure, cables.factors, strain / load)
        start = _iterate(soft, system_with, actions, start)[1].displacements
    return _iterate(cables, system_with, actions, start)


def steadied(state: CableState) -> Floats:
    """The cables' stiffness for iterating, with a little more so that a slack one has some."""
    least = _SLACK_STIFFNESS * state.cables.rigidity / state.cables.drawn
    return state.stiffness + least[:, None, None] * np.eye(3)


def _iterate(
    cables: Cables,
    system_with: Callable[[csr_matrix], System],
    actions: Actions,
    start: Floats,
    steps: int = _MOST_STEPS,
) -> Settled:
    pieces = actions.members.pieces
    state = cables.at(start)
    for step in range(steps):
        stiffness = steadied(state)
        tangent = chord_springs(pieces, stiffness)
        system = system_with(tangent)
        nodal = actions.nodal - state.nodal_forces + tangent @ state.displacements
        linearised = replace(actions, nodal=nodal)
        (response,) = system.respond([linearised])
        reached = cables.at(response.displacements)
        misfit = np.abs(_surprise(state, reached, stiffness)).max(axis=1)
        forces = max(np.abs(reached.end_forces).max(), np.abs(actions.nodal).max())
        if (misfit <= np.maximum(1e-9 * forces, 1e-13 * cables.rigidity)).all():
            return system, response, reached
        # The first step is taken whole where it must bring the supports to their places.
        if step == 0 and actions.settlements.any():
            state = reached
            continue
        moved = (reached.displacements - state.displacements)[system.constraints.unknowns]
        descent = float(system.response_at(linearised, state.displacements).residual @ moved)
        state = _line_search(state, reached, stiffness, descent)
    member = cables.structure.pieces.member[cables.rows[np.argmax(misfit)]]
    raise NotSettled(member_finding(pieces.model, member, ""))


def _surprise(state: CableState, reached: CableState, stiffness: Floats) -> Floats:
    """How far the pulls differ from what the tangent foretold."""
    chord = state.cables.chord
    change = chord(reached.displacements) - chord(state.displacements)
    return reached.pull - state.pull - np.einsum("nij,nj->ni", stiffness, change)


def _line_search(
    state: CableState, reached: CableState, stiffness: Floats, descent: float
) -> CableState:
    """A place on the step where the energy's slope has fallen to half."""
    cables, step = state.cables, reached.displacements - state.displacements
    change = cables.chord(reached.displacements) - cables.chord(state.displacements)
    low, high, share = 0.0, 1.0, 1.0
    for _ in range(60 if descent > 0 else 0):
        slope = (_surprise(state, reached, stiffness) * change).sum() - (1 - share) * descent
        if slope <= 0.5 * descent and (share == 1 or slope >= -0.5 * descent):
            break
        low, high = (low, share) if slope > 0 else (share, high)
        share = (low + high) / 2 if low else high / 4
        reached = cables.at(state.displacements + share * step)
    return reached
