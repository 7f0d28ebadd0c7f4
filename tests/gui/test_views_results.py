"""Results in the 3D view, against closed forms."""

import itertools
import math

import FreeCAD
import FreeCADGui
import numpy as np
import seeing
from seeing import caption, labels, named, picture, show, vertices

from structural_workbench import api
from structural_workbench.examples import sketching
from structural_workbench.gui import views
from structural_workbench.gui.views import palette
from structural_workbench.gui.views.choice import Source
from structural_workbench.gui.views.solved.diagrams import without_straight_runs
from structural_workbench.report.diagrams import member_diagram

_RIGIDITY = 200e9 * 0.1**4 / 12  # of the members of `seeing.frame`


def test_diagrams_deflection_and_reactions_of_a_beam(gui):
    beam = seeing.simple_beam(gui)
    assert labels(beam) == ["45.00"]
    assert "Bending moment My [kN·m]" in caption(beam)
    assert vertices(gui, beam, "positive")[:, 2].max() < 1e-9  # on the tension side
    gui.run("ShowShear")
    assert labels(beam) == ["-30.00", "30.00"]
    gui.run("NextCase")
    assert set(labels(beam)) == {"-10.00", "20.00"}
    gui.run("ShowReactions")
    assert labels(beam) == ["10.00 kN", "20.00 kN"]
    gui.run("ShowAxial")
    assert "All zero" in caption(beam)
    gui.run("ShowTorsion")
    assert "Torsion" in caption(beam)
    gui.run("ShowDeformed")
    # P a (L² − a²)^1.5 / (9 √3 L EI), which lies between the points that are drawn.
    assert labels(beam) == [f"{30e6 * 2 * 32**1.5 / (9 * 3**0.5 * 6 * 45e6):.4g}"]
    assert len(np.unique(vertices(gui, beam, "deformed")[:, 2].round(6))) > 20
    assert not gui.enabled("ShowContours")
    views.show_results(beam, source=Source("envelope", "cases"), quantity="Vz")
    assert labels(beam) == ["-30.00", "30.00"]
    views.show_results(beam, quantity="reactions")
    assert labels(beam) == ["Rz 10.00 … 30.00 kN", "Rz 20.00 … 30.00 kN"]
    views.show_results(beam, quantity="uz")
    assert "min -3.750, max 0 mm" in caption(beam)
    gui.run("ShowModel")
    gui.wait(lambda: labels(beam) == ["10 kN/m"])


def test_the_quicker_drawing_of_large_models_keeps_jumps_and_kinks(gui):
    case = api.results(seeing.simple_beam(gui))["Q"].raw
    for quantity, values in ("Vz", [20, 20, -10, -10]), ("My", [0, 40, 40, 0]):
        curve = without_straight_runs(member_diagram([case], quantity).curves[0], 1e-5)
        assert np.allclose([curve.x, curve.values / 1000], [[0, 2, 2, 6], values])


def test_every_span_of_a_continuous_member_has_its_peak(gui):
    beam, sketch, section, steel = seeing.frame(gui, ((0, 0), (30, 0)))
    api.add_members(beam, [sketch], section, steel)
    api.add_support(beam, [FreeCAD.Vector(x, 0, 0) for x in (0, 10_000, 20_000, 30_000)], "pinned")
    api.add_line_load(api.add_load_case(beam, "G"), [sketch], qz="-1 kN/m")
    seeing.solve(gui, beam)
    assert labels(beam) == ["-10.00", "-10.00", "2.500", "8.000", "8.000"]


def test_diagrams_stay_while_the_sketch_is_edited_and_hide_with_their_object(gui):
    beam = seeing.simple_beam(gui)
    FreeCADGui.ActiveDocument.setEdit(named(gui, "Beam"))
    gui.settle(0.5)
    views.redraw(beam)
    assert "max 45.00" in caption(beam)
    gui.screenshot("views-sketching")
    FreeCADGui.ActiveDocument.resetEdit()
    gui.settle(0.5)
    views.redraw(beam)
    assert "max 45.00" in caption(beam)
    FreeCADGui.activateWorkbench("StructuralWorkbench")
    gui.doc.Results.Visibility = False
    gui.wait(lambda: caption(beam) == "Load case G")
    gui.doc.Results.Visibility = True
    gui.wait(lambda: "max 45.00" in caption(beam))


def test_the_deformed_shape_is_animated(gui):
    beam = seeing.simple_beam(gui)
    gui.run("Animate")
    assert views.display_of(beam).choice.quantity == "u"
    first = seeing.rendered(gui)
    gui.wait(lambda: (seeing.rendered(gui) != first).any())
    gui.run("Animate")
    assert labels(beam) == ["3.750"]


def test_out_of_date_results_are_marked_wherever_they_show(gui):
    beam = seeing.simple_beam(gui)
    for command in "ResultsPanel", "Tables":
        gui.run(command)

    def marks():
        alert = palette.colour("alert", palette.background_is_dark())
        banners = [gui.widget(f"{name}OutOfDate").isVisible() for name in ("Results", "Tables")]
        return {*banners, len(seeing.painted(seeing.rendered(gui), alert)) > 2000}

    assert marks() == {False}
    gui.doc.openTransaction("Edit")
    named(gui, "Beam").Placement.Base = FreeCAD.Vector(0, 0, 500)
    gui.doc.recompute()
    gui.doc.commitTransaction()
    gui.wait(lambda: marks() == {True})
    gui.screenshot("views-out-of-date")
    gui.undo()
    gui.wait(lambda: marks() == {False})
    gui.widget("StructuralTables").hide()
    assert labels(beam) == ["45.00"]


def test_results_come_back_after_undo_redo_and_reopening(gui):
    beam = seeing.simple_beam(gui, solved=False)
    gui.doc.openTransaction("Solve")
    api.solve(beam)
    gui.doc.commitTransaction()
    gui.wait(lambda: labels(beam) == ["45.00"])
    gui.undo()
    gui.wait(lambda: labels(beam) == ["10 kN/m"])
    gui.redo()
    gui.wait(lambda: labels(beam) == ["45.00"])
    api.show(beam, "Q")
    gui.wait(lambda: labels(beam) == ["40.00"])
    name = beam.Name
    beam = gui.reopen().getObject(name)
    gui.wait(lambda: labels(beam) == ["40.00"])
    gui.doc.removeObject(name)
    gui.wait(lambda: not views.watcher().stage(gui.doc).cards.boxes)


def test_every_quantity_of_the_building_is_drawn_without_overlapping_labels(gui):
    building = seeing.example(gui, "building")
    display = views.display_of(building)
    for source, stride in (Source("combination", "ULS"), 5), (Source("envelope", "cases"), 11):
        views.show_results(building, source=source, directions=True, reactions=True)
        for quantity in ["My", *list(display.offers())[::stride]]:
            views.show_results(building, quantity=quantity)
            boxes = [label.box for label in views.act_of(building).main.labels]
            assert len(boxes) > 5, quantity
            for one, other in itertools.combinations(boxes, 2):
                assert any(one[i] >= other[i + 2] or other[i] >= one[i + 2] for i in (0, 1))
    views.show_results(building, quantity="mx", part=named(gui, "Shear wall").Name)
    assert np.allclose(picture(building).surfaces[..., 0], 12)
    views.show_results(building, quantity="My", part="Z=3.5", reactions=False)
    assert np.allclose(vertices(gui, building, "member")[:, 2].max(), 3.5, atol=0.3)
    assert "Only Z = 3.5 m" in caption(building)


def test_contours_agree_with_their_legend_and_cuts_with_statics(gui):
    outline = sketching.new_sketch(gui.doc, "Outline", "XY")
    sketching.rectangle(outline, (0, 0), (6, 2))
    face = sketching.face_of(outline, "Strip")
    gui.doc.recompute()
    strip = api.add_analysis(gui.doc)
    material = api.add_material(strip, "Cork", E="30 GPa", nu=0)
    api.add_plate(strip, [face], "200 mm", material, mesh_size="250 mm")
    api.add_support(strip, [sketching.edge_at(face, 0, 1, 0)], "pinned")
    api.add_support(strip, [sketching.edge_at(face, 6, 1, 0)], ["uz"])
    api.add_area_load(api.add_load_case(strip, "G"), [face], qz="-10 kPa")
    seeing.solve(gui, strip)
    gui.view.viewTop()
    gui.view.fitAll()
    gui.run("ShowContours")
    legend, pixels = picture(strip).legend, seeing.rendered(gui)
    assert legend.title == "mx [kN·m/m]"
    for x in 0.5, 1.1, 1.6:
        band = np.searchsorted([float(tick) for tick in legend.ticks], 10 * x * (6 - x) / 2) - 1
        across, up = seeing.pixel_of(gui, (x, 0.6, 0)).astype(int)
        assert "#" + bytes(pixels[up, across].tolist()).hex() == legend.colours[band]
    views.show_results(strip, directions=True)
    strokes = vertices(gui, strip, "mesh").reshape(-1, 2, 3)
    reach = np.abs(strokes[:, 1] - strokes[:, 0]).sum(axis=0)
    assert reach[0] > 10 * reach[1]
    api.add_section_cut(strip, [FreeCAD.Vector(2000, y, 0) for y in (0, 2000)], name="A")
    views.redraw(strip)
    assert any("80.00 kN·m" in text and "20.00 kN" in text for text in labels(strip))
    gui.run("ShowReactions")
    assert labels(strip).count("Σ 60.00 kN") == 2


def test_singular_peaks_are_marked(gui):
    wall = seeing.example(gui, "wall")
    assert "re-entrant corner" in caption(wall)
    assert any(text.startswith("min") and text.endswith("*") for text in labels(wall))


def test_first_order_is_drawn_beside_second_order(gui):
    post = seeing.solve(gui, seeing.column(gui, kind="second_order"))
    turn = 4 * math.sqrt(100e3 / _RIGIDITY)
    assert f"peak 4.000 kN·m; amplification {math.tan(turn) / turn:.4g}" in caption(post)
    assert [text.lstrip("-") for text in labels(post)] == [f"{4 * math.tan(turn) / turn:.4g}"]
    gui.screenshot("views-second-order", seeing.canvas(gui))
    views.show_results(post, first_order=False)
    assert "amplification" not in caption(post)


def test_buckling_modes_and_effective_lengths(gui):
    post = seeing.solve(gui, seeing.column(gui, kind="buckling"))
    assert f"mode 1: factor {math.pi**2 * _RIGIDITY / 8**2 / 100e3:.3f}" in caption(post)
    x, _, z = vertices(gui, post, "deformed").T
    assert np.allclose(x / x[-1], 1 - np.cos(np.pi * z / 8), atol=1e-5)
    views.show_results(post, quantity="effective_length_y")
    assert labels(post) == ["8.000 m = 2.000 L"]
    gui.run("ShowAxial")
    assert labels(post) == ["-100.0"]


def test_cables_hang_true_to_scale_and_slack_ties_are_marked(gui):
    lines = ((0, 0), (0, 4)), ((-3, 0), (0, 4)), ((3, 0), (0, 4)), ((5, 4), (15, 4))
    mast, sketch, section, steel = seeing.frame(gui, *lines)
    rod = api.add_section(mast, "circle", d="20 mm")
    api.add_members(mast, [(sketch, "Edge1")], section, steel, kind="truss")
    api.add_members(mast, [(sketch, ["Edge2", "Edge3"])], rod, steel, kind="tie")
    api.add_members(mast, [(sketch, "Edge4")], rod, steel, kind="cable", sag="1 m")
    feet = (0, 0), (-3, 0), (3, 0), (5, 4), (15, 4)
    api.add_support(mast, [sketching.vertex_at(sketch, x, 0, z) for x, z in feet], "pinned")
    case = api.add_load_case(mast, "W", self_weight=True)
    api.add_nodal_load(case, [sketching.vertex_at(sketch, 0, 0, 4)], fx="6 kN")

    def lowest(*colours):
        drawn = np.vstack([vertices(gui, mast, colour) for colour in colours])
        return drawn[drawn[:, 0] > 5, 2].min()

    seeing.look(gui, mast)
    assert math.isclose(lowest("bar"), 3)
    seeing.solve(gui, mast)
    gui.screenshot("views-cables", seeing.canvas(gui))
    assert labels(mast).count("slack") == 1
    assert math.isclose(lowest("positive"), 3, abs_tol=1e-3)
    gui.run("ShowDeformed")
    assert math.isclose(lowest("deformed"), 3, abs_tol=0.03)


def test_the_bimoment_of_a_twisted_cantilever(gui):
    beam, sketch, _, steel = seeing.frame(gui, ((0, 0), (3, 0)))
    api.update(beam, plane="space")
    sizes = {"A": "50 cm^2", "Iy": "8000 cm^4", "Iz": "600 cm^4", "J": "20 cm^4"}
    section = api.add_section(beam, **sizes, Iw="120000 cm^6")
    api.add_members(beam, [sketch], section, steel, kind="thin_walled")
    api.add_support(beam, [(sketch, "Vertex1")], ["ux", "uy", "uz", "rx", "ry", "rz", "warping"])
    api.add_nodal_load(api.add_load_case(beam, "T"), [(sketch, "Vertex2")], mx="1 kN*m")
    seeing.solve(gui, beam)
    show(beam, "T", "B")
    decay = math.sqrt(20e-8 / 2.6 / 12e-8)
    assert [text.lstrip("-") for text in labels(beam)] == [f"{math.tanh(3 * decay) / decay:.4g}"]
    gui.run("ShowDeformed")
    gui.screenshot("views-twist")
    ribs = vertices(gui, beam, "deformed")[-52:].reshape(-1, 2, 2, 3)
    lean = ribs[:, 0, 1, 2] - ribs[:, 0, 0, 2]
    assert abs(lean[0]) < 1e-9 < np.diff(lean).min()
