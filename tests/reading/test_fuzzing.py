"""Whatever a file holds, the outcome is results or a ModelError: no other error, and no noise."""

import contextlib
import io
import json
from random import Random

import numpy as np
import pytest

from structural_workbench import solver
from tests.reading.damage import damaged_bytes, damaged_json
from tests.reading.samples import cantilever, table, table_in_each_analysis

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@contextlib.contextmanager
def trial(seed):
    try:
        yield
    except solver.ModelError as error:
        assert error.findings and all(finding.message for finding in error.findings), seed
    except Exception as error:
        error.add_note(f"with seed {seed}")
        raise


def solves(path, seed):
    with trial(seed):
        results = solver.solve(solver.read_model(path))
        json.dumps(solver.results_json(results), allow_nan=False)
        assert all(np.isfinite(case.displacements).all() for case in results.values())
        return True
    return False


@pytest.mark.parametrize(
    ("analysis", "count"), [("linear", 120), ("second_order", 30), ("buckling", 30), ("modal", 30)]
)
def test_damaged_models(tmp_path, analysis, count):
    path, model, solved = tmp_path / "model.json", table_in_each_analysis()[analysis], 0
    for seed in range(count):
        path.write_text(json.dumps(damaged_json(model, Random(f"{analysis}{seed}"))))
        solved += solves(path, seed)
    assert 0 < solved < count


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_damaged_model_files(tmp_path, encoding):
    path, solved = tmp_path / "model.json", 0
    data = json.dumps(cantilever(), ensure_ascii=False, indent=1).encode(encoding)
    for seed in range(300):
        path.write_bytes(damaged_bytes(data, Random(seed)))
        solved += solves(path, seed)
    assert 0 < solved < 300


@pytest.fixture(scope="module")
def saved():
    results, file = solver.solve(solver.build_model(table())), io.BytesIO()
    solver.save_results(results, file)
    return results, file.getvalue()


def test_damaged_results_are_refused_or_unchanged(saved):
    (results, data), loaded = saved, 0
    for seed in range(600):
        with trial(seed):
            again = solver.load_results(io.BytesIO(damaged_bytes(data, Random(seed))))
            assert solver.results_json(again) == solver.results_json(results)
            loaded += 1
    assert 0 < loaded < 100


def test_results_with_an_edited_index_are_refused(saved):
    arrays, loaded = dict(np.load(io.BytesIO(saved[1]))), 0
    index = json.loads(arrays.pop("index").tobytes())
    for seed in range(150):
        text, file = json.dumps(damaged_json(index, Random(seed))).encode(), io.BytesIO()
        is_unchanged = text == json.dumps(index).encode()
        np.savez(file, **arrays, index=np.frombuffer(text, np.uint8))
        with trial(seed):
            solver.load_results(io.BytesIO(file.getvalue()))
            loaded += not is_unchanged
    assert loaded == 0


def test_results_never_unpickle(saved):
    arrays, file = dict(np.load(io.BytesIO(saved[1]))), io.BytesIO()
    np.savez(file, **(arrays | {"0": np.array([{}], dtype=object)}))
    with pytest.raises(solver.ModelError, match="allow_pickle=False"):
        solver.load_results(io.BytesIO(file.getvalue()))
