"""Writes what the options ask for. Each file is whole, or is not there."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from structural_workbench import solver
from structural_workbench.command_line.arguments import EXPORT_OPTIONS
from structural_workbench.command_line.destinations import is_standard_output
from structural_workbench.command_line.errors import CommandError
from structural_workbench.command_line.progress import ProgressDisplay
from structural_workbench.report.exporting import suffix_of
from structural_workbench.report.files import write_files
from structural_workbench.report.options import options_from


def export_options(
    options: argparse.Namespace, other_suffixes: tuple[str, ...] = ()
) -> dict[str, Any]:
    """Those that are given. Ask before solving, so that a slip costs no time."""
    given = {
        name: value for name in EXPORT_OPTIONS if (value := getattr(options, name)) is not None
    }
    if given and not options.export:
        flag = next(iter(given)).replace("_", "-")
        raise CommandError(f"--{flag} applies to exports only. Add --export, or remove it.")
    options_from(given)
    for path in options.export:
        suffix_of(path, other_suffixes)
    return given


def write_all(
    results: solver.Results,
    options: argparse.Namespace,
    export: Callable[[Path], list[Path]],
    progress: ProgressDisplay,
) -> list[Path]:
    """The results file comes last, so that it is there only if everything has worked."""
    written = []
    for path in options.export:
        progress(f"Writing {path.name}", 1.0)
        written += export(path)
    if options.json:
        progress("Writing the results", 1.0)
        written += _write_json(results, options.json)
    return written


def _write_json(results: solver.Results, path: Path) -> list[Path]:
    text = json.dumps(solver.results_json(results), allow_nan=False) + "\n"
    if is_standard_output(path):
        sys.stdout.write(text)
    elif path.exists() and not path.is_file():
        path.write_bytes(text.encode())  # a pipe or a device must never be replaced
    else:
        return write_files({path: text.encode()})
    return []
