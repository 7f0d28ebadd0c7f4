"""The exact bending of a prismatic member in one plane, under a constant axial force N.

With deflection w, section rotation φ, moment M, transverse force V, load q and moment load m:

    M = EI φ'    V' = q    M' = V + N w' − m    w' = φ − (V + N w') / GAv

The last is Engesser's shear strain. First order is the case N = 0. A state is (w, φ, M, V).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.elements.stumpff import powers, responses, stumpff

_TAUT = 16.0  # k²L² above which growing exponentials would cost digits
_LEAST_SHEAR_RESERVE = 1e-9


@dataclass(frozen=True, eq=False)
class BeamColumn:
    """Many such planes at once. All four arrays have the same shape."""

    length: Floats
    rigidity: Floats
    shear_flexibility: Floats  # 1/GAv, or zero
    axial: Floats  # positive in tension

    def take(self, rows: Ints) -> "BeamColumn":
        return BeamColumn(
            self.length[rows], self.rigidity[rows], self.shear_flexibility[rows], self.axial[rows]
        )

    @cached_property
    def _softening(self) -> Floats:
        return 1 / np.maximum(1 + self.axial * self.shear_flexibility, _LEAST_SHEAR_RESERVE)

    @cached_property
    def wave_number_squared(self) -> Floats:
        return self.axial * self._softening / self.rigidity

    @cached_property
    def _taut(self) -> Bools:
        return self.wave_number_squared * self.length**2 > _TAUT

    @cached_property
    def _damping(self) -> Floats:
        return np.sqrt(self.wave_number_squared * self._taut) * self.length / 2

    @cached_property
    def _at_end(self) -> Floats:
        return stumpff(self.wave_number_squared, self.length / 2, 4, self._damping)

    @cached_property
    def _shear_term(self) -> Floats:
        return np.exp(-self._damping) * self.shear_flexibility * self.rigidity

    @cached_property
    def _antisymmetric_flexibility(self) -> Floats:
        _, _, c2, c3 = self._at_end
        return c2 - self._softening * c3 * 2 / self.length + self._shear_term

    def stiffness(self) -> tuple[Floats, Floats]:
        """Against half the difference of the end rotations, and their mean from the chord."""
        c0, c1, _, _ = self._at_end
        return 2 * self.rigidity * c0 / c1, 2 * self.rigidity * c1 / self._antisymmetric_flexibility

    def clamped_roots(self) -> Ints:
        """How many critical loads of the member with clamped ends lie below its compression."""
        half_waves = np.sqrt(np.maximum(-self.wave_number_squared, 0)) * self.length / (2 * np.pi)
        symmetric = np.floor(half_waves).astype(np.intp)
        not_yet = (self._antisymmetric_flexibility > 0) == (symmetric % 2 == 1)
        return np.where(symmetric > 0, 2 * symmetric - not_yet, 0)

    def unloaded(self, ends: Floats, x: Floats) -> Floats:
        """The state at x when the ends move by (w₁, φ₁, w₂, φ₂), given along the last axis."""
        w1, turn1, w2, turn2 = np.moveaxis(ends, -1, 0)
        from_middle = x - self.length / 2
        c0, c1, c2, c3 = stumpff(self.wave_number_squared, from_middle, 4, self._damping)
        _, end1, end2, _ = self._at_end
        softening = self._softening
        even = (turn2 - turn1) / 2 / end1
        odd = ((turn1 + turn2) / 2 - (w2 - w1) / self.length) / self._antisymmetric_flexibility
        middle_turn = (turn1 + turn2) / 2 - odd * end2
        deflection = (w1 + w2) / 2 + even * softening * (c2 - end2) + middle_turn * from_middle
        return np.stack(
            [
                deflection + odd * (softening * c3 - self._shear_term * from_middle),
                middle_turn + even * c1 + odd * c2,
                self.rigidity * (even * c0 + odd * c1),
                np.exp(-self._damping) * self.rigidity * odd / softening - self.axial * middle_turn,
            ],
            axis=-1,
        )

    def loaded(self, order: Ints, force: Floats, couple: Floats, x: Floats, past: Bools) -> Floats:
        """A particular state at a distance x beyond where a load starts.

        Order 0 is a concentrated load, 1 a uniform one and 2 a ramp. `past` says on which side of
        the load x lies, which decides at x = 0.
        """
        chosen = order + np.arange(4).reshape(-1, *[1] * order.ndim)
        every = responses(self.wave_number_squared, x, past, self._taut)
        g0, g1, g2, g3 = np.take_along_axis(every, chosen, axis=0)
        step, ramp = np.take_along_axis(powers(x, 4) * past, chosen[:2], axis=0)
        softened = force * self._softening
        bending = (softened * g3 - couple * g2) / self.rigidity
        return np.stack(
            [
                self._softening * (bending - force * self.shear_flexibility * ramp),
                (softened * g2 - couple * g1) / self.rigidity,
                softened * g1 - couple * g0,
                force * step,
            ],
            axis=-1,
        )
