"""Each file in cases/ holds a model, its source, and the values or the refusal to expect."""

import json
from functools import reduce
from pathlib import Path

import pytest

from structural_workbench.solver import ModelError, build_model, results_json, solve

CASES = sorted((Path(__file__).parent / "cases").rglob("*.json"))


def look_up(content, path):
    def step(part, key):
        return part[int(key)] if isinstance(part, list) else part[key]

    return reduce(step, path.split("/"), content)


@pytest.mark.parametrize("file", CASES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_reference_case(file, verify):
    case = json.loads(file.read_text(encoding="utf-8"))
    if "refuse" in case:
        with pytest.raises(ModelError) as refusal:
            solve(build_model(case["model"]))
        assert all(word.lower() in str(refusal.value).lower() for word in case["refuse"])
        return
    results = results_json(solve(build_model(case["model"])))
    json.dumps(results, allow_nan=False)
    wanted, margins = zip(*case["expect"].values(), strict=True)
    found = [look_up(results, path) for path in case["expect"]]
    verify(f"{file.parent.name}/{file.stem}", case["source"], wanted, found, margin=margins)
