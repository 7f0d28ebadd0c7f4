"""A full disk or a kill, while FreeCAD saves, stores results or exports, harms no earlier file."""

import resource
import shutil
import signal
import tempfile

import FreeCAD
import pytest

from structural_workbench import api
from structural_workbench.document.background import Worker
from tests.document.test_background import outcome
from tests.formats.inventory import DOCUMENTS
from tests.formats.processes import run_in_freecad

# Past this limit a write fails, as on a full disk; or the process dies in the middle of it.
START = """
import os, resource, signal
from structural_workbench import api
os.chdir(folder)
document = FreeCAD.openDocument(folder + "/Häuser.FCStd")
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
signal.signal(signal.SIGXFSZ, signal.SIG_DFL if killed else signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
"""


@pytest.fixture
def attempt(tmp_path):
    shutil.copy(DOCUMENTS[0], tmp_path / "Häuser.FCStd")

    def run(line, killed=False, room=2000):
        done = run_in_freecad(START + line, folder=str(tmp_path), killed=killed, room=room)
        assert (done.returncode == -signal.SIGXFSZ) == killed, done.stdout[-4000:]
        assert (tmp_path / "Häuser.FCStd").read_bytes() == DOCUMENTS[0].read_bytes()
        return done.stdout

    return run


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_saving_on_a_full_disk_says_so_and_keeps_the_file(attempt, tmp_path):
    saves = "document.save(); document.save(); document.saveAs(folder + '/New.FCStd')"
    said = attempt(saves, room=100_000)
    assert said.count("was NOT saved") == 3
    assert names_in(tmp_path) == ["Häuser.FCStd"]


def test_the_next_save_clears_what_a_killed_one_left(doc, attempt, tmp_path):
    attempt("document.save()", killed=True, room=100_000)
    (draft,) = tmp_path.glob("*.FCStd.*")
    whole = tmp_path / "Häuser.FCStd.53a8adb7-6e78-446f-8d64-df3f9c7f2c52"
    shutil.copy(DOCUMENTS[0], whole)
    FreeCAD.openDocument(str(tmp_path / "Häuser.FCStd")).save()
    assert whole.exists() and not draft.exists()


@pytest.mark.parametrize(("name", "killed"), [("a.json", True), ("a.json", False), ("a.vtu", True)])
def test_an_export_leaves_the_earlier_one(attempt, tmp_path, name, killed):
    (tmp_path / name).write_text("earlier")
    said = attempt(f"api.export(document.Analysis, {name!r})", killed)
    assert killed or "make room" in said
    assert names_in(tmp_path) == ["Häuser.FCStd", name]
    assert (tmp_path / name).read_text() == "earlier"


def test_a_kill_while_storing_leaves_files_in_freecads_own_cache_only(attempt, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    line = f"import tempfile; tempfile.tempdir = {str(temporary)!r}\n"
    attempt(line + "api.show(document.Analysis, 'Q')", killed=True)
    attempt(line + "api.solve(document.Analysis)", killed=True)
    assert (names_in(tmp_path), names_in(temporary)) == (["Häuser.FCStd", "temporary"], [])


def test_a_child_whose_disk_is_full_keeps_the_earlier_results(doc, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    document = FreeCAD.openDocument(str(DOCUMENTS[0]))
    (analysis,) = document.getObjectsByLabel("Modal")
    earlier, worker = api.results(analysis).solution, Worker()
    try:
        worker.warm_up()
        resource.prlimit(worker.process_id, resource.RLIMIT_FSIZE, (4000, 4000))
        worker.start(analysis)
        assert "Make room" in outcome(worker).text
    finally:
        worker.close()
    assert api.results(analysis).solution is earlier
    assert names_in(tmp_path) == []
