"""Gives objects their proxies again, and catches up on what happened without them."""

import contextlib
from collections.abc import Sequence
from typing import Any

from structural_workbench.document import fem_views, freshness, storing, tree
from structural_workbench.document.proxy import StructuralObject
from structural_workbench.solver.errors import ModelError


def revive(orphans: Sequence[Any]) -> None:
    settled = [obj for obj in orphans[0].Document.Objects if "Touched" not in obj.State]
    for obj in orphans:
        obj.Proxy = StructuralObject()
    for obj in orphans:
        obj.Proxy.onDocumentRestored(obj)
    for obj in orphans:
        if obj.StructuralType == "Results" and (analysis := tree.analysis_of(obj)):
            # Results that are newer or damaged say so when they are read.
            with contextlib.suppress(ModelError):
                _catch_up(analysis, obj)
    for obj in settled:
        obj.purgeTouched()


def _catch_up(analysis: Any, stored: Any) -> None:
    """The geometry may have changed, and a save without a GUI may have emptied the pipeline."""
    tree.declaration_of(analysis)
    freshness.mark(analysis)
    if fem_views.pipeline_object(stored):
        names = storing.case_names(analysis, storing.load(analysis))
        storing.show(analysis, stored.ShownCase if stored.ShownCase in names else None)
