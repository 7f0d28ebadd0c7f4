"""The results panel, the tables, the details of a click, and FreeCAD's own result tools."""

import math
import subprocess

import FreeCAD
import FreeCADGui
import numpy as np
import seeing
from PySide import QtCore, QtGui
from seeing import caption, cells, labels, picture, vertices

from structural_workbench import api
from structural_workbench.document import fem_views, interpreter, tree
from structural_workbench.gui import views
from structural_workbench.gui.results import docks
from structural_workbench.gui.views.choice import Source


def pick_quantity(gui, start):
    box = gui.widget("ResultQuantity")
    box.setCurrentItem(
        box.findItems(start, QtCore.Qt.MatchStartsWith | QtCore.Qt.MatchRecursive)[0]
    )
    gui.settle()


def plots():
    found = docks.details().findChildren(QtGui.QWidget, "ResultPlot")
    return {plot.graph.title: plot for plot in found if plot.isVisible()}


def test_the_panel_chooses_case_quantity_and_size(gui):
    beam = seeing.simple_beam(gui)
    gui.run("ResultsPanel")
    gui.choose("ResultSource", "Q")
    assert labels(beam) == ["40.00"]
    depth = vertices(gui, beam, "positive")[:, 2].min()
    gui.widget("ResultSize").triggerAction(QtGui.QSlider.SliderPageStepAdd)
    assert math.isclose(vertices(gui, beam, "positive")[:, 2].min(), 2 * depth)
    pick_quantity(gui, "σ max")
    assert labels(beam) == ["26.67"]
    gui.press("With reactions")
    gui.press("With loads")
    gui.wait(lambda: {"20.00 kN", "30 kN"} <= set(labels(beam)))
    gui.choose("ResultSource", "Envelope of the load cases")
    assert "30.00" in labels(beam)
    FreeCAD.newDocument("Other")
    gui.wait(lambda: not gui.widget("ResultSource").isVisible())


def test_tables_sort_copy_and_highlight(gui):
    beam = seeing.simple_beam(gui)
    gui.run("Tables")
    seeing.show(beam, "Q", "My")
    gui.choose("ResultTableChoice", "Reactions")
    table = gui.widget("ResultTable")
    assert cells(table)["Rz [kN]"] == ["20.00", "10.00"]
    table.sortByColumn(list(cells(table)).index("Rz [kN]"), QtCore.Qt.AscendingOrder)
    assert cells(table)["Rz [kN]"] == ["10.00", "20.00"]
    table.selectRow(0)
    assert np.allclose(
        vertices(gui, beam, "highlight", "highlight").mean(axis=0), [6, 0, 0], atol=0.05
    )
    gui.click("ResultCopy")
    heading, row = (line.split("\t") for line in QtGui.QApplication.clipboard().text().splitlines())
    assert math.isclose(float(row[heading.index("Rz [kN]")]), 10)
    gui.choose("ResultTableChoice", "Member forces")
    table.selectRow(cells(table)["My [kN·m]"].index("40.00"))
    assert np.allclose(views.act_of(beam).highlight.picture.batches[1].spots.at, [2, 0, 0])
    gui.screenshot("results-tables")
    which = gui.widget("ResultTableChoice")
    for source in Source("envelope", "cases"), Source("case", "G"):
        views.show_results(beam, source=source)
        for row in range(which.count()):
            which.setCurrentIndex(row)
            table.selectAll()
            assert table.model().rowCount()
    docks.tables().hide()


def test_a_click_shows_a_members_diagrams_or_a_points_values_and_pins_notes(gui):
    beam = seeing.simple_beam(gui)
    gui.run("ResultsPanel")
    seeing.look(gui, beam)
    seeing.click(gui, (1.5, 0, 0))
    assert list(plots()) == ["Vz [kN]", "My [kN·m]", "local uz [mm]"]
    assert abs(gui.widget("ResultDistance").value() - 1.5) < 0.05
    gui.widget("ResultDistance").setValue(1.0)
    assert [plot.reading for plot in plots().values()][:2] == ["20.00", "25.00"]
    gui.press("Pin note")
    gui.wait(lambda: "My = 25.00 kN·m" in labels(beam))
    assert any("api.add_note(" in line for line in gui.console())
    gui.screenshot("results-member")
    gui.choose("ResultSource", "Q")
    assert plots()["My [kN·m]"].reading == "20.00"
    assert "My = 20.00 kN·m" in labels(beam)
    gui.undo()
    gui.wait(lambda: labels(beam) == ["40.00"])
    seeing.look(gui, beam)
    seeing.click(gui, (6, 0, 0))
    values = cells(gui.widget("ResultValues"))
    assert values["Value"][values["Quantity"].index("Rz")] == "10"
    docks.details().hide()


def test_a_click_on_a_plate_gives_the_values_there(gui):
    wall = seeing.example(gui, "wall")
    gui.run("ResultsPanel")
    gui.choose("ResultSource", "ULS")
    seeing.look(gui, wall)
    corners = picture(wall).surfaces
    place = corners[len(corners) // 3].mean(axis=0)
    seeing.click(gui, place)
    gui.screenshot("results-point")
    values = cells(gui.widget("ResultValues"))
    expected = api.results(wall)["ULS"].plate(FreeCAD.Vector(*1000 * place))["ny"] / 1000
    assert math.isclose(
        float(values["Value"][values["Quantity"].index("ny")]), expected, abs_tol=10
    )
    gui.press("Pin note")
    gui.wait(lambda: any(text.startswith("ny = ") for text in labels(wall)))
    gui.choose("ResultSource", "Envelope of the load cases")
    assert "Greatest" in cells(gui.widget("ResultValues"))
    docks.details().hide()


def test_modes_spectra_and_time_histories(gui):
    post = seeing.column(gui, kind="modal")
    api.add_response_spectrum(post, "Quake", ag="0.2 g")
    api.add_excitation(post, case="P", function="step")
    api.add_time_history(post, "Jolt", duration="1 s", step="5 ms", damping=0)
    seeing.solve(gui, post)
    for command in "ResultsPanel", "Tables":
        gui.run(command)
    frequency = 1.87510407**2 / (2 * math.pi * 16) * math.sqrt(200e9 * 0.1**4 / 12 / 80)
    assert f"Mode 1: {frequency:.4g} Hz" in caption(post)
    assert cells(gui.widget("ResultTable"))["Frequency [Hz]"][0] == f"{frequency:.4g}"
    display, which = views.display_of(post), gui.widget("ResultTableChoice")
    for name in "Quake", "Jolt":
        gui.choose("ResultSource", name)
        for quantity in display.offers():
            views.show_results(post, quantity=quantity)
        for row in range(which.count()):
            which.setCurrentIndex(row)
        gui.run("ShowMoment")
        assert len(vertices(gui, post, "negative"))
    docks.tables().hide()
    seeing.look(gui, post)
    seeing.click(gui, (0, 0, 2))
    gui.widget("ResultDistance").setValue(0)
    gui.settle()
    assert "My over time [kN·m]" in plots()
    # A load that comes suddenly swings about its static moment.
    assert math.isclose(abs(plots()["My over time [kN·m]"].graph.curves.mean()), 4, rel_tol=0.05)
    gui.widget("ResultTime").setValue(20)
    assert "Jolt at 0.1000 s" in caption(post)
    gui.screenshot("results-history")
    gui.run("ShowDeformed")
    gui.run("Animate")
    gui.wait(lambda: display.choice.step != 20)
    gui.run("Animate")
    seeing.click(gui, picture(post).strands.ends[-1, 1])
    gui.widget("ResultValues").selectRow(0)
    gui.settle()
    assert "ux over time [mm]" in plots()
    docks.details().hide()


def test_freecads_own_pipeline_and_result_panel(gui):
    wall = seeing.example(gui, "wall")
    _use_freecads_tools(gui, wall)


def test_a_document_saved_without_a_gui_opens_with_results_on_show(gui):
    path = gui.folder / "Headless.FCStd"
    script = f"""
from structural_workbench.host import load_freecad
doc = load_freecad().newDocument()
from structural_workbench import api, examples
api.solve(examples.EXAMPLES["portal_frame"].build(doc))
doc.saveAs({str(path)!r})"""
    root = __file__.rsplit("/", 3)[0]
    subprocess.run([interpreter.find_python(), "-c", script], cwd=root, check=True)
    (portal,) = tree.analyses(FreeCAD.openDocument(str(path)))
    gui.wait(lambda: "-28.73" in labels(portal))
    gui.screenshot("results-headless")
    # It is seen whole, and square on.
    base, top = (seeing.pixel_of(gui, (0, 0, z)) for z in (0, 5))
    assert 0 < base[1] < 0.3 * gui.view.getSize()[1] < top[1] - base[1]
    _use_freecads_tools(gui, portal)


def _use_freecads_tools(gui, analysis):
    import ObjectsFem

    stored = tree.contents(analysis, "Results")[0]
    gui.run("FemPipeline")
    gui.wait(lambda: not picture(analysis).batches)
    warp = fem_views.warp_filter(stored)
    assert warp.ViewObject.isVisible()
    gui.screenshot(f"results-pipeline-{analysis.Label[:4]}")
    clip = ObjectsFem.makePostVtkFilterClipScalar(gui.doc, fem_views.pipeline_object(stored))
    gui.doc.recompute()
    assert clip.isValid() and clip.getEnumerationsOfProperty("Scalars")
    gui.run("FemResult")
    gui.widget("rb_abs_displacement").click()
    gui.screenshot(f"results-fem-panel-{analysis.Label[:4]}")
    result = fem_views.result_object(stored)
    largest = float(gui.widget("le_max").property("rawValue"))
    assert math.isclose(largest, max(result.DisplacementLengths), abs_tol=0.01)
    assert result.Mesh.ViewObject.isVisible()
    gui.press("Close")
    assert not FreeCADGui.Control.activeDialog()
    gui.run("ShowDeformed")
    assert picture(analysis).moves and not (warp.Visibility or result.Mesh.Visibility)
