"""Second order against closed forms, and against SciPy's integration of the same equation."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp

from structural_workbench.solver import ModelError
from tests.solver.frames import (
    ALPHA,
    EI,
    FIXED,
    FORK,
    PINNED,
    ROLLER,
    G,
    assert_same,
    beam,
    frame,
    line,
    member,
    nodal,
    point,
    results,
    solved,
    value,
    warned,
)

L, Q = 6.0, 10.0
EULER = np.pi**2 * EI / L**2
SLIDING = {"fixed": ["uy", "uz", "rx", "ry", "rz"]}


def column(start, end, push, loads=(), fields=None, **tables):
    return beam(L, start, end, [nodal(2, (-push, 0, 0)), *loads], fields, plane="XZ", **tables)


def half_angle(push):
    return np.sqrt(complex(push) / EI) * L / 2


@pytest.mark.parametrize("share", [0.9, 0.3, 1e-3, -1e-3, -1.6, -1.7, -50, -1e4])
def test_a_pinned_member_under_each_kind_of_load(share):
    push, u = share * EULER, half_angle(share * EULER)
    heat = {"type": "temperature", "member": "1", "gradient_z": -40}
    for load, quantity, wanted in (
        (line((0, 0, -Q)), "My", Q * EI / push * (1 / np.cos(u) - 1)),
        (point(L / 2, (0, 0, -Q)), "My", Q * L / 4 * np.tan(u) / u),
        (line(q_end=[0, 0, -2 * Q]), "My", Q * EI / push * (1 / np.cos(u) - 1)),
        (heat, "uz", -ALPHA * 40 * EI / push * (1 / np.cos(u) - 1)),
    ):
        case = solved(column(FORK, ROLLER, push, [load]), "second_order")
        assert value(case, quantity, L / 2) == approx(wanted.real, rel=1e-9)


@pytest.mark.parametrize("share", [1.2, -3])
def test_semi_rigid_ends(share):
    push, spring = share * EULER, 3 * EI / L
    u = half_angle(push)
    fields = {"springs_start": {"My": spring}, "springs_end": {"My": spring}}
    case = solved(column(FIXED, SLIDING, push, [line((0, 0, -Q))], fields), "second_order")
    free_turn = Q * L**3 / (8 * EI) * (np.tan(u) - u) / u**3
    wanted = free_turn / (1 / spring + L / (2 * EI) * np.tan(u) / u)
    assert value(case, "My", 0) == approx(-wanted.real, rel=1e-9)


def test_the_largest_moment_between_the_nodes_is_found():
    push = 0.6 * EULER
    case = solved(column(FORK, ROLLER, push, [nodal(2, moment=(0, -Q, 0))]), "second_order")
    angle, extremes = 2 * half_angle(push).real, case.members.extremes("My")
    assert extremes.maximum == approx([Q / np.sin(angle)], rel=1e-10)
    assert extremes.maximum_at == approx([L * np.pi / 2 / angle], rel=1e-6)
    assert case.amplification("My") == approx([1 / np.sin(angle)])


def test_shear_deformation_follows_engesser():
    push, shear = 0.4 * EULER, G * 1e-4
    model = column(FORK, ROLLER, push, [line((0, 0, -Q))], section={"Avy": 1e-4, "Avz": 1e-4})
    case = solved(model, "second_order", shear_deformation=True)
    u = half_angle(push / (1 - push / shear)).real
    assert value(case, "My", L / 2) == approx(Q * EI / push * (1 / np.cos(u) - 1), rel=1e-9)


@pytest.mark.parametrize("heaviness", [0.01, 1.0, 5.0, -20.0])
def test_an_axial_force_that_varies_along_a_cantilever(heaviness):
    along = heaviness * EI / L**3
    case = solved(column(FIXED, None, 0, [line((-along, 0, -Q))]), "second_order")

    def slopes(x, state):
        _, turn, moment = state
        return np.array([turn, moment / EI, Q * (L - x) - along * (L - x) * turn])

    x = np.linspace(0, L, 97)
    exact = solve_bvp(
        slopes, lambda a, b: np.array([a[0], a[1], b[2]]), x, np.zeros((3, 97)), tol=1e-9
    )
    stations = case.members.at(0, x)
    assert_same(stations["My"], exact.sol(x)[2], 1e-4)
    assert_same(stations["uz"], exact.sol(x)[0], 1e-4)
    assert_same(stations["N"], -along * (L - x))


def leaning_frame(push, *loads, **tables):
    nodes = [(0, 0, 0), (0, 0, L), (4, 0, L), (4, 0, 0)]
    members = [
        member(1, 2),
        member(2, 3, kind="truss", section="rigid"),
        member(4, 3, kind="truss"),
    ]
    loads = [nodal(3, (0, 0, -push)), *loads]
    model = frame(nodes, members, {1: FIXED, 4: PINNED}, loads, plane="XZ", **tables)
    model["sections"]["rigid"] = {"A": 1e3}
    return model


def test_a_leaning_column_weakens_the_frame():
    stiffness = 3 * EI / L**3
    case = solved(leaning_frame(0.4 * stiffness * L, nodal(2, (1e-3, 0, 0))), "second_order")
    assert case.displacements[1, 0] == approx(1e-3 / (0.6 * stiffness), rel=1e-6)
    assert case.first_order.displacements[1, 0] == approx(1e-3 / stiffness)


@pytest.mark.parametrize("by", ["offset", "link"])
def test_a_rigid_post_on_a_rotational_spring(by):
    """A beam gives the spring, and the post stands on its end."""
    nodes, spring, push = [(0, 0, 0), (L, 0, 0), (L, 0, 2)], 4 * EI / L, 2000
    loads = [nodal(3, (1e-3, 0, -push))]
    if by == "link":
        links = {"post": {"nodes": ["2", "3"]}}
        model = frame(nodes, [member(1, 2)], {1: FIXED, 2: PINNED}, loads, plane="XZ", links=links)
        case = solved(model, "second_order")
        assert case.displacements[2, 0] == approx(4e-3 / (spring - 2 * push), rel=1e-6)
    else:
        model = column(FIXED, None, 100, [nodal(2, (0, 0, 1e-3))], {"offset_end": [-2, 0, 0]})
        k = np.sqrt(100 / EI)
        slope = 1e-3 / 100 * (1 / (np.cos(4 * k) - 2 * k * np.sin(4 * k)) - 1)
        assert solved(model, "second_order").displacements[1, 4] == approx(-slope, rel=1e-9)


def test_a_sway_imperfection_is_amplified():
    push = 0.5 * EULER / 4
    model = frame(
        [(0, 0, 0), (0, 0, L)], [member(1, 2)], {1: FIXED}, [nodal(2, (0, 0, -push))], plane="XZ"
    )
    case = solved(model, "second_order", imperfections=[{"type": "sway", "lean": [0.005, 0]}])
    angle = 2 * half_angle(push).real
    assert case.reactions[0, 4] == approx(-push * 0.005 * L * np.tan(angle) / angle, rel=1e-9)
    assert case.reactions[0, 0] == approx(0, abs=1e-9)


def test_a_sway_imperfection_reaches_leaning_columns():
    stiffness, lean = 3 * EI / L**3, [{"type": "sway", "lean": [1e-5, 0]}]
    case = solved(leaning_frame(0.4 * stiffness * L), "second_order", imperfections=lean)
    assert case.displacements[1, 0] == approx(1e-5 * L * 0.4 / 0.6, rel=1e-5)


def test_a_bow_is_a_parabola():
    push, bow = 0.5 * EULER, [{"type": "bow", "members": ["1"], "ratio": [0, -1 / 300]}]
    case = solved(column(FORK, ROLLER, push), "second_order", imperfections=bow)
    wanted = 8 * EI / (300 * L) * (1 / np.cos(half_angle(push).real) - 1)
    assert value(case, "My", L / 2) == approx(wanted, rel=1e-9)


def test_an_imperfection_in_the_shape_of_the_mode():
    push, shape = 0.5 * EULER, [{"type": "mode", "amplitude": 0.02}]
    case = solved(column(FORK, ROLLER, push), "second_order", imperfections=shape)
    assert value(case, "uz", L / 2) == approx(0.02, rel=1e-4)
    assert value(case, "My", L / 2) == approx(-2 * push * 0.02, rel=1e-4)


def test_a_combination_is_solved_as_a_whole():
    model = column(FORK, ROLLER, 0.25 * EULER)
    model["load_cases"]["W"] = [line((0, 0, -Q))]
    found = results(model | {"combinations": {"C": {"L": 2, "W": 1}}}, "second_order")
    wanted = Q * EI / (0.5 * EULER) * (1 / np.cos(half_angle(0.5 * EULER).real) - 1)
    assert list(found) == ["C"]
    assert value(found["C"], "My", L / 2) == approx(wanted)


@pytest.mark.parametrize(
    ("start", "end", "fields", "critical"),
    [
        (FORK, ROLLER, {}, 1),
        (FIXED, SLIDING, {}, 4),
        (FIXED, SLIDING, {"release_start": ["My"], "release_end": ["My"]}, 1),
        (PINNED, ROLLER, {"kind": "truss"}, 1),
        (FIXED, None, {}, 0.25),
    ],
)
@pytest.mark.parametrize("excess", [1.000001, 1.25, 10])
def test_a_load_past_the_critical_one_is_refused(start, end, fields, critical, excess):
    model = column(start, end, excess * critical * EULER, fields=fields)
    with pytest.raises(ModelError, match=f"member 1.*critical.* {1 / excess:.4g} times"):
        solved(model, "second_order")


def test_a_load_exactly_at_the_critical_one_is_refused():
    for start, end, critical in (FORK, ROLLER, 1), (FIXED, SLIDING, 4), (FIXED, None, 0.25):
        with pytest.raises(ModelError, match=r"member 1.*critical"):
            solved(column(start, end, critical * EULER, [line((0, 0, -Q))]), "second_order")


def test_no_convergence_is_a_refusal():
    nodes = [(0, 0, 0), (0, 0, L), (2, 0, L), (2, 0, 0)]
    loads = [nodal(2, (100, 0, -1500)), nodal(3, (0, 0, -1500))]
    model = frame(
        nodes, [member(n, n + 1) for n in (1, 2, 3)], {1: FIXED, 4: FIXED}, loads, plane="XZ"
    )
    needed = solved(model, "second_order").iterations
    assert solved(model, "second_order", tolerance=0.01).iterations < needed
    with pytest.raises(ModelError, match=f"did not converge in {needed - 1} iterations"):
        solved(model, "second_order", max_iterations=needed - 1)


def test_a_bar_without_second_moments_is_warned_of():
    model = column(PINNED, ROLLER, 10, fields={"kind": "truss"})
    model["sections"]["S"] = {"A": 1e-3}
    assert warned(results(model, "second_order"), "member 1", "Iy and Iz")


def wall_strip(*loads, count=12):
    """A cantilever 1 m wide, as stiff across its plane as the beam of the other tests."""
    nodes = [(0, y, L * level / count) for level in range(count + 1) for y in (0, 1)]
    entry = {"material": "wall", "thickness": 0.05}
    plates = {
        str(i): {"nodes": [str(2 * i + n) for n in (1, 2, 4, 3)], **entry} for i in range(count)
    }
    top = [{"type": "plate_line", "from": [0, 0, L], "to": [0, 1, L], "q": list(q)} for q in loads]
    model = frame(nodes, [], {1: FIXED, 2: FIXED}, top, plates=plates)
    model["materials"]["wall"] = {"E": 12 * EI / 0.05**3, "nu": 0}
    return model


def test_a_wall_amplifies_a_load_and_a_lean_as_a_column_does():
    push = EULER / 8
    angle = 2 * half_angle(push).real
    lean = [{"type": "sway", "lean": [0.005, 0]}]
    leaning = solved(wall_strip((0, 0, -push)), "second_order", imperfections=lean)
    pushed = solved(wall_strip((0.005 * push, 0, -push)), "second_order")
    for case in leaning, pushed:
        wanted = -push * 0.005 * L * np.tan(angle) / angle
        assert case.reactions[:, 4].sum() == approx(wanted, rel=1e-3)
    with pytest.raises(ModelError, match=r"node 2[56].*critical.* 0\.(5|49)\d* times"):
        solved(wall_strip((0, 0, -EULER / 2)), "second_order")
