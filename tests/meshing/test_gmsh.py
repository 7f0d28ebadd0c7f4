"""Finding and running gmsh, and what is said and left behind when that goes wrong."""

import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import FreeCAD
import pytest

from structural_workbench import meshing
from structural_workbench.meshing import gmsh_location, gmsh_process
from structural_workbench.meshing.gmsh_location import GMSH_VARIABLE, find_gmsh
from structural_workbench.solver.errors import ModelError
from tests.meshing.drawings import area, drawing, line, mesh_of, polygon, rectangle, surface

GMSH = shutil.which("gmsh")
_widths = itertools.count(3001, 7)


def roof(label="Roof"):
    """A face that needs gmsh, and that no earlier test has left in the cache."""
    return surface(label, polygon((0, 0, 0), (next(_widths), 0, 0), (1000, 2000, 0)))


def program(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n", encoding="utf-8")
    path.chmod(0o755)
    return path


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """The folder for temporary files, with an awkward name. It must be empty afterwards."""
    folder = tmp_path / "Jürgen's Öl $HOME 梁"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert not list(folder.iterdir())


@pytest.fixture
def install(tmp_path, monkeypatch, temporary):
    def install(body):
        monkeypatch.setenv(GMSH_VARIABLE, str(program(tmp_path / "Program Filés" / "gmsh", body)))

    return install


@pytest.fixture
def hanging(install, tmp_path):
    """A gmsh that never ends, and a function that gives its process id once it runs."""
    note = tmp_path / "pid"
    install(f'echo $$ > "{note}"; exec sleep 100')
    return lambda: note.exists() and int(note.read_text() or 0)


def test_awkward_paths_work_and_no_users_text_reaches_the_script(install, tmp_path):
    install(f'cat face.* > "{tmp_path}/seen"; echo "$@" >> "{tmp_path}/seen"; exec {GMSH} "$@"')
    label = 'Süd"; Printf("label");'
    fine = meshing.Refinement(label, ((1000.0, 500.0, 0.0),), 200.0, 100.0)
    assert area(mesh_of(roof(label), fine), label) > 3e6
    seen = (tmp_path / "seen").read_text(encoding="ascii")
    assert "Plane Surface" in seen
    assert "label" not in seen


def test_without_gmsh_frames_and_rectangles_still_mesh(monkeypatch, tmp_path):
    monkeypatch.setenv(GMSH_VARIABLE, str(tmp_path / "nothing"))
    assert (
        len(mesh_of(surface("s", rectangle(0, 0, 900, 900)), line("c", (0, 0, 0), (0, 0, 9))).nodes)
        == 10
    )
    with pytest.raises(ModelError, match=r"Roof: .* gmsh, which was not found. Install gmsh"):
        mesh_of(roof())


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("echo 'Error   : No memory'; exit 1", "No memory"),
        ("kill -SEGV $$", "ended with code"),
        ("exit 0", "no readable mesh"),
        (f'{GMSH} "$@"; head -c 300 face.msh > half; mv half face.msh', "no readable mesh"),
    ],
    ids=["error", "crash", "silent", "cut short"],
)
def test_a_failure_names_the_face_and_the_remedy(install, body, cause):
    install(body)
    with pytest.raises(ModelError, match=f"Roof: gmsh could not .*{cause}.* Try another") as caught:
        mesh_of(roof())
    assert caught.value.findings[0].name == "Roof"


def test_a_gmsh_that_hangs_is_stopped(hanging, monkeypatch):
    monkeypatch.setattr(gmsh_process, "PATIENCE", 1.0)
    with pytest.raises(ModelError, match="Roof: gmsh did not finish"):
        mesh_of(roof())
    assert has_ended(hanging())


def test_cancelling_stops_gmsh(hanging):
    def cancel(_):
        if hanging():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        meshing.discretise(drawing(roof()), cancel)
    assert has_ended(hanging())


def test_killing_the_solve_leaves_no_process_and_no_file(hanging, temporary):
    script = (
        "from structural_workbench.host import load_freecad; load_freecad()\n"
        "from structural_workbench import meshing\n"
        "meshing.discretise(meshing.Drawing.from_json(input()), print)"
    )
    with subprocess.Popen(
        [sys.executable, "-u", "-c", script],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        cwd=Path(meshing.__file__).parents[2],
        env={**os.environ, "TMPDIR": str(temporary)},
    ) as solve:
        print(drawing(roof()).to_json(), file=solve.stdin, flush=True)
        # The second report comes while gmsh is running.
        list(itertools.islice((text for text in solve.stdout if "Meshing" in text), 2))
        assert eventually(hanging)
        assert list(temporary.iterdir())
        solve.kill()
    assert eventually(lambda: has_ended(hanging()) and not list(temporary.iterdir()))


@pytest.mark.parametrize(
    ("parts", "remedy"),
    [
        ([surface("Slab", rectangle(0, 0, 9000, 9000), 0.25)], "larger mesh size"),
        (
            [
                surface("Slab", rectangle(0, 0, 9000, 9000)),
                meshing.Refinement("Corner", ((0.0, 0.0, 0.0),), 1.0, 5000.0),
            ],
            "Give Corner a larger size",
        ),
    ],
)
def test_millions_of_elements_are_refused_before_meshing(parts, remedy):
    with pytest.raises(ModelError, match=f"Slab: .* elements .*{remedy}"):
        mesh_of(*parts)


@pytest.fixture
def nowhere(monkeypatch, tmp_path):
    """A machine with no gmsh in any usual place."""
    monkeypatch.delenv(GMSH_VARIABLE, raising=False)
    monkeypatch.setenv("PATH", os.pathsep.join(["", "."]))
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "python"))
    monkeypatch.setattr(FreeCAD, "getHomePath", lambda: str(tmp_path / "home"))
    monkeypatch.setattr(gmsh_location, "_USUAL_FOLDERS", ())
    monkeypatch.setattr(gmsh_location, "PREFERENCES", "User parameter:StructuralWorkbenchTest")
    yield
    FreeCAD.ParamGet("User parameter:StructuralWorkbenchTest").Clear()


@pytest.mark.parametrize(
    ("home", "gmsh"),
    [
        ("Program Files/FreeCAD 1.1", "Program Files/FreeCAD 1.1/bin/gmsh.exe"),
        ("FreeCAD.app/Contents/Resources", "FreeCAD.app/Contents/Resources/bin/gmsh"),
        ("FreeCAD.app/Contents/Resources", "FreeCAD.app/Contents/MacOS/gmsh"),
        ("home", "python/Library/bin/gmsh.exe"),
    ],
    ids=["Windows", "macOS", "older macOS", "conda on Windows"],
)
def test_gmsh_is_found_in_freecads_bundles(nowhere, monkeypatch, tmp_path, home, gmsh):
    monkeypatch.setattr(FreeCAD, "getHomePath", lambda: str(tmp_path / home))
    assert find_gmsh() is None
    assert program(tmp_path / gmsh, "") == find_gmsh()


def test_fems_preference_may_name_an_application_folder(nowhere, tmp_path):
    gmsh = program(tmp_path / "Gmsh.app" / "Contents" / "MacOS" / "gmsh", "")
    preferences = FreeCAD.ParamGet(gmsh_location.PREFERENCES)
    preferences.SetString("gmshBinaryPath", f'"{tmp_path / "Gmsh.app"}"')
    assert find_gmsh() == gmsh


def test_the_working_folder_is_not_searched(nowhere, monkeypatch, tmp_path):
    monkeypatch.chdir(program(tmp_path / "project" / "gmsh", "").parent)
    assert find_gmsh() is None
