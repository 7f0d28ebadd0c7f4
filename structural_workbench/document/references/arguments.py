"""Checks references as a script gives them."""

from collections.abc import Iterable, Iterator
from typing import Any

import FreeCAD

from structural_workbench.solver.errors import Finding, ModelError


def named_pairs(obj: Any, references: Iterable[Any]) -> list[tuple[Any, str]]:
    """Each reference once, as an object and one sub-name. Edited objects are recomputed."""
    pairs = list(dict.fromkeys(pair for one in references for pair in _pairs(obj, one)))
    for source in dict.fromkeys(source for source, _ in pairs):
        if source.Document is not obj.Document:
            raise _refusal(obj, f"{source.Label} is in another document. Pick a link to it.")
        upstream = [source, *source.OutListRecursive]
        if obj in upstream:
            raise _refusal(obj, f"{source.Label} contains it. Pick the geometry itself.")
        if not obj.Document.Recomputing and any("Touched" in one.State for one in upstream):
            source.recompute(True)
    return pairs


def _pairs(obj: Any, reference: Any) -> Iterator[tuple[Any, str]]:
    is_pair = isinstance(reference, tuple | list) and len(reference) == 2
    source, names = reference if is_pair else (reference, "")
    names = names if isinstance(names, tuple | list) else [names]
    if not (_is_in_document(source) and all(isinstance(name, str) for name in names)):
        example = 'an object of the document, or a pair such as (sketch, "Edge2")'
        raise _refusal(obj, f"a reference is {example}. Give a list of those.")
    for name in names or [""]:
        yield source, name


def _is_in_document(source: Any) -> bool:
    try:
        return isinstance(source, FreeCAD.DocumentObject) and bool(source.Name)
    except (ReferenceError, RuntimeError):
        return False


def _refusal(obj: Any, message: str) -> ModelError:
    return ModelError(Finding(f"{obj.Label}: {message}", "object", obj.Name))
