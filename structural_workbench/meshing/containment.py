"""Runs a program so that neither it nor its files outlive this process, however that ends."""

import contextlib
import ctypes
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

_PREFIX = "structural-workbench-mesh-"
_ABANDONED = 24 * 3600  # seconds

# Reads the program's process id, then waits. Its input closes without a last line only if we die.
_WATCHER = 'read -r id; read -r over || { [ -z "$id" ] || kill -9 "-$id"; rm -rf -- "$1"; }'


class Enclosure:
    """A temporary `folder`, and one program that runs in it."""

    def __init__(self, folder: Path, cleanup: contextlib.ExitStack) -> None:
        self.folder, self._cleanup = folder, cleanup
        if sys.platform != "win32":
            self._watcher = subprocess.Popen(
                ["/bin/sh", "-c", _WATCHER, "sh", folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                bufsize=0,
            )
            cleanup.callback(self._watcher.communicate, b"\n\n")

    def start(
        self, command: list[str], settings: dict[str, str], log: IO[bytes]
    ) -> subprocess.Popen:
        process = subprocess.Popen(
            command,
            cwd=self.folder,
            env={**os.environ, **settings},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._cleanup.callback(_stop, process)
        if sys.platform == "win32":
            _end_with_this_process(process.pid, self._cleanup)
        elif self._watcher.stdin:
            self._watcher.stdin.write(b"%d\n" % process.pid)
        return process


@contextlib.contextmanager
def enclosure() -> Iterator[Enclosure]:
    _remove_abandoned_folders()
    with contextlib.ExitStack() as cleanup:
        folder = tempfile.TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True)
        yield Enclosure(Path(cleanup.enter_context(folder)), cleanup)


def _stop(process: subprocess.Popen) -> None:
    if process.poll() is None:
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _remove_abandoned_folders() -> None:
    """A power cut leaves the folder behind, and so does killing this process on Windows."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with contextlib.suppress(OSError):
            if time.time() - folder.stat().st_mtime > _ABANDONED:
                shutil.rmtree(folder)


if sys.platform == "win32":

    def _end_with_this_process(pid: int, cleanup: contextlib.ExitStack) -> None:
        """Put a process into a job that Windows ends when our handle to it closes."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        cleanup.callback(kernel.CloseHandle, job)
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION on 64 bits: the flags follow two time limits.
        limits = (ctypes.c_uint32 * 36)()
        limits[4] = 0x2000  # JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        kernel.SetInformationJobObject(job, 9, limits, ctypes.sizeof(limits))
        process = ctypes.c_void_p(kernel.OpenProcess(0x0101, False, pid))  # set quota, terminate
        kernel.AssignProcessToJobObject(job, process)
        kernel.CloseHandle(process)
