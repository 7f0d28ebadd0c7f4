"""The first view of a model that has just been made."""

from typing import Any

import FreeCADGui

from structural_workbench.gui import compat

_VIEWS = {"XY": "viewTop", "XZ": "viewFront", "YZ": "viewRight", "space": "viewIsometric"}
_MARGIN = 1.15  # room for loads and diagrams


def look_at(analysis: Any) -> None:
    FreeCADGui.getDocument(analysis.Document.Name).toggleTreeItem(analysis, 2)
    if view := compat.active_view(analysis.Document):
        is_animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        getattr(view, _VIEWS[analysis.Plane])()
        view.fitAll(_MARGIN)
        view.setAnimationEnabled(is_animated)
