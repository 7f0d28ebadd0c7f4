"""Files of every released format open on this host, whole and with their results."""

import io
import json
import re
import shutil
import subprocess
import sys
import zipfile

import FreeCAD
import numpy as np
import pytest
from pytest import approx

from structural_workbench import api, solver
from structural_workbench.document import fem_views, freshness, tree
from structural_workbench.document.objects import DECLARATIONS
from tests.formats import specimens
from tests.formats.closed_forms import FORMS, checked
from tests.formats.inventory import DOCUMENTS, FIXTURES, assert_whole, public_names
from tests.formats.processes import ROOT, run_in_freecad

ARCHIVES = sorted(FIXTURES.glob("*/*.npz"))
each_document = pytest.mark.parametrize("file", DOCUMENTS, ids=lambda file: file.stem)
each_archive = pytest.mark.parametrize("file", ARCHIVES, ids=lambda file: file.stem)


@each_document
def test_a_document_is_whole_and_solves_to_its_stored_results(doc, file):
    document = FreeCAD.openDocument(str(file))
    assert_whole(document, file)
    for obj in document.Objects:
        if obj.isDerivedFrom("Part::Feature"):
            obj.touch()
    document.recompute()
    assert [analysis.Label for analysis in tree.analyses(document)] == list(FORMS)
    for analysis in tree.analyses(document):
        results, stored = api.results(analysis), freshness.results_object(analysis)
        assert not (results.out_of_date or stored.OutOfDate)
        assert fem_views.result_object(stored).Mesh.FemMesh.NodeCount > 0
        before = checked(analysis.Label, results)
        assert checked(analysis.Label, api.solve(analysis)) == approx(before, rel=1e-6)
    bracket = api.results(document.Analysis)["Q"].member(document.Shape002)
    assert bracket.at(0)["sigma_min"] == approx(-8e3 / 0.08 - 4e3 * 0.2 / 1e-3)
    assert float(document.ResultTemplate.Width) == approx(297)
    assert_whole(document, file)


def test_the_documents_open_in_the_gui():
    script = """
from pathlib import Path
from structural_workbench.document import freshness, tree
from structural_workbench.gui.view_provider import ViewProvider
from tests.formats.inventory import assert_whole
for file in files:
    document = FreeCAD.openDocument(file)
    assert_whole(document, Path(file))
    ours = [obj for obj in document.Objects if tree.type_of(obj)]
    assert all(isinstance(obj.ViewObject.Proxy, ViewProvider) for obj in ours)
    document.recompute()
    assert not any(freshness.results_object(one).OutOfDate for one in tree.analyses(document))
"""
    done = run_in_freecad(script, gui=True, files=list(map(str, DOCUMENTS)))
    assert done.returncode == 0 and "Traceback" not in done.stdout, done.stdout[-4000:]


def test_every_type_of_object_and_the_oldest_and_newest_host_are_among_them():
    inventories = (json.loads(file.read_text("utf-8")) for file in FIXTURES.glob("*/objects.json"))
    types = {entry["type"] for one in inventories for entry in one.values()}
    assert set(DECLARATIONS) - types == set()
    assert {file.stem.split("-")[2] for file in DOCUMENTS} >= {"0.20", "1.1"}
    assert {file.stem.replace("-", " ") for file in ARCHIVES} == set(FORMS)


@each_archive
def test_a_model_file_gives_its_closed_forms_and_its_archive(doc, file):
    model = file.with_suffix(".json")
    checked(file.stem.replace("-", " "), api.solve(api.import_model(doc, model)))
    saved, solved = solver.load_results(file), solver.solve(solver.read_model(model))
    assert list(saved) == list(solved)
    for name, case in solved.items():
        for quantity in ("displacements", "reactions"):
            wanted = getattr(case, quantity)
            assert getattr(saved[name], quantity) == approx(wanted, abs=1e-6 * np.abs(wanted).max())
    assert saved.modes.frequencies == approx(solved.modes.frequencies)
    assert solver.results_json(saved).keys() == solver.results_json(solved).keys()


def test_a_program_of_the_first_release_still_works(doc):
    for analysis in specimens.build(doc):
        assert checked(analysis.Label, api.solve(analysis))
    for file in FIXTURES.glob("*/names.txt"):
        assert set(file.read_text("utf-8").splitlines()) - set(public_names()) == set()


def unpacked(data):
    if not data.startswith(b"PK\3\4"):
        return [data]
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return [part for name in archive.namelist() for part in unpacked(archive.read(name))]


def test_they_are_small_and_name_no_machine_or_person():
    telling = rb"/(home|root|tmp|work|Users|usr|var)/|\b[A-Z]:\\\w{4}|\w{3}@\w+\.(com|org|net)"
    authors = rb'name="(?:CreatedBy|LastModifiedBy|Company)".*\s*<String value="([^"]+)'
    for file in FIXTURES.glob("*/*"):
        assert file.stat().st_size < 250_000
        for part in unpacked(file.read_bytes()):
            assert not re.search(telling, part) and not re.search(authors, part), file


def test_the_script_leaves_frozen_files_alone(tmp_path):
    file = tmp_path / f"saved-by-{'.'.join(FreeCAD.Version()[:2])}.FCStd"
    shutil.copy(DOCUMENTS[0], file)
    command = [sys.executable, ROOT / "scripts" / "make_fixtures.py", "--folder", tmp_path]
    assert "is frozen" in subprocess.run(command, capture_output=True, text=True).stderr
    assert (list(tmp_path.iterdir()), file.read_bytes()) == ([file], DOCUMENTS[0].read_bytes())
