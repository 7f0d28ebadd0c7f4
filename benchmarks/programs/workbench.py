"""Structural Workbench, with every check that it makes for a user."""

from typing import Any

import numpy as np

from structural_workbench.solver import build_model as build
from structural_workbench.solver import solve

__all__ = ["analyse", "answers", "build"]


def analyse(model: Any) -> list[Any]:
    results = solve(model)
    return [
        (case.displacements, case.end_forces, _plate_moments(case) if len(model.plates) else [])
        for case in results.values()
    ]


def answers(output: list[Any]) -> dict[str, np.ndarray]:
    arrays = map(np.array, zip(*output, strict=True))
    return dict(zip(("displacements", "end_forces", "plate_moments"), arrays, strict=True))


def _plate_moments(case: Any) -> np.ndarray:
    forces = case.plates.centre_forces
    return forces[:, 3] + forces[:, 4]
