"""The workbench as FreeCAD loads it from the Mod folder."""

import random
import resource
import signal
import tempfile
import zipfile
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

import structural_workbench
from structural_workbench import api
from structural_workbench.document.objects import DECLARATIONS
from structural_workbench.gui import icons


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


def test_every_command_has_its_own_icon_a_tooltip_and_a_menu_entry(gui):
    names = [name for name in FreeCADGui.listCommands() if name.startswith("Structural_")]
    in_menus = {
        action.objectName()
        for menu in gui.window.menuBar().findChildren(QtGui.QMenu)
        for action in menu.actions()
    }
    drawings = set()
    for name in names:
        command = FreeCADGui.Command.get(name)
        if not command.getInfo()["pixmap"]:
            assert len(command.getAction()) > 1, f"{name} has no icon, and is no group."
            continue
        file = icons.FOLDER / f"{name}.svg"
        assert file.read_bytes() not in drawings, name
        drawings.add(file.read_bytes())
        assert not icons.icon(name).pixmap(24).isNull(), name
        assert command.getInfo()["toolTip"], name
        assert name in in_menus
    assert len(drawings) > 50
    for declaration in DECLARATIONS.values():
        assert (icons.FOLDER / f"{declaration.icon}.svg").is_file()


def test_without_a_document_only_the_ways_to_begin_are_enabled(gui):
    FreeCAD.closeDocument(gui.doc.Name)
    names = [name[11:] for name in FreeCADGui.listCommands() if name.startswith("Structural_")]
    enabled = {name for name in names if gui.enabled(name) and not name.startswith("Example")}
    assert enabled == {"Analysis", "ImportModel", "Sketch", "USUnits"}


def test_the_addon_manager_reads_the_package(gui):
    root = icons.FOLDER.parent
    package = FreeCAD.Metadata(str(root / "package.xml"))
    assert package.Version == structural_workbench.__version__
    assert package.Content["workbench"][0].Classname == "StructuralWorkbench"
    assert (root / package.Icon).is_file()
    assert (root / package.License[0]["file"]).is_file()
    assert {"numpy", "scipy", "matplotlib"} <= {one["package"] for one in package.Depend}


def test_commands_work_on_the_analysis_last_selected(gui):
    first, second = (api.add_analysis(gui.doc, name=name) for name in ("First", "Second"))
    for analysis in (first, second):
        gui.select(analysis)
        gui.run("Settings")
        assert gui.widget("name").text() == analysis.Label
        gui.choose("kind", "Buckling")
        gui.fill("modes", "5")
        gui.press("OK")
        assert (analysis.Kind, analysis.Modes) == ("buckling", 5)


def test_a_save_that_was_cut_off_leaves_the_document_modified(gui):
    api.add_analysis(gui.doc)
    gui.doc.Comment = random.Random(0).randbytes(3_000_000).hex()
    with tempfile.TemporaryDirectory() as folder:
        gui.doc.saveAs(f"{folder}/Hall.FCStd")
        # The limit must cut off the document, and not FreeCAD's log.
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(
            resource.RLIMIT_FSIZE, (Path(gui.doc.FileName).stat().st_size // 2, limits[1])
        )
        try:
            FreeCADGui.runCommand("Std_Save")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
            signal.signal(signal.SIGXFSZ, handler)
        gui.settle()
        gui.take_errors()
        assert "was NOT saved" in gui.output
        assert FreeCADGui.getDocument(gui.doc.Name).Modified
        assert zipfile.ZipFile(gui.doc.FileName).testzip() is None
