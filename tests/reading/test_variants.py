"""A model file reads the same however it was saved or typed, or the message names the cause."""

import json
import unicodedata

import pytest
from pytest import approx

from structural_workbench.solver import ModelError, read_model, solve
from tests.reading.samples import TIP_DEFLECTION, cantilever

TEXT = json.dumps(cantilever(), ensure_ascii=False).replace('}, "', '},\n"')


def typed(old, new):
    assert old in TEXT
    return TEXT.replace(old, new, 1).encode()


SAME = {
    **{name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32")},
    **{f"{name} unmarked": TEXT.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "utf-16-be": ("\ufeff" + TEXT).encode("utf-16-be"),
    "escapes": json.dumps(cantilever()).encode(),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "empty lines": ("\n\n" + TEXT.replace("\n", "\n\t\n") + "\n\n").encode(),
    "field case": typed('"supports": {"Fuß": {"fixed"', '"Supports": {"Fuß": {"FIXED"'),
    "word case": typed('"type": "nodal"', '"Type": "Nodal "'),
    "shape case": typed('"shape": "rectangle", "b"', '"Shape": "RECTANGLE", "B"'),
    "unit case": typed('"kN"', '" KN"'),
    "unit word": typed('"m"', '"Meters"'),
    "number as text": typed("-12.5", '" -12.5"'),
    "decimal comma in text": typed("0.25", '"0,25"'),
    "separate accent": typed(
        '"section": "Träger"', unicodedata.normalize("NFD", '"section": "Träger"')
    ),
    "null for nothing": typed('"format": 1', '"format": 1, "hinges": null'),
}
REFUSED = {
    "decimal comma": (typed("0.25", "0,25"), r"line 3, .*decimal point"),
    "decimal comma in a list": (typed("2.5, 0", "2,5, 0"), "node Ende.*decimal comma"),
    "thousands": (typed("-12.5", '"-12,500"'), "decimals or thousands"),
    "semicolons": (typed("2.5, 0, 0", "2.5; 0; 0"), "line 4.*not semicolons"),
    "title": (b"Hall 3\n" + TEXT.encode(), "remove any title"),
    "comment": (typed('"plane"', '// flat\n"plane"'), "line 2.*no comments"),
    "trailing comma": (typed('"ry"]', '"ry",]'), "Remove the comma"),
    "single quotes": (typed('"XZ"', "'XZ'"), "straight double quotes"),
    "curly quotes": (typed('"XZ"', "“XZ”"), "straight double quotes"),
    "minus sign": (typed("-12.5", "−12.5"), "minus sign"),
    "bare point": (typed("0.25", ".25"), "digit on both sides"),
    "hard space": (typed(": 1", ":\xa01"), "unusual space"),
    "python": (typed('"XZ"', "None"), "small letters"),
    "half a character": (typed('"G"', r'"\ud83d"'), "half of a character"),
    "cut off": (TEXT.encode()[:-1], "ends too early"),
    "empty": (b" \n", "is empty"),
    "list": (b"[]", "curly brackets"),
    "archive": (b"PK\x03\x04\x14\0", "zip archive"),
    "picture": (b"\x89PNG\x81\x8d\x90", "Save it as UTF-8"),
}


def read(folder, data):
    (folder / "model.json").write_bytes(data)
    return read_model(folder / "model.json")


@pytest.mark.parametrize("variant", SAME)
def test_reads_the_same(tmp_path, variant):
    results = solve(read(tmp_path, SAME[variant]))
    assert results["G"].displacements[1, 2] == approx(TIP_DEFLECTION, rel=1e-12)
    assert results.model.nodes.names == ("Fuß", "Ende")
    assert results.model.units == {"length": "m", "force": "kN"}
    assert not results.warnings


def test_a_code_page_reads_the_same_and_is_named_since_it_is_a_guess(tmp_path):
    results = solve(read(tmp_path, TEXT.encode("cp1252")))
    assert results["G"].displacements[1, 2] == approx(TIP_DEFLECTION, rel=1e-12)
    assert results.model.nodes.names == ("Fuß", "Ende")
    (warning,) = results.warnings
    assert "code page 1252" in warning.message
    assert "'Träger'" in warning.message


def test_the_computers_own_code_page_comes_first(tmp_path, monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "cp1251")
    text = TEXT.replace("Fuß", "Опора").replace("Träger", "Балка")
    assert read(tmp_path, text.encode("cp1251")).nodes.names[0] == "Опора"


@pytest.mark.parametrize("variant", REFUSED)
def test_the_message_names_the_cause(tmp_path, variant):
    data, message = REFUSED[variant]
    with pytest.raises(ModelError, match=message):
        read(tmp_path, data)


@pytest.mark.parametrize("name", ["absent.json", "."])
def test_what_is_no_file_is_refused(tmp_path, name):
    with pytest.raises(ModelError, match="Check the path"):
        read_model(tmp_path / name)
