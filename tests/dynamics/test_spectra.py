"""Response spectra against hand calculations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from structural_workbench.solver import ModelError, build_model
from tests.dynamics.models import EI, FIXED, MASS, beam, messages, shear_frame, slab, solved

FLAT = {"type": "table", "points": [[0, 2.0], [10, 2.0]]}


def curve(**entry):
    model = build_model(beam(analysis={"spectra": {"E": {"type": "eurocode8", **entry}}}))
    return model.settings.dynamics.spectra[0].acceleration


def test_eurocode_8_elastic_shapes():
    periods = [0, 0.1, 0.4, 1.2, 3.0]
    by_hand = np.array([1, 1.75, 2.5, 1.25, 1 / 3]) * 2 * 1.15
    assert_allclose(curve(ag=2, ground="C")(periods), by_hand)
    assert_allclose(curve(ag=2, ground="D", shape=2)([0.2, 2.4]), [9, 9 * 0.3 * 1.2 / 2.4**2])
    assert_allclose(curve(ag=2, ground="A", damping=0.02)(0.3), 5 * np.sqrt(10 / 7))
    assert_allclose(curve(ag=2, ground="A", damping=0.5)(0.3), 5 * 0.55)
    assert_allclose(curve(ag=2, ground="E")([0, 0.1, 0.3], vertical=True), [1.8, 5.4, 2.7])
    assert_allclose(curve(ag=0.2, unit="g", ground="A", S=1.3, TC=0.8)(0.7), 0.65 * 9.80665)


def test_eurocode_8_design_shapes():
    design = curve(ag=2, ground="B", q=4)
    assert_allclose(design([0, 0.3, 1.0, 3.0]), [1.6, 1.5, 0.75, 0.4])
    assert_allclose(design([0.1, 3.0], vertical=True), [3.0, 0.36])


@pytest.mark.parametrize("rule", ["srss", "cqc"])
def test_two_storey_shear_frame(rule):
    spectrum = {"type": "table", "points": [[0, 1.0], [1, 11.0]], "mode_rule": rule}
    results = solved(shear_frame(spectra={"E": spectrum}))
    stiffness, golden = 12 * EI / 27, (1 + np.sqrt(5)) / 2
    circular = np.sqrt(stiffness / 20) * np.array([1 / golden, golden])
    shapes = np.array([[1, golden], [1, -1 / golden]])
    accelerations = 1 + 10 * 2 * np.pi / circular
    amplitudes = shapes.sum(axis=1) / (shapes**2).sum(axis=1) * accelerations / circular**2
    floors = amplitudes[:, None] * shapes
    r = golden**-2
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r * r) ** 2 + 0.01 * r * (1 + r) ** 2) * (rule == "cqc")

    def combined(each):
        return np.sqrt(each[0] ** 2 + each[1] ** 2 + 2 * rho * each[0] * each[1])

    shears = combined(stiffness * np.diff(floors, prepend=0))
    response = results.spectra["E"]
    assert_allclose(response.displacements.maximum[1:, 0], combined(floors), 1e-9)
    assert_allclose(response.end_forces.maximum[:, 2], shears, 1e-9)
    assert_allclose(response.base_reactions.minimum[0], -shears[0], 1e-9)
    assert_allclose(combined(response.base_shears[:, 0]), shears[0], 1e-9)
    assert_allclose(response.extremes("My").maximum, 1.5 * shears, 1e-9)
    # The drift is not the difference of the combined displacements.
    drift = response.of(lambda mode: mode.displacements[2, 0] - mode.displacements[1, 0]).maximum
    assert_allclose(drift, shears[1] / stiffness, 1e-9)
    assert not results.warnings


@pytest.mark.parametrize(("rule", "total"), [("srss", 1.25**0.5), ("100_30", 1.15), ("sum", 1.5)])
def test_directions_combine_in_each_stress(rule, total):
    spectrum = FLAT | {"directions": [0, 1, 0.5], "direction_rule": rule}
    model = beam(FIXED, None, 4, {"material": "light"}, plane=None, masses={"b": 3.0})
    model["sections"]["S"] = {"shape": "rectangle", "b": 0.3, "h": 0.3}
    model["analysis"]["spectra"] = {"E": spectrum}
    response = solved(model).spectra["E"]
    assert_allclose(response.end_forces.maximum[0, 4:6], [12, 24], 1e-9)
    assert_allclose(response.at(0, 0, "sigma_max").maximum, total * 24 / (0.3**3 / 6), 1e-9)
    assert_allclose(response.at(0, 0, "sigma_min").minimum, -total * 24 / (0.3**3 / 6), 1e-9)


def test_beam_carries_its_inertia_between_its_nodes():
    results = solved(beam(modes=1, analysis={"spectra": {"E": FLAT | {"directions": [0, 0, 1]}}}))
    stations, bounds = results.spectra["E"].diagram("My")
    peak = 4 / np.pi * 2.0 * MASS * (8 / np.pi) ** 2
    assert_allclose(bounds.maximum, peak * np.sin(np.pi * stations.x / 8), atol=2e-3 * peak)
    assert "only 81 % of the mass takes part along Z" in messages(results)


def test_plate_moments():
    results = solved(
        slab(16, modes=1, analysis={"spectra": {"E": FLAT | {"directions": [0, 0, 1]}}})
    )
    load = 16 / np.pi**2 * 2.0 * 2.5 * 0.05
    response = results.spectra["E"]
    assert_allclose(response.plates("mx").maximum.max(), 1.2 * load * 36 / (4 * np.pi**2), 0.01)
    with pytest.raises(KeyError, match="peak at different times"):
        response.plates("von_mises")


def test_warnings():
    model = beam(FIXED, None, entry={"roll": 45}, plane=None, modes=2)
    model["sections"]["S"]["Iz"] = 1.5e-3
    short = {"type": "table", "points": [[0, 1], [0.1, 1]], "directions": [0, 1, 0]}
    model["analysis"]["spectra"] = {"E": short | {"mode_rule": "srss"}}
    text = messages(solved(model))
    assert "modes 1 and 2 have periods within 10 %" in text and "from 0 to 0.1 s only" in text
    across = shear_frame(spectra={"E": FLAT | {"directions": [0, 1, 0]}})
    assert "no mass can move along Y" in messages(solved(across))
    assert "left out" in messages(solved(shear_frame(type="linear", spectra={"E": FLAT})))


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (FLAT | {"directions": [0, 0, 0]}, "all zero"),
        (FLAT | {"damping": 5}, "1 or less"),
        ({"type": "table"}, "points or a file"),
        ({"type": "table", "points": [[1, 1], [0.5, 1]]}, "ascend"),
        ({"type": "table", "points": [[0, 1], [1, -1]]}, "negative"),
        ({"type": "table", "file": "x.csv"}, "only a model file"),
        ({"type": "eurocode8", "ag": 1}, "ground is missing"),
        ({"type": "eurocode8", "ag": 1, "ground": "A", "TC": 3}, "rising order"),
    ],
)
def test_faults_are_named(entry, words):
    with pytest.raises(ModelError, match=f"spectrum E: .*{words}"):
        build_model(shear_frame(spectra={"E": entry}))
