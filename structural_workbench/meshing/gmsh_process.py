"""Runs gmsh on one script and reads the mesh that it writes."""

import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from structural_workbench.meshing.containment import enclosure
from structural_workbench.meshing.gmsh_location import GMSH_VARIABLE, find_gmsh
from structural_workbench.solver.arrays import Floats, Ints

SHAPE_FILE = "face.brep"
PATIENCE = 30.0  # seconds for any face
_SECONDS_PER_CELL = 0.005
_HEARTBEAT = 0.25  # seconds
_CORNERS = {"2": 3, "3": 4}  # by gmsh's element type
_SIMPLIFY = "Try another mesh size, or split the face into simpler ones."
_LOCATE = (
    "Install gmsh, or give its path in Preferences > FEM > Gmsh or in the environment variable "
    f"{GMSH_VARIABLE}."
)


class GmshError(Exception):
    """The cause and the remedy, to follow the name of a face."""


class GmshRefusalError(GmshError):
    """gmsh ran but gave no usable mesh, so other settings may do better."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"gmsh could not mesh this face ({cause}). {_SIMPLIFY}")


@dataclass(frozen=True)
class RawMesh:
    """gmsh's nodes, its cells, and the number of the surface that each cell lies on."""

    nodes: Floats
    cells: Ints
    surfaces: Ints


def run_gmsh(script: str, shape: str, cells: float, heartbeat: Callable[[], None]) -> RawMesh:
    """`cells` is the expected count, which sets the time limit. `heartbeat` may raise to cancel."""
    gmsh = find_gmsh()
    if gmsh is None:
        raise GmshError(f"meshing this face needs gmsh, which was not found. {_LOCATE}")
    try:
        # gmsh sees only fixed, relative names, so no path can confuse it.
        with enclosure() as box, (box.folder / "log").open("wb") as log:
            (box.folder / "face.geo").write_bytes(script.encode("ascii"))
            (box.folder / SHAPE_FILE).write_bytes(shape.encode("ascii"))
            command = [str(gmsh), "face.geo", "-2", "-format", "msh2", "-o", "face.msh", "-v", "2"]
            # A home of its own hides the options that the user has saved in gmsh.
            process = box.start(command, {"GMSH_HOME": ".", "OMP_NUM_THREADS": "1"}, log)
            _wait(process, PATIENCE + _SECONDS_PER_CELL * cells, heartbeat)
            if process.returncode:
                raise GmshRefusalError(_complaint(box.folder / "log", process.returncode))
            return _read(box.folder / "face.msh")
    except OSError as error:
        raise GmshError(
            f"{gmsh} could not be run ({error.strerror}). Check that the temporary folder has "
            f"room and that this gmsh works. {_LOCATE}"
        ) from error


def _wait(process: subprocess.Popen, seconds: float, heartbeat: Callable[[], None]) -> None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            process.wait(_HEARTBEAT)
            return
        except subprocess.TimeoutExpired:
            heartbeat()
    raise GmshError(f"gmsh did not finish in {seconds:.0f} s and was stopped. {_SIMPLIFY}")


def _complaint(log: Path, code: int) -> str:
    with log.open(encoding="utf-8", errors="replace") as stream:
        lines = stream.read(100_000).strip().splitlines()
    errors = [line.partition(":")[2] for line in lines if line.startswith("Error")]
    return (errors or lines[-1:] or [f"it ended with code {code}"])[0].strip()[:200]


def _read(path: Path) -> RawMesh:
    try:
        text = path.read_text(encoding="ascii")
        table = np.array(_section(text, "Nodes").split()[1:], dtype=float).reshape(-1, 4)
        rows = (line.split() for line in _section(text, "Elements").strip().splitlines()[1:])
        elements = [
            [row[4], *row[-count:], "0"][:5] for row in rows if (count := _CORNERS.get(row[1]))
        ]
        numbered = np.array(elements, dtype=np.int64).reshape(len(elements), 5)
        index = np.full(int(table[:, 0].max()) + 1, -1, np.int64)
        index[table[:, 0].astype(np.int64)] = np.arange(len(table))
        mesh = RawMesh(table[:, 1:], index[numbered[:, 1:]], numbered[:, 0])
    except (FileNotFoundError, ValueError, IndexError) as error:
        raise GmshRefusalError("it wrote no readable mesh") from error
    if not len(mesh.cells):
        raise GmshRefusalError("it made no elements")
    return mesh


def _section(text: str, name: str) -> str:
    return text[text.index(f"${name}") + len(name) + 1 : text.index(f"$End{name}")]
