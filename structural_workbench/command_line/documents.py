"""The commands that need FreeCAD: `solve` for a document, and `demo`."""

import argparse
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import FreeCAD

from structural_workbench import api
from structural_workbench.command_line import summary, writing
from structural_workbench.command_line.errors import SOLVED, CommandError
from structural_workbench.command_line.progress import ProgressDisplay
from structural_workbench.document import tree
from structural_workbench.document.saving import is_whole
from structural_workbench.examples import demo as building_demo
from structural_workbench.report.files import write_files


def demo(options: argparse.Namespace) -> int:
    building_demo.run(options.out)
    return SOLVED


def solve(options: argparse.Namespace) -> int:
    if options.save and options.save.suffix.lower() != ".fcstd":
        raise CommandError(f"{options.save} is no name for a document. End it in .FCStd.")
    chosen = writing.export_options(options, (".json",))
    with ProgressDisplay(options.quiet) as progress, ExitStack() as opened:
        progress(f"Opening {options.file.name}", 0.0)
        with _freecad_silenced():
            document = opened.enter_context(_opened(options.file))
            results = api.solve(_chosen_analysis(document, options), progress)
            saved = _save(document, options.save) if options.save else []

        def export(path: Path) -> list[Path]:
            with _freecad_silenced():
                return api.export(results.analysis, path, **chosen)

        written = writing.write_all(results.raw, options, export, progress)
    summary.announce(results.raw, results.warnings, saved + written, options)
    return SOLVED


@contextmanager
def _freecad_silenced() -> Iterator[None]:
    """FreeCAD draws its own progress bars on standard output, where our results may go."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        sys.stdout.flush()
        os.dup2(kept, 1)
        os.close(kept)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    if not path.is_file():
        raise CommandError(f"{path}: there is no such file. Check the path.")
    if not is_whole(path):
        raise CommandError(f"{path} is damaged, or is no FreeCAD document. Use a backup of it.")
    try:
        document = FreeCAD.openDocument(str(path.absolute()))
    except (OSError, RuntimeError) as error:
        raise CommandError(f"FreeCAD cannot open {path} ({error}). Use a backup of it.") from None
    try:
        yield document
    finally:
        FreeCAD.closeDocument(document.Name)


def _chosen_analysis(document: Any, options: argparse.Namespace) -> Any:
    analyses = tree.analyses(document)
    if not analyses:
        raise CommandError(f"{options.file} has no analysis. Add one in the Structural workbench.")
    by_label = [one for one in analyses if options.analysis in (None, one.Label)]
    chosen = by_label or [one for one in analyses if one.Name == options.analysis]
    if len(chosen) == 1:
        return chosen[0]
    fault = "several analyses" if chosen else f"no analysis called {options.analysis!r}"
    labels = ", ".join(repr(one.Label) for one in analyses)
    raise CommandError(f"{options.file} has {fault}. Give --analysis one of {labels}.")


def _save(document: Any, path: Path) -> list[Path]:
    with tempfile.TemporaryDirectory(dir=document.TransientDir) as folder:
        draft = Path(folder, "draft.FCStd")
        with suppress(OSError, RuntimeError, ValueError):
            document.saveCopy(str(draft))
        if not draft.is_file() or not is_whole(draft):
            raise CommandError(f"{path} cannot be saved. Make room in {draft.parent.parent}.")
        return write_files({path: draft.read_bytes()})
