"""Whether stored results still belong to the model: a hash of all that affects the answer."""

import hashlib
import json
from functools import cache
from typing import Any

import FreeCAD

from structural_workbench.document import properties, references, tree
from structural_workbench.solver.errors import ModelError

# The analyses that are about to be marked anyway.
_refreshing: list[Any] = []


def results_object(analysis: Any) -> Any:
    """The object that holds the stored results, or None."""
    return next(iter(tree.contents(analysis, "Results")), None)


def refresh(analysis: Any) -> str:
    """Recompute edited geometry, mark the stored results, and return the digest of the inputs."""
    _refreshing.append(analysis)
    try:
        if not analysis.Document.Recomputing:
            analysis.Document.recompute()
    finally:
        _refreshing.pop()
    return mark(analysis)


class _Watcher:
    """An analysis is not recomputed when a part around its sketch moves, or a sketch fails."""

    def slotRecomputedDocument(self, document: Any) -> None:
        for analysis in tree.analyses(document):
            is_due = analysis not in _refreshing and not tree.is_newer(analysis)
            if is_due and results_object(analysis) is not None:
                mark(analysis)


@cache
def watch_recomputes() -> None:
    """From now on, mark stored results after every recompute."""
    FreeCAD.addDocumentObserver(_Watcher())


def in_use(analysis: Any) -> list[Any]:
    """Its objects, less the materials and sections that nothing is made of."""
    objects, optional = tree.contents(analysis), ("Material", "Section")
    used = {getattr(obj, name, None) for obj in objects for name in optional}
    return [obj for obj in objects if obj.StructuralType not in optional or obj in used]


def input_digest(analysis: Any) -> str:
    """The same for the same model, whatever its labels, colours and order in the tree.

    It recomputes nothing.
    """
    objects = sorted((analysis, *in_use(analysis)), key=lambda obj: obj.Name)
    if analysis.Kind != "second_order":
        objects = [obj for obj in objects if obj.StructuralType != "Imperfection"]
    entries = [entry for entry in map(_entry, objects) if entry]
    text = json.dumps(entries, default=lambda linked: linked.Name)
    return hashlib.sha256(text.encode()).hexdigest()


def _entry(obj: Any) -> list[Any]:
    try:
        declaration = tree.declaration_of(obj)
        if not declaration.affects_results:
            return []
        values = properties.read_inputs(obj)
    except ModelError:
        return [obj.Name, "unreadable"]
    # Defaults are left out, so that a field that a later version adds changes no hash.
    changed = {
        field.keyword: values[field.keyword]
        for field in declaration.fields
        if field.affects_results
        and values[field.keyword] != declaration.initial_values[field.keyword]
    }
    case = tree.enclosing(obj, "LoadCase") if declaration.parent == "LoadCase" else None
    geometry = references.fingerprint(obj) if declaration.takes_geometry(values) else ""
    return [obj.Name, sorted(changed.items()), case, geometry]


def mark(analysis: Any) -> str:
    """Like `refresh`, without the recompute."""
    stored, digest = results_object(analysis), input_digest(analysis)
    if stored is not None and not tree.is_newer(stored):
        stale = getattr(stored, "InputDigest", "") != digest
        if stored.OutOfDate != stale:
            stored.OutOfDate = stale
    return digest
