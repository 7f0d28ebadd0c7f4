"""Parses the JSON of a model file."""

import json
import os
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.reading.build import checked_model
from structural_workbench.solver.reading.format import TABLES
from structural_workbench.solver.reading.records import MOST_FAULTS, Checker
from structural_workbench.solver.reading.syntax_faults import syntax_fault
from structural_workbench.solver.reading.text import read_text_and_encoding

DEEPEST_NESTING = 20
_WORD_BEYOND_ASCII = re.compile(r'"([^"]{0,40}[^\0-\x7f][^"]{0,40})')
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_SURROGATE = re.compile("[\ud800-\udfff]")


class _WithDuplicates(dict[str, Any]):
    duplicates: list[str]


def read_model(path: str | os.PathLike[str]) -> Model:
    """Read and check a model file. A ModelError lists all of its faults."""
    try:
        text, encoding = read_text_and_encoding(path)
        description, duplicates = _parsed(text, path)
        model = checked_model(description, Checker(duplicates[:MOST_FAULTS], Path(path).parent))
    except MemoryError:
        raise ModelError(
            f"{path}: there is too little memory to read it. Split the model, or close other "
            "programs."
        ) from None
    if encoding.startswith("cp") and (word := _WORD_BEYOND_ASCII.search(text)):
        remark = (
            f"{path}: it is not UTF-8, and was read in the Windows code page {encoding[2:]}. If "
            f"names such as {word[1]!r} look wrong, save it as UTF-8. No number depends on this."
        )
        return replace(model, remarks=(Finding(remark),))
    return model


def _parsed(text: str, path: str | os.PathLike[str]) -> tuple[Any, list[Finding]]:
    too_deep = (
        f"{path}: it is nested past the limit of {DEEPEST_NESTING} levels. "
        "Check that it is a model file."
    )
    try:
        description = json.loads(text, object_pairs_hook=_mapping)
    except json.JSONDecodeError as error:
        raise ModelError(f"{path}: {syntax_fault(error)}") from None
    except RecursionError:
        raise ModelError(too_deep) from None
    except ValueError:
        raise ModelError(f"{path}: a number has too many digits. Shorten it.") from None
    duplicates: list[Finding] = []
    if not _find_duplicates(description, (), duplicates):
        raise ModelError(too_deep)
    if _ESCAPED_SURROGATE.search(text) and _SURROGATE.search(
        json.dumps(description, ensure_ascii=False)
    ):
        raise ModelError(f"{path}: a name has half of a character, such as \\ud800. Retype it.")
    return description, duplicates


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) == len(pairs):
        return mapping
    marked = _WithDuplicates(mapping)
    marked.duplicates = [
        key for key, count in Counter(key for key, _ in pairs).items() if count > 1
    ]
    return marked


def _find_duplicates(value: Any, path: tuple[Any, ...], found: list[Finding]) -> bool:
    """Add each duplicate key to `found`. False means that the nesting is too deep to follow."""
    if len(path) > DEEPEST_NESTING:
        return False
    for key in getattr(value, "duplicates", ()):
        table, *rest = (*path, key)
        kind, name = (TABLES[table], str(rest[0])) if table in TABLES and rest else ("", "")
        owner = f"{kind} {name}" if kind else "the model"
        message = f"{owner}: {key!r} is a duplicate key, given twice. Rename or remove one."
        found.append(Finding(message, kind, name))
    if not isinstance(value, dict | list):
        return True
    return all(
        _find_duplicates(item, (*path, key), found)
        for key, item in (value.items() if isinstance(value, dict) else enumerate(value))
        if isinstance(item, dict | list)
    )
