"""What a scenario does to FreeCAD's GUI, as a user would."""

import os
import re
import tempfile
import time
from pathlib import Path
from typing import ClassVar

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

_LOG = Path(os.environ["HOME"], "log")
_ENTRY = re.compile(r"(Msg|Wrn|Err|Log|Critical): ")


class Driver:
    """`doc` is an empty document in the active workbench, and `folder` an empty folder."""

    _read: ClassVar[list[int]] = [0]  # how much of the log earlier scenarios have seen

    def __init__(self, modules_at_start):
        self.modules_at_start = modules_at_start
        self.window = FreeCADGui.getMainWindow()
        self.folder = Path(tempfile.mkdtemp())
        self.output = ""

    @property
    def doc(self):
        return FreeCAD.ActiveDocument

    @property
    def view(self):
        return FreeCADGui.ActiveDocument.ActiveView

    def begin(self):
        self.window.setGeometry(QtGui.QApplication.primaryScreen().geometry())
        self.window.activateWindow()
        FreeCADGui.activateWorkbench("StructuralWorkbench")
        FreeCAD.newDocument("Test")
        self.settle()

    def end(self):
        if FreeCADGui.Control.activeDialog():
            self.press("Cancel", required=False)
            FreeCADGui.Control.closeDialog()
        FreeCAD.closeActiveTransaction(True)
        for name in FreeCAD.listDocuments():
            FreeCADGui.getDocument(name).resetEdit()
            FreeCAD.closeDocument(name)
        FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Structural").Clear()
        self.settle()

    def settle(self, seconds=0.0):
        """Let FreeCAD work off its events, for at least this long."""
        until, rounds = time.monotonic() + seconds, 0
        while rounds < 4 or time.monotonic() < until:
            QtGui.QApplication.processEvents()
            QtGui.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
            time.sleep(0.002)
            rounds += 1

    def wait(self, condition, seconds=120):
        until = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < until, "The condition never held."
            self.settle(0.02)
        self.settle()

    def enabled(self, command):
        return FreeCADGui.Command.get(f"Structural_{command}").isActive()

    def run(self, command):
        """Run Structural_<command>, which must be enabled."""
        assert self.enabled(command), f"{command} is not enabled."
        FreeCADGui.runCommand(f"Structural_{command}", 0)
        self.settle()

    def select(self, obj=None, *elements):
        """Select nothing, an object, or elements of it such as "Edge2"."""
        FreeCADGui.Selection.clearSelection()
        for element in (elements or ("",)) if obj else ():
            FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, element)
        self.settle()

    def widget(self, name, kind=QtGui.QWidget):
        """The widget with this object name; a visible one if there are several."""
        found = self.window.findChildren(kind, name)
        assert found, f"There is no widget called {name}."
        return max(found, key=lambda widget: widget.isVisible())

    def press(self, text, required=True):
        """Click the visible button with this text."""
        buttons = self.window.findChildren(QtGui.QAbstractButton)
        found = [one for one in buttons if one.isVisible() and one.text().replace("&", "") == text]
        assert found or not required, f"There is no button {text}."
        if found:
            found[0].click()
        self.settle()

    def undo(self):
        FreeCADGui.runCommand("Std_Undo", 0)
        self.settle()

    def redo(self):
        FreeCADGui.runCommand("Std_Redo", 0)
        self.settle()

    def reopen(self):
        """Save the active document, close it and open it again."""
        path = str(self.folder / "Reopened.FCStd")
        self.doc.saveAs(path)
        FreeCAD.closeDocument(self.doc.Name)
        self.settle()
        FreeCAD.openDocument(path)
        self.settle()
        return self.doc

    def screenshot(self, name=None, widget=None):
        """A QImage of the screen or a widget. STRUCTURAL_SHOTS names a folder that keeps it."""
        self.settle(0.25)
        image = QtGui.QApplication.primaryScreen().grabWindow(0).toImage()
        if widget is not None:
            image = image.copy(QtCore.QRect(widget.mapToGlobal(QtCore.QPoint()), widget.size()))
        if name and (folder := os.environ.get("STRUCTURAL_SHOTS")):
            Path(folder).mkdir(parents=True, exist_ok=True)
            assert image.save(str(Path(folder, f"{name}.png")))
        return image

    def take_errors(self):
        """The errors in the report view since the last call. Any that are left fail the test."""
        data = _LOG.read_bytes()
        parts = _ENTRY.split(data[self._read[0] :].decode(errors="replace"))
        self._read[0] = len(data)
        entries = list(zip(parts[1::2], parts[2::2], strict=True))
        self.output += "".join(text for level, text in entries if level != "Log")
        return "".join(text for level, text in entries if level == "Err" or "Traceback" in text)
