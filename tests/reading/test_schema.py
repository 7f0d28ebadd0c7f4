"""The published JSON Schema."""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from structural_workbench.solver.reading.schema import model_schema, schema_text
from tests.reading.samples import cantilever, table, table_in_each_analysis

ROOT = Path(__file__).parents[2]
VALIDATOR = Draft202012Validator(model_schema())


def test_the_published_schema_is_current():
    published = (ROOT / "docs/model-file.schema.json").read_text(encoding="utf-8")
    assert published == schema_text(), "run `make schema`"
    assert json.loads(published) == model_schema()
    Draft202012Validator.check_schema(model_schema())


def test_every_list_and_table_says_what_it_holds():
    for vague in ({"type": "object"}, {"type": "array"}):
        assert json.dumps(vague) not in json.dumps(model_schema())


def test_accepts_the_samples():
    for model in (cantilever(), *table_in_each_analysis().values()):
        VALIDATOR.validate(model)


def test_accepts_every_reference_model():
    files = (json.loads(path.read_bytes()) for path in (ROOT / "tests").rglob("*.json"))
    models = [content["model"] for content in files if "expect" in content]
    assert len(models) >= 40
    for model in models:
        VALIDATOR.validate(model)


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"format": 2}, "$.format"),
        ({"nodes": {"a": [0, 0]}}, "$.nodes.a"),
        ({"materials": {"m": {"E": 1}}}, "$.materials.m"),
        ({"sections": {"s": {"A": 0}}}, "$.sections.s.A"),
        ({"supports": {"a": {"fixd": []}}}, "$.supports.a"),
        ({"load_cases": {"G": [{"type": "self_weight", "g": 9.81}]}}, "$.load_cases.G[0].g"),
        ({"analysis": {"imperfections": [{"type": "sway"}]}}, "$.analysis.imperfections[0]"),
    ],
)
def test_points_at_the_faulty_field(change, place):
    assert [error.json_path for error in VALIDATOR.iter_errors(table() | change)] == [place]
