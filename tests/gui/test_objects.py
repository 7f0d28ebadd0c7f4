"""Every object's command and panel, with undo, redo, macros, saving and reopening."""

import drawn
import FreeCAD
import FreeCADGui
import pytest

from structural_workbench import api
from structural_workbench.document import references, tree
from structural_workbench.document.objects import DECLARATIONS


def select_for(gui, declaration, sketch, face):
    kinds = declaration.geometry
    if declaration.type == "SectionCut" or kinds[:1] == ("Edge",):
        gui.select(sketch, "Edge2")
    elif kinds:
        gui.select(*((sketch, "Vertex2") if kinds[0] == "Vertex" else (face, "Face1")))
    else:
        gui.select()


def solved_workshop(gui):
    made = drawn.workshop(gui)
    api.solve(made[0])
    return made


def test_every_object_is_added_cancelled_undone_recorded_and_reopened(gui):
    _, sketch, face = solved_workshop(gui)
    for declaration in DECLARATIONS.values():
        if not (declaration.function and declaration.parent):
            continue
        before, steps, names = drawn.state(gui.doc), gui.doc.UndoCount, len(gui.doc.Objects)
        select_for(gui, declaration, sketch, face)
        gui.run(declaration.type)
        assert drawn.state(gui.doc) != before, f"{declaration.type}: {gui.message}"
        gui.press("Cancel")
        assert (drawn.state(gui.doc), gui.doc.UndoCount) == (before, steps), declaration.type
        assert len(gui.doc.Objects) == names

        select_for(gui, declaration, sketch, face)
        gui.run(declaration.type)
        gui.press("OK")
        assert not gui.has_panel, f"{declaration.type}: {gui.message}"
        after = drawn.state(gui.doc)
        assert FreeCADGui.activeWorkbench().name() == "StructuralWorkbench"
        assert gui.doc.UndoNames[0] == f"Add {declaration.label.lower()}"
        gui.undo()
        assert drawn.state(gui.doc) == before, declaration.type
        gui.redo()
        assert drawn.state(gui.doc) == after, declaration.type

    assert drawn.state(gui.reopen()) == after
    for obj in (gui.doc.Analysis, *tree.contents(gui.doc.Analysis)):
        if DECLARATIONS[obj.StructuralType].function:
            gui.edit(obj)
            assert gui.widget("name").text() == tree.name_of(obj)
            gui.press("OK")
            assert not gui.has_panel, f"{obj.Label}: {gui.message}"
    assert gui.doc.UndoNames == []
    assert drawn.state(gui.doc) == after
    assert drawn.replay(gui, solved_workshop) == after


def test_new_analysis_brings_its_defaults_in_one_step(gui):
    assert not gui.enabled("Members")
    drawn.frame(gui.doc)
    gui.run("Analysis")
    gui.press("Cancel")
    assert not drawn.state(gui.doc)
    gui.run("Analysis")
    gui.press("OK")
    analysis, made = gui.doc.Analysis, drawn.state(gui.doc)
    found = tree.contents(analysis, "Material", "Section", "LoadCase")
    assert [obj.Label for obj in found] == ["S355", "IPE 300", "Dead load"]
    assert found[2].SelfWeight
    assert gui.enabled("Members")
    assert not any(map(gui.enabled, ("Support", "Solve", "AreaLoad", "Export")))
    gui.undo()
    assert not drawn.state(gui.doc)
    assert not gui.enabled("Members")
    assert drawn.replay(gui, lambda gui: drawn.frame(gui.doc)) == made


@pytest.mark.parametrize("plane", ["XY", "XZ", "YZ"])
def test_a_flat_frame_is_plane_and_its_loads_and_rollers_follow_gravity(gui, plane):
    gui.stop_painting()
    sketch = drawn.frame(gui.doc, plane)
    for command in ("Analysis", "Members"):
        gui.select(sketch)
        gui.run(command)
        gui.press("OK")
    assert gui.doc.Analysis.Plane == plane
    gui.select(sketch, "Edge2")
    gui.run("LineLoad")
    gui.press("OK")
    up = "y" if plane == "XY" else "z"
    assert drawn.value(gui.doc.LineLoad, f"q{up}") == -10e3
    gui.select(sketch, "Vertex1")
    gui.run("Support")
    gui.press("Roller")
    assert gui.doc.Support.Held == [f"u{up}"]


def test_an_outline_is_taken_for_a_concrete_slab_in_space(gui):
    outline = drawn.slab(gui.doc).Sources[0]
    for command in ("Analysis", "Plate"):
        gui.select(outline)
        gui.run(command)
        gui.press("OK")
    assert gui.doc.Analysis.Plane == "space"
    assert gui.doc.Plate.Material.Label == "C30/37"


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


def test_combinations_are_edited_in_one_table(gui):
    def prepare(gui):
        analysis = drawn.workshop(gui)[0]
        api.add_load_case(analysis, "Q")
        for name in ("A", "B", "C"):
            api.add_combination(analysis, name, {"G": 1})
        return analysis

    analysis = prepare(gui)
    before = drawn.state(gui.doc)
    gui.run("CombinationTable")
    table = gui.widget("combinations")
    table.setCurrentCell(2, 0)
    gui.press("Remove")
    for row, column, text in ((0, 0, "B"), (1, 0, "A"), (2, 1, "1,35"), (2, 2, "x")):
        table.item(row, column).setText(text)
    gui.press("OK")
    assert gui.message.startswith("Row 3, Q")
    assert drawn.state(gui.doc) == before
    table.item(2, 2).setText("1.5")
    gui.press("OK")
    combinations = tree.contents(analysis, "Combination")
    assert [obj.Label for obj in combinations] == ["B", "A", "1.35 G + 1.5 Q"]
    assert combinations[2].Factors == [1.35, 1.5]
    gui.edit(combinations[0])
    gui.widget("factors").item(1, 1).setText("0,7")
    gui.press("OK")
    assert combinations[0].Factors == [1, 0.7]
    after = drawn.state(gui.doc)
    gui.undo()
    gui.undo()
    assert drawn.state(gui.doc) == before
    assert drawn.replay(gui, prepare) == after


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


@pytest.mark.parametrize("ending", ["close", "delete", "undo"])
def test_a_panel_closes_when_its_object_goes(gui, ending):
    analysis, sketch, _ = drawn.workshop(gui)
    gui.select(sketch, "Vertex2")
    gui.run("NodalLoad")
    if ending == "close":
        FreeCAD.closeDocument(gui.doc.Name)
    elif ending == "delete":
        gui.doc.removeObject(drawn.last(analysis, "NodalLoad").Name)
    else:
        gui.undo()
    gui.settle()
    assert not gui.has_panel
    assert not FreeCAD.getActiveTransaction()


def test_all_takes_the_whole_sketch_and_a_click_narrows_it_again(gui):
    analysis, sketch, _ = drawn.workshop(gui)
    gui.select(sketch, "Edge1", "Edge2")
    gui.run("LineLoad")
    load = drawn.last(analysis, "LineLoad")
    gui.press("All")
    assert references.get_references(load) == [(sketch, "")]
    gui.pick(sketch, "Edge3")
    assert references.get_references(load) == [(sketch, "Edge3")]


def test_deleting_an_analysis_takes_its_contents_but_no_geometry(gui):
    analysis, sketch, face = solved_workshop(gui)
    api.add_drawing_page(analysis)
    analysis.addObject(sketch)
    before, drawing = drawn.state(gui.doc), {sketch, face, *face.Sources}
    gui.select(analysis)
    FreeCADGui.runCommand("Std_Delete", 0)
    gui.settle()
    assert set(gui.doc.Objects) == drawing
    gui.undo()
    assert drawn.state(gui.doc) == before
    assert not api.results(gui.doc.Analysis).out_of_date


def test_freecads_edit_command_opens_the_panel(gui):
    drawn.workshop(gui)
    gui.select(gui.doc.Plate)
    FreeCADGui.runCommand("Std_Edit", 0)
    gui.settle()
    gui.fill("thickness", "25 cm")
    gui.press("OK")
    assert drawn.value(gui.doc.Plate, "thickness") == 0.25
    assert gui.doc.UndoNames == ["Edit plate"]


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
