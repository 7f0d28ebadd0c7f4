"""The workbench as FreeCAD loads it from the Mod folder."""

import FreeCAD
import FreeCADGui
from PySide import QtCore


def test_start_up_imports_nothing_heavy(gui):
    ours = {name for name in gui.modules_at_start if name.startswith("structural_workbench")}
    assert "structural_workbench.gui.workbench" in ours
    assert not [name for name in ours if ".solver" in name or ".objects" in name]
    assert not gui.modules_at_start & {"scipy", "matplotlib"}
    assert FreeCADGui.activeWorkbench().name() == "StructuralWorkbench"


def test_the_harness_sees_python_errors(gui):
    QtCore.QTimer.singleShot(0, lambda: 1 / 0)
    gui.settle()
    assert "ZeroDivisionError" in gui.take_errors()
    FreeCAD.Console.PrintError("Refused\n")
    assert "Refused" in gui.take_errors()
