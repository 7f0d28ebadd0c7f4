"""Critical factors against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from scipy.special import jv

from tests.solver.frames import (
    EI,
    EIZ,
    FIXED,
    FORK,
    IY,
    PINNED,
    ROLLER,
    G,
    beam,
    frame,
    line,
    member,
    nodal,
    point,
    results,
    solved,
    warned,
)

L = 6.0
EULER = np.pi**2 * EI / L**2
SLIDING = {"fixed": ["uy", "uz", "rx", "ry", "rz"]}
PUSH = [nodal(2, (-1, 0, 0))]
PROPPED = brentq(lambda x: np.tan(x) - x, 4, 4.6) ** 2 / np.pi**2


def factors(model, modes=1, **settings):
    return solved(model, "buckling", modes=modes, **settings).buckling.factors


@pytest.mark.parametrize(
    ("fields", "wanted"),
    [
        ({"release_start": ["My"], "release_end": ["My"]}, [1, 4, 9, 16]),
        ({"kind": "truss"}, [1, 4, 9, 16]),
        ({"release_end": ["My"]}, [PROPPED]),
        ({"release_end": ["Vz"]}, [1, 4, 9]),
        ({"release_end": ["Vz", "My"]}, [0.25, 2.25, 6.25]),
        ({}, [4, 4 * PROPPED, 16]),
    ],
)
def test_modes_in_which_no_node_moves(fields, wanted):
    found = factors(beam(L, FIXED, SLIDING, PUSH, fields, plane="XZ"), len(wanted))
    assert found == approx(EULER * np.array(wanted), rel=1e-7)


def test_both_planes_of_a_space_column_interleave():
    found = factors(beam(L, FORK, ROLLER, PUSH), 6)
    assert found == approx(EULER * EIZ / EI * np.array([1, 4, 4, 9, 16, 16]), rel=1e-7)


@pytest.mark.parametrize("count", [3, 150])
def test_repeated_roots_are_all_found_with_independent_modes(count):
    nodes = [(x, y, 0) for y in range(count) for x in (0, L)]
    members = [member(2 * n + 1, 2 * n + 2) for n in range(count)]
    supports = {n: FORK if n % 2 else ROLLER for n in range(1, 2 * count + 1)}
    loads = [nodal(2 * n + 2, (-1 if n < 3 else -0.1, 0, 0)) for n in range(count)]
    buckling = solved(
        frame(nodes, members, supports, loads, {"Iz": IY}), "buckling", modes=7
    ).buckling
    assert buckling.factors == approx(EULER * np.array([1] * 6 + [4]), rel=1e-7)
    shapes = np.array([mode.displacements.ravel() for mode in buckling.modes])
    assert np.linalg.matrix_rank(shapes, 1e-3) == 7


def test_the_mode_is_curved_inside_the_member_and_gives_the_effective_length():
    buckling = solved(beam(L, FIXED, None, PUSH, plane="XZ"), "buckling").buckling
    x = np.linspace(0, L, 9)
    assert buckling.modes[0].members.at(0, x)["uz"] == approx(
        1 - np.cos(np.pi * x / (2 * L)), abs=1e-6
    )
    assert buckling.effective_lengths[0, 0] == approx(2 * L)


def test_a_column_under_its_own_weight(verify):
    root = brentq(lambda x: jv(-1 / 3, x), 1, 3)
    found = factors(beam(L, FIXED, None, [line((-1, 0, 0))], plane="XZ"))
    wanted = 9 / 4 * root**2 * EI / L**3
    verify("Column under its own weight: critical factor", "closed form", wanted, found[0], 2e-5)


def test_an_axial_load_part_way_along():
    found = factors(beam(L, FIXED, None, [point(2, (-1, 0, 0))], plane="XZ"))
    assert found == approx([np.pi**2 * EI / 16], rel=1e-7)


def test_a_member_whose_mean_force_is_zero_still_buckles():
    """Half is pushed and half pulled. The pushed half buckles as a pinned column."""
    found = factors(beam(L, FORK, PINNED, [point(L / 2, (-2, 0, 0))], plane="XZ"))
    assert found == approx([4 * EULER], rel=1e-7)


def test_shear_lowers_the_load_as_engesser_says():
    model = beam(L, FORK, ROLLER, PUSH, plane="XZ", section={"Avy": 1e-4, "Avz": 1e-4})
    plain = EULER * np.arange(1, 5) ** 2
    assert factors(model, 4, shear_deformation=True) == approx(
        plain / (1 + plain / (G * 1e-4)), rel=1e-7
    )


def test_a_strut_held_by_a_member_in_great_tension():
    nodes, pull = [(0, 0, 0), (L, 0, 0), (2 * L, 0, 0)], 400
    loads = [nodal(1, (1, 0, 0)), nodal(3, (pull, 0, 0))]
    model = frame(
        nodes, [member(1, 2), member(2, 3)], {1: ROLLER, 2: PINNED, 3: ROLLER}, loads, plane="XZ"
    )

    def stiffness(u):
        v = u * np.sqrt(pull)
        return u**2 / (1 - u / np.tan(u)) + v**2 / (v / np.tanh(v) - 1)

    assert factors(model) == approx([brentq(stiffness, 3.2, 4.49) ** 2 * EI / L**2], rel=1e-7)


def test_a_bar_without_second_moments_only_sways():
    model = beam(L, PINNED, {"springs": {"uz": 5.0}}, PUSH, {"kind": "truss"}, plane="XZ")
    model["sections"]["S"] = {"A": 1e-3}
    found = results(model, "buckling", modes=3)
    assert found["L"].buckling.factors == approx([5 * L], rel=1e-7)
    assert warned(found, "member 1", "Iy and Iz")
    assert warned(found, "only 1 of the 3")


def test_nothing_in_compression_is_said_plainly():
    nodes = [(0, 0, 0), (3, 2, 1)]
    for load in nodal(2, (3, 2, 1)), nodal(2, (2, -3, 0)), nodal(2):
        found = results(frame(nodes, [member(1, 2)], {1: FIXED}, [load]), "buckling")
        assert len(found["L"].buckling.factors) == 0
        assert warned(found, "nothing is in compression")


def test_unexamined_torsional_modes_are_said_plainly():
    assert warned(results(beam(L, FORK, ROLLER, PUSH), "buckling"), "Torsional", "not examined")


@pytest.mark.parametrize("size", [1e-9, 1e9])
def test_the_size_of_the_load_does_not_matter(size):
    found = factors(beam(L, FORK, ROLLER, [nodal(2, (-size, 0, 0))], plane="XZ"))
    assert found == approx([EULER / size], rel=1e-7)


def square_plate(count, push):
    index = np.arange(1, (count + 1) ** 2 + 1).reshape(count + 1, -1)
    nodes = [(i / count, j / count, 0) for i in range(count + 1) for j in range(count + 1)]
    corners = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], -1)
    supports = {int(n): {"fixed": ["uz"]} for n in {*index[[0, -1]].flat, *index[:, [0, -1]].flat}}
    supports |= {int(n): {"fixed": ["ux", "uz"]} for n in index[0]} | {1: PINNED}
    loads = [{"type": "plate_line", "from": [1, 0, 0], "to": [1, 1, 0], "q": [-push, 0, 0]}]
    plates = {
        str(n): {"nodes": list(map(str, quad)), "material": "M", "thickness": 0.005}
        for n, quad in enumerate(corners.reshape(-1, 4))
    }
    return frame(nodes, [], supports, loads, plates=plates)


def test_a_simply_supported_square_plate(verify):
    rigidity = 2e8 * 0.005**3 / (12 * (1 - 0.25**2))
    found = factors(square_plate(16, 1.0), 2) / (np.pi**2 * rigidity)
    verify("Square plate, 16 × 16: buckling factor k", "closed form", 4, found[0], 0.01)
    assert found[1] == approx(6.25, rel=0.01)


def test_a_factor_below_one_is_warned_of():
    model = beam(L, FORK, ROLLER, [nodal(2, (-2 * EULER, 0, 0))], plane="XZ")
    assert warned(results(model, "buckling"), "member 1", "critical", "0.5 times")
