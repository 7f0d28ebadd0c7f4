"""Inside an object's panel: picking, typing, presets, the catalogue and Cancel."""

import drawn
import FreeCAD
import pytest

from structural_workbench import api
from structural_workbench.document import references, tree


def test_clicks_add_and_remove_geometry(gui):
    analysis, sketch, face = drawn.workshop(gui)
    gui.run("NodalLoad")
    gui.press("OK")
    assert gui.has_panel
    assert gui.message == "Click points in the 3D view."
    for element in ("Vertex2", "Vertex3", "Vertex2"):
        gui.pick(sketch, element)
    gui.pick(face, "Face1")
    assert "does not fit" in gui.message
    gui.pick(face, "Vertex3")
    gui.widget("references").setCurrentRow(1)
    gui.press("Remove")
    gui.click("fold Points by coordinates")
    gui.click("pick points")
    gui.pick(sketch, "Edge2", (1500, 3, 4002))
    gui.press("OK")
    load = drawn.last(analysis, "NodalLoad")
    assert references.get_references(load) == [(sketch, "Vertex3")]
    assert drawn.value(load, "points") == (pytest.approx((1.5, 0, 4)),)

    gui.edit(load)
    gui.pick(sketch, "Vertex2")
    gui.widget("points").item(1, 0).setText("250 cm")
    gui.press("OK")
    assert drawn.value(load, "points") == (pytest.approx((1.5, 0, 4)), (2.5, 0, 0))
    assert drawn.state(gui.doc) == drawn.replay(gui, drawn.workshop)


def test_geometry_in_a_part_keeps_the_placement_of_the_part(gui):
    analysis, _, _ = drawn.workshop(gui)
    part, sketch = gui.doc.addObject("App::Part", "Part"), drawn.frame(gui.doc)
    part.addObject(sketch)
    part.Placement.Base = FreeCAD.Vector(0, 9000, 0)
    gui.doc.recompute()
    gui.select(part, f"{sketch.Name}.Vertex1")
    gui.run("Support")
    gui.pick(part, f"{sketch.Name}.Vertex4")
    gui.press("OK")
    held = references.resolve(drawn.last(analysis, "Support"), "Vertex")
    assert [one.shape.Y for one in held] == pytest.approx([9000, 9000])


def test_inputs_take_any_unit_and_a_decimal_comma(gui):
    analysis, sketch, _ = drawn.workshop(gui)
    gui.select(sketch, "Vertex2")
    gui.run("NodalLoad")
    load = drawn.last(analysis, "NodalLoad")
    for text, newtons in (("-12,5", -12500), ("2 kip", 8896.443), ("300 N", 300), ("", 0)):
        gui.fill("fz", text)
        assert drawn.value(load, "fz") == pytest.approx(newtons)
    gui.click("fold Moment")
    gui.fill("my", "2500 Nm")
    assert gui.widget("my").text() == "2.5 kN·m"
    for text, cause in (("3 m", "wrong kind of unit"), ("1,250", "comma"), ("abc", "number")):
        gui.fill("fz", text)
        gui.press("OK")
        assert gui.message.startswith("Force Z")
        assert cause in gui.message
        assert gui.widget("fz").text() == text
    gui.fill("fz", "-4.4482216152605")
    gui.press("OK")

    gui.run("USUnits")
    gui.edit(load)
    assert gui.widget("fz").text() == "-1 kip"
    gui.fill("fx", "2")
    gui.press("OK")
    assert drawn.value(load, "fx") == pytest.approx(8896.443)
    assert drawn.value(load, "my") == 2500
    gui.select(sketch, "Edge2")
    gui.run("LineLoad")
    assert gui.widget("qz").text() == "-0.7 kip/ft"


@pytest.mark.parametrize("interrupted", [False, True])
def test_cancel_restores_everything(gui, interrupted):
    analysis, sketch, _ = drawn.workshop(gui)
    before = drawn.state(gui.doc)
    gui.edit(gui.doc.Members)
    gui.fill("name", "Bars")
    gui.pick(sketch, "Edge1")
    gui.choose("kind", "Truss")
    gui.click("add material")
    gui.choose("grade", "A36")
    gui.press("OK")
    if interrupted:
        gui.doc.openTransaction("Something else")
        sketch.Label = "Renamed"
        gui.doc.commitTransaction()
    gui.click("edit section")
    gui.fill("search", "ipe 200")
    gui.press("OK")
    assert (gui.doc.Members.Material.Label, gui.doc.Section.Label) == ("A36", "IPE 200")
    gui.press("Cancel")
    assert drawn.state(gui.doc) == before
    assert len(tree.contents(analysis, "Material")) == 2


def test_values_that_only_hold_together_wait_for_each_other(gui):
    drawn.workshop(gui)
    gui.edit(gui.doc.Members)
    gui.choose("kind", "Cable")
    gui.press("OK")
    assert "exactly one" in gui.message
    gui.fill("sag", "0,2")
    gui.press("OK")
    assert (gui.doc.Members.Kind, drawn.value(gui.doc.Members, "sag")) == ("cable", 0.2)


def test_a_macro_keeps_what_was_changed_after_a_preset(gui):
    analysis, sketch, _ = drawn.workshop(gui)
    gui.run("Material")
    gui.choose("grade", "C30/37")
    assert gui.widget("E").text() == "33000 MPa"
    gui.fill("alpha", "0")
    gui.fill("nu", "0,3")
    gui.press("OK")
    gui.select(sketch, "Edge2")
    gui.run("LineLoad")
    gui.click("varying")
    gui.fill("qz_end", "0")
    gui.click("add load case")
    gui.fill("name", "Snow")
    gui.press("OK")
    gui.press("OK")
    load = drawn.last(analysis, "LineLoad")
    assert load.getParentGroup().Label == "Snow"
    gui.edit(load)
    gui.choose("load case", "G")
    gui.press("OK")
    assert [len(case.Group) for case in tree.contents(analysis, "LoadCase")] == [1, 0]
    assert drawn.state(gui.doc) == drawn.replay(gui, drawn.workshop)


def test_the_catalogue_is_searched_and_every_shape_is_drawn(gui):
    analysis, _, face = drawn.workshop(gui)
    gui.run("Section")
    section, picture = drawn.last(analysis, "Section"), gui.widget("section drawing")
    gui.fill("search", "hea 3")
    found = gui.widget("catalogue")
    assert [found.item(row).text() for row in range(found.count())] == [
        f"HEA {size}" for size in (300, 320, 340, 360)
    ]
    assert section.Label == "HEA 300"
    assert gui.widget("A").text() == "112.5 cm²"
    gui.fill("search", "IPE 333")
    assert "IPE 330" in gui.message
    for shape in ("Circle", "Tube", "Box", "I", "T", "Channel", "Angle", "Rectangle"):
        gui.choose("shape", shape)
        assert not gui.message
        assert picture.section.area == pytest.approx(drawn.value(section, "A"))
    gui.fill("h", "0,6 m")
    assert drawn.value(section, "A") == pytest.approx(0.2 * 0.6)
    assert (
        gui.screenshot(None, picture).pixelColor(picture.width() // 2 - 8, 110).name() == "#729fcf"
    )
    gui.choose("shape", "Outline")
    gui.pick(face, "Face1")
    gui.press("OK")
    assert drawn.value(section, "A") == pytest.approx(24)


def test_a_record_is_read_from_a_file_or_typed(gui):
    analysis = drawn.workshop(gui)[0]
    path = gui.folder / "shake.csv"
    path.write_text("time,a\n0,0\n0.5,2\n1,-1\n", "utf-8")
    gui.run("Excitation")
    assert analysis.Kind == "modal"
    gui.fill("file", str(path))
    excitation = drawn.last(analysis, "Excitation")
    assert drawn.value(excitation, "table") == ((0, 0), (0.5, 2), (1, -1))
    gui.choose("unit", "g")
    assert gui.widget("curve").curve is not None
    gui.widget("table").setPlainText("0;0\n0,25\t1,5\n2,3")
    gui.press("OK")
    assert drawn.value(excitation, "table") == ((0, 0), (0.25, 1.5), (2, 3))
    assert drawn.state(gui.doc) == drawn.replay(gui, drawn.workshop)


def test_all_takes_the_whole_sketch_and_a_click_narrows_it_again(gui):
    analysis, sketch, _ = drawn.workshop(gui)
    gui.select(sketch, "Edge1", "Edge2")
    gui.run("LineLoad")
    load = drawn.last(analysis, "LineLoad")
    gui.press("All")
    assert references.get_references(load) == [(sketch, "")]
    gui.pick(sketch, "Edge3")
    assert references.get_references(load) == [(sketch, "Edge3")]


def test_clearing_a_value_and_going_back_to_the_plain_name_are_edits(gui):
    def prepare(gui):
        drawn.portal(gui)
        api.update(gui.doc.Members, reference_point=FreeCAD.Vector(9000, 0, 0))

    prepare(gui)
    gui.edit(gui.doc.Members)
    gui.click("clear reference_point")
    gui.screenshot("orientation")
    gui.press("OK")
    gui.edit(gui.doc.Members)
    gui.fill("name", "Members")
    gui.press("OK")
    assert drawn.value(gui.doc.Members, "reference_point") is None
    assert gui.doc.Members.Label == "Members"
    assert drawn.state(gui.doc) == drawn.replay(gui, prepare)
