"""The entry in FreeCAD's list of workbenches."""

import FreeCADGui

from structural_workbench.gui import icons


class StructuralWorkbench(FreeCADGui.Workbench):
    MenuText = "Structural"
    ToolTip = "Analyse frames, trusses, slabs and shells"
    Icon = icons.path("StructuralWorkbench")

    def Initialize(self) -> None:
        from structural_workbench.gui import commands

        commands.install(self)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
