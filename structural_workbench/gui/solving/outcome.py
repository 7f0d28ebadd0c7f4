"""Solving and checking an analysis, and showing the user what came of it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import FreeCAD

from structural_workbench import api
from structural_workbench.document import findings, macro
from structural_workbench.document.background import Status
from structural_workbench.gui import recording, results, views
from structural_workbench.gui.compat import QtCore, QtWidgets
from structural_workbench.gui.solving.findings_list import findings_list
from structural_workbench.gui.solving.runner import runner, say


def solve(analysis: Any, then: Callable[[Any], None] | None = None) -> None:
    """`then` is given the analysis once its results are on show."""
    line = macro.call_text("solve", analysis, {})

    def finish(status: Status) -> None:
        if status.state == "solved":
            recording.record(line)
            results.open_panel(analysis)
        report(status)
        if then and status.state == "solved":
            # The docks that have just opened make the 3D view smaller first.
            QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.LayoutRequest)
            then(analysis)
        if isinstance(status.error, api.MechanismError) and status.analysis is not None:
            views.animate_mechanism(analysis, status.error)

    views.stop_mechanism(analysis)
    runner().run(analysis, lambda worker: worker.start(analysis), finish, is_undoable=True)


def report(status: Status, is_quiet: bool = False) -> None:
    """List the faults or the warnings of a solve. A quiet one opens no list for warnings."""
    if status.state == "solved":
        warnings = api.results(status.analysis, warn=False).warnings
        count = f", with {len(warnings)} warning{'s' * (len(warnings) > 1)}" if warnings else ""
        say(f"{status.analysis.Label} is solved{count}.")
        found = list(map(findings.placed, warnings))
        if not is_quiet or findings_list().isVisible():
            findings_list().present(status.analysis, found)
    elif status.state == "failed":
        refuse(status)


def refuse(status: Status) -> None:
    if status.analysis is None or status.error is None:
        FreeCAD.Console.PrintWarning(f"{status.text}\n")
        return
    faults = [replace(findings.placed(one), is_fault=True) for one in status.error.findings]
    say(f"{status.analysis.Label} was not solved: see the findings.")
    findings_list().present(status.analysis, faults)


def check(analysis: Any) -> None:
    line = macro.call_text("check", analysis, {})

    def finish(status: Status) -> None:
        if status.state == "solved" and status.analysis is not None:
            recording.record(line)
            nothing = f"The check of {analysis.Label} found nothing wrong."
            findings_list().present(analysis, status.findings, nothing)
        elif status.state == "failed":
            refuse(status)

    runner().run(analysis, lambda worker: worker.start_check(analysis), finish)
