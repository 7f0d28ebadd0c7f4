"""Takes back the objects of a document that a FreeCAD without this workbench has saved.

Such a file keeps every property, but no longer names our proxy class, so nothing of ours would run
when it opens. FreeCAD's start-up imports this module, which therefore loads nothing heavy.
"""

from functools import cache
from typing import Any

import FreeCAD

_BASES = ("App::FeaturePython", "App::DocumentObjectGroupPython")


@cache
def watch_openings() -> None:
    """From now on, and in the documents that are open already."""
    FreeCAD.addDocumentObserver(_Watcher())
    _adopt_all()


class _Watcher:
    """FreeCAD does not tell Python when a document has opened, but it activates one then."""

    def slotActivateDocument(self, document: Any) -> None:
        _adopt_all()

    def slotBeforeRecomputeDocument(self, document: Any) -> None:
        """Reverting and merging bring in objects too."""
        _adopt(document)


def _adopt_all() -> None:
    for document in FreeCAD.listDocuments().values():
        _adopt(document)


def _adopt(document: Any) -> None:
    if document.Restoring:
        return
    candidates = (obj for base in _BASES for obj in document.findObjects(base))
    if orphans := [obj for obj in candidates if not obj.Proxy and hasattr(obj, "StructuralType")]:
        from structural_workbench.document import reviving

        reviving.revive(orphans)
