"""Tells which gaps close, in a few dozen factorisations however they interact.

Each gap has a force and an opening, of which one must vanish. Mehrotra's method keeps both positive
and drives their product down.
"""

import numpy as np
from scipy.sparse import diags

from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.system.equations import System

_MOST_STEPS = 60
_RESOLUTION = 1e-10  # of the forces
_RIGID_SUPPORT = 1e-4  # its flexibility beside that of what stands on it


def closing_gaps(
    system: System, unbalanced: Floats, closure: Floats, force: float
) -> tuple[Bools, Floats]:
    """Which members and supports close, and the movement from where the arguments were taken.

    `system` is of first order, with all of them open. `force` is a typical one.
    """
    structure, constraints, gaps = system.structure, system.constraints, system.contact.gaps
    count = gaps.of_supports.stop
    stiffness, give = gaps.stiffness[:count], np.ones(count)
    give[gaps.of_supports][structure.model.supports.fixed[gaps.support, gaps.axis]] = _RIGID_SUPPORT
    closing = gaps.closing[:count] @ constraints.basis[: gaps.closing.shape[1]]
    matrix, moved = system.matrix(), np.zeros(len(unbalanced))
    # Openings are measured as forces too.
    pressing, opening = np.full((2, count), force)
    for _ in range(_MOST_STEPS):
        mean = pressing @ opening / count
        if mean < (_RESOLUTION * force) ** 2:
            break
        share = 1 / (give + opening / pressing)
        springs = closing.T @ diags(share * stiffness) @ closing
        factorisation = structure.factorise(constraints, (matrix + springs).tocsr())
        remaining = unbalanced - matrix @ moved - closing.T @ pressing
        overlap = stiffness * (closure[:count] + closing @ moved) - give * pressing
        target = np.zeros(count)
        for corrects in False, True:
            wanted = overlap + target / pressing
            step = factorisation.solve(remaining - closing.T @ (share * wanted))
            harder = share * (stiffness * (closing @ step) + wanted)
            wider = (target - opening * (pressing + harder)) / pressing
            reach = 1 / max(1.0, -(harder / pressing).min() / 0.99, -(wider / opening).min() / 0.99)
            if not corrects:
                expected = (pressing + reach * harder) @ (opening + reach * wider) / count
                target = mean * (expected / mean) ** 3 - harder * wider
        moved = moved + reach * step
        pressing, opening = pressing + reach * harder, opening + reach * wider
    return pressing > opening, constraints.basis @ moved
