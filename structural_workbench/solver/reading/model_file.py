"""Parses the JSON of a model file."""

import json
import os
from collections import Counter
from pathlib import Path
from typing import Any

from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.reading.build import checked_model
from structural_workbench.solver.reading.format import TABLES
from structural_workbench.solver.reading.records import MOST_FAULTS, Checker
from structural_workbench.solver.reading.text import read_text

DEEPEST_NESTING = 20


class _WithDuplicates(dict[str, Any]):
    duplicates: list[str]


def read_model(path: str | os.PathLike[str]) -> Model:
    """Read and check a model file. A ModelError lists all of its faults."""
    text = read_text(path)
    too_deep = f"{path}: it is nested more than {DEEPEST_NESTING} deep, which no model file is."
    try:
        description = json.loads(text, object_pairs_hook=_mapping)
    except json.JSONDecodeError as error:
        raise ModelError(f"{path}: {_syntax_fault(error)}") from None
    except RecursionError:
        raise ModelError(too_deep) from None
    except ValueError:
        raise ModelError(f"{path}: a number has too many digits. Shorten it.") from None
    duplicates: list[Finding] = []
    if not _find_duplicates(description, (), duplicates):
        raise ModelError(too_deep)
    return checked_model(description, Checker(duplicates[:MOST_FAULTS], Path(path).parent))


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


def _syntax_fault(error: json.JSONDecodeError) -> str:
    if not error.doc.strip():
        return "the file is empty. Give a model file in JSON."
    place = f"line {error.lineno}, column {error.colno}"
    around = error.doc[max(error.pos - 2, 0) : error.pos + 1]
    remedy = "Correct the JSON there."
    if len(around) == 3 and around[1] == "," and (around[0] + around[2]).isdigit():
        remedy = "JSON needs a decimal point, not a decimal comma."
    elif around.endswith(";"):
        remedy = "JSON separates values with commas, not semicolons."
    elif not error.doc.lstrip().startswith("{"):
        remedy = "A model file starts with '{': remove any title or text above it."
    return f"this is not valid JSON at {place} ({error.msg}). {remedy}"
