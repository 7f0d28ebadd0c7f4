"""The manual's samples run, and its links lead somewhere."""

import re
from pathlib import Path

import numpy
import pytest

from structural_workbench import api, solver
from structural_workbench.examples import portal_frame
from tests.plates.buildings import slab_on_beams
from tests.solver.frames import FIXED, beam, nodal

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These two run beside the tests of their subjects.
RUN_ELSEWHERE = {"scripting.md", "dynamics.md"}


def samples(page):
    return re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)


def run(name, **given):
    exec("\n".join(samples(ROOT / "docs" / name)), given)
    return given


def test_every_page_with_samples_is_run():
    with_samples = {page.name for page in PAGES if samples(page)}
    assert with_samples == {"results.md", "plates.md", "reports.md"} | RUN_ELSEWHERE


def test_results():
    assert list(run("results.md")["results"]) == ["G", "ULS"]


def test_plates():
    description = slab_on_beams(2, group="Roof").family().model.description
    (loads,) = description["load_cases"].values()
    model = solver.build_model(description | {"load_cases": {"G": loads}})
    cut = run("plates.md", solver=solver, model=model)["cut"]
    assert cut.resultant[2] == pytest.approx(0, abs=1e-6)


def test_reports(doc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    analysis = portal_frame.build(doc)
    doc.getObjectsByLabel("Frame")[0].Placement.Base.y = 5000
    api.add_combination(analysis, "ULS", {"Wind and columns": 1.35})
    doc.recompute()
    api.solve(analysis)
    model = solver.build_model(beam(4, FIXED, None, load_cases={"Wind": [nodal(2, (0, 1, 0))]}))
    run("reports.md", api=api, analysis=analysis, solver=solver, model=model, numpy=numpy)
    written = {file.name for file in tmp_path.iterdir()}
    assert {"hall.pdf", "hall.html", "moments.svg", "out-reactions.csv"} <= written


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M)
            assert heading in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\]\(docs/([\w-]+\.md)", PAGES[0].read_text("utf-8")))
    assert listed == {page.name for page in PAGES[1:]}
