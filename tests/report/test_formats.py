"""Each format, read back by another program."""

import math
import re
import subprocess
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

from structural_workbench import __version__, report
from structural_workbench.report.options import CHAPTERS
from structural_workbench.solver import ModelError
from tests.report.samples import (
    EI,
    FIXED,
    NAMES,
    PINNED,
    WebPage,
    beam,
    csv_rows,
    frame,
    pdf_text,
    pdf_words,
    portal,
    solved,
)


def text_of(description, folder, **options):
    return " ".join(
        WebPage(*report.export(solved(description), folder / "r.html", **options)).text.split()
    )


@pytest.mark.parametrize(("paper", "size"), [("A4", [595.28, 841.89]), ("Letter", [612, 792])])
def test_the_pdf_has_its_front_matter_and_the_portals_moment(tmp_path, paper, size):
    who = {"project": "Hall 7", "label": "Portal", "author": "Žugić"}
    (path,) = report.export(solved(portal()), tmp_path / "r.pdf", paper=paper, **who)
    pages = pdf_text(path, "-layout").split("\f")[:-1]
    assert all(text in pages[0] for text in (*who.values(), __version__))
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1))
    contents = re.findall(r"^ *\d+ +(\w.*?) +(\d+)$", pages[0].partition("Contents")[2], re.M)
    assert [title for title, _ in contents] == ["Summary", "Model", "Loads", "Results: L"]
    assert all(re.search(rf"\d +{title}\n", pages[int(page) - 1]) for title, page in contents)
    assert contents[1][1] == "3"
    assert re.search(r"Bending moment My \[kN·m\] +-28\.73 +L +member 1, x = 0 m", pages[1])
    assert not re.search(r"\s-0(\.0*)?\s|\de-\d", "".join(pages))
    assert next(pdf_words(path))[0] == size
    images = subprocess.run(["pdfimages", "-list", path], capture_output=True, text=True).stdout
    assert len(images.splitlines()) == 2  # only its heading


def test_the_web_page_is_one_file_with_the_right_values(tmp_path):
    page = WebPage(*report.export(solved(beam()), tmp_path / "r.html", cases="G"))
    assert page.tables["member-forces"] == [
        ["Member", "x [m]", "Vz [kN]", "My [kN·m]"],
        ["1", "0", "30.00", "0"],
        ["1", "3", "0", "45.00"],
        ["1", "6", "-30.00", "0"],
    ]
    assert not page.tags & {"script", "link", "img", "iframe"}
    assert all(value.startswith("#") for name, value in page.attributes if name in ("href", "src"))
    assert "svg" in page.tags


def test_us_units_and_a_chosen_magnification(tmp_path):
    text = text_of(beam(), tmp_path, units="US", magnification=75)
    assert "Bending moment My [kip·ft] 33.19" in text
    assert "magnified 75 times" in text
    assert "kN" not in text


def test_the_svg_is_one_annotated_drawing(tmp_path):
    (path,) = report.export(solved(portal()), tmp_path / "r.svg", quantity="My", project="Hall")
    texts = [one.text for one in ElementTree.parse(path).iterfind(".//{*}text")]
    assert {"-28.73", "Hall", "Bending moment My [kN·m], L."} <= set(texts)


def test_csv_has_a_file_for_each_table_at_full_precision(tmp_path):
    files = report.export(solved(beam()), tmp_path / "out.csv")
    assert sorted(files) == sorted(tmp_path.iterdir())
    assert all(file.read_bytes().startswith(b"\xef\xbb\xbf") for file in files)
    first = csv_rows(tmp_path / "out-displacements.csv")[0]
    assert float(first["ry [mrad]"]) == pytest.approx(1e3 * 10 * 6**3 / (24 * EI), rel=1e-13)
    rows = csv_rows(tmp_path / "out-reactions.csv")
    assert [(row["Case"], row["Node"]) for row in rows] == [(c, n) for c in "GQ" for n in "AB"]
    assert [float(row["Rz [kN]"]) for row in rows] == pytest.approx([30, 30, -6, -3])
    report.export(solved(beam()), tmp_path / "out.csv", decimal_comma=True)
    assert csv_rows(tmp_path / "out-deflections.csv", ";")[0]["Deflection [mm]"].startswith("8,437")


def test_the_vtu_has_the_members_fields(tmp_path):
    mesh = meshio.read(*report.export(solved(portal()), tmp_path / "r.vtu"))
    assert mesh.point_data["Member My"].min() == pytest.approx(-28.73, abs=0.005)


@pytest.mark.parametrize("name", [*NAMES, "桥梁", "</svg>\x00]]>&amp;"])
def test_names_stay_text(tmp_path, name):
    results, shown = solved(beam(name, name, name)), name.replace("\x00", " ")
    paths = {s: tmp_path / f"r.{s}" for s in ("pdf", "html", "svg", "vtu", "csv")}
    for path in paths.values():
        report.export(results, path, project=name, label=name, author=name)
    assert f"Results: {shown}" in pdf_text(paths["pdf"])
    page = WebPage(paths["html"])
    assert page.tables["reactions"][1][:2] in (["Q", shown], [shown, shown])
    assert "script" not in page.tags
    assert shown in ElementTree.parse(paths["svg"]).getroot().itertext()
    assert f"{shown}: Displacement" in meshio.read(paths["vtu"]).point_data
    guarded = f"'{name}" if name.startswith("=") else shown
    assert csv_rows(tmp_path / "r-reactions.csv")[0]["Node"] == guarded


def test_second_order_stands_beside_first(tmp_path):
    page = WebPage(*report.export(solved(portal("second_order")), tmp_path / "r.html"))
    headings, first, *_ = page.tables["second-order"]
    row = dict(zip(headings, first, strict=True))
    assert (row["My 1st [kN·m]"], row["My 2nd [kN·m]"]) == ("-28.73", "-41.44")


def test_buckling_gives_eulers_factor_and_length(tmp_path):
    model = beam(analysis={"type": "buckling", "modes": 2})
    model["load_cases"] = {"P": [{"type": "nodal", "node": "B", "force": [-1000, 0, 0]}]}
    page = WebPage(*report.export(solved(model), tmp_path / "r.html"))
    assert f"Lowest critical load factors: {math.pi**2 * EI / 36e3:.4g} for P" in page.text
    assert "Buckling mode 2" in page.text
    assert page.tables["effective-lengths"][1] == ["1", "6", "-1000", "6", "1"]


def test_a_slack_tie_is_marked(tmp_path):
    nodes = {"A": [0, 0, 0], "B": [2, 0, 0], "C": [4, 0, 0]}
    members = {"1": ("A", "B", {"kind": "tie"}), "2": ("B", "C", {"kind": "tie"})}
    loads = {"P": [{"type": "nodal", "node": "B", "force": [7, 0, 0]}]}
    model = frame(nodes, members, {"A": PINNED, "B": {"fixed": ["uz"]}, "C": PINNED}, loads)
    page = WebPage(*report.export(solved(model), tmp_path / "r.html"))
    assert page.tables["ties"][1:] == [["1", "tie", "active", "7.000"], ["2", "tie", "slack", "0"]]


def test_a_cable_hangs_at_its_sag(tmp_path):
    loads = {"G": [{"type": "self_weight", "g": [0, 0, -10]}]}
    members = {"1": ("A", "B", {"kind": "cable", "unstretched_length": 2 * 50 * math.sinh(1)})}
    model = frame({"A": [0, 0, 0], "B": [100, 0, 0]}, members, {"A": PINNED, "B": PINNED}, loads)
    results, sag = solved(model), 50 * (math.cosh(1) - 1)
    page = WebPage(*report.export(results, tmp_path / "r.html", contents=CHAPTERS))
    assert float(page.tables["cables"][1][-1]) == pytest.approx(1e3 * sag, rel=1e-3)
    (path,) = report.export(results, tmp_path / "r.svg", quantity="deformed")
    (line,) = ElementTree.parse(path).iterfind(".//{*}path[@stroke='#174a7c']")
    span, depth = np.ptp(np.array(line.get("d")[1:].split(), float).reshape(-1, 2), axis=0)
    assert depth / span == pytest.approx(sag / 100, rel=2e-3)


def test_warping_gives_the_bimoment(tmp_path):
    loads = {"T": [{"type": "nodal", "node": "B", "moment": [10, 0, 0]}]}
    held = {"A": {"fixed": [*FIXED["fixed"], "warping"]}}
    model = frame(
        {"A": [0, 0, 0], "B": [2, 0, 0]}, {"1": ("A", "B", {"kind": "thin_walled"})}, held, loads
    )
    del model["plane"]
    decay = math.sqrt(1e-4 / 2.6 / 1e-6)
    assert f"Bimoment [kN·m²] {-10 * math.tanh(2 * decay) / decay:.4g}" in text_of(model, tmp_path)


def test_an_oscillators_mode_spectrum_and_history(tmp_path):
    analysis = {
        "type": "modal",
        "spectra": {"Flat": {"type": "table", "points": [[0, 3], [4, 3]]}},
        "histories": {
            "Jolt": {
                "excitations": [{"type": "step", "ground": [1, 0, 0], "factor": 3}],
                **{"method": "modal", "damping": 0, "duration": 0.5, "step": 0.001},
            }
        },
    }
    nodes = {"A": [0, 0, 0], "B": [0, 0, 3]}
    model = frame(nodes, {"1": ("A", "B")}, {"A": FIXED}, {}, masses={"B": 5}, analysis=analysis)
    del model["materials"]["M"]["density"]
    text = text_of(model, tmp_path, contents=CHAPTERS)
    assert f"Vibration mode 1, {math.sqrt(3 * EI / 27 / 5) / (2 * math.pi):.4g} Hz" in text
    assert "Spectrum Flat: peak base forces along X, Y and Z of 15.00, 0, 0 kN" in text
    assert "Time history Jolt: peak base forces along X, Y and Z of 30.00, 0, 0 kN" in text
    report.export(solved(model), tmp_path / "r.csv")
    (row,) = csv_rows(tmp_path / "r-spectrum-member-forces.csv")
    assert float(row["My [kN·m]"]) == pytest.approx(45)


def test_a_long_table_keeps_its_governing_rows_first(tmp_path):
    nodes = {str(n): [n, 0, 0] for n in range(61)}
    members = {str(n): (str(n), str(n + 1)) for n in range(60)}
    loads = {"P": [{"type": "nodal", "node": "45", "force": [0, 0, -4]}]}
    results = solved(frame(nodes, members, {"0": PINNED, "60": PINNED}, loads))
    page = WebPage(*report.export(results, tmp_path / "r.html", rows=6))
    rows = page.tables["member-forces"][1:]
    assert len(rows) == 6
    assert "45.00" in [row[-1] for row in rows[:3]]
    assert "6 of 120 rows" in page.text


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("r.docx", {}, "Use one of .pdf"),
        ("r.pdf", {"cases": ["W"]}, "No results are called 'W'"),
        ("r.pdf", {"contents": ["sumary"]}, "no chapter called 'sumary'"),
        ("r.pdf", {"contents": ["buckling"]}, "nothing for buckling"),
        ("r.pdf", {"papre": "A4"}, "no option called 'papre'"),
        ("r.pdf", {"magnification": float("nan")}, "positive number"),
        ("r.svg", {"quantity": "mx"}, "drawn on plates"),
        ("r.svg", {"view": "Z=3"}, "Nothing lies in the plane"),
        ("r.svg", {"quantity": "buckling"}, "0 buckling modes"),
        ("missing/r.pdf", {}, "Make its folder"),
    ],
)
def test_a_bad_request_says_why_and_writes_nothing(tmp_path, name, options, words):
    with pytest.raises(ModelError, match=words):
        report.export(solved(beam()), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
