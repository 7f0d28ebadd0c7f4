"""Starts the command again in a Python that can load FreeCAD.

Loading FreeCAD into a Python that it was not built for can crash, so each is tried in a process
of its own.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from structural_workbench import host
from structural_workbench.command_line.errors import CommandError

PYTHON_VARIABLE = "STRUCTURAL_WORKBENCH_PYTHON"
_PATIENCE = 120  # seconds; a first start on Windows waits for the virus scanner

# Only our own package goes along. Those installed beside it were built for this Python.
_LOAD = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("structural_workbench", sys.argv.pop(1))
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
from structural_workbench.host import load_freecad
load_freecad()
"""
_TRY = """
for name in ("numpy", "scipy", "matplotlib"):
    if importlib.util.find_spec(name) is None:
        sys.exit(name + " is not installed")
"""
_RUN = """
from structural_workbench.command_line.entry import main
sys.exit(main())
"""


def run_there(words: Sequence[str]) -> int:
    library = find_library()
    python = find_python(library)
    command, environment = [*_command(python, _RUN), *words], _environment(python, library)
    if sys.platform != "win32":
        # In place of this process, so that no second one can outlive it.
        os.execve(python, command, environment)
    return subprocess.run(command, env=environment, check=False).returncode


def find_library() -> Path:
    found = host.library_folder()
    if named := os.environ.get(host.LIBRARY_VARIABLE):
        place = f"in {named}"
    else:
        place, found = "on this computer", found or next(_installed_libraries(), None)
    if found is None:
        raise CommandError(
            f"FreeCAD was not found {place}. Install it, or set {host.LIBRARY_VARIABLE} to the "
            "folder that holds FreeCAD.so or FreeCAD.pyd."
        )
    return found.absolute()


def _installed_libraries() -> Iterator[Path]:
    """Beside a FreeCAD on the PATH, and where the Windows installer puts one; the newest first."""
    programs = filter(None, map(shutil.which, ("freecadcmd", "FreeCADCmd", "freecad", "FreeCAD")))
    homes = [Path(program).resolve().parent.parent for program in programs]
    for variable, pattern in (("PROGRAMFILES", "FreeCAD*"), ("LOCALAPPDATA", "Programs/FreeCAD*")):
        if folder := os.environ.get(variable):
            homes += sorted(Path(folder).glob(pattern), reverse=True)
    for home in homes:
        for pattern in ("bin/FreeCAD.pyd", "lib*/FreeCAD.so"):
            yield from (library.parent for library in home.glob(pattern))


def find_python(library: Path) -> Path:
    named = os.environ.get(PYTHON_VARIABLE)
    faults = []
    for python in [Path(named)] if named else _candidates(library):
        fault = _fault_of(python, library)
        if fault is None:
            return python
        faults.append(f"  {python}: {fault}")
    raise CommandError(
        f"No Python was found that can run the FreeCAD in {library}.\n"
        + "\n".join(faults)
        + f"\nInstall what is missing, or set {PYTHON_VARIABLE} to the Python that FreeCAD uses."
    )


def _candidates(library: Path) -> list[Path]:
    """FreeCAD's own comes first, since it has the packages that FreeCAD was built against."""
    beside = (
        folder / name
        for folder in (library, *library.parents[:3])
        for name in ("python.exe", "bin/python3", "bin/python")
    )
    return list(dict.fromkeys([*filter(Path.is_file, beside), Path(sys.executable)]))


def _fault_of(python: Path, library: Path) -> str | None:
    try:
        trial = subprocess.run(
            _command(python, _TRY),
            env=_environment(python, library),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_PATIENCE,
            check=False,
        )
    except OSError as error:
        return error.strerror
    except subprocess.TimeoutExpired:
        return "it does not answer"
    if trial.returncode == 0:
        return None
    said = trial.stderr.decode(errors="replace").strip().splitlines()
    return said[-1] if said else f"it ends with code {trial.returncode}"


def _command(python: Path, script: str) -> list[str]:
    package = Path(host.__file__).resolve().with_name("__init__.py")
    # -P: nothing is imported from the working folder.
    return [str(python), "-P", "-c", _LOAD + script, str(package)]


def _environment(python: Path, library: Path) -> dict[str, str]:
    foreign = () if python == Path(sys.executable) else ("PYTHONHOME", "PYTHONPATH")
    kept = {name: value for name, value in os.environ.items() if name not in foreign}
    return {**kept, host.LIBRARY_VARIABLE: str(library)}
