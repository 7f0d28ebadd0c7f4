"""Every reference model, drawn as a document, gives what its file gives."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from structural_workbench import api, solver
from structural_workbench.solver.reading.format import METRES, NEWTONS
from tests.document.bench import at
from tests.document.test_exchange import INCH, KIP, assert_same, imported

CASES = sorted((Path(__file__).parents[1] / "reference" / "cases").rglob("*.json"))


@pytest.mark.parametrize("file", CASES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_a_reference_model(doc, tmp_path, file):
    case = json.loads(file.read_text("utf-8"))
    model = case["model"]
    if "refuse" in case:
        with pytest.raises(api.ModelError) as refusal:
            api.solve(imported(doc, tmp_path, model))
        assert any(word.lower() in str(refusal.value).lower() for word in case["refuse"])
        return
    results = api.solve(imported(doc, tmp_path, model))
    solved = solver.solve(solver.build_model(model))
    assert_same(results, solved, METRES[model["units"]["length"]], NEWTONS[model["units"]["force"]])
    assert results.modes.frequencies == approx(solved.modes.frequencies)
    for name, one in solved.items():
        if one.buckling:
            assert results[name].buckling.factors == approx(one.buckling.factors)


def cantilever(section):
    load = {"type": "nodal", "node": "b", "force": [0, 0, -2], "moment": [5, 0, 0]}
    return {
        "units": {"length": "in", "force": "kip"},
        "nodes": {"a": [0, 0, 0], "b": [100, 0, 0]},
        "materials": {"M": {"E": 29000, "nu": 0.3}},
        "sections": {"S": section},
        "members": {"1": {"nodes": ["a", "b"], "material": "M", "section": "S"}},
        "supports": {"a": {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}},
        "load_cases": {"L": [load]},
    }


GIVEN = {
    **{"A": 32, "Iy": 160, "Iz": 40, "J": 110},
    "stress_points": [[2, 4, 1.5], [-2, -4, 0]],
    "shear_stress": [0.04, 0.05, 0.03],
    "outline": [[[-2, -4], [2, -4], [2, 4], [-2, 4]], [[0, 0], [1, 0], [0, 1]]],
}


@pytest.mark.parametrize("section", [GIVEN, {"shape": "rectangle", "b": 4, "h": 8, "Iy": 160}])
def test_a_section_by_its_properties_keeps_its_stresses(doc, tmp_path, reopen, section):
    imported(doc, tmp_path, cantilever(section))
    analysis = reopen(doc).Analysis
    results, solved = api.solve(analysis), solver.solve(solver.build_model(cantilever(section)))
    assert results["L"].displacement(at(2.54))[2] == approx(-2e6 / (3 * 29000 * 160) * INCH)
    root = results["L"].member(results.model.members.names[0]).at(0)
    assert root["sigma_max"] == approx(200 * 4 / 160 * KIP / INCH**2)
    file = solved.model.sections
    for again in (
        results.model,
        solver.read_model(api.export_model(analysis, tmp_path / "b.json")),
    ):
        kept = again.sections
        assert kept.stress_points[0] == approx(file.stress_points[0] * [INCH, INCH, INCH**2])
        assert kept.shear_stress == approx(file.shear_stress / [INCH**2, INCH**2, INCH**3])
        assert np.vstack(kept.outlines[0]) == approx(np.vstack(file.outlines[0]) * INCH)


def test_stress_points_do_not_outlive_their_properties(doc, tmp_path):
    imported(doc, tmp_path, cantilever(GIVEN))
    api.update(doc.Section, catalogue="IPE 300")
    api.update(doc.Section, shape="properties")
    assert (doc.Section.StressPoints, doc.Section.ShearStress, doc.Section.Outline) == ("", "", "")


@pytest.mark.parametrize("bad", ["[[1, 2]]", [1, 2, 3], "x", [["123"]], [[1, 2, np.nan]], 5, "{"])
def test_bad_stress_points_are_refused(doc, bad):
    with pytest.raises(api.ModelError, match=r"stress_points: this does not fit"):
        api.add_section(api.add_analysis(doc), A="1 m^2", stress_points=bad)
