"""Steps the equations of motion through time, directly or mode by mode.

Either way the answer is a few shapes and how much of each there is at every step, so that a large
model's history takes little memory.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg import expm
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.equations import Equations
from structural_workbench.solver.linalg.memory import require_memory

_CHUNK = 64  # steps that are held in full
_NEGLIGIBLE = 1e-6  # of the largest displacement, measured by strain energy

Report = Callable[[float], None]


@dataclass(frozen=True, eq=False)
class Trajectory:
    shapes: Floats  # rows, at the unknowns
    coordinates: Floats  # 3 × steps × shapes: displacement, velocity and acceleration
    drag: Floats  # for each shape: the damping force that acts on masses, per momentum


def superpose(
    equations: Equations,
    modes: tuple[Floats, Floats],
    ratios: Floats,
    forces: Floats,
    amounts: Floats,
    step: float,
) -> Trajectory:
    """Each mode exactly, for loads that are linear between steps. The modes that were not found
    follow the loads statically. `amounts`, steps × excitations, multiply the rows of `forces`."""
    eigenvalues, shapes = modes
    require_memory(40 * len(amounts) * (len(shapes) + len(forces)), equations.size)
    circular, shares = np.sqrt(eigenvalues), forces @ shapes.T
    static = amounts @ shares
    # The state is the displacement, its rate, the static displacement and the rate of that,
    # with time measured in radians of each mode.
    rates = np.zeros((len(shapes), 4, 4))
    rates[:, 0, 1] = rates[:, 1, 2] = rates[:, 2, 3] = 1
    rates[:, 1, 0], rates[:, 1, 1] = -1, -2 * ratios
    angle = circular * step
    moved, moving, pushed, rising = expm(rates * angle[:, None, None])[:, :2].transpose(2, 1, 0)
    states = np.zeros((len(amounts), 2, len(shapes)))
    states[1:] = pushed * static[:-1, None] + rising / angle * np.diff(static, axis=0)[:, None]
    for before, after in pairwise(states):
        after += moved * before[0] + moving * before[1]
    displacement, rate = states.transpose(1, 0, 2)
    acceleration = eigenvalues * (static - displacement - 2 * ratios * rate)
    modal = np.array([displacement, circular * rate, acceleration])
    following = np.array([amounts, 0 * amounts, 0 * amounts])
    return Trajectory(
        np.vstack([shapes, equations.deflect(forces) - shares @ shapes]),
        np.concatenate([modal, following], axis=2),
        np.append(2 * ratios * circular, np.zeros(len(forces))),
    )


def newmark(
    equations: Equations,
    rayleigh: tuple[float, float],
    forces: Floats,
    amounts: Floats,
    step: float,
    report: Report,
) -> Trajectory:
    """Constant average acceleration (γ = 1/2, β = 1/4) from rest, with C = αM + βK.

    It is written without accelerations, so that it never needs M⁻¹.
    """
    stiffness, mass, (alpha, beta), rate = equations.stiffness, equations.mass, rayleigh, 2 / step
    solve = equations.factorise(1 + beta * rate, rate**2 + alpha * rate).solve
    recorder = _Recorder(stiffness, len(amounts))
    moved, velocity, acceleration = np.zeros((3, equations.size))
    recorder.add(moved, velocity, acceleration)
    for number in range(1, len(amounts)):
        mean = (amounts[number - 1] + amounts[number]) / 2 @ forces
        if number == 1 and amounts[0].any():
            # A sudden start would leave massless freedoms ringing for ever. Two backward Euler
            # half steps settle them, need the same matrix and keep the second order.
            for load in mean, amounts[1] @ forces:
                change = solve(load - stiffness @ moved + rate * (mass @ velocity))
                acceleration = rate * (rate * change - velocity)
                moved, velocity = moved + change, rate * change
        else:
            change = 2 * solve(mean - stiffness @ moved + rate * (mass @ velocity))
            acceleration = rate * (rate * change - 2 * velocity) - acceleration
            moved, velocity = moved + change, rate * change - velocity
        recorder.add(moved, velocity, acceleration)
        if number % _CHUNK == 0:
            report(number / len(amounts))
    coordinates = recorder.coordinates()
    if amounts[0].any():
        coordinates[2, 0] = 2 * coordinates[2, 2] - coordinates[2, 4]
    return Trajectory(recorder.shapes, coordinates, np.full(len(recorder.shapes), alpha))


def without_ringing(series: Floats) -> Floats:
    """Removes, to fourth order in the step, what changes sign at every step. That is how Newmark's
    velocities and accelerations answer a kink in a load on a stiff or massless freedom.
    The last two steps are used up."""
    padded = np.vstack([2 * series[:2] - series[2:4], series])
    return series[:-2] - np.diff(padded, 4, axis=0) / 16


class _Recorder:
    """Keeps steps as coordinates on shapes that are orthonormal in K, and adds a shape whenever a
    displacement has more than a negligible part outside them."""

    def __init__(self, stiffness: csr_matrix, steps: int) -> None:
        self._stiffness, self._steps = stiffness, steps
        self.shapes: Floats = np.zeros((0, stiffness.shape[0]))
        self._forces: Floats = self.shapes
        self._pending: list[tuple[Floats, ...]] = []
        self._chunks: list[Floats] = []
        self._peak = 0.0

    def add(self, *motion: Floats) -> None:
        self._pending.append(motion)
        if len(self._pending) == _CHUNK:
            self._compress()

    def coordinates(self) -> Floats:
        if self._pending:
            self._compress()
        width = len(self.shapes)
        chunks = [np.pad(one, ((0, 0), (0, 0), (0, width - one.shape[2]))) for one in self._chunks]
        return np.concatenate(chunks).transpose(1, 0, 2)

    def _compress(self) -> None:
        motion: Floats = np.array(self._pending)
        self._pending.clear()
        new, floor = motion[:, 0], None
        for _ in range(2):  # the second pass restores the orthogonality that small parts lose
            shares = new @ self._forces.T
            new = new - shares @ self.shapes
            forces = (self._stiffness @ new.T).T
            overlaps = new @ forces.T
            if floor is None:
                energies = (shares**2).sum(axis=1) + overlaps.diagonal()
                self._peak = max(self._peak, energies.max())
            floor = _NEGLIGIBLE**2 * self._peak if floor is None else 0.25
            sizes, mixes = np.linalg.eigh(np.nan_to_num(overlaps))
            mixes = (mixes[:, sizes > floor] / np.sqrt(sizes[sizes > floor])).T
            new, forces = mixes @ new, mixes @ forces
        if len(new):
            count, size = len(self.shapes) + len(new), new.shape[1]
            require_memory(8 * count * (4 * size + 9 * self._steps), size)
            self.shapes, self._forces = (
                np.vstack([self.shapes, new]),
                np.vstack([self._forces, forces]),
            )
        projected = motion.reshape(-1, motion.shape[2]) @ self._forces.T
        self._chunks.append(projected.reshape(len(motion), 3, len(self.shapes)))
