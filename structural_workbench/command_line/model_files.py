"""`solve` for a model file. It needs NumPy and SciPy alone."""

import argparse
from functools import partial

from structural_workbench import report, solver
from structural_workbench.command_line import summary, writing
from structural_workbench.command_line.errors import SOLVED, CommandError
from structural_workbench.command_line.progress import ProgressDisplay


def solve(options: argparse.Namespace) -> int:
    for option in ("analysis", "save"):
        if getattr(options, option):
            raise CommandError(
                f"--{option} is for a FreeCAD document, not a model file. Remove it."
            )
    chosen = writing.export_options(options)
    with ProgressDisplay(options.quiet) as progress:
        progress(f"Reading {options.file.name}", 0.0)
        results = solver.solve(solver.read_model(options.file), progress)
        export = partial(report.export, results, label=options.file.stem, **chosen)
        written = writing.write_all(results, options, export, progress)
    summary.announce(results, results.warnings, written, options)
    return SOLVED
