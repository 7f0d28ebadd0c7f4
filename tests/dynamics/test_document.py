"""Modes, spectra and histories through `api`, in FreeCAD."""

import json
from pathlib import Path

import FreeCAD
import numpy as np
import Part
import pytest
from numpy.testing import assert_allclose

from structural_workbench import api
from structural_workbench.document import fem_views, freshness, properties
from structural_workbench.document.translation.dynamics import preview
from tests.dynamics import models
from tests.dynamics.test_records import AT2, POINTS

FOOT, HEAD = FreeCAD.Vector(), FreeCAD.Vector(0, 0, 4000)
MASS = 10e3
STIFFNESS = 3 * 30e9 * 1.6e-3 / 4**3
OMEGA = np.sqrt(STIFFNESS / MASS)


@pytest.fixture
def mast(doc):
    """A light cantilever. Half of the mass on its head comes from a load case."""
    line = doc.addObject("Part::Feature", "Line")
    line.Shape = Part.makeLine(FOOT, HEAD)
    analysis = api.add_analysis(doc, kind="modal", plane="XZ", modes=2)
    material = api.add_material(analysis, "Light", E="30 GPa", nu=0.2, density=0)
    section = api.add_section(analysis, "rectangle", b="300 mm", h="400 mm")
    api.add_members(analysis, [line], section, material)
    api.add_support(analysis, [(line, "Vertex1")], "fixed")
    api.add_point_mass(analysis, [(line, "Vertex2")], "5 t")
    api.add_nodal_load(api.add_load_case(analysis, "Q"), [HEAD], fz="-10 tf")
    api.add_nodal_load(api.add_load_case(analysis, "W"), [HEAD], fx="1 kN")
    api.update(analysis, mass_cases={"Q": 0.5})
    return analysis


def test_modes(mast):
    modes = api.solve(mast).modes
    assert_allclose(modes[0].frequency, OMEGA / (2 * np.pi))
    assert_allclose(modes[0].displacement(HEAD / 2)[0], 5 / 16)
    assert_allclose(modes[0].reaction(FOOT)[0], -STIFFNESS)
    assert_allclose(modes.mass_shares, [[1, 0, 0], [0, 0, 1]], atol=1e-12)
    api.show(mast, mode=2)
    assert "Mode 2" in fem_views.result_object(freshness.results_object(mast)).Label
    with pytest.raises(api.ModelError, match="2 modes, so no mode 3"):
        api.show(mast, mode=3)


def test_state_softens_the_mast(mast):
    api.update(mast, state="Q")
    load = 10 * 9806.65
    k = np.sqrt(load / (30e9 * 1.6e-3))
    softened = load * k / (np.tan(4 * k) - 4 * k)
    assert_allclose(api.solve(mast).modes[0].period, 2 * np.pi * np.sqrt(MASS / softened), 1e-6)


def test_spectrum_is_stored_and_follows_its_name(mast, reopen):
    spectrum = api.add_response_spectrum(mast, "E", ag="0.2 g", ground="C", q=2)
    api.solve(mast)
    api.update(spectrum, name="Quake")
    name = mast.Name
    document = reopen(mast.Document)
    results, line = api.results(document.getObject(name)), document.Line
    force = MASS * 0.2 * 9.80665 * 1.15 * 2.5 / 2
    peak = results.spectra["Quake"]
    assert not results.out_of_date
    assert_allclose([peak.reaction(FOOT)[0], peak.base_reaction()[0]], force)
    assert_allclose(peak.displacement(HEAD)[0], force / STIFFNESS)
    assert_allclose(peak.member(line, "sigma_max", "1 m"), 3 * force / 0.008)
    assert_allclose(peak.extremes(line, "My")[3:5], [4 * force, 0])
    with pytest.raises(api.ModelError, match="Use one of Quake"):
        results.spectra["E"]


def test_history_under_a_sudden_load(mast):
    api.add_excitation(mast, case="W", function="step", factor=2)
    history = api.add_time_history(mast, method="modal", duration="0.5 s", step="1 ms", damping=0)
    found, line = api.solve(mast).histories[history], mast.Document.Line
    cos = np.cos(OMEGA * found.times)
    assert_allclose(found.displacement(HEAD)[:, 0] * STIFFNESS, 2e3 * (1 - cos), atol=1e-6)
    assert_allclose(found.acceleration(HEAD)[:, 0] * MASS, 2e3 * cos, atol=1e-6)
    assert_allclose(abs(found.member(line, "My", fraction=0.5)), 4e3 * (1 - cos), atol=1e-6)
    assert_allclose(found.at("100 ms").reaction(FOOT)[0], -2e3 * (1 - cos[100]))
    assert_allclose(found.extremes(line, "sigma_max").maximum_time, np.pi / OMEGA, atol=5e-4)
    with pytest.raises(api.ModelError, match=r"from 0 to 0\.5 s"):
        found.at("1 s")


def test_slab_in_an_earthquake(doc):
    face = doc.addObject("Part::Feature", "Slab")
    face.Shape = Part.makePlane(6000, 6000)
    analysis = api.add_analysis(doc, kind="modal", modes=1)
    material = api.add_material(analysis, "C", E="30 GPa", nu=0.2, density="2500 kg/m^3")
    api.add_plate(analysis, [(face, "Face1")], "50 mm", material, mesh_size="300 mm")
    api.add_support(analysis, [(face, f"Edge{n}") for n in range(1, 5)], "pinned")
    api.add_response_spectrum(analysis, "E", table=[(0, 2), (9, 2)], unit="m/s2", x=0, z=1)
    api.add_excitation(analysis, function="step", direction=(0, 0, 1), factor=2, unit="m/s2")
    api.add_time_history(analysis, "H", duration="2 s", damping=0.9)
    results, middle = api.solve(analysis), FreeCAD.Vector(3000, 3000, 0)
    first_term = 16 / np.pi**2 * 250 * 1.2 * 36 / (4 * np.pi**2)
    assert_allclose(results.spectra["E"].plate(middle, "mx"), first_term, 0.02)
    settled = 0.0479 * 1.2 / 1.3 * 250 * 36  # Timoshenko's, for ν = 0.3
    assert_allclose(results.histories["H"].plate(middle, "m1")[-1], settled, 0.02)


def test_record_travels_with_the_document(mast, tmp_path, reopen):
    record = tmp_path / "record.AT2"
    record.write_text(AT2, "utf-16")
    names = mast.Name, api.add_excitation(mast, file=record).Name
    api.add_time_history(mast, "H", step="0.01 s")
    api.solve(mast)
    record.unlink()
    analysis, excitation = map(reopen(mast.Document).getObject, names)
    assert not api.results(analysis).out_of_date
    shaking = api.solve(analysis).histories["H"].acceleration(FOOT)[:, 0]
    assert_allclose(shaking, 9.80665 * np.array(POINTS)[:, 1])
    assert preview("Excitation", properties.read_values(excitation))[1].min() == -1.5
    # The property editor reads a new file too, and does not keep the old one's unit.
    (tmp_path / "other.csv").write_text("0;0\n1;0,5\n")
    excitation.File = str(tmp_path / "other.csv")
    assert excitation.Table == [0, 0, 1, 0.5]
    assert any("no unit" in finding.message for finding in api.check(analysis))


@pytest.mark.parametrize(
    ("add", "values", "words"),
    [
        (api.add_response_spectrum, {"damping": 5}, "0.05 for 5 %"),
        (api.add_response_spectrum, {"x": 0}, "no direction"),
        (api.add_response_spectrum, {"table": [(0, 1), (1, 1)]}, "no unit"),
        (api.add_response_spectrum, {"table": [(1, 1), (0, 1)]}, "ascend"),
        (api.add_response_spectrum, {"file": "missing.csv"}, "missing.csv"),
        (api.add_excitation, {"table": "abc"}, "no table"),
        (api.add_excitation, {"kind": "load", "function": "step"}, "no load case"),
        (api.add_time_history, {"lower_frequency": "1 Hz"}, "two frequencies"),
        (api.add_time_history, {"duration": 3}, "no unit"),
    ],
)
def test_faults_leave_the_document_alone(mast, add, values, words):
    before = len(mast.Document.Objects)
    with pytest.raises(api.ModelError, match=words):
        add(mast, **values)
    assert len(mast.Document.Objects) == before


def test_warnings_and_faults_point_at_their_objects(mast):
    spectrum = api.add_response_spectrum(mast, z=1)
    api.update(mast, modes=1)
    assert [w.owner for w in api.solve(mast).warnings if "90 %" in w.message] == [spectrum.Name]
    history = api.add_time_history(mast)
    assert [one.owner for one in api.check(mast) if one.is_fault] == [history.Name]
    api.update(mast, kind="linear")
    assert sum("left out" in one.message for one in api.solve(mast).warnings) == 2


def test_model_file_imports_with_the_same_results(doc, tmp_path):
    excitations = [
        {
            "type": "table",
            "ground": [1, 0, 0],
            "points": [[0, 0], [0.1, 0.2], [0.3, 0]],
            "unit": "g",
        },
        {"type": "harmonic", "case": "Q", "frequency": 3, "phase": 30, "start": 0.1, "end": 0.4},
        {"type": "step", "case": "G", "rise": 0.2, "factor": 0.5},
    ]
    model = models.shear_frame(
        mass_cases={"Q": 0.3},
        state="G",
        spectra={
            "Code": {"type": "eurocode8", "ag": 2, "ground": "D", "q": 3, "TC": 0.5, "shape": 2},
            "Own": {"type": "table", "points": [[0, 1], [1, 3]], "factor": 2, "mode_rule": "srss"},
        },
        histories={"H": {"excitations": excitations, "damping_frequencies": [2, 9]}},
    )
    model["load_cases"] = {
        "G": [{"type": "self_weight", "g": [0, 0, -10]}],
        "Q": [{"type": "nodal", "node": "2", "force": [5, 0, -100]}],
    }
    (tmp_path / "model.json").write_text(json.dumps(model))
    found, wanted = api.solve(api.import_model(doc, tmp_path / "model.json")), models.solved(model)
    top = FreeCAD.Vector(0, 0, 6000)
    assert_allclose(found.modes.frequencies, wanted.modes.frequencies)
    for name, response in wanted.spectra.items():
        assert_allclose(found.spectra[name].displacement(top), response.displacements.maximum[2])
    assert_allclose(
        found.histories["H"].displacement(top), wanted.histories["H"].node_series(2), atol=1e-10
    )


def test_the_manual_sample_runs(doc):
    page = (Path(__file__).parents[2] / "docs" / "dynamics.md").read_text("utf-8")
    names = {}
    exec(page.split("```python\n")[1].split("```")[0], names)
    # Nearly all of the mass sways in the first mode, beyond the plateau of ground type C.
    acceleration = 0.2 * 9.80665 * 1.15 * 2.5 / 3 * 0.6 / names["period"]
    assert_allclose(names["shear"], acceleration * names["results"].modes.total_mass, 0.03)
    assert names["sway"].shape == names["results"].histories["Pulse"].times.shape
