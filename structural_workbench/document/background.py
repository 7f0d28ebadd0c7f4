"""Meshes and solves in a child process that stays warm. Nothing here waits, or needs Qt."""

import contextlib
import json
import os
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Literal

import FreeCAD
import numpy as np

from structural_workbench.document import child, findings, snapshot, storing
from structural_workbench.document.convergence import Probe, Study
from structural_workbench.document.findings import PlacedFinding
from structural_workbench.document.interpreter import find_python
from structural_workbench.host import LIBRARY_VARIABLE, library_folder
from structural_workbench.meshing.gmsh_location import GMSH_VARIABLE, find_gmsh
from structural_workbench.solver.errors import MechanismError, ModelError

# Requests and replies get the pipes to themselves. FreeCAD and OpenCASCADE print as they please,
# and on Windows loading a library waits for a read of the standard input to end.
_START = (
    "import json, os, pathlib, sys;"
    "replies = os.fdopen(os.dup(1), 'w'); os.dup2(2, 1);"
    "requests = os.fdopen(os.dup(0), 'rb'); os.dup2(os.open(os.devnull, os.O_RDONLY), 0);"
    "sys.path[:] = json.loads(requests.readline()); print(file=replies, flush=True);"
    "from structural_workbench.document.child import serve;"
    "serve(pathlib.Path(sys.argv[1]), requests, replies)"
)
_LOG_FILE = "log"


@dataclass(frozen=True)
class Status:
    """`text` and `share` (0 to 1) tell the progress. "solved" means that the results are stored."""

    state: Literal["idle", "running", "solved", "failed"]
    text: str = ""
    share: float = 0.0
    analysis: Any = None
    error: ModelError | None = None
    study: Study | None = None
    findings: tuple[PlacedFinding, ...] = ()


class _Child:
    """One process and its folder. Both end with `stop`, with this object or with this process."""

    def __init__(self, python: Path, gmsh: str) -> None:
        self.gmsh = gmsh
        self.folder = Path(tempfile.mkdtemp(prefix="structural-workbench-solve-"))
        self.replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        settings = {
            **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(self.folder)),
            LIBRARY_VARIABLE: str(library_folder() or ""),
            GMSH_VARIABLE: gmsh,
        }
        try:
            with (self.folder / _LOG_FILE).open("wb") as log:
                self.process = subprocess.Popen(
                    # -P: nothing is imported from the working folder.
                    [str(python), "-P", "-c", _START, str(self.folder)],
                    env={**os.environ, **settings},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise
        self.stop = weakref.finalize(self, _stop, self.process, self.folder)
        reader = threading.Thread(target=_forward, args=(self.process.stdout, self.replies))
        reader.daemon = True
        reader.start()
        own = str(Path(__file__).resolve().parents[2])
        self.send([*(folder for folder in sys.path if Path(folder).is_absolute()), own])

    def send(self, request: Any) -> None:
        # If it has died, the end of its replies tells.
        with contextlib.suppress(OSError):
            assert self.process.stdin
            self.process.stdin.write(json.dumps(request).encode() + b"\n")
            self.process.stdin.flush()

    def last_words(self) -> str:
        with contextlib.suppress(OSError):
            text = (self.folder / _LOG_FILE).read_text("utf-8", errors="replace")
            return next((line for line in text.splitlines()[::-1] if "Error" in line), "")
        return ""


def _forward(stream: IO[bytes], replies: queue.SimpleQueue[bytes]) -> None:
    with stream:
        for line in stream:
            # Python's own start-up may have printed something.
            if line.startswith(b'{"state"'):
                replies.put(line)
    replies.put(b"")


def _stop(process: subprocess.Popen, folder: Path) -> None:
    process.kill()
    process.wait()
    with contextlib.suppress(OSError):
        assert process.stdin
        process.stdin.close()
    shutil.rmtree(folder, ignore_errors=True)


class Worker:
    """Call `start`, and then `poll` from a timer until it says "solved" or "failed"."""

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._status = Status("idle")
        self._target = ("", "")

    @property
    def is_busy(self) -> bool:
        return self._status.state == "running"

    @property
    def process_id(self) -> int | None:
        return self._child.process.pid if self._child else None

    def warm_up(self) -> None:
        """Have a process ready for the next solve. Raises ModelError if none can be started."""
        self._ready_child()

    def start(self, analysis: Any) -> None:
        """Solve the analysis as it is now, in place of any solve under way.

        Raises ModelError at once for the faults that its objects have by themselves.
        """
        self._submit(analysis, {})

    def start_check(self, analysis: Any) -> None:
        """Like `start`, for the model check. It stores nothing, and ends in `Status.findings`."""
        self._submit(analysis, {"check": True})

    def start_study(self, analysis: Any, probes: Mapping[str, Probe], ratio: float = 2.0) -> None:
        """Like `start`, for a convergence study. It stores nothing, and ends in `Status.study`."""
        plain = {label: vars(probe) for label, probe in probes.items()}
        self._submit(analysis, {"probes": plain, "ratio": ratio})

    def poll(self) -> Status:
        """Stores the results once they are there. "solved" and "failed" are each given once."""
        while self._child and self.is_busy and not self._child.replies.empty():
            try:
                self._status = self._read(self._child, self._child.replies.get())
            except BaseException:
                self.close()  # or it would wait for ever for a reply that has come
                raise
        status = self._status
        if not self.is_busy:
            self._status = Status("idle")
        return status

    def cancel(self) -> None:
        """End the solve under way at once. Earlier results stay."""
        if self.is_busy:
            self.close()
            with contextlib.suppress(ModelError):
                self.warm_up()

    def close(self) -> None:
        """End the process. A later solve starts another."""
        if self._child:
            self._child.stop()
        self._child, self._status = None, Status("idle")

    def _ready_child(self) -> _Child:
        # The child would read the preferences as they were last saved, so it is told of gmsh.
        gmsh = str(find_gmsh() or os.environ.get(GMSH_VARIABLE, ""))
        known = self._child
        if known and (self.is_busy or (known.process.poll() is None and known.gmsh == gmsh)):
            return known
        self.close()
        python = find_python()
        try:
            self._child = _Child(python, gmsh)
        except OSError as error:
            raise ModelError(
                f"{python} could not be started ({error.strerror}). Check that it works, and that "
                "the temporary folder has room."
            ) from None
        return self._child

    def _submit(self, analysis: Any, request: dict[str, Any]) -> None:
        job = snapshot.take_job(analysis)
        self.cancel()
        ready = self._ready_child()
        try:
            job.write(ready.folder / child.JOB_FILE)
        except OSError as error:
            self.close()
            raise ModelError(
                f"{ready.folder} cannot be written ({error.strerror}). Make room on that disk."
            ) from None
        ready.send(request)
        self._target = (analysis.Document.Name, analysis.Name)
        self._status = Status("running", "Starting", 0.0, analysis)

    def _read(self, source: _Child, line: bytes) -> Status:
        analysis = self._analysis()
        try:
            if not line.endswith(b"\n"):
                raise self._death(source)
            reply = json.loads(line)
            if reply["state"] == "running":
                return Status("running", reply["text"], reply["share"], analysis)
            if reply["state"] == "failed":
                raise _refusal(reply, source.folder)
            if "findings" in reply:
                found = findings.from_plain(reply["findings"])
                return Status("solved", "Checked", 1.0, analysis, findings=found)
            if "study" in reply:
                return Status(
                    "solved", "Solved", 1.0, analysis, study=Study.from_plain(reply["study"])
                )
            if analysis is None:
                raise ModelError("The analysis was closed or deleted while it was being solved.")
            storing.store(analysis, source.folder / child.RESULTS_FILE)
        except ModelError as error:
            return Status("failed", str(error), 0.0, analysis, error)
        return Status("solved", "Solved", 1.0, analysis)

    def _analysis(self) -> Any:
        """None if it has gone, even if a later object has taken its name."""
        document = FreeCAD.listDocuments().get(self._target[0])
        found = document.getObject(self._target[1]) if document else None
        return found if found is self._status.analysis else None

    def _death(self, source: _Child) -> ModelError:
        words = source.last_words()
        self.close()
        return ModelError(
            f"The solving process ended early ({words or f'code {source.process.returncode}'}). "
            "Earlier results are kept. Solve again; if memory ran out, use a coarser mesh."
        )


def _refusal(reply: dict[str, Any], folder: Path) -> ModelError:
    faults = findings.from_plain(reply["findings"])
    if not reply.get("is_mechanism"):
        return ModelError(faults)
    with np.load(folder / child.MECHANISM_FILE) as arrays:
        error = MechanismError(faults[0], arrays["shape"], arrays["positions"], arrays["edges"])
    ModelError.__init__(error, faults)
    return error
