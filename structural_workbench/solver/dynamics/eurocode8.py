"""The elastic and design spectra of EN 1998-1:2004, 3.2.2, with its recommended parameters."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats

GROUND_TYPES = ("A", "B", "C", "D", "E")
PARAMETERS = ("S", "TB", "TC", "TD")
_HORIZONTAL = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.20, 0.6, 2.0),
        "D": (1.35, 0.20, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.10, 0.25, 1.2),
        "D": (1.8, 0.10, 0.30, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}
_VERTICAL = (1.0, 0.05, 0.15, 1.0)
_VERTICAL_SHARE = {1: 0.9, 2: 0.45}
_LARGEST_VERTICAL_Q = 1.5


def recommended_parameters(shape: int, ground: str) -> dict[str, float]:
    return dict(zip(PARAMETERS, _HORIZONTAL[shape][ground], strict=True))


@dataclass(frozen=True)
class Eurocode8:
    shape: int  # type 1 or 2
    ground: str
    ground_acceleration: float  # ag, with the importance factor in it
    parameters: tuple[float, ...]  # in the order of PARAMETERS
    behaviour_factor: float | None = None  # q; None gives the elastic spectrum
    lower_bound: float = 0.2  # β

    @property
    def longest_period(self) -> float:
        return 4.0 if self.behaviour_factor is None else np.inf

    @property
    def description(self) -> str:
        q = self.behaviour_factor
        values = ", ".join(map("{} = {:g}".format, PARAMETERS, self.parameters))
        sort = "elastic" if q is None else f"design with q = {q:g}"
        return f"Eurocode 8 type {self.shape}, ground {self.ground} ({values}), {sort}"

    def acceleration(self, periods: Floats, damping: float, vertical: bool) -> Floats:
        soil, rising, level, falling = _VERTICAL if vertical else self.parameters
        ground = self.ground_acceleration * (_VERTICAL_SHARE[self.shape] if vertical else 1.0)
        if self.behaviour_factor is None:
            correction = max(np.sqrt(10 / (5 + 100 * damping)), 0.55)
            rigid, plateau, least = 1.0, (3.0 if vertical else 2.5) * correction, 0.0
        else:
            q = min(self.behaviour_factor, _LARGEST_VERTICAL_Q if vertical else np.inf)
            rigid, plateau, least = 2 / 3, 2.5 / q, self.lower_bound * ground
        decay = level / np.maximum(periods, level) * falling / np.maximum(periods, falling)
        values = ground * soil * np.interp(periods, (0, rising), (rigid, plateau)) * decay
        return np.where(periods > level, np.maximum(values, least), values)
