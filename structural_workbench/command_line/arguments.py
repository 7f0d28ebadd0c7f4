"""The commands and their options."""

import argparse
from pathlib import Path

from structural_workbench import __version__

PROGRAM = "structural-workbench"
_EXIT_CODES = (
    "Exit codes: 0 solved; 2 refused, with the cause on standard error; 1 a fault in this program; "
    "130 interrupted."
)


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
        "--save", type=Path, metavar="FILE", help="save the document, with its results, as FILE"
    )
    solve.add_argument(
        "--analysis", metavar="NAME", help="the one to solve, in a document that has several"
    )
    solve.add_argument("-q", "--quiet", action="store_true", help="show no progress and no summary")
