"""`structural-workbench solve` for a FreeCAD document."""

import json
import shutil

import FreeCAD
import pytest
from pytest import approx

from structural_workbench import api, solver
from structural_workbench.command_line import freecad_python
from structural_workbench.command_line.entry import main
from structural_workbench.document import tree
from structural_workbench.examples import hinged_beam, portal_frame
from tests.release.running import files_in, run

NAME = "Rahmen ä.FCStd"


@pytest.fixture
def save(doc, tmp_path, monkeypatch):
    """Saves a document with the analyses of some examples, and returns their labels."""
    monkeypatch.chdir(tmp_path)

    def build(*examples):
        labels = [example.build(doc).Label for example in examples]
        doc.saveCopy(str(tmp_path / NAME))
        return labels

    return build


def largest_base_moment(results):
    (case,) = results["cases"].values()
    return max(abs(reaction[4]) for reaction in case["reactions"].values())


def test_solves_exports_and_saves_without_touching_the_document(save, tmp_path):
    save(portal_frame)
    before = (tmp_path / NAME).read_bytes()
    outputs = ["--json", "-", "--save", "solved.FCStd", "--export", "m.json", "--export", "a.vtu"]
    outcome = run(tmp_path, "solve", NAME, *outputs)
    assert outcome.returncode == 0, outcome.stderr
    assert files_in(tmp_path) == [NAME, "a.vtu", "m.json", "solved.FCStd"]
    assert (tmp_path / NAME).read_bytes() == before
    (stored,) = tree.analyses(FreeCAD.openDocument(str(tmp_path / "solved.FCStd")))
    for results in (
        json.loads(outcome.stdout),
        solver.results_json(api.results(stored).raw),
        solver.results_json(solver.solve(solver.read_model("m.json"))),
    ):
        assert largest_base_moment(results) == approx(28730, abs=5)


def test_one_of_several_analyses_must_be_named(save, capsys):
    labels = save(portal_frame, hinged_beam)
    for more in ([], ["--analysis", "Other"]):
        assert main(["solve", NAME, *more]) == 2
        assert f"one of {labels[0]!r}, {labels[1]!r}" in capsys.readouterr().err
    assert main(["solve", NAME, "--analysis", labels[0], "--json", "-"]) == 0
    assert largest_base_moment(json.loads(capsys.readouterr().out)) == approx(28730, abs=5)


def test_what_is_no_document_with_an_analysis_is_refused(save, tmp_path, capsys):
    save()
    (tmp_path / "cut.fcstd").write_bytes((tmp_path / NAME).read_bytes()[:-40])
    for name, message in ((NAME, "no analysis"), ("cut.fcstd", "damaged"), ("x.FCStd", "no such")):
        assert main(["solve", name, "--json", "results.json"]) == 2
        assert message in capsys.readouterr().err
    assert files_in(tmp_path) == [NAME, "cut.fcstd"]


def test_a_full_disk_leaves_the_document_whole(save, tmp_path, tmp_path_factory):
    save(portal_frame)
    before, scratch = (tmp_path / NAME).read_bytes(), tmp_path_factory.mktemp("scratch")
    words = ["solve", NAME, "--save", NAME, "--json", "results.json"]
    outcome = run(tmp_path, *words, largest_file=len(before), TMPDIR=str(scratch))
    assert outcome.returncode == 2
    assert "room" in outcome.stderr
    assert files_in(tmp_path) == [NAME]
    assert (tmp_path / NAME).read_bytes() == before
    assert not list(scratch.rglob("*.FCStd*"))


@pytest.mark.parametrize(
    ("variable", "value"),
    [("FREECAD_LIB", "nowhere"), ("STRUCTURAL_WORKBENCH_PYTHON", shutil.which("false"))],
)
def test_a_missing_host_names_the_setting_that_finds_it(tmp_path, variable, value):
    outcome = run(tmp_path, "demo", **{variable: value})
    assert outcome.returncode == 2
    assert f"set {variable} to" in outcome.stderr
    assert files_in(tmp_path) == []


def test_finds_the_newest_windows_installation_and_prefers_its_python(tmp_path, monkeypatch):
    for version in ("0.20", "1.1"):
        folder = tmp_path / f"FreeCAD {version}" / "bin"
        folder.mkdir(parents=True)
        (folder / "FreeCAD.pyd").touch()
        (folder / "python.exe").symlink_to(shutil.which("true"))
    monkeypatch.setattr("structural_workbench.host.library_folder", lambda: None)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    assert freecad_python.find_library() == folder
    assert freecad_python.find_python(folder) == folder / "python.exe"
