"""The results panel, the tables and the details of a member or point, each in a dock."""

from typing import Any

from structural_workbench.gui import active, views
from structural_workbench.gui.results import docks


def open_panel(analysis: Any) -> None:
    """Show an analysis's results, with the panel that chooses among them."""
    active.activate(analysis)
    views.show_results(analysis)
    docks.reveal(docks.panel())
