"""Guards FreeCAD's own Save, which on a full disk puts a cut-off file in place of the good one."""

import contextlib
import re
import zipfile
import zlib
from functools import cache
from pathlib import Path
from typing import Any

import FreeCAD

from structural_workbench.document import hooks, tree

_DRAFT_ENDING = r"\.[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"


def is_whole(path: Path) -> bool:
    """FreeCAD opens what it can of a damaged file, and does not notice a full disk."""
    try:
        with zipfile.ZipFile(path) as archive:
            return "Document.xml" in archive.namelist() and archive.testzip() is None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        return False


@cache
def watch_saves() -> None:
    """From now on, check each saved document that has an analysis."""
    FreeCAD.addDocumentObserver(_Watcher())


class _Watcher:
    def __init__(self) -> None:
        self._earlier: tuple[int, int] | None = None

    def slotStartSaveDocument(self, document: Any, name: str) -> None:
        self._earlier = _identity(Path(name))
        if tree.analyses(document):
            with contextlib.suppress(OSError):
                _remove_cut_off_drafts(Path(name).resolve())

    def slotFinishSaveDocument(self, document: Any, name: str) -> None:
        path = Path(name).resolve()
        if not tree.analyses(document) or is_whole(path):
            return
        outcome = "The file there is damaged"
        with contextlib.suppress(OSError):
            if self._earlier is None:
                path.unlink()
                outcome = "Nothing was written"
            elif backup := _backup(path, self._earlier):
                backup.replace(path)
                outcome = "The file is as it was before"
        FreeCAD.Console.PrintError(
            f"{name} was NOT saved: the disk may be full. {outcome}. "
            "Keep the document open, make room or choose another place, and save again.\n"
        )
        for hook in hooks.on_failed_save:
            hook(document)


def _identity(path: Path) -> tuple[int, int] | None:
    """What renaming a file leaves as it is."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def _backup(path: Path, earlier: tuple[int, int]) -> Path | None:
    """FreeCAD has just renamed the earlier file, in a way that its preferences decide."""
    endings = r"\.fcbak$|\.fcstd\d+$"
    backups = (one for one in path.parent.iterdir() if re.search(endings, one.name, re.I))
    named = (one for one in backups if one.name.startswith(path.stem))
    return next((one for one in named if _identity(one) == earlier), None)


def _remove_cut_off_drafts(path: Path) -> None:
    """Those that FreeCAD left when it was killed while saving. A whole one may be wanted."""
    for other in path.parent.iterdir():
        if re.fullmatch(re.escape(path.name) + _DRAFT_ENDING, other.name):
            with other.open("rb"):  # one that cannot be read may well be whole
                is_cut_off = not is_whole(other)
            if is_cut_off:
                other.unlink()
