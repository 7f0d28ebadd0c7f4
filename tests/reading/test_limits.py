"""Past each stated limit a file is refused, within a cap on memory and processor time."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

from structural_workbench.solver.dynamics.settings import MOST_STEPS
from structural_workbench.solver.reading import format as fields
from structural_workbench.solver.reading.model_file import DEEPEST_NESTING
from structural_workbench.solver.reading.text import LARGEST_FILE
from structural_workbench.solver.sections.loops import MOST_CORNERS
from tests.reading.samples import cantilever

ROOT = Path(__file__).parents[2]
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (90, 90))
from structural_workbench.solver import ModelError, read_model
for path in sys.argv[1:]:
    try:
        print(len(read_model(path).loads.pressures), "pressures")
    except ModelError as error:
        print(repr(str(error)))
"""


def changed(**tables):
    return json.dumps(cantilever() | tables)


def many(count, entry):
    return "{" + ",".join(f'"{number:x}":{entry}' for number in range(count)) + "}"


def too_many(table, entry):
    count = fields.MOST_ENTRIES_IN.get(table, fields.MOST_ENTRIES) + 1
    return changed(**{table: "here"}).replace('"here"', many(count, entry))


def history(steps):
    excitations = [{"type": "step", "case": "G"}]
    entry = {"excitations": excitations, "step": 0.01, "duration": steps / 100}
    return changed(analysis={"type": "modal", "histories": {"long": entry}})


def polygon(corners):
    turns = (math.tau * corner / corners for corner in range(corners))
    loop = [[math.cos(turn), math.sin(turn)] for turn in turns]
    return changed(sections={"Träger": {"shape": "outline", "loops": [loop]}})


def a_load_on_each_of_many_plates(count=30_000):
    plate = {"nodes": ["Fuß", "Ende", "3"], "material": "Stahl", "thickness": 0.1}
    loads = [{"type": "pressure", "plates": [n], "q": [0, 0, n]} for n in range(count)]
    nodes = cantilever()["nodes"] | {"3": [0, 0, 1]}
    return changed(nodes=nodes, plates=dict.fromkeys(range(count), plate), load_cases={"G": loads})


FILES = {
    "size": (str, "limit of 500 MB"),
    "nesting": (lambda: "[" * 30 + "]" * 30, f"limit of {DEEPEST_NESTING} levels"),
    "endless nesting": (lambda: '{"a":' * 10**6, f"limit of {DEEPEST_NESTING} levels"),
    "digits": (lambda: f'{{"format": {"1" * 10**6}}}', "too many digits"),
    "members": (lambda: too_many("members", 0), "members, past the limit of 5,000,000"),
    "sections": (lambda: too_many("sections", '{"A":1}'), "sections, past the limit of 10,000"),
    "cases": (lambda: too_many("load_cases", "[]"), "past the limit of 5,000"),
    "combinations": (lambda: too_many("combinations", "{}"), "past the limit of 10,000"),
    "corners": (lambda: polygon(MOST_CORNERS + 1), "corners, past the limit of 5,000"),
    "modes": (lambda: changed(analysis={"modes": fields.MOST_MODES + 1}), "Give 1000 or less"),
    "iterations": (lambda: changed(analysis={"max_iterations": 10**9}), "Give 10000 or less"),
    "steps": (lambda: history(MOST_STEPS + 1), f"steps, past the limit of {MOST_STEPS:,}"),
    "faults": (lambda: f'{{"nodes": {many(10**5, 0)}}}', "stopped after 200 faults"),
    "within the limits": (a_load_on_each_of_many_plates, "30000 pressures"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (content, _) in FILES.items():
        (folder / name).write_text(content())
    os.truncate(folder / "size", LARGEST_FILE + 1)
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *(folder / name for name in FILES)],
        cwd=ROOT,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    for name in FILES:
        (folder / name).unlink()
    assert run.returncode == 0, run.stderr
    return dict(zip(FILES, run.stdout.splitlines(), strict=True))


@pytest.mark.parametrize("name", FILES)
def test_outcome(outcomes, name):
    assert FILES[name][1] in outcomes[name]
