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
        self._arrange_docks()
        FreeCADGui.activateWorkbench("StructuralWorkbench")
        FreeCAD.newDocument("Test")
        self._console_start = len(self._console_text())
        self.settle()

    def _arrange_docks(self):
        """As FreeCAD 0.20 has them, so that nothing lies over the 3D view."""
        docks = {dock.objectName(): dock for dock in self.window.findChildren(QtGui.QDockWidget)}
        for name in ("Python console", "Report view", "StructuralResults"):
            if name in docks:
                docks[name].hide()
        tree = docks.get("Model") or docks["Combo View"]
        if "Tasks" in docks and not self.window.tabifiedDockWidgets(tree):
            self.window.tabifyDockWidget(tree, docks["Tasks"])
            tree.raise_()
            for overlay in self.window.findChildren(QtGui.QTabWidget, "OverlayRight"):
                overlay.clear()
                overlay.hide()
        self.window.resizeDocks([tree], [310], QtCore.Qt.Horizontal)

    def stop_painting(self):
        """For scenarios that never look: painting in software takes most of their time."""
        self.window.setUpdatesEnabled(False)

    def end(self):
        for dialog in self.window.findChildren(QtGui.QDialog):
            if dialog.isVisible():
                dialog.reject()
        if self.enabled("CancelSolve"):
            self.run("CancelSolve")
        if FreeCADGui.Control.activeDialog():
            self.press("Cancel", required=False)
            FreeCADGui.Control.closeDialog()
        FreeCAD.closeActiveTransaction(True)
        for name in FreeCAD.listDocuments():
            FreeCADGui.getDocument(name).resetEdit()
            FreeCAD.closeDocument(name)
        FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Structural").Clear()
        self.window.setUpdatesEnabled(True)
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
        switches = FreeCADGui.Command.get(f"Structural_{command}").getAction()
        if switches and switches[0].isCheckable():
            switches[0].setEnabled(True)
            switches[0].trigger()
        else:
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
        return max(found, key=lambda one: (one.isVisible(), one.window() is not self.window))

    def press(self, text, required=True):
        """Click the visible button with this text."""
        buttons = self.window.findChildren(QtGui.QAbstractButton)
        found = [one for one in buttons if one.isVisible() and one.text().replace("&", "") == text]
        assert found or not required, f"There is no button {text}."
        if found:
            max(found, key=lambda one: one.window() is not self.window).click()
        self.settle()

    def fill(self, name, text):
        """Replace the text of an input, key by key."""
        line = self.widget(name)
        line = line.lineEdit() if hasattr(line, "lineEdit") else line
        assert line.isVisible(), f"{name} is not on show."
        line.setFocus()
        line.selectAll()
        self.key(line, QtCore.Qt.Key_Backspace)
        for letter in text:
            self.key(line, 0, letter)
        line.editingFinished.emit()
        self.settle()

    def key(self, widget, key, text=""):
        for kind in (QtCore.QEvent.KeyPress, QtCore.QEvent.KeyRelease):
            event = QtGui.QKeyEvent(kind, int(key), QtCore.Qt.NoModifier, text)
            QtGui.QApplication.sendEvent(widget, event)

    def choose(self, name, text):
        """Choose the entry of a combo box that begins with this text."""
        box = self.widget(name, QtGui.QComboBox)
        index = box.findText(text, QtCore.Qt.MatchStartsWith | QtCore.Qt.MatchCaseSensitive)
        assert index >= 0, f"{name} has no entry {text}."
        box.setCurrentIndex(index)
        box.activated.emit(index)
        self.settle()

    def click(self, name):
        """Click the button with this object name."""
        self.widget(name, QtGui.QAbstractButton).click()
        self.settle()

    def pick(self, obj, element, point=(0, 0, 0)):
        """What a click in the 3D view does."""
        FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, element, *point)
        self.settle()

    def edit(self, obj):
        """Double-click an object in the tree."""
        obj.ViewObject.doubleClicked()
        self.settle()

    @property
    def has_panel(self):
        return bool(FreeCADGui.Control.activeDialog())

    @property
    def message(self):
        """The hint or error in the open panel."""
        label = self.widget("message")
        return label.text() if label.isVisible() else ""

    def wait_for_solver(self):
        self.wait(lambda: not self.enabled("CancelSolve"))

    def console(self):
        """The lines that the Python console has recorded in this scenario."""
        lines = self._console_text()[self._console_start :].splitlines()
        return [line.removeprefix(">>> ") for line in lines if line.removeprefix(">>> ")]

    def _console_text(self):
        return self.widget("Python console", QtGui.QPlainTextEdit).toPlainText()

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
        self.window.setUpdatesEnabled(True)
        self.settle(0.25)
        image = QtGui.QApplication.primaryScreen().grabWindow(0).toImage()
        if widget is not None:
            image = image.copy(QtCore.QRect(widget.mapToGlobal(QtCore.QPoint()), widget.size()))
        if name and (folder := os.environ.get("STRUCTURAL_SHOTS")):
            Path(folder).mkdir(parents=True, exist_ok=True)
            assert image.save(str(Path(folder, f"{name}.png")))
        return image

    def refuse_message_boxes(self):
        box = QtGui.QApplication.activeModalWidget()
        if isinstance(box, QtGui.QMessageBox):
            FreeCAD.Console.PrintError(f"A message box said: {box.text()}\n")
            box.reject()

    def take_errors(self):
        """The errors in the report view since the last call. Any that are left fail the test."""
        data = _LOG.read_bytes()
        parts = _ENTRY.split(data[self._read[0] :].decode(errors="replace"))
        self._read[0] = len(data)
        entries = list(zip(parts[1::2], parts[2::2], strict=True))
        self.output += "".join(text for level, text in entries if level != "Log")
        errors = "".join(text for level, text in entries if level == "Err" or "Traceback" in text)
        return "Traceback".join(dict.fromkeys(errors.split("Traceback")))
