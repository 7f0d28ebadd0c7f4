"""What to analyse, and how."""

from dataclasses import dataclass, field

from structural_workbench.solver.dynamics.settings import Dynamics

ANALYSIS_KINDS = ("linear", "second_order", "buckling", "modal")
IMPERFECTION_KINDS = ("sway", "bow", "mode")


@dataclass(frozen=True)
class Imperfection:
    """A stress-free departure from the drawn shape, which second order amplifies."""

    kind: str
    cases: tuple[str, ...] | None = None  # the cases and combinations that have it; None is all
    sway: tuple[float, float] = (0.0, 0.0)  # lean per height along X and Y
    members: tuple[int, ...] = ()
    bow: tuple[float, float] = (0.0, 0.0)  # mid-length offset per length along local y and z
    mode: int = 1
    amplitude: float = 0.0


@dataclass(frozen=True)
class Settings:
    kind: str = "linear"
    modes: int = 1
    cases: tuple[str, ...] | None = None
    state: str | None = None  # the case or combination that all others start from
    shear_deformation: bool = False
    tolerance: float = 1e-6
    max_iterations: int = 50
    imperfections: tuple[Imperfection, ...] = ()
    dynamics: Dynamics = field(default_factory=Dynamics)
