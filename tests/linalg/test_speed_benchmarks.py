"""The benchmarks' own judgement: they must notice wrong answers and missed targets."""

import sys

import numpy as np
import pytest

from benchmarks import agreement, models, peers, stability
from benchmarks.programs import workbench


@pytest.fixture(scope="module")
def run():
    row = peers.Row("Frame", lambda: models.frame(bays=2, storeys=2, cases=2), peers=())
    return peers.fastest_runs(row, sys.executable, repeats=1)["workbench"]


def missed(ours, **theirs):
    slow = {"seconds": 2 * ours["seconds"]}
    return list(peers.misses(peers.ROWS["frame"], "opensees", ours, ours | slow | theirs))


def test_other_signs_of_end_forces_are_no_difference(run):
    assert not missed(run, end_forces=-run["end_forces"])


@pytest.mark.parametrize("answer", ["displacements", "end_forces"])
@pytest.mark.parametrize("factor", [1 + 1e-6, np.nan])
def test_a_wrong_answer_in_one_case_is_a_miss(run, answer, factor):
    [miss] = missed(run, **{answer: run[answer] * np.reshape([1, factor], (2, 1, 1))})
    assert "answers differ" in miss


def test_time_and_memory_have_their_targets(run):
    slow, large = missed(run, seconds=1.4 * run["seconds"], peak_bytes=0.9 * run["peak_bytes"])
    assert "slower" in slow
    assert "memory" in large


@pytest.mark.parametrize(("factor", "agrees"), [(-1.01, True), (1.1, False)])
def test_plate_moments_need_only_converge_alike(factor, agrees):
    ours = workbench.answers(workbench.analyse(workbench.build(models.slab(4))))
    theirs = ours | {"plate_moments": factor * ours["plate_moments"]}
    assert agreement.agree(agreement.differences(ours, theirs)) == agrees


@pytest.mark.parametrize(
    ("analysis", "most"),
    [
        ({"type": "second_order"}, stability.MOST_FOR_SECOND_ORDER),
        ({"type": "buckling", "modes": 1}, stability.MOST_FOR_BUCKLING),
    ],
)
def test_the_large_frame_needs_few_factorisations(analysis, most):
    assert 1 < stability.solved(analysis).statistics.factorisations <= most
