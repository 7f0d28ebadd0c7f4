"""Warping torsion and the modes that twist, against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

from structural_workbench.solver import ModelError
from tests.solver.frames import (
    DENSITY,
    EI,
    EIZ,
    FIXED,
    FORK,
    IY,
    IZ,
    A,
    E,
    G,
    beam,
    frame,
    line,
    member,
    nodal,
    point,
    solved,
    value,
    weight,
)

L, IW, J = 6.0, 1.2e-7, 2e-7
GJ, EIW = G * J, E * IW
K = np.sqrt(GJ / EIW)
SLIDING_FORK = {"fixed": ["uy", "uz", "rx"]}
BUILT_IN = {"fixed": [*FIXED["fixed"], "warping"]}
WEAK, TWISTING = np.pi**2 * EIZ / L**2, GJ + np.pi**2 * EIW / L**2
UNIFORM_MOMENT = [nodal(1, moment=(0, 1, 0)), nodal(2, moment=(0, -1, 0))]


def thin(start, end, loads, **section):
    section = {"J": J, "Iw": IW, **section}
    return beam(L, start, end, loads, {"kind": "thin_walled"}, section=section)


def critical(loads, start=FORK, end=SLIDING_FORK, **section):
    return solved(thin(start, end, loads, **section), "buckling").buckling.factors[0]


def test_bimoment_both_torsions_and_the_warping_stress():
    points = [[0.1, 0.15, 0.015], [-0.1, 0.15, -0.015]]
    case = solved(thin(BUILT_IN, None, [nodal(2, moment=(1, 0, 0))], stress_points=points))
    assert value(case, "B", 0) == approx(-np.tanh(K * L) / K)
    assert value(case, "Mx_warping", 2) == approx(np.cosh(K * (L - 2)) / np.cosh(K * L))
    assert value(case, "Mx_uniform", 2) + value(case, "Mx_warping", 2) == approx(1)
    assert value(case, "sigma_warping", 0) == approx(np.tanh(K * L) / K * 0.015 / IW)


def test_free_warping_is_plain_torsion():
    case = solved(thin(FIXED, None, [nodal(2, moment=(1, 0, 0))]))
    assert case.displacements[1, 3] == approx(L / GJ)


def test_without_a_warping_constant_torsion_is_plain_even_where_warping_is_held():
    case = solved(thin(BUILT_IN, None, [line(m=[1, 0, 0])], Iw=0))
    assert case.displacements[1, 3] == approx(L**2 / 2 / GJ)
    assert value(case, "Mx_uniform", 2) == approx(L - 2)


def test_a_flat_bar_tips_at_prandtls_load():
    factor = critical([nodal(2, (0, 0, -1))], BUILT_IN, None, Iw=0)
    assert factor == approx(4.0126 * np.sqrt(EIZ * GJ) / L**2, rel=1e-3)


@pytest.mark.parametrize("warping", [0, 1e-16, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10])
def test_a_cruciform_twists_at_its_load_however_little_it_warps(warping):
    factor = critical([nodal(2, (-1, 0, 0))], Iw=warping)
    assert factor == approx((GJ + np.pi**2 * E * warping / L**2) * A / (IY + IZ), rel=2e-4)


def test_a_distributed_torque_between_forks():
    case = solved(thin(FORK, SLIDING_FORK, [line(m=[1, 0, 0])]))
    assert value(case, "B", L / 2) == approx((1 - 1 / np.cosh(K * L / 2)) / K**2)


def test_warping_carries_on_into_a_member_in_line():
    nodes = [(0, 0, 0), (2, 0, 0), (L, 0, 0)]
    members = [member(1, 2, kind="thin_walled"), member(3, 2, kind="thin_walled")]
    model = frame(nodes, members, {1: BUILT_IN}, [nodal(3, moment=(1, 0, 0))], {"J": J, "Iw": IW})
    assert solved(model).displacements[2, 3] == approx((L - np.tanh(K * L) / K) / GJ)


def test_only_loads_off_the_shear_centre_twist():
    centre = {"shear_centre": [-0.05, 0]}
    on_member = solved(thin(FIXED, None, [point(L, (0, 0, -1))], **centre))
    assert on_member.displacements[1, 3] == approx(0, abs=1e-12)
    at_centroid = solved(thin(FIXED, None, [nodal(2, (0, 0, -1))], **centre))
    assert at_centroid.displacements[1, 3] == approx(-0.05 * L / GJ)
    heavy = solved(thin(FIXED, None, [weight()], **centre))
    assert value(heavy, "Mx", 0) == approx(-0.05 * DENSITY * A * 9.81 * L)


def test_torsional_buckling():
    wanted = TWISTING * A / (IY + 10 * IY)
    assert critical([nodal(2, (-1, 0, 0))], Iz=10 * IY) == approx(wanted, rel=1e-4)


def test_flexural_torsional_buckling_of_a_channel(verify):
    offset = 0.12
    polar = (IY + IZ) / A + offset**2
    wanted = eigh(np.diag([np.pi**2 * EI / L**2, TWISTING]), [[1, offset], [offset, polar]])[0][0]
    found = critical([nodal(2, (-1, 0, 0))], shear_centre=[-offset, 0])
    verify("Channel: flexural-torsional load", "closed form", wanted, found, 1e-4)


@pytest.mark.parametrize("wagner", [0, -0.2, 0.2])
def test_uniform_moment_with_a_larger_top_or_bottom_flange(wagner):
    wanted = WEAK * (-wagner / 2 + np.sqrt(wagner**2 / 4 + TWISTING / WEAK))
    section = {"wagner": [wagner, 0], "shear_centre": [0, -wagner / 2]}
    assert critical(UNIFORM_MOMENT, **section) == approx(wanted, rel=1e-4)


def ritz(moment, height_work, terms=40):
    """The twist as a sine series in the classical energy of a beam between forks."""
    x = (np.arange(4000) + 0.5) * L / 4000
    waves = np.arange(1, terms + 1) * np.pi / L
    sines = np.sin(np.outer(waves, x))
    stiffness = np.diag(GJ * waves**2 + EIW * waves**4) * L / 2
    squared = (sines * moment(x) ** 2) @ sines.T * L / 4000 / EIZ
    zero, one = np.zeros((terms, terms)), np.eye(terms)
    linear = np.linalg.solve(stiffness, height_work(waves)), np.linalg.solve(stiffness, squared)
    return 1 / np.linalg.eigvals(np.block([[linear[0], linear[1]], [one, zero]])).real.max()


@pytest.mark.parametrize("height", [0.15, 0, -0.15])
def test_the_height_of_a_load(height, verify):
    spread = ritz(lambda x: x * (L - x) / 2, lambda waves: height * L / 2 * np.eye(len(waves)))
    name = f"Lateral-torsional buckling, line load at height {height} m"
    verify(name, "sine series", spread, critical([line((0, 0, -1), height=height)]), 2e-4)
    at = 0.37 * L
    single = ritz(
        lambda x: np.minimum(x * (L - at), at * (L - x)) / L,
        lambda waves: height * np.outer(np.sin(waves * at), np.sin(waves * at)),
    )
    assert critical([point(at, (0, 0, -1), height=height)]) == approx(single, rel=2e-4)


def test_a_narrow_cantilever_as_prandtl_found():
    wanted = 4.0126 * np.sqrt(EIZ * GJ) / L**2
    assert critical([nodal(2, (0, 0, -1))], FIXED, None, Iw=1e-14) == approx(wanted, rel=1e-3)


def test_second_order_amplifies_an_initial_twist():
    moment = 0.5 * np.sqrt(WEAK * TWISTING)
    loads = [nodal(1, moment=(0, moment, 0)), nodal(2, moment=(0, -moment, 0))]
    shape = [{"type": "mode", "amplitude": 1e-4}]
    case = solved(thin(FORK, SLIDING_FORK, loads, Iy=1.0), "second_order", imperfections=shape)
    assert value(case, "uy", L / 2) == approx(1e-4, rel=1e-3)


def test_second_order_refuses_a_moment_past_lateral_buckling():
    moment = 1.25 * np.sqrt(WEAK * TWISTING)
    loads = [nodal(1, moment=(0, moment, 0)), nodal(2, moment=(0, -moment, 0))]
    with pytest.raises(ModelError, match=r"member 1.*critical.*0\.8 times"):
        solved(thin(FORK, SLIDING_FORK, loads), "second_order")
