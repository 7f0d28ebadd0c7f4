"""Make FreeCAD importable from a plain Python, for scripts, tests and child processes."""

import importlib
import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

LIBRARY_VARIABLE = "FREECAD_LIB"
_LIBRARY_NAMES = ("FreeCAD.so", "FreeCAD.pyd")
_USUAL_FOLDERS = (
    "/usr/lib/freecad-python3/lib",
    "/usr/lib/freecad/lib",
    "/usr/lib64/freecad/lib64",
    "/usr/lib64/FreeCAD/lib64",
    "/usr/local/lib",
    "/Applications/FreeCAD.app/Contents/Resources/lib",
)


def load_freecad() -> ModuleType:
    """Import FreeCAD and put its workbenches on the path. Call it before importing `Part`."""
    if "FreeCAD" not in sys.modules:
        _import_library()
    freecad = sys.modules["FreeCAD"]
    resources = Path(freecad.getResourceDir())
    for folder in (resources / "Ext", resources / "Mod", *sorted(resources.glob("Mod/*"))):
        if folder.is_dir() and str(folder) not in sys.path:
            sys.path.append(str(folder))
    return freecad


def library_folder() -> Path | None:
    """The folder that holds FreeCAD as a Python module, or None."""
    prefix = Path(sys.prefix)
    given = os.environ.get(LIBRARY_VARIABLE, "")
    usual = [*_running_folders(), *sys.path, prefix / "lib", prefix, *_USUAL_FOLDERS]
    folders: list[Any] = [given] if given else usual
    for folder in map(Path, folders):
        if any((folder / name).is_file() for name in _LIBRARY_NAMES):
            return folder
    return None


def _running_folders() -> list[Path]:
    """Those of a FreeCAD that is loaded already, since a machine may have several."""
    if "FreeCAD" not in sys.modules:
        return []
    home = Path(sys.modules["FreeCAD"].getHomePath())
    return [home / "lib", home / "lib64", home / "bin"]


def _import_library() -> None:
    folder = library_folder()
    if folder is None:
        raise ImportError(
            f"FreeCAD was not found. Install it, or set {LIBRARY_VARIABLE} to the folder that "
            "holds FreeCAD.so or FreeCAD.pyd."
        )
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    try:
        importlib.import_module("FreeCAD")
    except ImportError as error:
        raise ImportError(
            f"The FreeCAD in {folder} does not load in {sys.executable} ({error}). "
            "Use the Python that FreeCAD was built for."
        ) from error
