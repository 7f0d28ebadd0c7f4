"""Checks where the output is to go, and keeps old results from passing for new ones."""

import re
from collections.abc import Iterable
from pathlib import Path

from structural_workbench.command_line.errors import CommandError

_RESULTS = re.compile(rb'"cases"\s*:\s*\{')
_MODEL_OR_DOCUMENT = re.compile(rb'"(nodes|materials|sections|load_cases)"\s*:|^PK\x03', re.I)


def is_standard_output(path: Path | None) -> bool:
    return str(path) in ("-", "/dev/stdout")


def prepare(source: Path, results: Path | None, others: Iterable[Path | None]) -> None:
    """Refuse now what could not be written after a long solve, and remove earlier results."""
    results = None if is_standard_output(results) else results
    if results and results.is_file():
        if results.resolve() == source.resolve() or _holds_a_model(results):
            raise CommandError(
                f"{results} is a model, which the results would replace. Give --json another name."
            )
        results.resolve().unlink()
    for path in filter(None, (results, *others)):
        if path.is_dir():
            raise CommandError(f"{path} is a folder. Give the name of a file.")
        if not path.absolute().parent.is_dir():
            raise CommandError(f"{path} cannot be written: there is no such folder. Make it first.")


def _holds_a_model(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(65536).replace(b"\0", b"")  # as UTF-16 has them
    return bool(_MODEL_OR_DOCUMENT.search(start)) and not _RESULTS.search(start)
