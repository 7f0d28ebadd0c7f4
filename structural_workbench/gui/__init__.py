"""The workbench. FreeCAD imports this module at start-up, so it loads nothing heavy."""

import contextlib
from typing import Any

from structural_workbench.document import hooks


def register() -> None:
    """Add the workbench to FreeCAD's GUI. The rest loads when it, or one of its files, is used."""
    import FreeCADGui

    from structural_workbench.gui.workbench import StructuralWorkbench

    if _attach not in hooks.on_attach:
        hooks.on_attach.append(_attach)
        hooks.on_failed_save.append(_keep_modified)
        FreeCADGui.addWorkbench(StructuralWorkbench())


def _attach(obj: Any) -> None:
    from structural_workbench.gui import view_provider, views

    view_provider.attach(obj)
    views.install()


def _keep_modified(document: Any) -> None:
    """So that closing it asks to save. FreeCAD clears that mark after it has told us."""
    from structural_workbench.document import tree
    from structural_workbench.gui.compat import QtCore

    def mark() -> None:
        with contextlib.suppress(ReferenceError):
            for analysis in tree.analyses(document):
                # 0.20 offers no way to set the mark but a real change.
                description = analysis.Label2
                analysis.Label2 = description + " "
                analysis.Label2 = description

    QtCore.QTimer.singleShot(0, mark)
