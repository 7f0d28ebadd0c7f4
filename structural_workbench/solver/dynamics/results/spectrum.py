"""Peak responses to a spectrum. Each quantity is combined from its own value in every mode."""

from collections.abc import Sequence

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.masses import vertical_axis
from structural_workbench.solver.dynamics.results.modes import Modes
from structural_workbench.solver.dynamics.results.motion import Motion
from structural_workbench.solver.dynamics.results.response import Response
from structural_workbench.solver.dynamics.results.stresses import LINEAR_PLATE_QUANTITIES, Derive
from structural_workbench.solver.dynamics.settings import Spectrum
from structural_workbench.solver.results.envelope import Bounds

_SAME_FREQUENCY = 1e-7
_ACCOMPANYING = 0.3


class SpectrumResponse(Response):
    """`accelerations` and `base_shears` are each mode's own, along X, Y and Z."""

    plate_quantities = LINEAR_PLATE_QUANTITIES

    def __init__(self, spectrum: Spectrum, modes: Modes) -> None:
        self.name, self.spectrum, self._modes = spectrum.name, spectrum, modes
        vertical = vertical_axis(modes[0].model)
        curves = [spectrum.acceleration(modes.periods, axis == vertical) for axis in range(3)]
        self.accelerations: Floats = np.column_stack(curves) * spectrum.directions
        self.base_shears: Floats = self.accelerations * modes.effective_masses
        self.mass_shares: Floats = modes.cumulative_shares[-1]
        eigenvalues = (2 * np.pi * modes.frequencies[:, None]) ** 2
        self._amplitudes = modes.participation * self.accelerations / eigenvalues
        damping = spectrum.damping if spectrum.mode_rule == "cqc" else 0.0
        self._correlation = correlation(modes.frequencies, damping)

    @property
    def _parts(self) -> Sequence[Motion]:
        return self._modes

    @property
    def _whole(self) -> Motion:
        return self._modes[0]

    def plates(self, quantity: str, averaged: bool = True) -> Bounds:
        self.require_linear(quantity)
        return self.of(lambda mode: mode.plates.corners(averaged)[quantity])

    def require_linear(self, quantity: str) -> None:
        if quantity not in self.plate_quantities:
            raise KeyError(
                f"A spectrum gives no {quantity!r} for plates, since its forces peak at different "
                f"times. Use one of: {' '.join(self.plate_quantities)}."
            )

    def _bounds(self, table: Floats, derive: Derive | None = None) -> Bounds:
        flat = table.reshape(len(table), -1)
        peaks = np.zeros((3, flat.shape[1]))
        for axis in np.flatnonzero(self.spectrum.directions):
            modal = flat * self._amplitudes[:, axis, None]
            peaks[axis] = np.sqrt(np.abs(np.einsum("ij,ij->j", modal, self._correlation @ modal)))
        if self.spectrum.direction_rule == "srss":
            peak = np.linalg.norm(peaks, axis=0)
        else:
            share = _ACCOMPANYING if self.spectrum.direction_rule == "100_30" else 1.0
            peak = share * peaks.sum(axis=0) + (1 - share) * peaks.max(axis=0)
        peak = peak.reshape(table.shape[1:])
        if derive is not None:
            peak = np.maximum(derive(peak), -derive(-peak))
        steps = np.zeros(peak.shape, np.intp)
        return Bounds(0.0 - peak, peak, steps, steps)


def correlation(frequencies: Floats, damping: float) -> Floats:
    """Der Kiureghian's coefficients. Without damping they give SRSS, in which the modes of a
    repeated frequency still move as one."""
    ratio = frequencies / frequencies[:, None]
    same = np.abs(ratio - 1) < _SAME_FREQUENCY
    apart = (1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2
    return np.where(same, 1.0, 8 * damping**2 * (1 + ratio) * ratio**1.5 / (apart + same))
