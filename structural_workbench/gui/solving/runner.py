"""Runs one job at a time in the child process, with its progress in the status bar."""

import contextlib
from collections.abc import Callable
from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench.document.background import Status, Worker
from structural_workbench.gui import recording
from structural_workbench.gui.compat import QtCore, QtWidgets
from structural_workbench.gui.panels import widgets
from structural_workbench.solver.errors import ModelError

_POLL_INTERVAL = 25  # ms
_SAYING_TIME = 8000  # ms


def say(text: str) -> None:
    FreeCADGui.getMainWindow().statusBar().showMessage(text, _SAYING_TIME)


class Runner:
    def __init__(self) -> None:
        self.worker = Worker()
        self._finish: Callable[[Status], None] = lambda status: None
        self._is_undoable = False
        self._timer = QtCore.QTimer()
        self._timer.setInterval(_POLL_INTERVAL)
        self._timer.timeout.connect(self._poll)
        self._text, self._bar = QtWidgets.QLabel(), QtWidgets.QProgressBar()
        self._text.setTextFormat(QtCore.Qt.PlainText)
        self._bar.setFixedWidth(160)
        stop = widgets.button("Stop", self.cancel, "Cancel the solve", "stop solving")
        self._progress = widgets.row(self._text, self._bar, stop)
        self._progress.setObjectName("solve progress")
        status_bar = FreeCADGui.getMainWindow().statusBar()
        # Were it higher than the bar, the 3D view would jump with every solve.
        self._progress.setMaximumHeight(max(status_bar.height() - 4, 18))
        status_bar.addPermanentWidget(self._progress)
        self._progress.hide()
        QtWidgets.QApplication.instance().aboutToQuit.connect(self.worker.close)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive()

    def warm_up(self) -> None:
        # The first solve says what is wrong.
        with contextlib.suppress(ModelError):
            self.worker.warm_up()

    def run(
        self,
        analysis: Any,
        start: Callable[[Worker], None],
        finish: Callable[[Status], None],
        is_undoable: bool = False,
    ) -> None:
        """`finish` is called once, with "solved", "failed" or, after a cancel, "idle"."""
        self.cancel()
        try:
            start(self.worker)
        except ModelError as error:
            finish(Status("failed", str(error), 0.0, analysis, error))
            return
        self._finish, self._is_undoable = finish, is_undoable
        self._show(Status("running", "Starting"))
        self._progress.show()
        self._timer.start()
        FreeCADGui.Command.update()

    def cancel(self) -> None:
        if self.is_busy:
            self.worker.cancel()
            self._end(Status("idle"))
            say("Cancelled. Earlier results are kept.")

    def _poll(self) -> None:
        # Storing results recomputes, and FreeCAD may run the event loop meanwhile.
        self._timer.blockSignals(True)
        is_step = self._is_undoable and not FreeCAD.getActiveTransaction()
        status = Status("idle")
        try:
            with recording.undo_step("Solve") if is_step else contextlib.nullcontext():
                status = self.worker.poll()
        except BaseException:
            self.worker.close()
            raise
        finally:
            self._timer.blockSignals(False)
            (self._show if status.state == "running" else self._end)(status)

    def _show(self, status: Status) -> None:
        self._text.setText(status.text)
        self._bar.setValue(round(100 * status.share))

    def _end(self, status: Status) -> None:
        self._timer.stop()
        self._progress.hide()
        FreeCADGui.Command.update()
        self._finish(status)


@cache
def runner() -> Runner:
    return Runner()
