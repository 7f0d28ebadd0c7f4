"""Writes each file whole or not at all, and keeps old results from passing for new ones."""

import json
import os
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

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
        with _writing(results):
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


def write_json(content: dict[str, Any], path: Path) -> None:
    text = json.dumps(content, allow_nan=False) + "\n"
    if is_standard_output(path):
        sys.stdout.write(text)
        return
    with drafted(path) as draft:
        draft.write_text(text, encoding="utf-8")


@contextmanager
def drafted(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes the place of `path` if the block succeeds."""
    with _writing(path):
        if path.exists() and not path.is_file():
            yield path  # a pipe or a device must never be replaced
            return
        target = path.resolve()
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as folder:
            draft = Path(folder, target.name)
            yield draft
            # Some file systems admit only now that they are full.
            with draft.open("r+b") as file:
                os.fsync(file.fileno())
            draft.replace(target)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(
            f"{path} cannot be written ({error.strerror}). Choose another place, or make room."
        ) from None
