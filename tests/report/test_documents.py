"""Exports from FreeCAD documents, and the notes, pages and spreadsheets inside them."""

import re
from xml.etree import ElementTree

import FreeCAD
import numpy as np
import pytest

from structural_workbench import api
from structural_workbench.document.notes import read_note
from structural_workbench.examples import EXAMPLES, building, portal_frame, wall
from structural_workbench.report.units import Units
from tests.report.samples import NAMES, WebPage, csv_rows, pdf_text, pdf_words


@pytest.fixture
def portal(doc):
    analysis = portal_frame.build(doc)
    api.solve(analysis)
    return analysis


def texts_on(drawing):
    (page,) = drawing.Group
    return list(ElementTree.fromstring(page.Views[0].Symbol).itertext())


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_word_of_an_examples_report_overlaps_or_leaves_the_page(doc, tmp_path, name):
    analysis = EXAMPLES[name].build(doc)
    api.solve(analysis)
    pages = list(pdf_words(*api.export(analysis, tmp_path / "r.pdf")))
    assert len(pages) < 50
    for size, boxes, words in pages:
        low, high = np.array(boxes)[:, :2], np.array(boxes)[:, 2:]
        assert (low > 18).all()
        assert (high < np.array(size) - 18).all()
        assert (high - low)[:, 1].min() > 6.4
        shared = np.minimum(high[:, None], high) - np.maximum(low[:, None], low)
        overlaps = np.argwhere(np.triu((shared > 0.5).all(axis=2), 1))
        assert [(words[a], words[b]) for a, b in overlaps] == []


def test_the_report_uses_todays_names(portal, tmp_path):
    api.update(portal, name=NAMES[0], project=NAMES[1], author=NAMES[2])
    (case,) = portal.Document.getObjectsByLabel("Wind and columns")
    case.Label = "Storm"
    text = pdf_text(*api.export(portal, tmp_path / "r.PDF", cases=[case]))
    assert all(words in text for words in (*NAMES, "Results: Storm", "-28.73"))
    assert "Wind and columns" not in text


def test_missing_or_stale_results_are_not_exported(doc, tmp_path):
    portal, path = portal_frame.build(doc), tmp_path / "r.pdf"
    path.write_text("earlier")
    with pytest.raises(api.ModelError, match=r"no results\. Solve it first"):
        api.export(portal, path)
    api.solve(portal)
    doc.getObjectsByLabel("Frame")[0].setDatum("Span", FreeCAD.Units.Quantity("8 m"))
    with pytest.raises(api.ModelError, match=r"out of date\. Solve it first"):
        api.export(portal, path)
    assert path.read_text() == "earlier"
    assert api.export(portal, tmp_path / "model.json")[0].read_text().startswith("{")


def test_a_building_goes_storey_by_storey_and_frame_by_frame(doc, tmp_path):
    analysis = building.build(doc, "1 m")
    api.solve(analysis)
    chosen = {"cases": "Live", "contents": "results", "storeys": True, "frames": True}
    text = WebPage(*api.export(analysis, tmp_path / "r.html", **chosen)).text
    views = ["plan", "front elevation", "side elevation", "axonometric", "Wall.Face1"]
    views += [f"storey at Z = {z} m" for z in (3.5, 7)] + [
        f"frame at X = {x} m" for x in (0, 6, 12)
    ]
    assert [view for view in views if f"Live; {view}." not in text] == []


def test_a_section_cut_and_the_base_carry_the_wind(doc, tmp_path):
    analysis = wall.build(doc)
    api.solve(analysis)
    api.export(analysis, tmp_path / "r.csv", cases="Wind")
    assert float(csv_rows(tmp_path / "r-section-cuts.csv")[0]["Fx [kN]"]) == pytest.approx(240)
    base = csv_rows(tmp_path / "r-support-reactions.csv")
    assert sum(float(row["Rx [kN]"]) for row in base) == pytest.approx(-240)


def test_a_cuts_diagram_is_zero_across_the_openings(doc, tmp_path):
    analysis = wall.build(doc)
    api.solve(analysis)
    (path,) = api.export(analysis, tmp_path / "r.html", cases="Dead", contents="results")
    figure = re.search(r"<svg[^>]*><title>nx along Through.*?</svg>", path.read_text("utf-8"), re.S)
    (curve,) = ElementTree.fromstring(figure[0]).iterfind(".//{*}path[@stroke='#174a7c']")
    x, y = np.array(curve.get("d")[1:].split(), float).reshape(-1, 2).T
    # Its door and window are 1 m and 1.5 m wide, out of 6 m, and all else is in compression.
    at_zero = np.diff(x)[(y[1:] == y.min()) & (y[:-1] == y.min())].sum()
    assert at_zero / np.ptp(x) == pytest.approx(2.5 / 6, abs=0.002)


def test_notes_show_the_current_value(portal, tmp_path):
    sketch = portal.Document.getObjectsByLabel("Frame")[0]
    note = api.add_note(portal, [(sketch, "Edge1")], "My", along=0, text=NAMES[0])
    api.add_note(portal, [FreeCAD.Vector()], "RMy")
    assert not api.results(portal).out_of_date
    api.update(portal, kind="second_order")
    results = api.solve(portal)
    place, text = read_note(note, results.solution, results["Wind and columns"].raw, Units())
    assert (place.tolist(), text) == ([0, 0, 0], f"{NAMES[0]}: My = -41.44 kN·m")
    drawn = ElementTree.parse(*api.export(portal, tmp_path / "r.svg")).getroot().itertext()
    assert {text, "RMy = -41.44 kN·m"} <= set(drawn)


@pytest.mark.parametrize(
    ("place", "quantity", "words"),
    [
        ((900, 0, 900), "u", "not on the structure"),
        ((0, 0, 5000), "My", "meet here"),
        ((0, 0, 0), "mx", "not on a plate"),
    ],
)
def test_a_note_that_cannot_be_read_is_named(portal, tmp_path, place, quantity, words):
    api.add_note(portal, [FreeCAD.Vector(*place)], quantity, name="Lost")
    with pytest.raises(api.ModelError, match=f"Lost: .*{words}"):
        api.export(portal, tmp_path / "r.svg")


def test_the_page_and_the_spreadsheet_follow_the_results(doc, reopen):
    portal = portal_frame.build(doc)
    api.update(portal, project=NAMES[0])
    drawing, table = api.add_drawing_page(portal), api.add_result_sheet(portal)
    assert "There are no results yet. Solve the analysis." in texts_on(drawing)
    api.solve(portal)
    (sheet,) = table.Group
    sheet.set("M3", "=I3 * 2")
    assert {"-28.73", NAMES[0]} <= set(texts_on(drawing))
    assert (sheet.get("I2"), sheet.get("I3")) == ("RMy [kN·m]", pytest.approx(-28.73, abs=0.005))

    api.update(portal, kind="second_order")
    doc.recompute()
    assert "-28.73" not in texts_on(drawing)
    assert sheet.get("A1") == "The results are out of date. Solve the analysis."
    assert "28.7" not in sheet.getContents("I3")

    names = portal.Name, drawing.Name, sheet.Name
    doc = reopen(doc)
    portal, drawing, sheet = map(doc.getObject, names)
    api.solve(portal)
    assert "-41.44" in texts_on(drawing)
    assert sheet.get("M3") == pytest.approx(-82.88, abs=0.01)
    drawing.Quantity = "Vz"
    assert "Shear force Vz [kN], Wind and columns." in texts_on(drawing)
    doc.recompute()
    assert [obj.Name for obj in doc.Objects if obj.State != ["Up-to-date"]] == []


@pytest.mark.parametrize("name", ["=1+1", "1 m", "'Č <b>> + \\n"])
def test_a_name_in_the_spreadsheet_stays_text(portal, reopen, name):
    (case,) = portal.Document.getObjectsByLabel("Wind and columns")
    api.add_combination(portal, name, {case: 2})
    api.add_combination(portal, "Small", {case: 0.5})
    api.solve(portal)
    sheet_name = api.add_result_sheet(portal, "balance").Group[0].Name
    sheet = reopen(portal.Document).getObject(sheet_name)
    sheet.recompute()
    assert sheet.get("A3") == name
