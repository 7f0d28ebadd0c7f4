"""Solving in the child process, and all that hangs on it."""

import json
import os
import signal

import drawn
import FreeCAD
import FreeCADGui
import pytest

from structural_workbench import api, examples
from structural_workbench.document import freshness, tree
from structural_workbench.gui.commands.analysing import EXAMPLE_COMMANDS
from structural_workbench.gui.solving.findings_list import findings_list
from structural_workbench.gui.solving.runner import runner


def solve(gui):
    gui.run("Solve")
    gui.wait_for_solver()


def test_from_a_selection_to_shown_results(gui):
    sketch = drawn.frame(gui.doc)
    for command, elements in (
        ("Analysis", ()),
        ("Members", ()),
        ("Support", ("Vertex1", "Vertex4")),
        ("LineLoad", ("Edge2",)),
    ):
        gui.select(sketch, *elements)
        gui.run(command)
        gui.press("OK")
    gui.view.viewFront()
    gui.view.fitAll()
    unsolved = gui.screenshot()
    solve(gui)
    analysis = gui.doc.Analysis
    # Half of 10 kN/m over 6 m, and of 14 m of IPE 300 at 42.2 kg/m.
    foot = api.results(analysis)["Dead load"].reaction(FreeCAD.Vector())
    assert foot[2] == pytest.approx(30e3 + 7 * 42.2 * 9.81, rel=1e-3)
    assert gui.screenshot("first results") != unsolved
    assert gui.console()[-1].startswith("api.solve(")
    assert gui.doc.UndoNames[:2] == ["Solve", "Add line load"]
    gui.undo()
    assert not api.has_results(analysis)
    gui.redo()
    assert api.results(analysis)["Dead load"].reaction(FreeCAD.Vector())[2] == foot[2]
    reopened = api.results(gui.reopen().Analysis)
    assert not reopened.out_of_date
    assert reopened["Dead load"].reaction(FreeCAD.Vector())[2] == foot[2]


def test_the_child_stays_warm_and_its_end_loses_nothing(gui):
    analysis = drawn.portal(gui)
    solve(gui)
    child = runner().worker.process_id
    solve(gui)
    assert runner().worker.process_id == child != os.getpid()
    stamp = freshness.results_object(analysis).Stamp

    os.kill(child, signal.SIGSTOP)
    gui.run("Solve")
    assert gui.widget("solve progress").isVisible()
    assert not gui.enabled("Solve")
    gui.click("stop solving")
    assert not gui.widget("solve progress").isVisible()

    child = runner().worker.process_id
    os.kill(child, signal.SIGSTOP)
    gui.run("Solve")
    os.kill(child, signal.SIGKILL)
    gui.wait_for_solver()
    assert "ended early" in gui.widget("findings").item(0).text()
    assert freshness.results_object(analysis).Stamp == stamp
    solve(gui)
    assert drawn.base_moment(analysis) == pytest.approx(28.73, abs=0.005)
    assert not findings_list().isVisible()


def test_closing_the_document_during_a_solve(gui):
    drawn.portal(gui)
    FreeCADGui.runCommand("Structural_Solve", 0)
    FreeCAD.closeDocument(gui.doc.Name)
    gui.wait(lambda: not runner().is_busy)
    assert not findings_list().isVisible()


def test_a_mechanism_is_listed_and_animated(gui):
    analysis = drawn.portal(gui)
    api.update(gui.doc.Support, fixed="roller")
    gui.view.viewFront()
    gui.view.fitAll()
    solve(gui)
    assert not api.has_results(analysis)
    assert findings_list().isVisible()
    assert findings_list().findings[0].is_fault
    gui.wait(FreeCADGui.Command.get("Structural_Solve").getAction()[0].isEnabled, 10)
    first = gui.screenshot("mechanism")
    gui.wait(lambda: gui.screenshot() != first, 10)


def test_a_finding_selects_its_object_and_zooms_to_its_place(gui):
    analysis = drawn.portal(gui)
    gui.run("Check")
    gui.wait_for_solver()
    assert "nothing wrong" in gui.widget("findings").item(0).text()
    stray = api.add_nodal_load(gui.doc.LoadCase, [FreeCAD.Vector(30e3, 0, 20e3)], fz="-1 kN")
    gui.view.viewFront()
    gui.run("Check")
    gui.wait_for_solver()
    assert not api.has_results(analysis)
    listed = gui.widget("findings")
    listed.setCurrentRow(0)
    gui.settle(0.3)
    assert FreeCADGui.Selection.getSelection() == [stray]
    x, _, z = gui.view.getCameraNode().position.getValue().getValue()
    assert (x, z) == pytest.approx((30e3, 20e3), abs=1)
    listed.itemDoubleClicked.emit(listed.item(0))
    gui.settle()
    assert gui.widget("name").text() == stray.Label


def test_live_results_follow_a_load_a_dimension_and_undo(gui):
    analysis = drawn.portal(gui)

    def follows(moment):
        gui.wait(lambda: drawn.base_moment(analysis) == pytest.approx(moment, abs=0.01), 30)
        gui.wait_for_solver()
        assert not freshness.results_object(analysis).OutOfDate

    gui.run("Live")
    gui.wait_for_solver()
    follows(28.73)
    gui.edit(gui.doc.LineLoad)
    gui.fill("qx", "10")
    follows(2 * 28.73)
    gui.press("Cancel")
    follows(28.73)
    gui.edit(gui.doc.LineLoad)
    gui.fill("qx", "2,5")
    gui.press("OK")
    follows(28.73 / 2)
    gui.undo()
    follows(28.73)

    sketch = gui.doc.Sketch
    FreeCADGui.ActiveDocument.setEdit(sketch)
    sketch.setDatum("Height", FreeCAD.Units.Quantity("6 m"))
    gui.wait(lambda: drawn.base_moment(analysis) > 30, 30)
    shear = sum(
        api.results(analysis)["Wind and columns"].reaction(FreeCAD.Vector(x, 0, 0))[0]
        for x in (0, 7000)
    )
    assert shear == pytest.approx(-5e3 * 6)
    FreeCADGui.ActiveDocument.resetEdit()
    gui.wait_for_solver()

    gui.run("Live")
    api.update(gui.doc.LineLoad, qx="1 kN/m")
    gui.doc.recompute()
    gui.settle(0.4)
    assert freshness.results_object(analysis).OutOfDate
    assert not runner().is_busy


def test_every_example_opens_solved(gui):
    assert len(EXAMPLE_COMMANDS) == len(examples.EXAMPLES)
    for command in EXAMPLE_COMMANDS:
        gui.run(command.name)
        gui.wait_for_solver()
        (analysis,) = tree.analyses(gui.doc)
        assert not api.results(analysis).out_of_date
        assert gui.doc.Label == command.label
        gui.screenshot(command.name)
        FreeCAD.closeDocument(gui.doc.Name)


def test_the_convergence_study_closes_in_on_naviers_plate(gui):
    face, analysis = drawn.slab(gui.doc), api.add_analysis(gui.doc)
    material = api.add_material(analysis, "Plain", E="30 GPa", nu=0.3)
    api.add_plate(analysis, [face], "20 mm", material, mesh_size="500 mm")
    api.add_support(analysis, [(face, f"Edge{number}") for number in (1, 2, 3, 4)], "pinned")
    api.add_area_load(api.add_load_case(analysis, "Q"), [face], qz="-10 Pa")
    gui.run("Convergence")
    gui.press("Add largest")
    gui.choose("quantity", "my:")
    gui.click("pick place")
    gui.pick(face, "Face1", (3000, 2000, 0))
    gui.press("Run")
    gui.wait_for_solver()
    gui.screenshot("convergence")
    text = gui.widget("study").text()
    assert "my at (3, 2, 0)" in text
    limit = float(text.partition("Converges to ")[2].split()[0].replace("−", "-"))
    # Timoshenko's coefficient for sides of 1.5 to 1.
    rigidity = 30e9 * 0.02**3 / 12 / (1 - 0.3**2)
    assert limit == pytest.approx(-1e3 * 0.00772 * 10 * 4**4 / rigidity, rel=0.01)
    assert not api.has_results(analysis)
    gui.press("Close")
    assert not gui.has_panel


def test_a_model_file_goes_out_and_comes_back(gui):
    drawn.portal(gui)
    path = gui.folder / "Čvor portal.json"
    gui.run("ExportModel")
    gui.fill("path", str(path.with_suffix("")))
    gui.press("OK")
    assert len(json.loads(path.read_text("utf-8"))["members"]) == 3
    FreeCAD.closeDocument(gui.doc.Name)
    gui.run("ImportModel")
    gui.fill("path", str(gui.folder / "missing.json"))
    gui.press("OK")
    assert "missing.json" in gui.message
    gui.fill("path", str(path))
    gui.press("OK")
    assert gui.doc.UndoNames == ["Import model"]
    solve(gui)
    assert drawn.base_moment(gui.doc.Analysis) == pytest.approx(28.73, abs=0.005)


def test_export_takes_the_chosen_contents_and_refuses_stale_results(gui):
    drawn.portal(gui)
    solve(gui)
    path = gui.folder / "report.html"
    path.write_text("Earlier", "utf-8")
    gui.run("Export")
    gui.fill("path", str(path))
    assert not gui.widget("paper").isVisible()
    contents = gui.widget("contents")
    for row in range(1, contents.count()):
        contents.item(row).setCheckState(contents.item(contents.count() - 1).checkState())
    gui.press("OK")
    assert "exists" in gui.message
    assert path.read_text("utf-8") == "Earlier"
    gui.press("OK")
    assert "28.73" in path.read_text("utf-8")
    assert "contents=['summary']" in gui.console()[-1]
    for name, written in (
        ("PDF", "a.pdf"),
        ("SVG", "a.svg"),
        ("CSV", "a-reactions.csv"),
        ("VTK", "a.vtu"),
    ):
        gui.run("Export")
        gui.fill("path", str(gui.folder / "a"))
        gui.choose("format", name)
        gui.press("OK")
        assert (gui.folder / written).stat().st_size, gui.message

    api.update(gui.doc.LineLoad, qx="1 kN/m")
    gui.run("Export")
    gui.fill("path", str(gui.folder / "stale.pdf"))
    gui.press("OK")
    assert "out of date" in gui.message
    assert not (gui.folder / "stale.pdf").exists()


def test_the_tree_marks_results_that_are_out_of_date(gui):
    def icon():
        return stored.ViewObject.Icon.pixmap(16).toImage()

    analysis = drawn.portal(gui)
    api.solve(analysis)
    stored = freshness.results_object(analysis)
    current = icon()
    api.update(gui.doc.LineLoad, qx="1 kN/m")
    gui.doc.recompute()
    assert icon() != current
    gui.edit(stored)
    assert gui.widget("StructuralResults").isVisible()
