"""Making, changing, saving and reopening the document objects."""

import math
import zipfile
from xml.etree import ElementTree

import FreeCAD
import Part
import pytest

from structural_workbench import api
from structural_workbench.document import cards, macro, properties, tree, units
from structural_workbench.document.objects import DECLARATIONS
from structural_workbench.examples import sketching
from tests.document.bench import E, at, exactly

MADE_BY_USERS = [name for name, one in DECLARATIONS.items() if one.function and one.parent]


def add_starter(bench, type_name):
    declaration = DECLARATIONS[type_name]
    parent = bench.case if declaration.parent == "LoadCase" else bench.analysis
    values = dict(declaration.starter)
    if declaration.geometry and not declaration.geometry_when:
        face = bench.face((0, 0), (1, 0), (1, 1))
        values["references"] = [(face, f"{declaration.geometry[0]}1")]
    return getattr(api, declaration.function)(parent, **values)


def texts(obj):
    return macro.source_text(macro.arguments_of(obj))


def test_every_object_survives_saving_and_reopening(bench, reopen):
    before = {obj.Name: texts(obj) for obj in (add_starter(bench, name) for name in MADE_BY_USERS)}
    bench.doc.recompute()
    document = reopen(bench.doc)
    assert {name: texts(document.getObject(name)) for name in before} == before
    assert [obj.Name for obj in document.Objects if obj.State != ["Up-to-date"]] == []


@pytest.mark.parametrize("type_name", MADE_BY_USERS)
def test_an_objects_macro_line_changes_nothing(bench, type_name):
    obj = add_starter(bench, type_name)
    before = properties.read_values(obj)
    exec(macro.call_text("update", obj, macro.arguments_of(obj)), {"api": api, "FreeCAD": FreeCAD})
    assert properties.read_values(obj) == before


def test_the_tree_is_tidy(portal):
    folders = {folder.Label: [obj.Label for obj in folder.Group] for folder in portal.Group}
    assert list(folders) == ["Materials", "Sections", "Structure", "Supports", "Load cases"]
    assert folders["Sections"] == ["Rectangle 250 × 400", "Rectangle 250 × 500"]


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("12,5 kNm", units.MOMENT, 12500),
        ("2 kN*m/rad", units.ROTATIONAL_STIFFNESS, 2000),
        ("1 kip·ft", units.MOMENT, 1355.8179483314),
        ("5' 6\"", units.LENGTH, 1.6764),
        ("−3 N/mm²", units.STRESS, -3e6),
        ("1,234.5 mm", units.LENGTH, 1.2345),
        (FreeCAD.Units.Quantity("10 kN"), units.FORCE, 1e4),
        (FreeCAD.Units.Quantity("2500 kg/m^3"), units.DENSITY, 2500),
    ],
)
def test_units(text, dimension, value):
    assert units.parse(text, dimension) == exactly(value)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"fz": -10}, "has no unit"),
        ({"fz": "10 kN/m"}, "wrong kind of unit"),
        ({"fz": "3 m 5 kN"}, "cannot be read"),
        ({"fz": "1,000 kN"}, "the comma may mean"),
        ({"fz": "1e999 kN"}, "not a finite number"),
        ({"fzz": "1 kN"}, "Use one of fz"),
        ({"fx": 1, "fy": 2}, r"(?s)fx: .*fy: "),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(bench, values, words):
    count = len(bench.doc.Objects)
    with pytest.raises(api.ModelError, match=words):
        api.add_nodal_load(bench.case, [at()], **values)
    assert len(bench.doc.Objects) == count


def test_a_refused_update_changes_nothing(portal):
    load, sketch = portal.Document.LineLoad, portal.Document.Sketch
    before = texts(load)
    with pytest.raises(api.ModelError):
        api.update(load, qx="9 kN/m", references=[(sketch, "Vertex1")])
    assert texts(load) == before


def test_a_catalogue_section_shows_its_moduli(bench):
    values = properties.read_values(api.add_section(bench.analysis, "IPE 300"))
    published = {"A": 53.8e-4, "Iy": 8356e-8, "Wy": 557e-6, "Wply": 628e-6, "iy": 0.125}
    assert {key: values[key] for key in published} == pytest.approx(published, rel=4e-3)


def test_a_section_from_a_sketch_follows_it(bench):
    sketch = sketching.new_sketch(bench.doc, "Outline", "XZ")
    lines = sketching.rectangle(sketch, (0, 0), (0.1, 0.2))
    sketching.start_at_origin(sketch, lines[0])
    sketching.dimension(sketch, lines[0], "Width")
    sketching.dimension(sketch, lines[1], "Depth")
    bench.doc.recompute()
    section = api.add_section(bench.analysis, sketch)
    assert properties.read_values(section)["J"] == pytest.approx(0.2287 * 0.2 * 0.1**3, rel=1e-3)
    sketch.setDatum("Depth", FreeCAD.Units.Quantity("300 mm"))
    bench.cantilever(section=section)
    api.add_nodal_load(bench.case, [at(4)], fz="-1 kN")
    assert bench.solve().displacement(at(4))[2] == exactly(-64e3 / (3 * E * 0.1 * 0.3**3 / 12))


def test_a_section_from_a_face_with_a_hole(bench):
    ring = Part.Face(Part.Wire(Part.makeCircle(100))).cut(Part.Face(Part.Wire(Part.makeCircle(80))))
    values = properties.read_values(api.add_section(bench.analysis, (bench.shape(ring), "Face1")))
    assert values["J"] == pytest.approx(math.pi / 2 * (0.1**4 - 0.08**4), rel=2e-3)


def test_an_angle_drawn_as_a_face_bends_about_its_principal_axes(bench):
    corners = [(0, 0), (0.1, 0), (0.1, 0.01), (0.01, 0.01), (0.01, 0.1), (0, 0.1)]
    bench.cantilever(section=api.add_section(bench.analysis, bench.face(*corners)))
    api.add_nodal_load(bench.case, [at(4)], fz="-1 kN")
    first, area = 0.1 * 0.01 * 0.005 + 0.01 * 0.09 * 0.055, 0.0019
    inertia = (0.01 * 0.1**3 + 0.09 * 0.01**3) / 3 - first**2 / area
    product = (2 * 0.1**2 * 0.01**2 - 0.01**4) / 4 - first**2 / area
    scale = 64e3 / (3 * E * (inertia**2 - product**2))
    assert bench.solve().displacement(at(4))[1:3] == exactly([product * scale, -inertia * scale])


def test_materials_from_a_grade_and_from_a_card(bench):
    timber = properties.read_values(api.add_material(bench.analysis, "C24"))
    assert (timber["E"], timber["G"]) == exactly((11e9, 690e6))
    name = next(name for name in cards.card_names() if "S235JR" in name)
    card = api.add_material(bench.analysis, card=name, nu=0.28)
    values = properties.read_values(card)
    assert (values["E"], values["density"], values["nu"]) == exactly((210e9, 7800, 0.28))
    card.Grade = "C30/37"
    assert properties.read_values(card)["E"] == exactly(33e9)
    with pytest.raises(api.ModelError, match="has no card"):
        api.add_material(bench.analysis, card="Cheese")


def test_every_card_gives_a_material_or_a_clear_refusal(bench):
    refused = []
    for name in cards.card_names():
        try:
            api.update(bench.material, card=name)
        except api.ModelError as error:
            refused.append(f"{name}: {error}")
    assert [text for text in refused if "Poisson" not in text] == []


def test_a_property_that_a_file_lacks_is_added(portal, reopen):
    portal.Document.LineLoad.removeProperty("Height")
    assert reopen(portal.Document).LineLoad.Height.Value == 0


def saved_object(path, name):
    with zipfile.ZipFile(path) as archive:
        root = ElementTree.fromstring(archive.read("Document.xml"))
    found = root.find(f"ObjectData/Object[@name='{name}']/Properties")
    return {one.get("name"): [ElementTree.tostring(part) for part in one] for one in found}


@pytest.mark.parametrize("change", [{"FormatVersion": 99}, {"StructuralType": "Hovercraft"}])
def test_an_object_of_a_newer_format_is_refused_and_left_unharmed(portal, reopen, change):
    load = portal.Document.LineLoad
    load.addProperty("App::PropertyString", "Novelty").Novelty = "kept"
    load.removeProperty("Height")
    for name, value in change.items():
        setattr(load, name, value)
    document = reopen(portal.Document)
    before = saved_object(document.FileName, "LineLoad")
    for action in (
        lambda: api.solve(document.Analysis),
        lambda: api.update(document.LineLoad, qx=0),
    ):
        with pytest.raises(api.ModelError, match=r"Wind: a newer version .* Update"):
            action()
    assert saved_object(reopen(document).FileName, "LineLoad") == before


def test_names_stay_text(bench, reopen):
    name = "Čvor <b> __import__('sys').exit() \" $a^$"
    api.update(bench.case, name=name)
    bench.cantilever(name=name)
    api.solve(bench.analysis)
    document = reopen(bench.doc)
    assert list(api.results(document.Analysis)) == [name]
    assert tree.name_of(document.Members) == name
