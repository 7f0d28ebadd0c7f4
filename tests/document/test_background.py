"""Solving in the child process."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import FreeCAD
import pytest

from structural_workbench import api
from structural_workbench.document import interpreter
from structural_workbench.document.background import Worker
from structural_workbench.meshing.gmsh_location import GMSH_VARIABLE
from tests.document.bench import at

PATIENCE = 120  # seconds; only so that a fault cannot hang the suite


@pytest.fixture(scope="module")
def worker():
    shared = Worker()
    yield shared
    shared.close()


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def outcome(worker):
    return wait_for(lambda: (status := worker.poll()).state != "running" and status)


def is_running(process_id):
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.fixture
def stuck_gmsh(tmp_path, monkeypatch):
    """A gmsh that never ends. Gives a function that waits for it and returns its process id."""
    script, record = tmp_path / "gmsh", tmp_path / "gmsh.pid"
    script.write_text(f"#!/bin/sh\necho $$ > '{record}'\nexec sleep {PATIENCE}\n")
    script.chmod(0o755)
    monkeypatch.setenv(GMSH_VARIABLE, str(script))
    return lambda: int(wait_for(lambda: record.exists() and record.read_text().strip()))


@pytest.fixture
def pentagon(bench):
    face = bench.face((0, 0), (3, 0.3), (2.2, 2), (1, 2.7), (-0.4, 1))
    api.add_plate(bench.analysis, [face], "100 mm", bench.material, mesh_size="500 mm")
    api.add_support(bench.analysis, [(face, "Edge1")], "fixed")
    api.add_area_load(bench.case, [face], qz="-1 kPa")
    return bench.analysis


def test_one_warm_process_solves_again_and_again(worker, portal):
    processes = set()
    for load, moment in (("5 kN/m", -28.73e3), ("10 kN/m", -57.46e3)):
        api.update(portal.Document.LineLoad, qx=load)
        worker.start(portal)
        assert (outcome(worker).state, worker.poll().state) == ("solved", "idle")
        (case,) = api.results(portal).values()
        assert case.reaction(at())[4] == pytest.approx(moment, abs=10)
        processes.add(worker.process_id)
    assert len(processes) == 1
    assert os.getpid() not in processes


def test_the_child_meshes_and_studies_as_this_process_does(worker, pentagon):
    worker.start(pentagon)
    assert outcome(worker).state == "solved"
    sag = api.results(pentagon)["L"].raw.displacements[:, 2].min()
    worker.start_study(pentagon, {"sag": api.probe("L", "uz")}, 1.5)
    assert outcome(worker).study["sag"].values[0] == sag
    assert api.solve(pentagon)["L"].raw.displacements[:, 2].min() == pytest.approx(sag)


def test_the_child_checks_the_model(worker, bench):
    bench.cantilever()
    bench.member((4.004, 0, 0), (6, 0, 0))
    worker.start_check(bench.analysis)
    assert list(outcome(worker).findings) == api.check(bench.analysis) != []
    assert not api.has_results(bench.analysis)


def test_an_edit_during_the_solve_leaves_its_results_out_of_date(worker, portal):
    worker.start(portal)
    api.update(portal.Document.LineLoad, qx="6 kN/m")
    outcome(worker)
    assert portal.Document.Results.OutOfDate


def test_a_mechanism_comes_back_with_its_shape(worker, portal):
    api.update(portal.Document.Support, fixed="roller")
    worker.start(portal)
    error = outcome(worker).error
    assert isinstance(error, api.MechanismError)
    assert (error.shape.shape, len(error.findings[0].position)) == ((4, 6), 3)


def test_a_document_may_be_closed_meanwhile(worker, portal):
    worker.start(portal)
    FreeCAD.closeDocument(portal.Document.Name)
    assert "closed" in outcome(worker).text


def test_a_killed_child_is_reported_and_replaced(worker, portal):
    api.solve(portal)
    stamp = portal.Document.Results.Stamp
    worker.warm_up()
    os.kill(worker.process_id, signal.SIGSTOP)
    worker.start(portal)
    os.kill(worker.process_id, signal.SIGKILL)
    assert "ended early" in outcome(worker).text
    assert portal.Document.Results.Stamp == stamp
    worker.start(portal)
    assert outcome(worker).state == "solved"


def test_cancel_ends_the_child_and_gmsh_and_leaves_no_files(
    pentagon, stuck_gmsh, tmp_path, monkeypatch
):
    (folder := tmp_path / "tëmp folder").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    worker = Worker()
    worker.start(pentagon)
    gmsh, child = stuck_gmsh(), worker.process_id
    assert wait_for(lambda: "Meshing" in worker.poll().text)
    worker.cancel()
    assert (worker.poll().state, is_running(child), api.has_results(pentagon)) == (
        "idle",
        False,
        False,
    )
    worker.close()
    wait_for(lambda: not is_running(gmsh))
    assert list(folder.iterdir()) == []


def test_nothing_stays_when_freecad_itself_is_killed(pentagon, stuck_gmsh, tmp_path):
    pentagon.Document.saveAs(str(tmp_path / "slab.FCStd"))
    (folder := tmp_path / "temp").mkdir()
    script = (
        "import sys, tempfile; from structural_workbench import api; import FreeCAD;"
        "from structural_workbench.document.background import Worker;"
        "tempfile.tempdir = sys.argv[2]; worker = Worker();"
        "worker.start(FreeCAD.openDocument(sys.argv[1]).Analysis);"
        "print('\\nchild', worker.process_id, flush=True); input()"
    )
    command = [sys.executable, "-c", script, pentagon.Document.FileName, folder]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        child = next(int(line.split()[1]) for line in parent.stdout if line.startswith(b"child"))
        gmsh = stuck_gmsh()
        parent.kill()
    wait_for(lambda: not is_running(child) and not is_running(gmsh))
    assert list(folder.iterdir()) == []


def test_a_missing_python_is_explained(portal, monkeypatch, tmp_path):
    monkeypatch.setenv(interpreter.PYTHON_VARIABLE, str(tmp_path / "python"))
    with pytest.raises(api.ModelError, match=interpreter.PYTHON_VARIABLE):
        Worker().start(portal)


@pytest.mark.parametrize(
    ("executable", "prefix", "home", "python"),
    [
        ("FC/bin/FreeCAD.exe", "FC/bin", "FC", "FC/bin/python.exe"),
        ("C/MacOS/FreeCAD", "C/Resources", "C/Resources", "C/Resources/bin/python"),
        ("usr/lib/freecad/bin/freecad", "usr", "usr/lib/freecad", "usr/bin/python3"),
    ],
)
def test_the_python_of_each_bundle_is_among_the_candidates(
    tmp_path, executable, prefix, home, python
):
    found = list(interpreter.candidates(*(tmp_path / part for part in (executable, prefix, home))))
    assert tmp_path / python in found
    assert tmp_path / executable not in found
