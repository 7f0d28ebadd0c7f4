"""What pip installs works outside the checkout. Nothing here needs the network."""

import json
import shutil
import subprocess
import sys
import zipfile

import pytest
from pytest import approx

from structural_workbench import __version__
from tests.reading.samples import TIP_DEFLECTION, cantilever, written
from tests.release.running import ROOT, run

PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from a git URL, as `pip install` of that URL builds it."""
    folder = tmp_path_factory.mktemp("wheel")
    clone = folder / "clone"
    for name in ("structural_workbench", "icons"):
        shutil.copytree(ROOT / name, clone / name, ignore=shutil.ignore_patterns("__pycache__"))
    for path in ROOT.iterdir():
        if path.is_file() and path.name != ".git":
            shutil.copy(path, clone)
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    for words in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-m", "Test")):
        subprocess.run(["git", *words], cwd=clone, check=True, capture_output=True)
    subprocess.run([*PIP, "wheel", *OFFLINE, f"git+{clone.as_uri()}"], cwd=folder, check=True)
    (built,) = folder.glob("*.whl")
    return built


def installed(wheel, folder, *venv_options):
    venv = folder / "Umgebung ä"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", *venv_options, venv], check=True)
    python = venv / "bin" / "python"
    subprocess.run(
        [*PIP, "--python", python, "install", "--no-compile", *OFFLINE, wheel], check=True
    )
    return (venv / "bin" / "structural-workbench",)


def test_the_wheel_holds_every_file_of_the_package_and_the_icons(wheel):
    held = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    clone = wheel.with_name("clone")
    package = (path for path in (clone / "structural_workbench").rglob("*") if path.is_file())
    icons = {f"structural_workbench/icons/{path.name}" for path in (clone / "icons").iterdir()}
    assert held == {path.relative_to(clone).as_posix() for path in package} | icons
    assert wheel.name == f"structural_workbench-{__version__}-py3-none-any.whl"


def test_the_command_solves_with_the_catalogue(wheel, tmp_path):
    command = installed(wheel, tmp_path, "--system-site-packages")
    written(tmp_path, cantilever() | {"sections": {"Träger": {"catalogue": "IPE 300"}}})
    outcome = run(tmp_path, "solve", "model.json", "--json", "-", command=command, PYTHONPATH="")
    moved = json.loads(outcome.stdout)["cases"]["G"]["displacements"]["Ende"][2]
    assert moved == approx(TIP_DEFLECTION * (0.1 * 0.25**3 / 12) / 8356e-8, rel=1e-3)


def test_the_demo_finds_freecad_from_a_python_that_has_nothing_else(wheel, tmp_path):
    command = installed(wheel, tmp_path)
    outcome = run(tmp_path, "demo", "--out", "new/Haus ä", command=command, PYTHONPATH="")
    assert outcome.returncode == 0, outcome.stderr
    assert "balance" in outcome.stdout
    assert zipfile.ZipFile(tmp_path / "new/Haus ä/building.FCStd").testzip() is None
    assert (tmp_path / "new/Haus ä/building.pdf").read_bytes().startswith(b"%PDF")
