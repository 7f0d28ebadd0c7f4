"""What a new user meets between the sketch and the first diagram."""

import drawn
import FreeCAD
import FreeCADGui
from PySide import QtGui

from structural_workbench.document import references
from structural_workbench.gui import views
from structural_workbench.gui.results import docks
from structural_workbench.gui.solving.findings_list import findings_list


def test_a_click_at_the_end_of_a_line_supports_that_end(gui):
    sketch = drawn.frame(gui.doc)
    for command in ("Analysis", "Members"):
        gui.select(sketch)
        gui.run(command)
        gui.press("OK")
    gui.select()
    gui.run("Support")
    gui.pick(sketch, "Edge3", (6000, 0, 20))
    gui.pick(sketch, "Edge1", (0, 0, 2000))
    gui.press("OK")
    assert set(references.get_references(gui.doc.Support)) == {
        (sketch, "Vertex4"),
        (sketch, "Edge1"),
    }


def test_a_new_frame_is_clear_of_a_task_panel_that_lies_over_the_view(gui):
    overlay = gui.window.findChild(QtGui.QTabWidget, "OverlayRight")
    if is_own := overlay is None:
        overlay = QtGui.QTabWidget(gui.window, objectName="OverlayRight")
    drawn.frame(gui.doc)
    overlay.addTab(QtGui.QWidget(), "Tasks")
    overlay.setFixedWidth(400)
    try:
        gui.run("Analysis")
    finally:
        overlay.clear()
        overlay.hide()
        if is_own:
            overlay.deleteLater()
    gui.press("OK")
    for has_dock in (False, True):
        docks.panel().setVisible(has_dock)
        gui.settle(0.2)
        left, right = (gui.view.getPointOnScreen(FreeCAD.Vector(x, 0, 0))[0] for x in (0, 6000))
        assert 0 < left < right < gui.view.getSize()[0] - 400


def test_results_are_marked_while_their_sketch_is_still_open(gui):
    analysis = drawn.portal(gui)
    gui.run("Solve")
    gui.wait_for_solver()
    display, sketch = views.act_of(analysis).display, gui.doc.Sketch
    FreeCADGui.ActiveDocument.setEdit(sketch)
    gui.settle(0.8)
    assert not display.is_out_of_date
    height = sketch.getDatum("Height")
    sketch.setDatum("Height", FreeCAD.Units.Quantity("6 m"))
    gui.wait(lambda: display.is_out_of_date, 10)
    sketch.setDatum("Height", height)
    gui.wait(lambda: not display.is_out_of_date, 10)


def test_a_click_on_members_in_the_tree_gives_a_panel_their_lines(gui):
    sketch = drawn.frame(gui.doc)
    for command in ("Analysis", "Members"):
        gui.select(sketch, "Edge2")
        gui.run(command)
        gui.press("OK")
    gui.select()
    gui.run("LineLoad")
    gui.select(gui.doc.Members)
    gui.press("OK")
    assert references.get_references(gui.doc.LineLoad) == [(sketch, "Edge2")]


def test_the_findings_leave_the_tables_their_width(gui):
    analysis = drawn.portal(gui)
    findings_list().present(analysis, (), "All is well.")
    docks.reveal(docks.tables())
    gui.settle(0.2)
    try:
        assert not docks.tables().visibleRegion().isEmpty()
        assert docks.tables().width() > 0.7 * gui.window.width()
        findings_list().present(analysis, (), "All is well.")
        gui.settle(0.2)
        assert not findings_list().visibleRegion().isEmpty()
    finally:
        docks.tables().hide()


def test_opening_a_solved_file_does_not_modify_it(gui):
    drawn.portal(gui)
    gui.run("Solve")
    gui.wait_for_solver()
    gui.reopen()
    gui.settle(0.6)
    assert views.act_of(gui.doc.Analysis).display.shows_results
    assert not FreeCADGui.ActiveDocument.Modified
