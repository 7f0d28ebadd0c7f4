"""`solve` for a model file. It needs NumPy and SciPy alone."""

import argparse

from structural_workbench import solver
from structural_workbench.command_line import output_files, summary
from structural_workbench.command_line.errors import SOLVED, CommandError
from structural_workbench.command_line.progress import ProgressDisplay


def solve(options: argparse.Namespace) -> int:
    for option in ("analysis", "save"):
        if getattr(options, option):
            raise CommandError(
                f"--{option} is for a FreeCAD document, not a model file. Remove it."
            )
    with ProgressDisplay(options.quiet) as progress:
        progress(f"Reading {options.file.name}", 0.0)
        results = solver.solve(solver.read_model(options.file), progress)
        if options.json:
            progress("Writing the results", 1.0)
            output_files.write_json(solver.results_json(results), options.json)
    summary.announce(results, results.warnings, options)
    return SOLVED
