"""The faults and warnings of a solve or a check. Clicking one selects its place and zooms to it."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench.document import references, tree
from structural_workbench.document.findings import PlacedFinding
from structural_workbench.document.units import MM
from structural_workbench.gui import icons, views
from structural_workbench.gui.compat import Qt, QtCore, QtWidgets, dock_below
from structural_workbench.solver.errors import ModelError

_MOST_ROWS = 500


class FindingsList(QtWidgets.QDockWidget):
    def __init__(self) -> None:
        super().__init__("Findings")
        self.setObjectName("StructuralFindings")
        self.findings: Sequence[PlacedFinding] = ()
        self._analysis: Any = None
        self._list = QtWidgets.QListWidget()
        self._list.setObjectName("findings")
        self._list.setWordWrap(True)
        self._list.setSpacing(2)
        self._list.setIconSize(QtCore.QSize(18, 18))
        self._list.setResizeMode(QtWidgets.QListView.Adjust)
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self._list.itemPressed.connect(lambda item: self._go_to(self._list.row(item)))
        self._list.currentRowChanged.connect(self._go_to)
        self._list.itemDoubleClicked.connect(lambda item: self._edit(self._list.row(item)))
        self.setWidget(self._list)
        window = FreeCADGui.getMainWindow()
        dock_below(self)
        if not window.tabifiedDockWidgets(self):
            window.resizeDocks([self], [120], Qt.Vertical)
        self.hide()
        self._watcher = _Watcher(self)
        FreeCAD.addDocumentObserver(self._watcher)

    def present(
        self, analysis: Any, findings: Sequence[PlacedFinding], otherwise: str = ""
    ) -> None:
        """Without findings it closes, unless there is something to say `otherwise`."""
        self._unmark()
        self._analysis, self.findings = analysis, findings[:_MOST_ROWS]
        self._list.blockSignals(True)
        self._list.clear()
        for finding in self.findings:
            self._add(finding.message, "Fault" if finding.is_fault else "Warning")
        if len(findings) > _MOST_ROWS:
            self._add(f"There are {len(findings) - _MOST_ROWS:,} more.", "Warning")
        if not findings:
            self._add(otherwise, "Check")
        self._list.blockSignals(False)
        hint = ": click one to see its place, double-click to edit its object" if findings else ""
        self.setWindowTitle(f"Findings{hint}")
        self.setVisible(bool(findings or otherwise))
        self.raise_()
        # A new tab can be raised only once the window has laid it out.
        QtCore.QTimer.singleShot(0, self.raise_)

    def forget(self, gone: Any) -> None:
        if self._analysis is not None and gone in (self._analysis, self._analysis.Document):
            self._analysis = None
            self.present(None, ())

    def closeEvent(self, event: Any) -> None:
        self._unmark()
        super().closeEvent(event)

    def _unmark(self) -> None:
        if self._analysis is not None:
            views.clear_highlight(self._analysis)

    def _add(self, text: str, icon: str) -> None:
        picture = icons.icon(f"Structural_{icon}")
        self._list.addItem(QtWidgets.QListWidgetItem(picture, text))

    def _owner(self, row: int) -> Any:
        if not 0 <= row < len(self.findings):
            return None
        return self._analysis.Document.getObject(self.findings[row].owner or self._analysis.Name)

    def _go_to(self, row: int) -> None:
        if not 0 <= row < len(self.findings):
            return
        finding, owner = self.findings[row], self._owner(row)
        # In a task panel, selecting is picking.
        if not FreeCADGui.Control.activeDialog():
            FreeCADGui.Selection.clearSelection()
            if owner is not None:
                FreeCADGui.Selection.addSelection(owner)
        places = [finding.position] if finding.position else _places_of(owner, finding.element)
        self._unmark()
        if places:
            views.highlight(self._analysis, places, zoom=True)

    def _edit(self, row: int) -> None:
        if tree.type_of(owner := self._owner(row)):
            owner.ViewObject.Proxy.doubleClicked(owner.ViewObject)


def _places_of(owner: Any, key: str) -> list[tuple[float, ...]]:
    """The corners of the element with this key, or else of all the object's geometry, in m."""
    if not (tree.type_of(owner) and hasattr(owner, "References")):
        return []
    try:
        elements = references.resolve_picked(owner)
    except ModelError:
        return []
    chosen = [element for element in elements if element.key == key] or elements
    return [tuple(vertex.Point * MM) for element in chosen for vertex in element.shape.Vertexes]


class _Watcher:
    def __init__(self, findings: FindingsList) -> None:
        self._findings = findings

    def slotDeletedDocument(self, gone: Any) -> None:
        self._findings.forget(gone)

    slotDeletedObject = slotDeletedDocument


@cache
def findings_list() -> FindingsList:
    return FindingsList()
