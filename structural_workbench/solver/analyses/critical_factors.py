"""The roots of a stiffness that depends on a load factor, none missed.

The Wittrick–Williams count brackets each root. Inside the bracket, Newton's method follows the
eigenvalue of T(λ)x = ν T(0)x that passes through zero there.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import LinAlgError, eigh
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigsh

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.linalg import SingularMatrixError
from structural_workbench.solver.system.assembly import assemble
from structural_workbench.solver.system.equations import System

_CERTIFIED = 1e-7  # the share of a factor within which the count confirms it
_DENSE = 400  # unknowns
_SPARE_SHAPES = 3
_NEWTON_TRIALS = 12


@dataclass(frozen=True, eq=False)
class _Sample:
    factor: float
    system: System
    count: int


class Pencil:
    """`system_at` gives the structure at a load factor; it must be stable at zero."""

    def __init__(self, system_at: Callable[[float], System]) -> None:
        self._system_at = system_at
        self.unloaded = system_at(0.0)
        self._stiffness = self.unloaded.matrix()
        self._counts = {0.0: 0}
        self._random = np.random.default_rng(0)
        self._shapes = np.zeros((self._stiffness.shape[0], 0))

    def _slope(self, system: System, factor: float, step: float) -> csr_matrix:
        ahead = self._system_at(factor + step)
        members = assemble(ahead.members.blocks(minus=system.members), system.pieces.size)
        return system.constraints.reduce(members + (ahead.added - system.added)) / step

    @cached_property
    def typical_factor(self) -> float:
        """One at which the load matters to some freedom; infinite if it never does."""
        members, loaded = self.unloaded.members, self._system_at(1.0)
        change = np.abs(loaded.members.axial - members.axial)
        bending = change[:, None] * members.planes.length**2 / members.planes.rigidity
        rates = [(bending * members.pieces.bends[:, None]).max(initial=0)]
        slope = self._slope(self.unloaded, 0.0, 1e-4 / rates[0] if rates[0] else 1.0).tocoo()
        root = np.sqrt(self.unloaded.unknown_scale)
        rates.append((np.abs(slope.data) / root[slope.row] / root[slope.col]).max(initial=0))
        return float(1 / max(rates)) if max(rates) else np.inf

    def linearised(self, wanted: int) -> Floats:
        """Up to so many lowest factors of the tangent at zero. None lies below the exact one."""
        size = self._stiffness.shape[0]
        if not size or np.isinf(self.typical_factor):
            return np.zeros(0)
        softening = -self._slope(self.unloaded, 0.0, 1e-4 * self.typical_factor)
        inverses, shapes = np.zeros(0), self._shapes
        if size <= max(_DENSE, 3 * wanted):
            with suppress(LinAlgError):
                inverses, shapes = eigh(softening.toarray(), self._stiffness.toarray())
        else:
            solver = LinearOperator((size, size), self.unloaded.factorisation.solve, dtype=float)
            start = self._random.standard_normal(size) / np.sqrt(self.unloaded.unknown_scale)
            try:
                inverses, shapes = eigsh(
                    softening,
                    wanted,
                    self._stiffness,
                    Minv=solver,
                    which="LA",
                    v0=start,
                    tol=1e-2,
                    maxiter=20,
                )
            except ArpackNoConvergence as partial:
                inverses, shapes = partial.eigenvalues, partial.eigenvectors
            except ArpackError:
                pass
        order = np.argsort(-inverses)[:wanted]
        order = order[inverses[order] * self.highest_factor > 1]
        self._shapes = shapes[:, order[:1]]
        return 1 / inverses[order]

    @property
    def highest_factor(self) -> float:
        """Beyond it, roots would come from rounding."""
        return 1e7 * self.typical_factor

    def count(self, factor: float) -> int:
        """The number of roots below a factor."""
        return self._sample(factor).count

    def roots(self, wanted: int, guesses: Floats, top: float) -> list[tuple[float, System, Floats]]:
        """Each factor, the system there and the mode. `top` must lie above all that are wanted."""
        self._counts.setdefault(top, wanted)
        found: list[tuple[float, System, Floats]] = []
        while (number := len(found) + 1) <= wanted:
            guess = guesses[number - 1] if number <= len(guesses) else np.nan
            if found and number <= len(guesses):
                guess *= found[-1][0] / guesses[number - 2]
            factor, sample = self._root(number, guess)
            repeats = min(self._counts[self._bracket(number)[1]], wanted) - len(found)
            values, shapes = self._nearest(sample, repeats)
            for shape in shapes.T[np.argsort(np.abs(values))[:repeats]]:
                found.append((factor, sample.system, sample.system.constraints.basis @ shape))
        return found

    def _bracket(self, number: int) -> tuple[float, float]:
        low = max(factor for factor, count in self._counts.items() if count < number)
        return low, min(factor for factor, count in self._counts.items() if count >= number)

    def _root(self, number: int, guess: float) -> tuple[float, _Sample]:
        trials = 0
        while True:
            low, high = self._bracket(number)
            trials += 1
            if (
                low * (1 - _CERTIFIED) < guess < high * (1 + _CERTIFIED)
                and trials <= _NEWTON_TRIALS
            ):
                # Stepping just past the estimate closes the bracket from its far side.
                trial = guess * (
                    1 + (_CERTIFIED if high - guess > guess - low else -_CERTIFIED) / 3
                )
            else:
                trial = np.sqrt(low * high) if low else high / 8
            sample = self._sample(float(trial))
            low, high = self._bracket(number)
            guess = self._newton(sample, number)
            if high - low <= _CERTIFIED * high:
                return (guess if low <= guess <= high else (low + high) / 2), sample

    def _sample(self, factor: float) -> _Sample:
        for nudge in (0, 1e-12, 1e-10, 1e-8):
            with suppress(SingularMatrixError, LinAlgError):
                system = self._system_at(factor * (1 + nudge))
                count = system.factorisation.negative_pivots + int(
                    system.members.held_roots().sum()
                )
                self._counts[factor] = count
                return _Sample(factor, system, count)
        raise SingularMatrixError(f"The stiffness is singular around the factor {factor:g}.")

    def _newton(self, sample: _Sample, number: int) -> float:
        values, shapes = self._nearest(sample, 1)
        # The count tells which of the eigenvalues around zero belongs to this root.
        place = int(np.searchsorted(values, 0)) + number - sample.count - 1
        place = min(max(place, 0), len(values) - 1)
        shape = shapes[:, place]
        rate = shape @ (self._slope(sample.system, sample.factor, 1e-6 * sample.factor) @ shape)
        return sample.factor - values[place] / rate if rate < 0 else np.nan

    def _nearest(self, sample: _Sample, wanted: int) -> tuple[Floats, Floats]:
        """The eigenvalues nearest to zero, ascending, by inverse iteration on a block."""
        size, root = len(self._shapes), np.sqrt(self.unloaded.unknown_scale)[:, None]
        width = min(wanted + _SPARE_SHAPES, size)
        kept = self._shapes[:, : width - 1]
        shapes = np.hstack(
            [kept, self._random.standard_normal((size, width - kept.shape[1])) / root]
        )
        for _ in range(3):
            solved = sample.system.factorisation.solve(self._stiffness @ shapes)
            shapes = np.linalg.qr(solved * root)[0] / root
        # Projecting the inverse, not the matrix, gives no false values near zero.
        pushed = self._stiffness @ shapes
        solved = sample.system.factorisation.solve(pushed)
        inverses, mixes = eigh(pushed.T @ solved, pushed.T @ shapes)
        values, shapes = 1 / inverses, shapes @ mixes
        self._shapes = shapes[:, np.argsort(np.abs(values))]
        return np.sort(values), shapes[:, np.argsort(values)]
