"""Finds a Python that can load this FreeCAD. Inside FreeCAD, `sys.executable` is FreeCAD itself."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import FreeCAD

from structural_workbench.solver.errors import ModelError

PYTHON_VARIABLE = "STRUCTURAL_WORKBENCH_PYTHON"


def find_python() -> Path:
    named = os.environ.get(PYTHON_VARIABLE)
    home = Path(FreeCAD.getHomePath())
    places = [Path(named)] if named else candidates(Path(sys.executable), Path(sys.prefix), home)
    for place in places:
        if place.is_file() and os.access(place, os.X_OK):
            return place
    raise ModelError(
        f"{named or 'The Python that FreeCAD uses'} was not found, so solving cannot run in the "
        f"background. Set the environment variable {PYTHON_VARIABLE} to that Python's path."
    )


def candidates(executable: Path, prefix: Path, home: Path) -> Iterator[Path]:
    """Never the PATH: the first Python there is often not the one that FreeCAD was built for."""
    if executable.name.lower().startswith("python"):
        yield executable
    # Linux and the macOS bundle have it in prefix/bin, and Windows has it beside FreeCAD.exe.
    folders = (prefix / "bin", prefix, home / "bin", executable.parent)
    exact = f"python{sys.version_info.major}.{sys.version_info.minor}"
    for name in (exact, "python.exe", "python3", "python"):
        yield from (folder / name for folder in folders if folder.is_absolute())
