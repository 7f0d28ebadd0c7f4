"""A real pointer and keyboard, through xdotool."""

import subprocess

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui


class Hand:
    def __init__(self, gui):
        self._gui = gui

    def do(self, *words):
        process = subprocess.Popen(["xdotool", *map(str, words)])
        self._gui.wait(lambda: process.poll() is not None)
        assert process.returncode == 0
        self._gui.settle(0.15)

    def click_at(self, point, times=1):
        # FreeCAD picks what a movement has put under the pointer.
        self.do("mousemove", point.x() + 4, point.y() + 4)
        self.do("mousemove", point.x(), point.y())
        self.do("click", "--repeat", times, "--delay", 40, 1)

    def click(self, widget):
        assert not widget.visibleRegion().isEmpty(), "It is out of sight."
        self._gui.wait(widget.isEnabled, 10)
        self.click_at(widget.mapToGlobal(QtCore.QPoint(10, widget.height() // 2)))

    def press(self, text):
        buttons = self._gui.window.findChildren(QtGui.QAbstractButton)
        found = [one for one in buttons if one.isVisible() and one.text().replace("&", "") == text]
        self.click(max(found, key=lambda one: one.window() is not self._gui.window))

    def tool(self, command):
        """Click a command's button in its toolbar."""
        (action,) = FreeCADGui.Command.get(f"Structural_{command}").getAction()
        buttons = (
            bar.widgetForAction(action) for bar in self._gui.window.findChildren(QtGui.QToolBar)
        )
        self.click(next(button for button in buttons if button and button.isVisible()))

    def click_place(self, x, y, z):
        """Click a place of the 3D view, in metres."""
        area = self._gui.window.findChild(QtGui.QMdiArea).currentSubWindow()
        canvas = area.findChild(QtGui.QGraphicsView)
        across, up = self._gui.view.getPointOnScreen(FreeCAD.Vector(x, y, z) * 1000)
        self.click_at(canvas.mapToGlobal(QtCore.QPoint(across, canvas.height() - 1 - up)))

    def double_click_in_tree(self, label):
        for dock in self._gui.window.findChildren(QtGui.QDockWidget, "Model"):
            dock.raise_()
        self._gui.settle()
        trees = (one for one in self._gui.window.findChildren(QtGui.QTreeWidget) if one.isVisible())
        flags = QtCore.Qt.MatchExactly | QtCore.Qt.MatchRecursive
        tree, item = next((one, item) for one in trees for item in one.findItems(label, flags))
        assert not tree.visualItemRect(item).isEmpty(), f"{label} is folded away."
        tree.scrollToItem(item)
        box = tree.visualItemRect(item)
        self.click_at(tree.viewport().mapToGlobal(box.topLeft() + QtCore.QPoint(45, 8)), times=2)

    def type(self, text):
        self.do("type", "--", text)

    def in_next_dialog(self, answer):
        """A modal dialog keeps the scenario waiting, so its answer is laid ready beforehand."""
        timer = QtCore.QTimer(self._gui.window)

        def look():
            if dialog := QtGui.QApplication.activeModalWidget():
                timer.stop()
                self._gui.settle(0.3)
                try:
                    answer(dialog)
                finally:
                    if dialog.isVisible():
                        dialog.reject()

        timer.timeout.connect(look)
        timer.start(100)
