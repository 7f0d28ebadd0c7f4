"""Movements that slack ties would arrest, and the ties to count on when judging stability."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.system.contact import Gaps
from structural_workbench.solver.system.equations import System

# A gap's weight is its own stiffness over that of the structure against closing it.
_MATTERS = 1.0
_FREE = 1e5
_OPPOSED = 0.3  # correlation
_AT_ONCE = 128


@dataclass(frozen=True, eq=False)
class Arrest:
    """Open gaps that act as if closed, from where they are."""

    gap: Ints
    opposite: Ints  # the gap that arrests the same movement the other way, or -1
    free: Bools  # nothing else resists that movement

    def only(self, kept: Bools) -> "Arrest":
        return Arrest(self.gap[kept], self.opposite[kept], self.free[kept])

    def chosen(self, gaps: Gaps) -> Bools:
        return np.isin(np.arange(len(gaps)), self.gap)

    def warnings(self, gaps: Gaps, when: str) -> list[Finding]:
        more = f" So it is in {len(self.gap) - 1} more places." if len(self.gap) > 1 else ""
        cause = (
            f"{when} it is slack, and the structure has free play until it takes load.{more} "
            "Stability, buckling and modes are judged with it engaged. Pretension removes the play."
        )
        return [gaps.finding(gap, cause) for gap in self.gap[:1]]


NO_ARREST = Arrest(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0, bool))


def find_arrest(system: System, unloaded: bool = False) -> Arrest:
    """One of each pair of open gaps that between them stop a soft movement both ways.

    `system` must be stable. In an `unloaded` state every gap just touches, so each counts unless
    its opposite does.
    """
    gaps = system.contact.gaps
    candidates = np.flatnonzero(~system.contact.closed[: gaps.of_supports.stop])
    weights = _weights(system, candidates)
    waiting, found = np.ones(len(candidates), bool), []
    while waiting.any():
        own = np.maximum(np.diag(weights), 1e-300)
        gap = int(np.argmax(np.where(waiting, own, -1)))
        waiting[gap] = False
        if own[gap] < _MATTERS and not unloaded:
            break
        correlation = weights[gap] / np.sqrt(own[gap]) / np.sqrt(own)
        other = int(np.argmin(correlation))
        opposed = correlation[other] < -_OPPOSED
        if opposed or unloaded or own[gap] > _FREE:
            found.append((candidates[gap], candidates[other] if opposed else -1, own[gap] > _FREE))
            waiting[other] &= not opposed
            weights -= np.outer(weights[gap], weights[gap] / (1 + own[gap]))
    gap_rows, opposite, free = np.array(found, np.intp).reshape(-1, 3).T
    return Arrest(gap_rows, opposite, free > 0)


def _weights(system: System, candidates: Ints) -> Floats:
    gaps = system.contact.gaps
    closing = gaps.closing[candidates] @ system.constraints.basis[: gaps.closing.shape[1]]
    flexibility = np.zeros((len(candidates), len(candidates)))
    for start in range(0, len(candidates), _AT_ONCE):
        some = slice(start, start + _AT_ONCE)
        flexibility[:, some] = closing @ system.factorisation.solve(closing[some].T.toarray())
    root = np.sqrt(gaps.stiffness[candidates])
    return flexibility * np.outer(root, root)
