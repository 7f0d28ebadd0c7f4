"""`structural-workbench solve` for a model file."""

import json
import os
import signal
import stat
import subprocess
import sys
import threading
from dataclasses import fields

import pytest
from pytest import approx

from structural_workbench import __version__, solver
from structural_workbench.command_line.arguments import EXPORT_OPTIONS
from structural_workbench.command_line.entry import main
from structural_workbench.report.options import Options
from tests.reading.samples import TIP_DEFLECTION, cantilever, table_in_each_analysis, written
from tests.release.running import COMMAND, ENVIRONMENT, files_in, run

SOLVE = ["solve", "model.json", "--json", "results.json"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    place = tmp_path / "Brücke 桥 $(x)"
    place.mkdir()
    written(place, cantilever())
    monkeypatch.chdir(place)
    return place


def tip_deflection(text):
    return json.loads(text)["cases"]["G"]["displacements"]["Ende"][2]


@pytest.mark.parametrize(
    ("words", "code", "text"),
    [
        (["--version"], 0, f"structural-workbench {__version__}\n"),
        (["--help"], 0, "Exit codes"),
        (["solve", "--help"], 0, "--export FILE"),
        (["demo", "-h"], 0, "--out DIR"),
        ([], 2, "usage:"),
        ([*SOLVE, "--jsno"], 2, "--jsno"),
    ],
)
def test_help_version_and_usage(capsys, words, code, text):
    with pytest.raises(SystemExit) as caught:
        main(words)
    assert caught.value.code == code
    assert text in capsys.readouterr()[bool(code)]


def test_solves_with_numpy_and_scipy_alone_in_a_windows_code_page(folder):
    absent = ["matplotlib", "FreeCAD", "Part", "PySide", "PIL", "meshio", "jsonschema"]
    script = (
        f"import runpy, sys; sys.modules.update(dict.fromkeys({absent}));"
        "runpy.run_module('structural_workbench', run_name='__main__')"
    )
    outcome = run(folder, *SOLVE, command=(sys.executable, "-c", script), PYTHONIOENCODING="cp1252")
    assert outcome.returncode == 0, outcome.stderr
    assert tip_deflection((folder / "results.json").read_text()) == approx(TIP_DEFLECTION)
    assert f"{-TIP_DEFLECTION:.6g}" in outcome.stdout
    assert files_in(folder) == ["model.json", "results.json"]


def test_results_go_alone_to_standard_output_and_warnings_to_both(folder, capsys):
    (folder / "model.json").write_bytes(
        json.dumps(cantilever(), ensure_ascii=False).encode("cp1252")
    )
    assert main(["solve", "model.json", "--json", "-", "--quiet"]) == 0
    out, err = capsys.readouterr()
    assert tip_deflection(out) == approx(TIP_DEFLECTION)
    assert err == f"warning: {json.loads(out)['warnings'][0]}\n"


@pytest.mark.parametrize(("kind", "heading"), [("buckling", "Buckling factor"), ("modal", "[Hz]")])
def test_the_summary_follows_the_analysis(folder, capsys, kind, heading):
    written(folder, table_in_each_analysis()[kind])
    assert main(["solve", "model.json"]) == 0
    assert heading in capsys.readouterr().out


def test_a_refusal_removes_earlier_results(folder, capsys):
    assert main(SOLVE) == 0
    written(folder, cantilever() | {"supports": {"Fuß": {"fixed": ["ux", "uz"]}}})
    assert main(SOLVE) == 2
    assert "node Ende" in capsys.readouterr().err
    assert files_in(folder) == ["model.json"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["model.json", "--json", "model.json"], "is a model"),
        (["results.json", "--json", "model.json"], "is a model"),
        (["absent.json"], "Check the path"),
        (["model.json", "--json", "."], "is a folder"),
        (["model.json", "--json", "no/results.json"], "no such folder"),
        (["model.json", "--export", "report.docx"], "Use one of .pdf"),
        (["model.json", "--export", "model.json"], "Use one of .pdf"),
        (["model.json", "--export", "a.pdf", "--paper", "A0"], "A4, Letter"),
        (["model.json", "--export", "a.vtu", "--cases", "W", "--json", "results.json"], "'W'"),
        (["model.json", "--units", "US"], "Add --export"),
        (["model.json", "--save", "a.FCStd"], "for a FreeCAD document"),
    ],
)
def test_slips_are_refused_and_harm_nothing(folder, capsys, words, message):
    before = (folder / "model.json").read_bytes()
    assert main(["solve", *words]) == 2
    assert message in capsys.readouterr().err
    assert files_in(folder) == ["model.json"]
    assert (folder / "model.json").read_bytes() == before


def test_exports_take_their_options(folder, capsys):
    exports = [
        word for end in ("pdf", "html", "svg", "csv", "vtu") for word in ("--export", f"a.{end}")
    ]
    assert main(["solve", "model.json", *exports, "--paper", "letter", "--units", "us"]) == 0
    said = capsys.readouterr().out
    assert {name.rpartition(".")[2] for name in files_in(folder)} == {
        "json",
        *(e[2:] for e in exports[1::2]),
    }
    assert all(f"Wrote {name}" in said for name in files_in(folder) if name != "model.json")
    assert "(letter)" in subprocess.check_output(["pdfinfo", "a.pdf"], text=True)
    assert "kip" in (folder / "a.html").read_text(encoding="utf-8")


def test_every_option_of_an_export_has_its_flag():
    assert set(EXPORT_OPTIONS) == {field.name for field in fields(Options)}


def test_a_full_disk_leaves_no_results_and_earlier_exports_whole(folder):
    (folder / "a.vtu").write_text("earlier")
    for more in ([], ["--export", "a.vtu"]):
        outcome = run(folder, *SOLVE, *more, largest_file=200)
        assert outcome.returncode == 2
        assert "make room" in outcome.stderr
        assert files_in(folder) == ["a.vtu", "model.json"]
    assert (folder / "a.vtu").read_text() == "earlier"


def test_a_pipe_is_written_to_and_not_replaced(folder):
    pipe, received = folder / "results.json", []
    os.mkfifo(pipe)
    reader = threading.Thread(target=lambda: received.append(pipe.read_text()), daemon=True)
    reader.start()
    assert main(SOLVE) == 0
    assert stat.S_ISFIFO(pipe.stat().st_mode)
    reader.join()
    assert tip_deflection(received[0]) == approx(TIP_DEFLECTION)


def test_long_work_shows_progress_and_can_be_ended(folder):
    # Reading from a pipe that nobody writes to lasts as long as the test needs.
    os.mkfifo(folder / "slow.json")
    words = [*COMMAND, "solve", "slow.json", "--json", "results.json"]
    with subprocess.Popen(words, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True) as process:
        first = process.stderr.readline()
        process.send_signal(signal.SIGTERM)
        assert process.stderr.read() == "Interrupted.\n"
    assert "Reading slow.json" in first
    assert process.returncode == 130
    assert files_in(folder) == ["model.json", "slow.json"]


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (ZeroDivisionError("oops"), 1, "oops). Please report it"),
        (MemoryError(), 2, "Memory ran out"),
    ],
)
def test_an_unforeseen_error_is_a_message_too(folder, capsys, monkeypatch, error, code, message):
    def fail(model, progress):
        raise error

    monkeypatch.setattr(solver, "solve", fail)
    assert main(SOLVE) == code
    assert message in capsys.readouterr().err
    if code == 1:
        with pytest.raises(ZeroDivisionError):
            main([*SOLVE, "--debug"])
