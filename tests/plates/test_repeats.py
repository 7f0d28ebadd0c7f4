"""Sharing work among equal elements and among load cases changes no result."""

import numpy as np
import pytest

from benchmarks.models import building
from structural_workbench.solver import build_model, solve
from structural_workbench.solver.plates import assembly, element_forces, mesh


def plate_forces():
    """Of walls that repeat one element, some of them thicker or heated, under irregular floors."""
    model = building(divisions=4, storeys=2, cases=2)
    walls = [name for name, plate in model["plates"].items() if len(plate["nodes"]) == 4]
    for name in walls[::3]:
        model["plates"][name]["thickness"] = 0.3
    model["materials"]["concrete"]["alpha"] = 1e-5
    heat = {"type": "temperature", "plates": walls[::2], "uniform": 20, "gradient_z": 50}
    model["load_cases"]["T"] = [heat]
    return np.array([case.plates.corners().forces for case in solve(build_model(model)).values()])


@pytest.mark.parametrize("kept", [0, 1e5, 1e9])
def test_forces_are_those_of_elements_computed_one_by_one(kept, monkeypatch):
    monkeypatch.setattr(element_forces, "_MOST_KEPT", kept)
    monkeypatch.setattr(element_forces, "_AT_ONCE", 7)
    monkeypatch.setattr(assembly, "_PER_BLOCK", 11)
    monkeypatch.setattr(mesh, "_BATCH", 50)
    shared = plate_forces()
    monkeypatch.undo()
    monkeypatch.setattr(mesh, "first_equal", lambda model, *_: np.arange(len(model.plates)))
    alone = plate_forces()
    assert np.abs(shared - alone).max() < 1e-10 * np.abs(alone).max()
