"""Whole cables as chains of catenaries, in the local axes of their drawn chords."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot, ranges, sum_rows
from structural_workbench.solver.elements.catenary import hang

_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class Hanging:
    """Each cable is a run of uniformly loaded stretches. Places are shares of its length."""

    length: Floats  # unstretched
    growth: Floats
    compliance: Floats
    total: Floats  # cables × 3: all of the load
    cable: Ints  # of each stretch, ascending
    share: Floats  # stretches × 2
    carried: Floats  # stretches × 3: the load before each
    load: Floats  # stretches × 3: per unstretched length

    @classmethod
    def uniform(cls, length: Floats, compliance: Floats, load: Floats) -> "Hanging":
        count = len(length)
        whole, total = np.tile([0.0, 1.0], (count, 1)), load * length[:, None]
        return cls(
            length, np.ones(count), compliance, total, np.arange(count), whole, 0 * load, load
        )

    @cached_property
    def _first(self) -> Ints:
        return np.searchsorted(self.cable, np.arange(len(self.length) + 1))

    @cached_property
    def _heaviest(self) -> Floats:
        ends = self.carried + self.load * (self.length[self.cable, None] * np.diff(self.share))
        size = np.maximum(np.linalg.norm(ends, axis=1), np.linalg.norm(self.carried, axis=1))
        return np.maximum.reduceat(size, self._first[:-1])

    @cached_property
    def _least(self) -> Floats:
        return np.maximum(1e-9 * self._heaviest, 1e-14 / self.compliance)

    def between(
        self, pull: Floats, cable: Ints, start: Floats, end: Floats
    ) -> tuple[Floats, Floats]:
        """The span and flexibility of parts of cables, given the pull at each cable's start."""
        part, stretch = ranges(self._first[cable], np.diff(self._first)[cable])
        own, share = cable[part], self.share[stretch]
        low, high = (np.clip(limit[part], *share.T) for limit in (start, end))
        spans, flexibilities = hang(
            self._pull_in(pull, stretch, low),
            self.load[stretch],
            (high - low) * self.length[own],
            self.growth[own],
            self.compliance[own],
            self._least[own],
        )
        return sum_rows(part, spans, len(cable)), sum_rows(part, flexibilities, len(cable))

    def whole(self, pull: Floats) -> tuple[Floats, Floats]:
        count = len(self.length)
        return self.between(pull, np.arange(count), np.zeros(count), np.ones(count))

    def pull_at(self, pull: Floats, cable: Ints, share: Floats, right: Bools) -> Floats:
        wanted = 2 * cable + share + np.where(right, 1e-9, -1e-9)
        stretch = np.searchsorted(2 * self.cable + self.share[:, 0], wanted) - 1
        stretch = np.clip(stretch, self._first[cable], self._first[cable + 1] - 1)
        return self._pull_in(pull, stretch, share)

    def _pull_in(self, pull: Floats, stretch: Ints, share: Floats) -> Floats:
        cable = self.cable[stretch]
        into = (share - self.share[stretch, 0]) * self.length[cable]
        return pull[cable] - self.carried[stretch] - self.load[stretch] * into[:, None]

    def reaching(self, chord: Floats) -> Floats:
        """The pull that spans each chord.

        The pull minimises a convex energy, so Newton's method with a line search always finds it.
        """
        pull = self._guess(chord)
        span, flexibility = self.whole(pull)
        for _ in range(_MOST_STEPS):
            misfit = chord - span
            open_ = np.linalg.norm(misfit, axis=1) > 1e-14 * (self.length + np.abs(chord[:, 0]))
            if not open_.any():
                break
            step = np.linalg.solve(flexibility, misfit[:, :, None])[:, :, 0] * open_[:, None]
            descent = dot(misfit, step)
            for _ in range(60):
                span, flexibility = self.whole(pull + step)
                overshoots = open_ & (dot(span - chord, step) > 0.5 * descent)
                if not overshoots.any():
                    break
                step[overshoots] /= 2
                descent[overshoots] /= 2
            pull = pull + step
            if (np.abs(step) <= 1e-14 * np.abs(pull).max(axis=1, keepdims=True)).all():
                break
        return pull

    def _guess(self, chord: Floats) -> Floats:
        """From a shallow parabola, by bisecting the logarithm of the pull along the chord."""
        distance = np.maximum(np.linalg.norm(chord, axis=1), 1e-12 * self.length)
        sagging = np.sqrt(self._heaviest**2 / 12 + self._least**2)
        low, high = 1e-12 * sagging, 10 * sagging + (1 + distance / self.length) / self.compliance
        for _ in range(30):
            pull = np.sqrt(low * high)
            reach = self.growth / np.sqrt(1 + (sagging / pull) ** 2) + pull * self.compliance
            short = reach * self.length < distance
            low, high = np.where(short, pull, low), np.where(short, high, pull)
        middle = (
            self.carried + self.load * (self.length[self.cable, None] * np.diff(self.share)) / 2
        )
        mean_load = sum_rows(self.cable, middle * np.diff(self.share), len(chord))
        return chord * (high / distance)[:, None] + mean_load
