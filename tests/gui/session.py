"""A FreeCAD GUI on its own Xvfb, with a new profile that has this checkout in its Mod folder."""

import json
import os
import select
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
SCREEN = "1440x900x24"
_PATIENCE = 600  # seconds, after which a scenario is taken to hang
_PROFILE = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="MainWindow"><FCParamGroup Name="DockWindows"><FCParamGroup Name="OverlayRight">
<FCText Name="Widgets"></FCText></FCParamGroup></FCParamGroup></FCParamGroup>
<FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
<FCParamGroup Name="Document"><FCBool Name="AutoSaveEnabled" Value="0"/>
<FCBool Name="SaveThumbnail" Value="0"/></FCParamGroup>
<FCParamGroup Name="View"><FCBool Name="UseNavigationAnimations" Value="0"/>
<FCBool Name="UseAutoRotation" Value="0"/></FCParamGroup>
<FCParamGroup Name="OutputWindow"><FCBool Name="checkShowReportViewOnError" Value="0"/>
<FCBool Name="checkShowReportViewOnWarning" Value="0"/></FCParamGroup>
<FCParamGroup Name="NotificationArea"><FCBool Name="NonIntrusiveNotificationsEnabled" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="Mod"><FCParamGroup Name="Start"><FCBool Name="ShowOnStartup" Value="0"/>
<FCBool Name="FirstStart2024" Value="0"/><FCBool Name="Migration2024Complete" Value="1"/>
</FCParamGroup></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


class Session:
    """Starts with the first scenario, and again after one that ends or hangs FreeCAD."""

    def __init__(self):
        self._processes = []
        self._home = None

    def run(self, path, function, arguments):
        """Returns why `function(gui, **arguments)` failed, or "", and what FreeCAD printed."""
        if not self._processes:
            self._start()
        self._requests.write(json.dumps([str(path), function, arguments]) + "\n")
        self._requests.flush()
        answered = select.select([self._replies], [], [], _PATIENCE)[0]
        if line := answered and self._replies.readline():
            return json.loads(line)
        output = (self._home / "output").read_text("utf-8", errors="replace")[-6000:]
        self.close()
        return f"FreeCAD {'ended' if answered else 'hung'}.", output

    def close(self):
        if not self._processes:
            return
        self._requests.close()
        freecad, xvfb = self._processes
        try:
            freecad.wait(5)
        except subprocess.TimeoutExpired:
            freecad.kill()
            freecad.wait()
        xvfb.terminate()
        xvfb.wait()
        self._replies.close()
        self._processes = []
        shutil.rmtree(self._home, ignore_errors=True)

    def _start(self):
        home = self._home = Path(tempfile.mkdtemp(prefix="structural-gui-"))
        (home / "Mod").mkdir()
        (home / "Mod" / "StructuralWorkbench").symlink_to(HERE.parents[1])
        (home / "user.cfg").write_text(_PROFILE, "utf-8")
        xvfb = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", SCREEN, "-dpi", "96", "-nolisten", "tcp"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        with xvfb.stdout:
            display = f":{int(xvfb.stdout.readline())}"
        their_requests, requests = os.pipe()
        replies, their_replies = os.pipe()
        folders = ("HOME", "FREECAD_USER_HOME", "XDG_RUNTIME_DIR", "XDG_CACHE_HOME", "TMPDIR")
        settings = {
            **dict.fromkeys(folders, str(home)),
            "DISPLAY": display,
            "QT_QPA_PLATFORM": "xcb",
            "LC_ALL": "C.UTF-8",
            "STRUCTURAL_SESSION": json.dumps([their_requests, their_replies, str(HERE), sys.path]),
        }
        script, profile, log = HERE / "inside.py", home / "user.cfg", home / "log"
        with (home / "output").open("wb") as output:
            freecad = subprocess.Popen(
                ["freecad", script, "--user-cfg", profile, "--log-file", log],
                env=os.environ | settings,
                cwd=home,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                pass_fds=(their_requests, their_replies),
            )
        os.close(their_requests)
        os.close(their_replies)
        self._requests, self._replies = os.fdopen(requests, "w"), os.fdopen(replies)
        self._processes = [freecad, xvfb]
