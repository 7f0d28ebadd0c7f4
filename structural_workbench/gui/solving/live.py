"""Live mode: a small model that has results is solved again after each edit."""

from functools import cache
from typing import Any

import FreeCAD

from structural_workbench import api
from structural_workbench.document import freshness
from structural_workbench.document.background import Status
from structural_workbench.gui import active, preferences
from structural_workbench.gui.compat import Qt, QtCore, QtWidgets
from structural_workbench.gui.solving import outcome
from structural_workbench.gui.solving.runner import runner, say

MOST_NODES = 3000
_PAUSE = 120  # ms without an edit


def is_on() -> bool:
    return bool(preferences.parameters().GetBool("Live", False))


def toggle() -> None:
    preferences.parameters().SetBool("Live", not is_on())
    analysis = active.analysis()
    if is_on() and (not api.has_results(analysis) or api.results(analysis, False).out_of_date):
        outcome.solve(analysis)


class _Follower:
    def __init__(self) -> None:
        self._refused = ""  # the digest of a model that there is no use in solving again
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._follow)

    def slotRecomputedDocument(self, document: Any) -> None:
        if is_on():
            self._timer.start(_PAUSE)

    slotUndoDocument = slotRedoDocument = slotRecomputedDocument

    def slotChangedObject(self, obj: Any, name: str) -> None:
        # The Sketcher does not recompute while it is open.
        if name in ("Constraints", "Geometry") and not obj.Document.Restoring:
            self.slotRecomputedDocument(obj.Document)

    def _follow(self) -> None:
        analysis = active.analysis()
        if not is_on() or analysis is None or freshness.results_object(analysis) is None:
            return
        is_dragging = QtWidgets.QApplication.mouseButtons() != Qt.NoButton
        if runner().is_busy or analysis.Document.Recomputing or is_dragging:
            self._timer.start(_PAUSE)
            return
        if any("Touched" in obj.State for obj in analysis.OutListRecursive):
            analysis.Document.recompute()
        self._timer.stop()
        digest = freshness.input_digest(analysis)
        if digest == freshness.results_object(analysis).InputDigest:
            self._refused = ""
        elif digest != self._refused:
            self._solve(analysis, digest)

    def _solve(self, analysis: Any, digest: str) -> None:
        if len(api.results(analysis, warn=False).model.nodes.positions) > MOST_NODES:
            say(f"Live mode follows models of up to {MOST_NODES:,} nodes. Use Solve for this one.")
            return

        def finish(status: Status) -> None:
            self._refused = "" if status.state == "solved" else digest
            outcome.report(status, is_quiet=True)

        # No undo step of its own: Undo takes back the edit, and the results follow that too.
        runner().run(analysis, lambda worker: worker.start(analysis), finish)


@cache
def install() -> None:
    FreeCAD.addDocumentObserver(_Follower())
