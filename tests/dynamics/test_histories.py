"""Time histories against closed forms and OpenSees."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from benchmarks.shaken_frame import shaken_frame
from structural_workbench.solver import (
    ModelError,
    build_model,
    load_results,
    results_json,
    save_results,
    solve,
)
from tests.dynamics.models import (
    EA,
    EI,
    FIXED,
    MASS,
    beam,
    messages,
    oscillator,
    shear_frame,
    slab,
    solved,
)

METHODS = pytest.mark.parametrize("method", ["newmark", "modal"])
K, OMEGA, ZETA = 800.0, 20.0, 0.05
DAMPED = OMEGA * np.sqrt(1 - ZETA**2)
STEP = {"type": "step", "case": "F"}


def asked(*excitations, **more):
    return {"histories": {"H": {"excitations": list(excitations), **more}}}


def run(model, *excitations, **more):
    model["analysis"] |= asked(*excitations, **more)
    return solved(model).histories["H"]


def close(found, exact, share):
    assert_allclose(found, exact, rtol=0, atol=share * np.abs(exact).max())


@METHODS
def test_damped_oscillator_under_a_step(method):
    history = run(oscillator(), STEP | {"factor": 3}, method=method, duration=1, step=1e-3)
    t, share = history.times, 1e-9 if method == "modal" else 1e-3
    decay, cos, sin = np.exp(-ZETA * OMEGA * t), np.cos(DAMPED * t), np.sin(DAMPED * t)
    exact = 3 / K * (1 - decay * (cos + ZETA * OMEGA / DAMPED * sin))
    close(history.node_series(1)[:, 0], exact, share)
    close(history.node_series(1, "velocity")[:, 0], 1.5 / DAMPED * decay * sin, share)
    accelerations = 1.5 * decay * (cos - ZETA * OMEGA / DAMPED * sin)
    close(history.node_series(1, "acceleration")[1:, 0], accelerations[1:], share)
    close(history.member_series("1", 1.0, "N"), K * exact, share)
    close(history.reaction_series(0)[:, 0], -K * exact, share)
    assert history.peak_step == history.displacements.maximum_case[1, 0] == 157
    assert_allclose(history.frame_at(0.157).end_forces[0, 0], K * exact.max(), share)


def harmonic_response(t, forcing):
    """To a sine whose static displacement is one, from rest; complex, for its derivatives."""
    steady = 1 / (1 - (forcing / OMEGA) ** 2 + 2j * ZETA * forcing / OMEGA) / 1j
    root = -ZETA * OMEGA + 1j * DAMPED
    start, speed = -steady.real, -(1j * forcing * steady).real
    free = start - 1j * (speed + ZETA * OMEGA * start) / DAMPED
    parts = np.array([steady * np.exp(1j * forcing * t), free * np.exp(root * t)])
    return [((np.array([1j * forcing, root]) ** order) @ parts).real for order in range(3)]


@METHODS
@pytest.mark.parametrize("forcing", [8.0, 20.0, 33.0])
def test_damped_oscillator_under_a_sine(method, forcing):
    sine = {"type": "harmonic", "case": "F", "frequency": forcing / (2 * np.pi)}
    history = run(oscillator(), sine, method=method, duration=1.5, step=1e-3)
    close(history.node_series(1)[:, 0], harmonic_response(history.times, forcing)[0] / K, 1e-3)


@METHODS
def test_oscillator_on_shaking_ground(method):
    sine = {
        "type": "harmonic",
        "ground": [2, 0, 0],
        "frequency": 2.5,
        "factor": 30,
        "unit": "cm/s2",
    }
    history = run(oscillator(), sine, method=method, duration=1.5, step=1e-3)
    moved, _, relative = -0.3 / OMEGA**2 * np.array(harmonic_response(history.times, 5 * np.pi))
    ground = 0.3 * np.sin(5 * np.pi * history.times)
    close(history.node_series(1)[:, 0], moved, 1e-3)
    close(history.node_series(1, "acceleration")[:, 0], relative + ground, 1e-3)
    close(history.node_series(0, "acceleration")[:, 0], ground, 1e-12)


@METHODS
def test_sudden_load_on_a_massless_freedom_does_not_ring(method):
    """The middle of a light bar follows its load at once, and hands half of it to the mass."""
    model = oscillator()
    model["nodes"]["m"] = [EA / K / 2, 0, 0]
    model["members"]["1"]["nodes"] = ["a", "m", "b"]
    model["supports"]["m"] = {"fixed": ["uz"]}
    model["load_cases"]["F"][0]["node"] = "m"
    history = run(model, STEP, method=method, duration=0.5, step=1e-3, damping=0)
    swing = np.cos(OMEGA * history.times)
    close(history.node_series(2)[1:, 0], ((1 - swing) / 4 + 0.25)[1:] / K, 1e-3)
    close(history.node_series(2, "acceleration")[4:, 0], swing[4:] / 8, 2e-3)


@METHODS
def test_beam_under_a_sine_load_along_it(method):
    model = beam(modes=9, load_cases={"F": [{"type": "line", "member": "1", "q": [0, 0, -1]}]})
    sine = {"type": "harmonic", "case": "F", "frequency": 6}
    history = run(model, sine, method=method, duration=0.25, step=1e-4, damping=0)
    n, t, forcing = np.arange(1, 400, 2)[:, None], history.times, 12 * np.pi
    k = n * np.pi / 8
    ratio = forcing / (k**2 * np.sqrt(EI / MASS))
    swing = (np.sin(forcing * t) - ratio * np.sin(forcing / ratio * t)) / (1 - ratio**2)
    loads = 4 / (n * np.pi) * swing
    close(history.member_series(0, 3, "My"), (loads / k**2 * np.sin(3 * k)).sum(axis=0), 1e-3)
    close(history.member_series(0, 3, "uz"), -(loads / k**4 * np.sin(3 * k)).sum(axis=0) / EI, 1e-3)
    close(history.reaction_series(0)[:, 2], (loads / k).sum(axis=0), 2e-3)
    speeds = np.gradient(history.member_series(0, 3, "uz"), t)
    found = history.series(lambda motion: motion.displacement_at([3, 0, 0])[2], "velocity")
    close(found[1:-1], speeds[1:-1], 1e-3)


@METHODS
def test_bar_under_a_sudden_load_along_it(method):
    load = {"type": "line", "member": "1", "q": [1, 0, 0]}
    model = beam(entry={"kind": "truss"}, modes=15, load_cases={"F": [load]})
    crossing = 8 / np.sqrt(EA / MASS)
    history = run(model, STEP, method=method, duration=crossing, step=crossing / 1000, damping=0)
    assert_allclose(history.at(0, 4, "ux").maximum, 2 * 8**2 / (8 * EA), 1e-3)


@METHODS
def test_frame_agrees_with_opensees(method, verify):
    reference = json.loads(Path(__file__).with_name("opensees_frame.json").read_text())
    model = shaken_frame()
    model["analysis"]["histories"]["Quake"]["method"] = method
    results = solved(model)
    history, every = results.histories["Quake"], slice(None, None, reference["every"])
    roof = results.model.nodes.names.index("1.1.3")
    # OpenSees has the error of Newmark's step, which superposition has not.
    share = 1e-3 if method == "newmark" else 1e-2
    assert_allclose(results.modes.frequencies, reference["frequencies"], 1e-3)
    close(history.node_series(roof)[every, :2], reference["roof"], share)
    name, wanted = f"Shaken frame, {method}: base moment over time", reference["base_moment"]
    moments = history.member_series("1", 0, "My")[every]
    verify(name, "OpenSees", wanted, moments, margin=share * np.abs(wanted).max())


def test_direct_integration_keeps_few_shapes():
    pulse = {"type": "table", "ground": [0, 0, 1], "points": [[0, 0], [0.1, 1], [0.2, 0]]}
    model = slab(12, modes=4, analysis=asked(pulse, duration=3, step=0.005))
    results = solved(model)
    history = results.histories["H"]
    assert len(results.dynamics.histories[0].shapes) < len(history.times) / 20
    bounds = history.plates("von_mises")
    plate, corner = np.unravel_index(bounds.maximum.argmax(), bounds.maximum.shape)
    corners = history.frame(bounds.maximum_case[plate, corner]).plates.corners()
    assert_allclose(corners["von_mises"][plate, corner], bounds.maximum.max())
    series = history.plate_series(corners.positions[plate, corner], "von_mises")
    assert_allclose(series.max(), bounds.maximum.max())


@pytest.mark.parametrize("quantity", ["My", "uz", "sigma_max", "sigma_min", "tau"])
def test_envelope_is_that_of_the_frames(quantity):
    model = beam(FIXED, None, 4, plane=None, entry={"roll": 20})
    model["sections"]["S"] = {"shape": "rectangle", "b": 0.2, "h": 0.3}
    sine = {"type": "harmonic", "ground": [1, 1, 1], "frequency": 7}
    history = run(model, sine, duration=0.2, step=0.005)
    stations, bounds = history.diagram(quantity)
    frames = [history.frame(step).members for step in range(len(history.times))]
    every = np.array([frame.diagram()[quantity] for frame in frames[1:]])
    at_rest = np.zeros((1, len(stations)))
    close(bounds.maximum, np.vstack([at_rest, every]).max(axis=0), 1e-9)
    close(bounds.minimum + 1, np.vstack([at_rest, every]).min(axis=0) + 1, 1e-9)
    assert history.extremes(quantity).maximum == bounds.maximum.max()


def test_step_and_duration_follow_the_record():
    record = {
        "type": "table",
        "ground": [1, 0, 0],
        "points": [[0.02 * n, n % 3] for n in range(51)],
    }
    history = run(oscillator(), record | {"start": 0.5})
    assert_allclose(history.times[[1, -1]], [0.005, 1.5])
    assert_allclose(history.excitations[[99, 104, 106, 108], 0], [0, 1, 1.5, 2])


@pytest.mark.parametrize(
    ("excitation", "more", "words"),
    [
        (STEP, {"step": 0.1}, "too long for a vibration of 0.314 s"),
        (STEP | {"start": 5}, {}, "zero at every step"),
        (
            {"type": "table", "case": "F", "points": [[0, 0], [0.015, 1], [0.03, 0]]},
            {"step": 0.01},
            "miss the peak",
        ),
        ({"type": "harmonic", "case": "F", "frequency": 9}, {}, "above the highest mode"),
        ({"type": "step", "ground": [0, 1, 0]}, {}, "no mass can move along Y"),
    ],
)
def test_warnings(excitation, more, words):
    assert words in messages(solved(oscillator(**asked(excitation, duration=1, **more))))


@pytest.mark.parametrize(
    ("excitations", "more", "words"),
    [
        ([], {"duration": 1}, "no excitations"),
        ([STEP], {}, "Give its duration"),
        ([STEP], {"duration": 1e9, "step": 1e-9}, "limit of 200,000"),
        ([STEP], {"duration": 1e9}, "limit of 200,000"),
        ([STEP], {"duration": 1e-300}, "in seconds"),
        ([STEP], {"duration": 1, "step": 2}, "Shorten the step"),
        ([STEP | {"ground": [1, 0, 0]}], {"duration": 1}, "either a case or a ground"),
        ([STEP | {"case": "X"}], {"duration": 1}, "does not exist"),
        ([STEP | {"start": 2, "end": 1}], {}, "ends before it starts"),
        ([{"type": "step", "ground": [0, 0, 0]}], {"duration": 1}, "ground is zero"),
    ],
)
def test_faults_are_named(excitations, more, words):
    with pytest.raises(ModelError, match=f"time history H.*{words}"):
        solved(oscillator(**asked(*excitations, **more)))


def test_progress_only_goes_forward():
    history, shares = {"excitations": [STEP], "duration": 1}, []
    model = build_model(oscillator(histories={"A": history, "B": history}))
    solve(model, lambda text, share: shares.append(share))
    assert shares == sorted(shares) and len(set(shares)) > 8 and shares[-1] == 1


def test_settlement_cannot_vary():
    model = oscillator(**asked(STEP, duration=1))
    model["load_cases"]["F"] = [{"type": "settlement", "node": "a", "ux": 0.01}]
    with pytest.raises(ModelError, match="cannot vary in time"):
        solved(model)


def test_results_are_stored_and_written_as_json():
    spectra = {"E": {"type": "eurocode8", "ag": 2, "ground": "B"}}
    shaking = asked({"type": "step", "ground": [1, 0, 0], "end": 0.1}, duration=0.5)
    model = shear_frame(spectra=spectra, **shaking)
    model["members"]["1"] |= {"material": "heavy", "release_start": ["My"]}
    results, file = solved(model), io.BytesIO()
    save_results(results, file)
    file.seek(0)
    content = json.loads(json.dumps(results_json(results), allow_nan=False))
    assert results_json(load_results(file)) == content
    assert content["frequencies"] == results.modes.frequencies.tolist()
    peak = content["histories"]["H"]["maximum"]["members"]["2"]["My"][0]
    assert_allclose(peak, results.histories["H"].end_forces.maximum[1, 4])
    assert content["spectra"]["E"]["base_reactions"][0] > 0
