"""Natural frequencies and their shapes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.results.motion import Motion, Vibrating
from structural_workbench.solver.dynamics.results.state import ModalState

_NO_MODES = ModalState(
    np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0), np.zeros((0, 3)), 0.0, np.zeros(3)
)


class Mode(Motion):
    """Scaled so that its largest translation is one, or for a pure twist its largest rotation."""

    def __init__(self, vibrating: Vibrating, row: int) -> None:
        modal = vibrating.state.modal
        shape, eigenvalue = modal.shapes[row], float(modal.eigenvalues[row])
        super().__init__(vibrating, shape, -eigenvalue * shape, modal.reactions[row])
        self.number = row + 1
        self.frequency = eigenvalue**0.5 / (2 * np.pi)
        self.period = 1 / self.frequency


class Modes(Sequence[Mode]):
    """Lowest first. Tables by direction have a column for each of X, Y and Z.

    The shares refer to `moving_mass`, which leaves out the masses on rigid supports.
    """

    def __init__(self, vibrating: Vibrating | None) -> None:
        modal = _NO_MODES if vibrating is None else vibrating.state.modal
        self.frequencies: Floats = np.sqrt(modal.eigenvalues) / (2 * np.pi)
        self.periods: Floats = 1 / self.frequencies
        self.modal_masses, self.participation = modal.modal_masses, modal.participation
        self.effective_masses, self.mass_shares = modal.effective_masses, modal.mass_shares
        self.cumulative_shares: Floats = np.cumsum(self.mass_shares, axis=0)
        self.total_mass, self.moving_mass = modal.total_mass, modal.moving_mass
        rows = range(len(self.frequencies))
        self._modes = () if vibrating is None else tuple(Mode(vibrating, row) for row in rows)

    def __getitem__(self, index: Any) -> Any:
        return self._modes[index]

    def __len__(self) -> int:
        return len(self._modes)
