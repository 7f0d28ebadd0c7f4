"""The commands and their options."""

import argparse
from pathlib import Path
from typing import Any

from structural_workbench import __version__

PROGRAM = "structural-workbench"
_EXIT_CODES = (
    "Exit codes: 0 solved; 2 refused, with the cause on standard error; 1 a fault in this program; "
    "130 interrupted."
)

# They have the names of `report.options.Options`, which checks them.
EXPORT_OPTIONS: dict[str, dict[str, Any]] = {
    "cases": {"nargs": "+", "metavar": "NAME", "help": "the load cases and combinations"},
    "contents": {"nargs": "+", "metavar": "CHAPTER", "help": "such as summary, model or working"},
    "units": {"type": str.upper, "metavar": "SYSTEM", "help": "SI or US"},
    "paper": {"type": str.capitalize, "metavar": "SIZE", "help": "A4 or Letter"},
    "magnification": {"type": float, "metavar": "FACTOR", "help": "of deformed shapes"},
    "storeys": {"action": "store_const", "const": True, "help": "add a figure of each storey"},
    "frames": {"action": "store_const", "const": True, "help": "add a figure of each frame"},
    "rows": {"type": int, "metavar": "N", "help": "the most rows in a table of a report"},
    "view": {"help": "of an SVG: such as plan, front, side or Z=3.5"},
    "quantity": {"help": "of an SVG: such as deformed, My or mx"},
    "mode": {"type": int, "metavar": "N", "help": "of an SVG: the buckling or vibration mode"},
    "decimal_comma": {"action": "store_const", "const": True, "help": "in CSV, with semicolons"},
}


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog=PROGRAM,
        description="Structural analysis of frames, trusses, slabs and shells.",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = top.add_subparsers(title="commands", dest="command", required=True)

    def add_command(name: str, text: str) -> argparse.ArgumentParser:
        sentence = f"{text[0].upper()}{text[1:]}."
        return commands.add_parser(
            name, help=text, description=sentence, epilog=_EXIT_CODES, allow_abbrev=False
        )

    solve = add_command("solve", "solve a model file or a FreeCAD document")
    solve.usage = "%(prog)s FILE [--json FILE] [--export FILE]... [options]"
    _add_solve_options(solve)
    demo = add_command("demo", "build, solve and report a two-storey building in FreeCAD")
    demo.add_argument(
        "--out", type=Path, default=Path("demo"), metavar="DIR", help="the folder (default: demo)"
    )
    for command in (solve, demo):
        command.add_argument(
            "--debug", action="store_true", help="show the traceback of a fault in this program"
        )
    return top


def _add_solve_options(solve: argparse.ArgumentParser) -> None:
    solve.add_argument(
        "file", type=Path, metavar="FILE", help="a model file (JSON) or a document (.FCStd)"
    )
    solve.add_argument(
        "--json", type=Path, metavar="FILE", help="write the results; - is standard output"
    )
    solve.add_argument(
        "--export",
        type=Path,
        metavar="FILE",
        action="append",
        default=[],
        help="write a .pdf or .html report, an .svg drawing, .csv tables or a .vtu grid, or a "
        "document's .json model file; give it once for each file",
    )
    solve.add_argument(
        "--save", type=Path, metavar="FILE", help="save the document, with its results, as FILE"
    )
    solve.add_argument(
        "--analysis", metavar="NAME", help="the one to solve, in a document that has several"
    )
    solve.add_argument("-q", "--quiet", action="store_true", help="show no progress and no summary")
    exports = solve.add_argument_group("options of exports")
    for name, settings in EXPORT_OPTIONS.items():
        exports.add_argument(f"--{name.replace('_', '-')}", **settings)
