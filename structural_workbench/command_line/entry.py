"""Runs a command, and turns every way in which it can end into a message and an exit code."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from structural_workbench.command_line import arguments, destinations, freecad_python
from structural_workbench.command_line.errors import FAILED, INTERRUPTED, REFUSED, CommandError


def main(words: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if words is None else words
    options = arguments.parser().parse_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a Windows code page lacks some of our symbols
    # Being told to end is like Ctrl+C: files that are half written get removed.
    earlier_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        code = _run(options, words)
        sys.stdout.flush()
        return code
    except CommandError as error:
        return _end(str(error), REFUSED)
    except KeyboardInterrupt:
        return _end("Interrupted.", INTERRUPTED)
    except MemoryError:
        return _end("Memory ran out. Use a coarser mesh, or close other programs.", REFUSED)
    except OSError as error:
        _drop_unwritable_output()
        place = error.filename or "The output"
        return _end(f"{place} cannot be used ({error.strerror}). Check it, or make room.", REFUSED)
    except Exception as error:
        if options.debug:
            raise
        return _end(
            f"This failed through a fault in the program ({type(error).__name__}: {error}). "
            "Please report it, with the input and what --debug shows.",
            FAILED,
        )
    finally:
        signal.signal(signal.SIGTERM, earlier_handler)


def _run(options: argparse.Namespace, words: Sequence[str]) -> int:
    if options.command == "solve":
        destinations.prepare(options.file, options.json, [options.save, *options.export])
    needs_freecad = options.command == "demo" or _is_document(options.file)
    if needs_freecad and "FreeCAD" not in sys.modules:
        return freecad_python.run_there(words)

    # Imported late, so that --help needs no SciPy and a model file needs no FreeCAD.
    from structural_workbench.solver import ModelError

    try:
        if not needs_freecad:
            from structural_workbench.command_line import model_files

            return model_files.solve(options)
        from structural_workbench.command_line import documents

        return documents.demo(options) if options.command == "demo" else documents.solve(options)
    except ModelError as error:
        raise CommandError(str(error)) from None


def _is_document(path: Path) -> bool:
    return path.suffix.lower() == ".fcstd"


def _drop_unwritable_output() -> None:
    """Python would try again on its way out, and complain in its own words."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _end(message: str, code: int) -> int:
    print(message, file=sys.stderr, flush=True)
    return code
