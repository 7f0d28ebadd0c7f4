"""The entry in FreeCAD's list of workbenches."""

import FreeCADGui

from structural_workbench.gui import icons


class StructuralWorkbench(FreeCADGui.Workbench):
    MenuText = "Structural"
    ToolTip = "Analyse frames, trusses, slabs and shells"
    Icon = icons.path("StructuralWorkbench")

    def Initialize(self) -> None:
        from structural_workbench.gui import active, commands, views
        from structural_workbench.gui.solving import live

        active.install()
        views.install()
        live.install()
        commands.install(self)

    def Activated(self) -> None:
        from structural_workbench.gui import commands
        from structural_workbench.gui.solving.runner import runner

        commands.arrange_toolbars()
        runner().warm_up()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
