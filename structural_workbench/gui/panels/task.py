"""What all task panels share: their place in FreeCAD's task view, and their end."""

from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench.gui import icons
from structural_workbench.gui.compat import QtWidgets


class TaskPanel:
    """Subclasses fill `form`, and give `accept`. It closes with its document."""

    def __init__(self, title: str, icon: str, document: Any, form: Any = None) -> None:
        self.document = document
        self.form = form or QtWidgets.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(icons.icon(icon))
        self.is_open = False
        self._watcher = _Watcher(self)

    def show(self) -> None:
        FreeCADGui.Control.showDialog(self)
        FreeCAD.addDocumentObserver(self._watcher)
        self.is_open = self._is_in_task_view = True

    def close(self) -> None:
        if self.is_open:
            self.is_open = False
            FreeCAD.removeDocumentObserver(self._watcher)
            if self._is_in_task_view:
                FreeCADGui.Control.closeDialog()

    def reject(self) -> bool:
        self.close()
        return True

    def abandon(self) -> None:
        """What it works on is going, or is being undone."""
        self.close()

    def closed(self) -> None:
        """From FreeCAD 1.0, this tells that something else has closed the panel."""
        if self.is_open:
            self._is_in_task_view = False
            self.abandon()

    def depends_on(self, obj: Any) -> bool:
        return False

    def isAllowedAlterDocument(self) -> bool:
        return False

    def isAllowedAlterSelection(self) -> bool:
        return True

    def isAllowedAlterView(self) -> bool:
        return True


class _Watcher:
    def __init__(self, panel: TaskPanel) -> None:
        self._panel = panel

    def slotDeletedDocument(self, document: Any) -> None:
        if document is self._panel.document:
            self._panel.abandon()

    slotUndoDocument = slotRedoDocument = slotDeletedDocument

    def slotDeletedObject(self, obj: Any) -> None:
        if self._panel.depends_on(obj):
            self._panel.abandon()
