"""Records and spectrum tables read the same however they were saved, or say why they cannot."""

import codecs
import io
import json
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose

from structural_workbench.solver import ModelError, load_results, read_model, save_results, solve
from structural_workbench.solver.reading.curve_file import read_curve
from tests.dynamics.models import oscillator

POINTS = [[0, 0], [0.01, 0.25], [0.02, -1.5], [0.03, 0.002]]
CSV = "Time [s],Acceleration [g]\n0,0\n0.01,0.25\n0.02,-1.5\n0.03,2e-3\n"
GERMAN = CSV.replace(",", ";").replace(".", ",")
AT2 = """PEER NGA STRONG MOTION DATABASE RECORD
Düzce, 1/1/2000, Station, 180
ACCELERATION TIME SERIES IN UNITS OF G
NPTS=    4, DT=   .0100 SEC,
   .0000000E+00   .2500000E+00  -.1500000E+01
   .2000000E-02
"""
LAYOUTS = {
    "plain": CSV,
    "semicolons": GERMAN,
    "semicolons and points": CSV.replace(",", ";"),
    "tabs": GERMAN.replace(";", "\t"),
    "spaces": CSV.replace(",", "   "),
    "spaces and decimal commas": GERMAN.replace(";", " "),
    "quoted": "\n".join('"' + line.replace(";", '","') + '"' for line in GERMAN.splitlines()),
    "capitals": CSV.upper(),
    "title": "1999 Düzce, north, scaled\n\n" + CSV,
    "excel": "sep=;\nDüzce;;\n;;\n" + GERMAN.replace("\n", ";\n") + ";;\n",
    "empty rows": CSV.replace("\n", "\n\n,\n"),
    "empty first column": "".join(f",{line}\n" for line in CSV.splitlines()),
    "notes": CSV.replace("\n", ",a note\n"),
    "units on a row": CSV.replace("Time [s],Acceleration [g]", "t,a\ns,g"),
    "swapped": "\n".join(",".join(line.split(",")[::-1]) for line in CSV.splitlines()),
    "milliseconds": "t (ms),Sa/g\n0,0\n10,.25\n20,-1.5\n30,0.002",
    "at2": AT2,
    "at2 in lower case": AT2.lower(),
    "at2 with decimal commas": AT2.replace(".", "0,"),
    "at2 run together": AT2.replace("  -", "-"),
    "at2 with a title and gaps": "My record\n\n" + AT2.replace("\n", "\n\n") + "END OF DATA\n",
    "at2 of old": AT2.replace("NPTS=    4, DT=   .0100 SEC,", "   4   0.0100   NPTS, DT"),
}
ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")


@pytest.fixture
def read(tmp_path):
    def save_and_read(content, **options):
        path = tmp_path / "record.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_curve(path, **options)

    return save_and_read


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_and_encodings_read_alike(read, layout):
    for encoding in ENCODINGS:
        for ending in ("\n", "\r\n", "\r"):
            curve = read(LAYOUTS[layout].replace("\n", ending).encode(encoding))
            assert_allclose(curve.points, POINTS)
            assert curve.unit == "g"


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("a [m/s²]", "m/s2"),
        ("ACC (CM/SEC^2)", "cm/s2"),
        ("a in gal", "cm/s2"),
        ("a_g", ""),
        ("a [%g]", ""),
    ],
)
def test_unit_in_the_heading(read, heading, unit):
    assert read(f"t;{heading}\n0;1\n1;2").unit == unit


def test_values_without_times_and_wide_tables(read):
    assert_allclose(read("a\n0\n0,25\n-1,5\n0,002", step=0.01).points, POINTS)
    assert_allclose(read("t,x,y\n0,1,2\n1,3,4", column=3).points, [[0, 2], [1, 4]])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("0,0,0,0\n0,01,0,25\n", "commas mark decimals too"),
        ("0,0\n0,01,0,25\n", "line 1 has 2 of the table's 4 columns"),
        ("0;1,250\n1;2,500\n", "line 1: the comma in '1,250' may mark decimals or thousands"),
        ("0;1.250,5\n1;2\n", "line 1: '1.250,5' is no number"),
        ("0,5;1.250\n1;2\n", "may mark thousands"),
        ("0.1\n0.2\n", "one column only"),
        ("0,1\n0,2\n", "line 2: 0 follows 0"),
        ("t,a\n0,1\n1,\n2,3", "line 3 has 1 of"),
        ("0,nan\n1,2\n2,3", "line 1.*damaged row"),
        ("0,1\n1,x\n2,3", "line 2: 'x' is no number"),
        ("t,a\n0,1\n#DIV/0!,2\n2,3", "line 3: #DIV/0! is a spreadsheet's error"),
        ("0,1\n1,1e999", "too large"),
        ("f [Hz],Sa\n1,2\n2,3", "is a frequency"),
        ("", "no rows of numbers"),
        ("0,1", "fewer than two"),
        (AT2.replace("   .2000000E-02\n", ""), "NPTS is 4, but 3 values follow"),
        (AT2 + " .1E+00", "NPTS is 4, but 5 values follow"),
        (AT2.replace("ACCELERATION", "VELOCITY"), "record of velocity"),
        (AT2.replace(".0100", "0"), "positive time step"),
        pytest.param("NPTS=999999999, DT=1\n" + "1 " * 200_001, "limit of 200,000", id="long"),
    ],
)
def test_ambiguity_and_damage_are_named(read, content, words):
    with pytest.raises(ModelError, match=f"record.txt: .*{words}"):
        read(content)


def test_damaged_files_are_read_or_refused(read):
    dice, outcomes = random.Random(0), set()
    noise = [*b',;.\n\r\t" -e0159#\0\xff', codecs.BOM_UTF16_LE[0]]
    for _ in range(800):
        data = bytearray(dice.choice(list(LAYOUTS.values())).encode(dice.choice(ENCODINGS)))
        for _ in range(dice.randint(1, 4)):
            at = dice.randrange(len(data) + 1)
            data[at : at + dice.choice([0, 1, 8])] = dice.choices(noise, k=dice.choice([0, 1, 3]))
        try:
            points = read(
                bytes(data), step=dice.choice([None, None, 0.1]), column=dice.choice([None, 2])
            ).points
        except ModelError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert np.isfinite(points).all() and (np.diff(points[:, 0]) > 0).all()
    assert outcomes == {"read", "refused"}


def test_model_file_takes_its_record_in(tmp_path):
    excitation = {"type": "table", "ground": [1, 0, 0], "File": "record.AT2"}
    model, record = tmp_path / "model.json", tmp_path / "record.AT2"

    def write(**more):
        histories = {"H": {"excitations": [excitation | more], "step": 0.01}}
        model.write_text(json.dumps(oscillator(histories=histories)))
        return model

    record.write_text(AT2, "utf-8")
    with pytest.raises(ModelError, match="its unit is m/s2, but its file says g"):
        read_model(write(unit="m/s2"))
    stored = io.BytesIO()
    save_results(solve(read_model(write())), stored)
    record.unlink()
    stored.seek(0)
    found = load_results(stored).histories["H"].node_series(0, "acceleration")[:, 0]
    assert_allclose(found, 9.80665 * np.array(POINTS)[:, 1])
    with pytest.raises(ModelError, match=r"time history H, excitation 1: .*record\.AT2"):
        read_model(model)
