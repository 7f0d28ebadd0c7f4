"""Runs a script in a FreeCAD of its own: with or without the workbench, and a GUI or none."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.gui.session import _PROFILE

ROOT = Path(__file__).resolve().parents[2]
_PATIENCE = 600  # seconds, after which FreeCAD is taken to hang
_SETTINGS = {"LC_ALL": "C.UTF-8", "PYTHONPATH": ""}
# FreeCAD's GUI outlives an exception, and ending it in the usual way would ask questions.
# Under a limit on file size, Python would leave cut-off bytecode for every later run.
_FRAME = """
import os, sys, traceback
code, sys.dont_write_bytecode = 1, True
try:
    sys.path += {paths!r}
    import FreeCAD
    exec({script!r}, {{"FreeCAD": FreeCAD, **{names!r}}})
    code = 0
except BaseException:
    os.write(2, traceback.format_exc().encode())
os._exit(code)
"""


def run_in_freecad(script, /, gui=False, workbench=True, **names):
    """The script sees `FreeCAD` and `names`. Returns the process, with all it said in `stdout`."""
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        (home / "Mod").mkdir()
        if workbench:
            (home / "Mod" / "StructuralWorkbench").symlink_to(ROOT)
        (home / "user.cfg").write_text(_PROFILE, "utf-8")
        paths = sys.path if workbench else []
        start = home / "start.py"
        start.write_text(_FRAME.format(paths=paths, script=script, names=names), "utf-8")
        folders = ("HOME", "FREECAD_USER_HOME", "XDG_RUNTIME_DIR", "XDG_CACHE_HOME", "TMPDIR")
        settings = dict.fromkeys(folders, folder) | _SETTINGS
        arguments = [start, "--user-cfg", home / "user.cfg"]
        if not gui:
            return _run(["freecadcmd", *arguments], home, settings)
        listen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp"]
        with subprocess.Popen(listen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as xvfb:
            try:
                settings |= {"DISPLAY": f":{int(xvfb.stdout.readline())}", "QT_QPA_PLATFORM": "xcb"}
                return _run(["freecad", *arguments], home, settings)
            finally:
                xvfb.terminate()


def _run(command, home, settings):
    return subprocess.run(
        command,
        env=os.environ | settings,
        cwd=home,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=_PATIENCE,
    )
