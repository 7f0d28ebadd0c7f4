"""Follows documents, the selection and the settings, and redraws soon after they change."""

import time
from collections.abc import Callable
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench.document import hooks, tree
from structural_workbench.gui.compat import QtCore
from structural_workbench.gui.views import switches
from structural_workbench.gui.views.stage import Stage
from structural_workbench.gui.views.wording import shown_units

_TICK = 35  # milliseconds
_QUIET = 0.08  # seconds without an edit before drawing; longer if drawing is slow


class Watcher:
    def __init__(self) -> None:
        self.stages: dict[Any, Stage] = {}
        self.listeners: list[Callable[[], None]] = []  # told when what is shown has changed
        self._changed: dict[Any, float] = {}
        self._took = 0.0
        self._settings: Any = None
        self._active: Any = None
        self._is_busy = False
        self._timer = QtCore.QTimer(FreeCADGui.getMainWindow())
        self._timer.timeout.connect(self._tick)
        self._timer.start(_TICK)
        for document in FreeCAD.listDocuments().values():
            self.touch(document)

    def stage(self, document: Any) -> Stage:
        if document not in self.stages:
            self.stages[document] = Stage(document)
        return self.stages[document]

    def touch(self, document: Any) -> None:
        self._changed[document] = time.monotonic()

    def refresh(self, document: Any) -> None:
        self._changed.pop(document, None)
        if document in self.stages or tree.analyses(document):
            start = time.monotonic()
            self.stage(document).refresh()
            self._took = time.monotonic() - start
        self.announce()

    def catch_up(self, document: Any) -> None:
        if document in self._changed:
            self.refresh(document)

    def announce(self) -> None:
        for listener in self.listeners:
            listener()

    def _tick(self) -> None:
        document = FreeCAD.ActiveDocument
        # FreeCAD runs the event loop in the middle of long work, to move its progress bar.
        if self._is_busy or (document and (document.Recomputing or document.Restoring)):
            return
        self._is_busy = True
        try:
            self._follow(document)
        finally:
            self._is_busy = False

    def _follow(self, document: Any) -> None:
        if (settings := (switches.switched_on(), shown_units().system)) != self._settings:
            self._settings = settings
            self._changed |= dict.fromkeys(self.stages, 0.0)
        if document is not self._active:
            self._active = document
            self.announce()
        if document in self._changed:
            if time.monotonic() - self._changed[document] > _QUIET + min(self._took, 0.5):
                self.refresh(document)
        elif document in self.stages and self.stages[document].tick():
            self.announce()

    # FreeCAD calls the rest.

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in ("Visibility", "Geometry") or tree.type_of(obj):
            self.touch(obj.Document)
        if name == "Visibility" and tree.type_of(obj) == "Results" and obj.Visibility:
            stage, analysis = self.stages.get(obj.Document), tree.analysis_of(obj)
            if stage and analysis and analysis.Name in stage.acts:
                stage.acts[analysis.Name].display.was_revealed = True

    def slotDeletedObject(self, obj: Any) -> None:
        self.touch(obj.Document)
        if (stage := self.stages.get(obj.Document)) and obj.Name in stage.acts:
            stage.acts.pop(obj.Name).veil.cover([])
            self.announce()

    def slotRecomputedDocument(self, document: Any) -> None:
        self.touch(document)

    slotUndoDocument = slotRedoDocument = slotRecomputedDocument

    def slotDeletedDocument(self, document: Any) -> None:
        self._changed.pop(document, None)
        if stage := self.stages.pop(document, None):
            stage.close()
            self.announce()

    def clearSelection(self, *_: Any) -> None:
        for stage in self.stages.values():
            stage.selection_lags = True

    removeSelection = setSelection = setPreselection = removePreselection = clearSelection

    def addSelection(self, document: str, name: str, path: str, point: Any) -> None:
        self.clearSelection()
        top = FreeCAD.getDocument(document).getObject(name)
        obj = top and top.getSubObject(path, retType=1)
        case = tree.enclosing(obj, "LoadCase") if tree.type_of(obj) else None
        if case is not None and (analysis := tree.analysis_of(case)) is not None:
            self.stage(case.Document).act(analysis).display.load_case_name = case.Name
            self.touch(case.Document)


@cache
def watcher() -> Watcher:
    one = Watcher()
    FreeCAD.addDocumentObserver(one)
    FreeCADGui.Selection.addObserver(one)
    for hook in hooks.on_results, hooks.on_attach:
        hook.append(lambda obj: one.touch(obj.Document))
    return one
