"""Every object's command and panel, with undo, redo, macros, saving and reopening."""

import drawn
import FreeCAD
import FreeCADGui
import pytest

from structural_workbench import api
from structural_workbench.document import tree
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
