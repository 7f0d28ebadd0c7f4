"""The workbench. FreeCAD imports this module at start-up, so it loads nothing heavy."""

from typing import Any

from structural_workbench.document import hooks


def register() -> None:
    """Add the workbench to FreeCAD's GUI. The rest loads when it, or one of its files, is used."""
    import FreeCADGui

    from structural_workbench.gui.workbench import StructuralWorkbench

    if _attach not in hooks.on_attach:
        hooks.on_attach.append(_attach)
        FreeCADGui.addWorkbench(StructuralWorkbench())


def _attach(obj: Any) -> None:
    from structural_workbench.gui import view_provider, views

    view_provider.attach(obj)
    views.install()
