"""What a modal analysis is asked for, beyond its number of modes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.eurocode8 import Eurocode8

MODE_RULES = ("cqc", "srss")
DIRECTION_RULES = ("srss", "100_30", "sum")
HISTORY_METHODS = ("newmark", "modal")
MOST_STEPS = 200_000
STANDARD_GRAVITY = 9.80665
ACCELERATIONS = {  # in m/s²
    "g": STANDARD_GRAVITY,
    "m/s2": 1.0,
    "cm/s2": 0.01,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
}
_SAME_TIME = 1e-9


@dataclass(frozen=True, eq=False)
class Spectrum:
    """`curve` is a code's shape, or a table of periods and accelerations."""

    name: str
    curve: Eurocode8 | Floats
    directions: tuple[float, ...] = (1.0, 0.0, 0.0)  # the factor on the curve along X, Y and Z
    damping: float = 0.05
    mode_rule: str = "cqc"
    direction_rule: str = "srss"

    def acceleration(self, periods: ArrayLike, vertical: bool = False) -> Floats:
        """A table is linear between its points, and level beyond them."""
        at = np.asarray(periods, float)
        if isinstance(self.curve, Eurocode8):
            return self.curve.acceleration(at, self.damping, vertical)
        return np.interp(at, self.curve[:, 0], self.curve[:, 1])

    @property
    def periods(self) -> tuple[float, float]:
        """The range in which the curve is defined."""
        if isinstance(self.curve, Eurocode8):
            return 0.0, self.curve.longest_period
        return float(self.curve[0, 0]), float(self.curve[-1, 0])

    @property
    def description(self) -> str:
        if isinstance(self.curve, Eurocode8):
            return self.curve.description
        return f"Table of {len(self.curve)} points, up to {self.periods[1]:g} s"


@dataclass(frozen=True, eq=False)
class TimeFunction:
    """Zero before `start`, from which its own time counts, and after `end`."""

    kind: str  # table, step or harmonic
    start: float = 0.0
    end: float | None = None
    points: Floats | None = None
    rise: float = 0.0
    frequency: float = 0.0
    phase: float = 0.0  # degrees

    @property
    def last_time(self) -> float | None:
        """After which it stays zero, or None if it goes on."""
        ends = [] if self.end is None else [self.end]
        if self.points is not None:
            ends.append(self.start + float(self.points[-1, 0]))
        return min(ends, default=None)

    def __call__(self, times: ArrayLike) -> Floats:
        at = np.asarray(times, float)
        own, first = at - self.start, self.start
        if self.points is not None:
            values = np.interp(own, self.points[:, 0], self.points[:, 1])
            first += self.points[0, 0]
        elif self.kind == "harmonic":
            values = np.sin(2 * np.pi * self.frequency * own + np.radians(self.phase))
        else:
            values = np.minimum(own / self.rise, 1) if self.rise else np.ones_like(own)
        last = np.inf if self.last_time is None else self.last_time
        acts = (at >= first - _SAME_TIME * abs(first)) & (at <= last + _SAME_TIME * abs(last))
        return np.where(acts, values, 0.0)

    @property
    def description(self) -> str:
        if self.points is not None:
            text = f"a table of {len(self.points)} points"
        elif self.kind == "harmonic":
            text = f"a sine of {self.frequency:g} Hz"
        else:
            text = f"a step that rises in {self.rise:g} s" if self.rise else "a step"
        text += f" from {self.start:g} s" if self.start else ""
        return text + ("" if self.end is None else f" until {self.end:g} s")


@dataclass(frozen=True, eq=False)
class Excitation:
    """A load case, or an acceleration of the ground, times `factor` and the function."""

    function: TimeFunction
    factor: float = 1.0
    case: str | None = None
    ground: tuple[float, ...] = (0.0, 0.0, 0.0)  # a unit vector, unless there is a case

    @property
    def description(self) -> str:
        if self.case is not None:
            return f"{self.factor:g} × {self.case}, as {self.function.description}"
        along = "({:.3g}, {:.3g}, {:.3g})".format(*self.ground)
        if max(self.ground) == 1:
            along = "XYZ"[self.ground.index(1)]
        return f"Ground acceleration along {along}, as {self.function.description}"


@dataclass(frozen=True, eq=False)
class TimeHistory:
    name: str
    excitations: tuple[Excitation, ...]
    duration: float
    step: float | None = None
    method: str = "newmark"
    damping: float = 0.05
    damping_frequencies: tuple[float, ...] | None = None


@dataclass(frozen=True, eq=False)
class Dynamics:
    mass_cases: tuple[tuple[str, float], ...] = ()
    gravity: tuple[float, ...] | None = None
    rotary_inertia: bool = False
    spectra: tuple[Spectrum, ...] = ()
    histories: tuple[TimeHistory, ...] = ()
