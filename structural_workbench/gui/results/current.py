"""The results that the docks and commands work on: those of the active analysis."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from structural_workbench.document import freshness
from structural_workbench.gui import active, views
from structural_workbench.gui.compat import Qt, QtWidgets
from structural_workbench.gui.views.display import OUT_OF_DATE, Display


def has_results() -> bool:
    analysis = active.analysis()
    return analysis is not None and freshness.results_object(analysis) is not None


def display() -> Display | None:
    """None unless there are results to choose from."""
    analysis = active.analysis()
    stage = analysis and views.watcher().stages.get(analysis.Document)
    act = stage and stage.acts.get(analysis.Name)
    return act.display if act and act.display.choice else None


def choose(**changes: Any) -> None:
    if (analysis := active.analysis()) is not None:
        views.show_results(analysis, **changes)


def plain_label(name: str = "") -> Any:
    """A label that takes the user's names as text, never as markup."""
    label = QtWidgets.QLabel(objectName=name)
    label.setTextFormat(Qt.PlainText)
    return label


def stale_banner(name: str) -> Any:
    banner = QtWidgets.QLabel(OUT_OF_DATE, objectName=name, wordWrap=True)
    banner.setStyleSheet("background: #c81e2b; color: white; font-weight: bold; padding: 4px")
    return banner


@contextmanager
def silenced(widget: Any) -> Iterator[None]:
    """What is set meanwhile does not count as the user's choice."""
    before = widget.blockSignals(True)
    try:
        yield
    finally:
        widget.blockSignals(before)
