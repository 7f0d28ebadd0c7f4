"""The model in the 3D view: symbols, loads and switches, before any solve."""

import FreeCAD
import numpy as np
import seeing
from seeing import caption, labels, named, picture, vertices

from structural_workbench import api, solver
from structural_workbench.examples import sketching
from structural_workbench.gui import preferences, views
from structural_workbench.gui.views import palette
from structural_workbench.gui.views.model.supports import symbols_of


def test_loads_of_the_active_case_are_drawn_and_follow_edits(gui):
    beam = seeing.simple_beam(gui, solved=False)
    assert (labels(beam), caption(beam)) == (["10 kN/m"], "Load case G")
    assert vertices(gui, beam, "load")[:, 2].min() > -1e-9
    api.update(named(gui, "Floor"), qz="4 kN/m", qz_end="8 kN/m")
    gui.wait(lambda: labels(beam) == ["4 kN/m", "8 kN/m"])
    assert vertices(gui, beam, "load")[:, 2].max() < 1e-9
    gui.select(named(gui, "Q"))
    gui.wait(lambda: labels(beam) == ["30 kN"])
    assert views.active_load_case(beam).Label == "Q"
    preferences.use_us_units(True)
    gui.wait(lambda: labels(beam) == ["6.744 kip"])
    gui.run("NextCase")
    gui.wait(lambda: caption(beam) == "Load case G")
    named(gui, "Floor").Visibility = False
    gui.wait(lambda: not labels(beam))


def test_an_unfinished_load_leaves_the_rest_drawn(gui):
    beam = seeing.simple_beam(gui, solved=False)
    api.add_line_load(named(gui, "G"), [named(gui, "Beam")], qz="-2 kN/m").References = []
    views.redraw(beam)
    assert labels(beam) == ["10 kN/m"]
    assert "Not drawn" in caption(beam)


def test_symbols_keep_their_size_on_the_screen(gui):
    seeing.background("light")
    seeing.simple_beam(gui, solved=False)
    gui.view.getCameraNode().scaleHeight(1.5)

    def height():
        return np.ptp(seeing.painted(seeing.rendered(gui), palette.colour("support", False))[:, 1])

    near = height()
    gui.view.getCameraNode().scaleHeight(3.0)
    gui.wait(lambda: abs(height() - near) <= 2)
    gui.view.setCameraType("Perspective")
    gui.wait(lambda: abs(height() - near) <= 2)
    gui.view.setCameraType("Orthographic")
    assert 25 < near < 40


def test_each_support_has_its_usual_symbol(gui):
    def symbols(outward=(0, 0, -1), **support):
        description = {
            "plane": "XZ",
            "materials": {"m": {"E": 1, "nu": 0}},
            "sections": {"s": {"A": 1, "Iy": 1, "Iz": 1, "J": 1}},
            "nodes": {"1": [0, 0, 0], "2": [1, 0, 0]},
            "members": {"1": {"nodes": ["1", "2"], "material": "m", "section": "s"}},
            "supports": {"1": support},
        }
        found = symbols_of(solver.build_model({"format": 1, **description}), 0, np.array(outward))
        return [(name, tuple(axis)) for name, axis in found]

    down, left = (0, 0, -1), (-1, 0, 0)
    assert symbols(fixed=["ux", "uz", "ry"]) == [("fixed", down)]
    assert symbols(left, fixed=["ux", "uz", "ry"]) == [("fixed", left)]
    assert symbols(left, fixed=["ux", "uz"]) == [("pinned", down)]
    assert symbols(fixed=["uy", "uz"]) == [("roller", down)]
    assert symbols(left, fixed=["ux"]) == [("roller", left)]
    assert symbols(left, fixed=["ux", "ry"]) == [("slider", left)]
    assert symbols(springs={"uz": 5, "ry": 1}) == [("spring", down), ("coil", down)]
    assert symbols(fixed=["uz"], one_way={"uz": "-"}) == [("roller", (0, 0, 1))]


def test_every_sort_of_load_and_joint_on_a_frame(gui):
    seeing.background("dark")
    lines = (
        ((0, 0), (0, 4)),
        ((0, 4), (4, 5)),
        ((4, 5), (8, 4)),
        ((8, 4), (8, 0)),
        ((8, 4), (12, 4)),
    )
    hall, sketch, section, material = seeing.frame(gui, *lines)

    def at(x, z):
        return [sketching.vertex_at(sketch, x, 0, z)]

    api.add_members(hall, [sketch], section, material)
    api.add_support(hall, at(0, 0), "pinned", kry="500 kN*m/rad")
    api.add_support(hall, at(8, 0), "fixed")
    api.add_support(hall, at(12, 4), [], kz="900 kN/m")
    api.add_node_hinge(hall, at(4, 5))
    api.add_release(hall, [(sketch, "Edge5")], start=["N", "My"], end=[])
    api.add_release(hall, [(sketch, "Edge1")], end_My="800 kN*m/rad")
    api.add_point_mass(hall, at(12, 4), "2 t")
    case = api.add_load_case(hall, "Čvor <b>", self_weight=True)
    api.add_line_load(case, [(sketch, "Edge2")], qz="-3 kN/m", axes="local")
    api.add_line_load(case, [(sketch, "Edge3")], qz="-5 kN/m")
    api.add_line_load(case, [(sketch, "Edge3")], qz="-2 kN/m", start="1 m", end="3 m")
    api.add_line_load(case, [(sketch, "Edge1")], qx="6 kN/m", qx_end="1 kN/m")
    api.add_nodal_load(case, at(8, 4), my="7 kN*m")
    api.add_point_load(case, [(sketch, "Edge5")], fraction=0.6, fz="-9 kN")
    api.add_temperature(case, [(sketch, "Edge4")], uniform="20 K")
    api.add_settlement(case, at(8, 0), ux="12 mm")
    seeing.look(gui, hall)
    gui.screenshot("views-frame", seeing.canvas(gui))
    loads = [f"{q} kN/m" for q in (1, 2, 3, 5, 6)]
    assert labels(hall) == sorted([*loads, "7 kN·m", "9 kN", "ΔT 20 K", "12 mm", "2 t", "N My"])
    assert caption(hall) == "Load case Čvor <b>\nWith self-weight"


def test_area_loads_stack_and_the_faces_give_way(gui):
    outline = sketching.new_sketch(gui.doc, "Outline", "XY")
    sketching.rectangle(outline, (0, 0), (6, 4))
    face = sketching.face_of(outline, "Slab")
    gui.doc.recompute()
    slab = api.add_analysis(gui.doc)
    api.add_plate(slab, [face], "200 mm", api.add_material(slab, "C30/37"), mesh_size="1 m")
    api.add_elastic_bed(slab, [face], "10 MN/m^3")
    case = api.add_load_case(slab, "G")
    api.add_area_load(
        case, [face], qz="-5 kPa", zero_at=FreeCAD.Vector(), full_at=FreeCAD.Vector(6000, 0, 0)
    )
    patch = [FreeCAD.Vector(x, y, 0) for x, y in ((500, 500), (2500, 500), (500, 2500))]
    api.add_area_load(case, [face], qz="-2 kPa", patch=patch)
    api.add_line_load(case, [(face, "Edge1")], qz="-7 kN/m")
    seeing.look(gui, slab)
    gui.select(face, "Face1")
    gui.screenshot("views-slab", seeing.canvas(gui))
    assert labels(slab) == ["2 kN/m²", "5 kN/m²", "7 kN/m"]
    assert views.watcher().stage(gui.doc).selection.picture.bounds()[1].tolist() == [6, 4, 0]
    covered = face.ViewObject.RootNode.getNumChildren()
    assert face.Visibility
    assert (
        gui.view.getObjectInfo(tuple(map(int, seeing.pixel_of(gui, (3, 2, 0)))))["Object"]
        == face.Name
    )
    slab.Visibility = False
    gui.wait(lambda: not picture(slab).batches)
    assert face.ViewObject.RootNode.getNumChildren() == covered - 1


def test_each_switch_changes_the_picture(gui):
    beam = seeing.simple_beam(gui, solved=False)

    def switch(name):
        gui.run(f"Show{name}")
        views.redraw(beam)

    switch("Values")
    assert not labels(beam)
    assert len(vertices(gui, beam, "load"))
    for name, colour in ("Loads", "load"), ("Supports", "support"):
        switch(name)
        assert not len(vertices(gui, beam, colour))
    switch("NodeNumbers")
    assert labels(beam) == ["1", "2"]
    switch("MemberNumbers")
    assert len(labels(beam)) == 3
    switch("LocalAxes")
    assert vertices(gui, beam, "z")[:, 2].min() > -1e-9 < vertices(gui, beam, "z")[:, 2].max()
    switch("Sections")
    assert np.allclose(np.ptp(vertices(gui, beam, "solid"), axis=0), [6, 0.1, 0.3])


def test_the_mesh_on_show_is_the_one_that_will_be_solved(gui):
    wall = seeing.example(gui, "wall", solved=False)
    gui.run("ShowMesh")
    views.redraw(wall)
    assert np.allclose(vertices(gui, wall, "plate"), api.solve(wall).model.nodes.positions)


def test_a_mechanism_swings_until_the_next_edit(gui):
    beam = seeing.simple_beam(gui, solved=False)
    roller = gui.doc.getObjectsByLabel("Support (2)") or [gui.doc.Support001]
    api.update(roller[0], fixed=["ux"])
    try:
        api.solve(beam)
    except api.MechanismError as error:
        views.animate_mechanism(beam, error)
    assert "Mechanism" in picture(beam).alerts[0]
    start, end = vertices(gui, beam, "negative")
    assert np.allclose(start, 0) and abs(end[2]) > 0.1
    first = seeing.rendered(gui, "views-mechanism")
    gui.wait(lambda: (seeing.rendered(gui) != first).any())
    api.update(roller[0], fixed=["uz"])
    gui.wait(lambda: not picture(beam).alerts)


def test_highlight_zooms_to_a_place(gui):
    beam = seeing.simple_beam(gui, solved=False)
    views.highlight(beam, [6, 0, 0])
    middle = np.array(gui.view.getSize()) / 2
    assert np.allclose(seeing.pixel_of(gui, (6, 0, 0)), middle, atol=1)
    ring = seeing.painted(
        seeing.rendered(gui), palette.colour("highlight", palette.background_is_dark())
    )
    assert np.allclose(ring.mean(axis=0), middle, atol=3)
    views.clear_highlight(beam)
    assert not len(vertices(gui, beam, "highlight", "highlight"))
