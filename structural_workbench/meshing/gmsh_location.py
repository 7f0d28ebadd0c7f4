"""Finds the gmsh executable."""

import os
import shutil
import sys
from pathlib import Path

import FreeCAD

GMSH_VARIABLE = "STRUCTURAL_WORKBENCH_GMSH"
PREFERENCES = "User parameter:BaseApp/Preferences/Mod/Fem/Gmsh"

# A FreeCAD started from the macOS Finder has none of these on its PATH.
_USUAL_FOLDERS = ("/Applications/Gmsh.app/Contents/MacOS", "/opt/homebrew/bin", "/usr/local/bin")


def find_gmsh() -> Path | None:
    """The one in the environment variable, FEM's preferences, FreeCAD's bundle or on the PATH."""
    if named := os.environ.get(GMSH_VARIABLE):
        return _executable(Path(named))
    home, prefix = Path(FreeCAD.getHomePath()), Path(sys.prefix)
    bundle = [home / "bin", home / "MacOS", home.parent / "MacOS", prefix, prefix / "bin"]
    folders: list[Path | str] = [
        *bundle,
        prefix / "Library" / "bin",
        *os.get_exec_path(),
        *_USUAL_FOLDERS,
    ]
    # The working folder is never searched: it may hold anything that came with a document.
    places = [Path(folder) / "gmsh" for folder in folders if Path(folder).is_absolute()]
    return next(filter(None, map(_executable, [*_preferred(), *places])), None)


def _preferred() -> list[Path]:
    preferences = FreeCAD.ParamGet(PREFERENCES)
    named = preferences.GetString("gmshBinaryPath", "").strip().strip('"')
    if not named or preferences.GetBool("UseStandardGmshLocation", False):
        return []
    return [Path(shutil.which(named) or named)]


def _executable(place: Path) -> Path | None:
    place = place.expanduser()
    for path in (place, Path(f"{place}.exe"), place / "Contents" / "MacOS" / "gmsh"):
        if os.access(path, os.X_OK) and path.is_file():
            return path.absolute()
    return None
