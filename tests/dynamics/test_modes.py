"""Frequencies and shapes against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from structural_workbench.solver import MechanismError, ModelError
from tests.dynamics.models import (
    DENSITY,
    EA,
    EI,
    FIXED,
    GRAVITY,
    MASS,
    PINNED,
    SECTION,
    E,
    G,
    beam,
    circular,
    member,
    messages,
    slab,
    solved,
    structure,
)

PROMISED = 1e-3
N = np.arange(1, 200)
BENDING = np.sqrt(EI / MASS) / 8**2  # times (βL)², for the 8 m beam
STRETCHING = np.sqrt(E / DENSITY) / 8  # times kL
CANTILEVER = np.append([1.8751041, 4.6940911, 7.8547574, 10.9955407], (N[4:] - 0.5) * np.pi)
CLAMPED = np.append([4.7300407, 7.8532046, 10.9956078], (N[3:] + 0.5) * np.pi)


def lowest(count, *families):
    return np.sort(np.concatenate(families))[:count]


def roots(function, highest, count):
    grid = np.linspace(1e-3, highest, 4000)
    signs = np.sign([function(x) for x in grid])
    return np.array([brentq(function, *grid[i : i + 2]) for i in np.flatnonzero(np.diff(signs))])[
        :count
    ]


@pytest.mark.parametrize("modes", [1, 4, 12, 60])
def test_simple_beam_in_one_member(modes):
    exact = lowest(modes, (N * np.pi) ** 2 * BENDING, N * np.pi * STRETCHING)
    assert_allclose(circular(beam(modes=modes)), exact, PROMISED)


def test_beam_whose_nodes_are_all_held():
    exact = lowest(5, CLAMPED**2 * BENDING, N * np.pi * STRETCHING)
    assert_allclose(circular(beam(FIXED, FIXED, modes=5)), exact, PROMISED)


def test_inclined_cantilever_bends_twists_and_stretches():
    model = beam(FIXED, None, modes=16, plane=None, entry={"roll": 25})
    model["nodes"]["b"] = [8 * 2 / 7, 8 * 3 / 7, 8 * 6 / 7]
    twisting = np.sqrt(G * SECTION["J"] / DENSITY / (SECTION["Iy"] + SECTION["Iz"])) / 8
    rod = (N - 0.5) * np.pi
    planes = CANTILEVER**2 * BENDING, CANTILEVER**2 * BENDING * 0.75
    assert_allclose(
        circular(model), lowest(16, *planes, rod * twisting, rod * STRETCHING), PROMISED
    )


@pytest.mark.parametrize("modes", [1, 3])
def test_releases_act_as_hinges(modes):
    model = beam(FIXED, FIXED, modes=modes, entry={"release_start": ["My"], "release_end": ["My"]})
    assert_allclose(circular(model), (N[:modes] * np.pi) ** 2 * BENDING, PROMISED)


@pytest.mark.parametrize("kind", ["beam", "truss"])
def test_member_slides_between_soft_end_springs(kind):
    springs = {"springs_start": {"N": 10.0}, "springs_end": {"N": 10.0}, "kind": kind}
    found = circular(beam(FIXED, FIXED, modes=1, entry=springs))
    assert_allclose(found, np.sqrt(20 / (8 * MASS)), 1e-5)


def test_offsets_shorten_the_member():
    arms = {"offset_start": [1, 0, 0.3], "offset_end": [-1, 0, 0.3]}
    assert_allclose(circular(beam(FIXED, FIXED, 10, arms)), CLAMPED[:3] ** 2 * BENDING, PROMISED)


def test_mass_on_a_rigid_link():
    model = beam(FIXED, None, 4, {"material": "light"}, modes=1, masses={"c": 3.0})
    model["nodes"]["c"] = [5, 0, 0]
    model["links"] = {"arm": {"nodes": ["b", "c"]}}
    assert_allclose(circular(model), np.sqrt(3 * EI / (5**3 - 1) / 3.0), 1e-9)


def test_diaphragm_sways_and_twists():
    corners = [(3, 2), (-3, 2), (-3, -2), (3, -2)]
    nodes = {f"{n}{z}": [x, y, z] for n, (x, y) in enumerate(corners) for z in (0, 3)}
    model = structure(
        nodes,
        [member(f"{n}0", f"{n}3", "light") for n in range(4)],
        {f"{n}0": FIXED for n in range(4)},
        plane=None,
        masses={f"{n}3": 5.0 for n in range(4)},
        diaphragms={"roof": {"nodes": [f"{n}3" for n in range(4)]}},
    )
    kx, ky = (3 * E * SECTION[name] / 27 for name in ("Iy", "Iz"))
    twisting = (4 * kx + 9 * ky + G * SECTION["J"] / 3) / 13
    assert_allclose(circular(model), np.sqrt(np.sort([kx, ky, twisting]) / 5), 1e-9)


def test_truss_bar_stays_straight():
    """It turns about its pin as a rigid rod on a spring, and otherwise only stretches."""
    model = beam(PINNED, {"springs": {"uz": 50.0}}, entry={"kind": "truss"}, modes=8)
    exact = lowest(8, [np.sqrt(3 * 50 / (8 * MASS))], (N - 0.5) * np.pi * STRETCHING)
    assert_allclose(circular(model), exact, PROMISED)


@pytest.mark.parametrize("rotary", [False, True])
def test_timoshenko_beam(rotary):
    options = {"shear_deformation": True, "rotary_inertia": rotary}
    k, shear = N[:20] * np.pi / 3, G * SECTION["Avz"]
    turning = DENSITY * SECTION["Iy"] * rotary
    middle = MASS * (EI * k**2 + shear) + turning * shear * k**2
    last = EI * shear * k**4
    bending = np.sqrt(2 * last / (middle + np.sqrt(middle**2 - 4 * MASS * turning * last)))
    exact = lowest(7, bending, N * np.pi * STRETCHING * 8 / 3)
    assert_allclose(circular(beam(length=3, modes=7, analysis=options)), exact, PROMISED)


def test_channel_couples_bending_with_warping_torsion(verify):
    """Between forks every mode is a sine (Gere and Lin)."""
    offset, warping, torsion = 0.15, 2e-5, 2e-5
    fork = {"fixed": ["ux", "uy", "uz", "rx"]}
    model = beam(fork, fork, entry={"kind": "thin_walled"}, modes=8, plane=None)
    model["sections"]["S"] |= {"Iw": warping, "J": torsion, "shear_centre": [offset, 0]}
    polar = DENSITY * (SECTION["Iy"] + SECTION["Iz"]) + MASS * offset**2
    inertia = np.array([[MASS, MASS * offset], [MASS * offset, polar]])
    coupled = [
        np.linalg.eigvals(
            np.linalg.solve(inertia, np.diag([EI * k**4, E * warping * k**4 + G * torsion * k**2]))
        )
        for k in N[:9] * np.pi / 8
    ]
    exact = lowest(8, np.sqrt(coupled).ravel(), (N * np.pi) ** 2 * BENDING * 0.75)
    modes = solved(model).modes
    name = "Channel between forks: coupled frequencies"
    verify(name, "closed form", exact / (2 * np.pi), modes.frequencies, PROMISED)
    # In a half sine of twist, the torque follows from the twist in the middle.
    stations, k = modes[1].members.at(0, [0, 4]), np.pi / 8
    torque = stations["rx"][1] * k * (G * torsion + E * warping * k**2)
    assert_allclose(stations["Mx"][0], torque, PROMISED)


def test_beam_that_may_spin_has_no_mode_for_it():
    results = solved(beam(modes=6, plane=None))
    planes = (N * np.pi) ** 2 * BENDING
    assert_allclose(
        2 * np.pi * results.modes.frequencies, lowest(6, planes, 0.75 * planes), PROMISED
    )
    assert "not real" not in messages(results)


def test_simply_supported_plate(verify):
    modes = solved(slab(24, modes=4)).modes
    rigidity = E * 0.05**3 / 12 / (1 - 0.2**2)
    exact = np.array([2, 5, 5, 8]) * np.pi / 2 / 36 * np.sqrt(rigidity / (DENSITY * 0.05))
    verify("Square plate, 24 × 24: frequencies", "closed form", exact, modes.frequencies, 5e-3)
    assert_allclose(modes.total_mass, 36 * 0.05 * DENSITY)
    assert_allclose(modes.mass_shares[0], [0, 0, 64 / np.pi**4], atol=4e-3)


def test_shape_forces_and_participation_of_a_simple_beam():
    modes = solved(beam()).modes
    assert_allclose(abs(modes.participation[:, 2]), [4 / np.pi, 0, 4 / (3 * np.pi)], atol=2e-3)
    assert_allclose(modes.mass_shares[:, 2], [8 / np.pi**2, 0, 8 / (3 * np.pi) ** 2], atol=1e-4)
    x, k = np.linspace(0, 8, 41), 3 * np.pi / 8
    stations = modes[2].members.at(0, x)
    sign = np.sign(modes.participation[2, 2])
    assert_allclose(sign * stations["uz"], np.sin(k * x), atol=2e-3)
    assert_allclose(sign * stations["My"] / (EI * k**2), -np.sin(k * x), atol=4e-3)
    assert_allclose(sign * stations["Vz"] / (EI * k**3), -np.cos(k * x), atol=4e-3)
    assert_allclose(sign * modes[2].reactions[:, 2], -EI * k**3, 4e-3)


def test_only_the_members_that_need_it_are_cut():
    model = structure(
        {"a": [0, 0, 0], "b": [0.5, 0, 0], "c": [12, 0, 0]},
        [member("a", "b"), member("b", "c")],
        {"a": FIXED, "c": PINNED},
    )
    short, long = np.bincount(solved(model).modes[0].deformation.subdivision.segment)
    assert short == 1 and 5 < long < 20


@pytest.mark.parametrize(("copies", "modes"), [(40, 3), (17, 20), (9, 30)])
def test_no_copy_of_a_repeated_frequency_is_missed(copies, modes):
    nodes = {f"{n}{end}": [8 * x, 0, n] for n in range(copies) for x, end in enumerate("ab")}
    members = [member(f"{n}a", f"{n}b") for n in range(copies)]
    model = structure(nodes, members, {f"{n}a": FIXED for n in range(copies)}, modes)
    exact = lowest(
        modes, np.repeat(CANTILEVER**2 * BENDING, copies), [np.pi / 2 * STRETCHING] * copies
    )
    assert_allclose(circular(model), exact, PROMISED)


def test_equal_frequencies_are_turned_along_the_axes():
    model = beam(FIXED, None, entry={"roll": 31}, modes=2, plane=None)
    model["sections"]["S"]["Iz"] = SECTION["Iy"]
    assert_allclose(solved(model).modes.mass_shares, [[0, 0.6131, 0], [0, 0, 0.6131]], atol=3e-4)


def test_more_modes_than_there_are():
    results = solved(
        beam(FIXED, None, 4, {"material": "light"}, modes=50, masses={"a": 7, "b": 10})
    )
    assert_allclose(2 * np.pi * results.modes.frequencies, np.sqrt([3 * EI / 640, EA / 40]), 1e-9)
    assert "2 modes only, of the 50" in messages(results)
    assert_allclose(results.modes.cumulative_shares[-1], [1, 0, 1])
    assert results.modes.total_mass == 17


@pytest.mark.parametrize("masses", [{}, {"a": 5.0}])
def test_no_mass_is_refused(masses):
    with pytest.raises(ModelError, match="nothing that can move has mass"):
        solved(beam(entry={"material": "light"}, masses=masses))


def test_mechanism_is_refused():
    with pytest.raises(MechanismError):
        solved(beam(PINNED, None))


def with_mass_case(model, *loads, share=1.0):
    model["load_cases"] = {"Q": list(loads)}
    model["analysis"]["mass_cases"] = {"Q": share}
    return model


def test_line_load_as_mass_without_counting_self_weight_twice():
    weight = {"type": "self_weight", "g": [0, 0, -GRAVITY]}
    load = {"type": "line", "member": "1", "q": [4, 0, -10 * MASS * GRAVITY]}
    results = solved(with_mass_case(beam(), weight, load, share=0.3))
    assert_allclose(
        2 * np.pi * results.modes.frequencies, (N[:3] * np.pi) ** 2 * BENDING / 2, PROMISED
    )
    assert_allclose(results["Q"].reactions[:, 2].sum(), 88 * MASS * GRAVITY)


def test_point_load_inside_a_member_as_mass():
    load = {"type": "point", "member": "1", "at": 3, "force": [0, 0, -2 * GRAVITY]}
    found = circular(with_mass_case(beam(entry={"material": "light"}, modes=2), load))
    assert_allclose(found, np.sqrt([3 * EI * 8 / 15**2 / 2, EA * (1 / 3 + 1 / 5) / 2]), 1e-9)


def test_part_of_a_member_loaded():
    """A massless cantilever whose outer half has mass: the same as two members."""
    load = {"type": "line", "member": "1", "from": 4, "q": [0, 0, -MASS * GRAVITY]}
    halves = structure(
        {"a": [0, 0, 0], "m": [4, 0, 0], "b": [8, 0, 0]},
        [member("a", "m", "light"), member("m", "b")],
        {"a": FIXED},
    )
    whole = with_mass_case(beam(FIXED, None, entry={"material": "light"}), load)
    assert_allclose(circular(whole), circular(halves), PROMISED)


def test_pressure_as_mass():
    pressure = {"type": "pressure", "plates": ["slab"], "q": [0, 0, -3 * 0.05 * DENSITY * GRAVITY]}
    heat = {"type": "temperature", "plates": ["slab"], "gradient_z": 100}
    modes = solved(with_mass_case(slab(16, modes=1), pressure, heat)).modes
    assert_allclose(modes.total_mass, 4 * 36 * 0.05 * DENSITY)
    assert_allclose(modes.frequencies, circular(slab(16, modes=1)) / (4 * np.pi), 5e-3)


@pytest.mark.parametrize(("q", "words"), [([0, 0, 1], "upwards"), ([1, 0, 0], "add no mass")])
def test_loads_that_are_no_weights(q, words):
    results = solved(with_mass_case(beam(), {"type": "line", "member": "1", "q": q}))
    assert words in messages(results)
    assert_allclose(results.modes.total_mass, 8 * MASS)


def test_mass_cases_need_gravity():
    model = with_mass_case(beam(), {"type": "line", "member": "1", "q": [0, 0, -10 * MASS]})
    del model["units"]
    with pytest.raises(ModelError, match=r"analysis\.gravity"):
        solved(model)
    model["analysis"]["gravity"] = [0, 0, -10]
    assert_allclose(solved(model).modes.total_mass, 16 * MASS)


@pytest.mark.parametrize("share", [-0.9, 0.5, 300.0])
def test_axial_force_of_the_state(share):
    pull = {"type": "nodal", "node": "b", "force": [share * np.pi**2 * EI / 80**2, 0, 0]}
    model = beam(PINNED, {"fixed": ["uz"]}, 80, load_cases={"P": [pull]}, analysis={"state": "P"})
    exact = (N[:3] * np.pi) ** 2 * BENDING / 100 * np.sqrt(1 + share / N[:3] ** 2)
    assert_allclose(circular(model), exact, PROMISED)


def test_taut_string(verify):
    tension = 36.0
    results = solved(beam(entry={"kind": "cable", "pretension": tension}, modes=6, plane=None))
    exact = np.repeat(N[:3], 2) / 16 * np.sqrt(tension / MASS)
    verify("Taut string: frequencies", "closed form", exact, results.modes.frequencies, PROMISED)
    assert_allclose(abs(results.modes[0].displacement_at([2, 0, 0])[1]), np.sqrt(0.5), 2e-3)


def test_sagging_cable():
    """Irvine's theory, for a sag of 1/100 of the span."""
    span, sag = 100.0, 1.0
    model = beam(length=span, entry={"kind": "cable", "sag": sag}, modes=3)
    model["load_cases"] = {"G": [{"type": "self_weight", "g": [0, 0, -GRAVITY]}]}
    model["analysis"]["state"] = "G"
    pull = MASS * GRAVITY * span**2 / (8 * sag)
    ratio = (8 * sag / span) ** 2 * EA / pull
    symmetric = roots(lambda w: np.sin(w / 2) - np.cos(w / 2) * (w / 2 - w**3 / 2 / ratio), 12, 2)
    exact = lowest(3, symmetric, [2 * np.pi]) * np.sqrt(pull / MASS) / span
    mode = solved(model).modes[0]
    assert_allclose(circular(model), exact, 2e-3)
    assert_allclose(abs(mode.end_forces[0, 0]), abs(mode.reactions[0, 0]), 5e-3)


def test_one_of_two_crossed_ties_braces_a_bay():
    bar, tie = ({"material": "light", "kind": kind} for kind in ("truss", "tie"))
    model = structure(
        {"a": [0, 0, 0], "b": [4, 0, 0], "c": [0, 0, 3], "d": [4, 0, 3]},
        [
            *(member(*ends, **bar, modifiers={"A": 1e6}) for ends in ("ac", "bd", "cd")),
            *(member(*ends, **tie) for ends in ("ad", "bc")),
        ],
        {"a": PINNED, "b": PINNED},
        modes=1,
        masses={"c": 50.0, "d": 50.0},
    )
    results = solved(model)
    assert_allclose(2 * np.pi * results.modes.frequencies, np.sqrt(EA / 5 * 0.64 / 100), 1e-5)
    assert_allclose(sorted(np.abs(results.modes[0].end_forces[3:, 0])), [0, EA / 5 * 0.8], 1e-5)
    assert "free play" in messages(results)
