"""Writes files so that a failure, or the death of the process, leaves the earlier ones whole."""

import contextlib
import errno
import os
import zlib
from collections.abc import Mapping
from pathlib import Path

from structural_workbench.solver.errors import ModelError


def write_files(contents: Mapping[Path, bytes]) -> list[Path]:
    """No file is replaced until all are on the disk."""
    path = Path()
    try:
        with contextlib.ExitStack() as stack:
            drafts = {}
            for path, content in contents.items():
                drafts[path] = stack.enter_context(contextlib.closing(_Draft(path)))
                drafts[path].write(content)
            for path in drafts:
                drafts[path].publish()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ModelError(f"{path} cannot be written ({cause}). {_remedy(error)}") from None
    return list(contents)


def _remedy(error: Exception) -> str:
    if isinstance(error, FileNotFoundError):
        return "Make its folder first, or choose another."
    if isinstance(error, PermissionError):
        return "Close it in other programs, or choose another place."
    return "Choose another place, or make room."


class _Draft:
    """On Linux it has no name until it is complete, so that a kill leaves nothing behind.

    Elsewhere it has a fixed hidden name, and the next export clears what a kill has left.
    """

    def __init__(self, path: Path) -> None:
        self._target = Path(os.path.realpath(path))
        self._hidden = self._target.with_name(
            f".{zlib.crc32(os.fsencode(self._target.name)):08x}.part"
        )
        self._nameless: int | None = None
        if self._target.exists() and not self._target.is_file():
            raise OSError(errno.EISDIR, "it is a folder or a device")
        if self._target.exists() and not os.access(self._target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")

    def write(self, content: bytes) -> None:
        self._hidden.unlink(missing_ok=True)
        if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
            with contextlib.suppress(OSError):  # not every file system has nameless files
                self._nameless = os.open(self._target.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
        with (
            self._hidden.open("xb")
            if self._nameless is None
            else os.fdopen(self._nameless, "wb", closefd=False)
        ) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())

    def publish(self) -> None:
        if self._nameless is not None:
            # Only with a folder's descriptor does Python follow the link; the path ignores it.
            os.link(f"/proc/self/fd/{self._nameless}", self._hidden, src_dir_fd=self._nameless)
        with contextlib.suppress(OSError):
            self._hidden.chmod(self._target.stat().st_mode & 0o777)
        self._hidden.replace(self._target)

    def close(self) -> None:
        if self._nameless is not None:
            os.close(self._nameless)
        with contextlib.suppress(OSError):
            self._hidden.unlink(missing_ok=True)
