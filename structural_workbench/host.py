"""Make FreeCAD importable from a plain Python, for scripts, tests and child processes."""

import importlib
import os
import sys
from pathlib import Path
from types import ModuleType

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


def _library_folder() -> Path | None:
    prefix = Path(sys.prefix)
    given = os.environ.get(LIBRARY_VARIABLE, "")
    folders = [given] if given else [*sys.path, prefix / "lib", prefix, *_USUAL_FOLDERS]
    for folder in map(Path, folders):
        if any((folder / name).is_file() for name in _LIBRARY_NAMES):
            return folder
    return None


def _import_library() -> None:
    folder = _library_folder()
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
