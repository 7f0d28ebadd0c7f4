"""The arrays that a modal analysis finds. All dynamic results follow from these and the model."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.results.state import Deformation


@dataclass(frozen=True, eq=False)
class ModalState:
    eigenvalues: Floats  # ω²
    shapes: Floats  # modes × all freedoms, the pieces' own included
    reactions: Floats  # modes × reaction nodes × 6
    modal_masses: Floats  # φᵀMφ
    participation: Floats  # modes × 3
    total_mass: float
    moving_mass: Floats  # along X, Y and Z

    @property
    def effective_masses(self) -> Floats:
        return self.participation**2 * self.modal_masses[:, None]

    @property
    def mass_shares(self) -> Floats:
        return self.effective_masses / np.where(self.moving_mass > 0, self.moving_mass, np.inf)


@dataclass(frozen=True, eq=False)
class HistoryState:
    """`reactions` has a row for each shape as a displacement, for each as an acceleration, for the
    ground's acceleration along each axis, and for each excitation's loads."""

    step: float
    shapes: Floats  # rows, at all freedoms
    coordinates: Floats  # 3 × steps × shapes: displacement, velocity and acceleration
    drag: Floats  # for each shape: the damping force that acts on masses, per momentum
    amounts: Floats  # steps × excitations
    ground: Floats  # steps × 3: its acceleration
    reactions: Floats  # rows × reaction nodes × 6
    rayleigh: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class DynamicState:
    base: Deformation  # the pieces and their axial forces; it has no displacements
    polynomials: Ints
    spinning: Bools
    cable_stiffness: Floats  # pieces of cable × 3 × 3, local
    cable_directions: Floats
    modal: ModalState
    histories: tuple[HistoryState, ...]
