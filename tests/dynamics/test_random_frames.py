"""What must hold for any frame, on seeded random ones."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.dynamics.models import FIXED, GRAVITY, PINNED, member, solved, structure

ENDS = [{}, {"release_end": ["My", "Mz"]}, {"release_start": ["N"]}, {"release_end": ["Vz", "Mx"]}]
ENDS += [{"springs_start": {"My": 3e3, "Vy": 2e4}}, {"kind": "truss"}, {"kind": "thin_walled"}]


def random_frame(seed, modes):
    """Five nodes on a plain spine, with every sort of member between the others."""
    dice = np.random.default_rng(seed)
    nodes = {str(n): dice.uniform(0, 8, 3).tolist() for n in range(5)}
    members = []
    for start, end in combinations(range(5), 2):
        more = {"roll": dice.uniform(0, 90), "offset_end": dice.uniform(-0.2, 0.2, 3).tolist()}
        more |= ENDS[dice.integers(len(ENDS)) * (end > start + 1)]
        members.append(member(str(start), str(end), str(dice.choice(["heavy", "light"])), **more))
    sprung = {"springs": {"uz": 1e4}, "fixed": ["ux"], "axes": [[1, 1, 0], [0, 1, 1]]}
    flags = {key: bool(dice.integers(2)) for key in ("shear_deformation", "rotary_inertia")}
    model = structure(
        nodes,
        members,
        {"0": FIXED, "2": sprung, "4": PINNED},
        modes,
        plane=None,
        analysis={"mass_cases": {"Q": 0.5}, **flags},
        masses={"1": 2.0},
    )
    model["sections"]["S"] |= {"Iw": 1e-4, "shear_centre": [0.1, -0.05]}
    point = {"type": "point", "member": "2", "at": 0.4, "force": [0, 0, -GRAVITY]}
    line = {"type": "line", "member": "5", "from": 0.3, "q": [0, 0, -1], "q_end": [0, 0, -6]}
    return model | {"load_cases": {"Q": [point, line]}}


@pytest.mark.parametrize("seed", range(6))
def test_frequencies_have_converged(seed):
    """Asking for many more modes refines every member, and must not move the first few."""
    few, many = (solved(random_frame(seed, modes)).modes for modes in (2 + 2 * seed, 30))
    assert_allclose(few.frequencies, many.frequencies[: len(few)], 1e-3)
    assert (many.cumulative_shares[-1] < 1 + 1e-9).all()
    # The supports hold what each mode's masses push with.
    pushed = many.participation * (many.modal_masses * (2 * np.pi * many.frequencies) ** 2)[:, None]
    held = np.array([mode.reactions[:, :3].sum(axis=0) for mode in many])
    assert_allclose(-held, pushed, atol=1e-5 * np.abs(pushed).max())
    # The members at the fixed node carry its reaction.
    for mode in many[0], many[9]:
        ends = mode.global_end_forces[:4, :3].sum(axis=0)
        assert_allclose(ends, mode.reactions[0, :3], atol=1e-4 * np.abs(ends).max())


@pytest.mark.parametrize("seed", range(3))
def test_a_slow_load_gives_the_static_answer(seed):
    model = random_frame(seed, 3)
    slow = {"excitations": [{"type": "step", "case": "Q", "rise": 50}], "duration": 100}
    slow |= {"step": 0.5, "damping": 0.5}
    model["analysis"]["histories"] = {way: slow | {"method": way} for way in ("newmark", "modal")}
    results = solved(model)
    for history in results.histories.values():
        for name in ("displacements", "reactions", "end_forces"):
            static = getattr(results["Q"], name)
            assert_allclose(getattr(history.frame(-1), name), static, atol=1e-3 * abs(static).max())
