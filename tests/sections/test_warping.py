"""The outline solver against closed forms and against another solver."""

import math

import numpy as np
import pytest
from pytest import approx

from structural_workbench.solver.sections import catalogue_section, outline_section, shape_section

CONSTANTS = (
    "area",
    "inertia_y",
    "inertia_z",
    "torsion_constant",
    "warping_constant",
    "shear_area_y",
    "shear_area_z",
    "elastic_modulus_y",
    "elastic_modulus_z",
    "plastic_modulus_y",
    "plastic_modulus_z",
)
ZED = [[(-60, 0), (4, 0), (4, 192), (70, 192), (70, 200), (-4, 200), (-4, 8), (-60, 8)]]
TWO_CELLS = [
    [(20, 0), (180, 0), (200, 70), (260, 70), (260, 80), (-30, 80), (-30, 70), (0, 70)],
    [(28, 8), (80, 8), (80, 70), (12, 70)],
    [(88, 8), (172, 8), (188, 70), (88, 70)],
]

# From sectionproperties 3.10.2 with ν = 0, 32 facets to a fillet and 1,700 to 3,900 quadratic
# triangles: CONSTANTS; angle; Trefftz's shear centre; monosymmetry; peak shear stresses.
PEER = {
    "I": (
        lambda: shape_section("I", b=150, h=300, tw=7.1, tf=10.7, r=15),
        "5381.49 8.35662e7 6.03781e6 197604 1.24255e11 "
        "2938.56 2075.68 557108 80504.2 628394 125221",
        (0, (0, 0), (0, 0), (5.13658e-4, 5.29571e-4, 8.85536e-5)),
    ),
    "T": (
        lambda: shape_section("T", b=100, h=120, tw=8, tf=12, r=10),
        "2106.98 2.67473e6 1.00643e6 86253.9 3.16601e7 "
        "1091.67 826.608 29976.3 20128.6 53737.5 31996",
        (0, (0, 23.464), (-77.7249, 0), (1.4326e-3, 1.61095e-3, 2.07568e-4)),
    ),
    "channel": (
        lambda: shape_section("channel", b=80, h=200, tw=6, tf=11, r=13),
        "2900.64 1.90937e7 1872990 88864.2 1.18804e10 "
        "982.387 1100.89 190937 34428.8 220100 62197.2",
        (0, (-52.4302, 0), (0, 204.621), (1.05017e-3, 9.60646e-4, 1.58101e-4)),
    ),
    "angle": (
        lambda: shape_section("angle", b=90, h=150, t=10, r=12),
        "2330.95 6.01162e6 906040 82003.8 9.92425e7 742.433 1231.13 59590.5 17546.4 103475 37666.8",
        (19.9039, (-29.2544, -35.5984), (86.8537, 145.033), (1.56533e-3, 9.9553e-4, 1.86167e-4)),
    ),
    "box": (
        lambda: catalogue_section("RHS 100x50x10").scaled(1000),
        "2492.54 2587160 783808 2180630 1.35602e8 627.367 1725.03 51743.3 31352.3 71223.9 41410.3",
        (0, (0, 0), (0, 0), (1.64239e-3, 6.88371e-4, 1.85635e-5)),
    ),
    "zed": (
        lambda: outline_section(ZED),
        "2576 1.5081e7 717865 54713.6 9.11675e9 749.483 1460.49 131659 15772 176626 35460.7",
        (-13.392, (-4.13125, 19.4329), (-41.3905, 39.1991), None),
    ),
    "two cells": (
        lambda: outline_section(TWO_CELLS),
        "6076 5.33404e6 3.40153e7 1.20522e7 4.31501e9 3724.63 1768.12 102604 218992 154838 391297",
        (2.42873, (-9.5486, -8.0849), (60.2253, 28.8), None),
    ),
}


def constants(section):
    return [getattr(section, name) for name in CONSTANTS]


def ring(count, start=0.0, stop=2 * math.pi):
    angles = np.linspace(start, stop, count + 1)
    return np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.mark.parametrize("name", PEER)
def test_agrees_with_another_solver(name):
    build, values, (angle, centre, wagner, peaks) = PEER[name]
    section = build()
    assert constants(section) == approx(list(map(float, values.split())), rel=2e-3)
    assert section.principal_angle == approx(angle, abs=1e-3)
    assert section.shear_centre == approx(centre, rel=2e-3)
    assert section.wagner == approx(wagner, rel=2e-3)
    if peaks:
        assert section.shear_stress == approx(peaks, rel=0.01)


@pytest.mark.parametrize(("b", "h"), [(1, 1), (1, 2), (5, 1), (1, 60)])
def test_rectangle_agrees_with_the_series(b, h):
    exact = shape_section("rectangle", b=b, h=h)
    solved = outline_section(exact.outline)
    assert constants(solved) == approx(constants(exact), rel=1e-3)
    assert solved.shear_stress == approx(exact.shear_stress, rel=2e-3)
    assert np.array(solved.stress_points) == approx(np.array(exact.stress_points), abs=2e-4 * b * h)


@pytest.mark.parametrize("bore", [0, 0.5, 0.98])
def test_polygonal_tube_agrees_with_the_round_one(bore):
    exact = shape_section("tube", d=2, t=1 - bore) if bore else shape_section("circle", d=2)
    solved = outline_section([ring(200), bore * ring(200)] if bore else [ring(200)])
    assert constants(solved) == approx(constants(exact), rel=1e-3, abs=1e-8)
    assert solved.shear_stress == approx(exact.shear_stress, rel=0.01)


def test_equilateral_triangle():
    section = outline_section([[(0, 0), (1, 0), (0.5, math.sqrt(0.75))]])
    assert section.principal_angle == 0
    assert section.torsion_constant == approx(math.sqrt(3) / 80, rel=1e-6)
    assert section.warping_constant == approx(math.sqrt(3) / 40320, rel=1e-6)
    assert section.shear_stress[2] == approx(20, rel=1e-3)
    assert section.shear_centre == approx((0, 0), abs=1e-9)


def test_ellipse():
    a, b = 2, 1
    section = outline_section([ring(200) * [a, b]])
    torsion = math.pi * a**3 * b**3 / (a**2 + b**2)
    warping = ((a**2 - b**2) / (a**2 + b**2)) ** 2 * math.pi * a**3 * b**3 / 24
    assert section.torsion_constant == approx(torsion, rel=1e-3)
    assert section.warping_constant == approx(warping, rel=1e-3)
    assert section.shear_stress[2] == approx(2 / (math.pi * a * b**2), rel=0.01)


def test_thin_channel_follows_vlasov():
    b, h, t = 100, 200, 0.5  # between the walls' centre lines
    section = shape_section("channel", b=b + t / 2, h=h + t, tw=t, tf=t)
    behind_web = 3 * b**2 / (6 * b + h)
    warping = t * b**3 * h**2 * (3 * b + 2 * h) / (12 * (6 * b + h))
    assert section.torsion_constant == approx((2 * b + h) * t**3 / 3, rel=1e-3)
    assert section.warping_constant == approx(warping, rel=1e-3)
    assert section.shear_centre == approx((-behind_web - b**2 / (2 * b + h), 0), rel=1e-3)
    # Towards the top flange's tip, the ray from the shear centre turns clockwise.
    top_tip = max(section.stress_points, key=lambda point: point[0] + point[1])
    assert top_tip[2] == approx(-(b - behind_web) * h / 2, rel=0.01)


def test_thin_box_follows_bredt():
    b, h, t = 100, 200, 0.5
    section = shape_section("box", b=b + t, h=h + t, t=t)
    assert section.torsion_constant == approx(2 * t * (b * h) ** 2 / (b + h), rel=2e-3)
    # Half a thickness from a sharp corner, a little of its concentration remains.
    assert 1 < section.shear_stress[2] * 2 * b * h * t < 1.1


def test_slit_tube_is_open():
    t, arc = 0.02, ring(200, 1e-4, 2 * math.pi - 1e-4)
    section = outline_section([np.vstack([(1 + t / 2) * arc, (1 - t / 2) * arc[::-1]])])
    assert section.torsion_constant == approx(2 * math.pi * t**3 / 3, rel=3e-3)
    assert section.shear_centre == approx((-2, 0), rel=1e-3)
    assert section.warping_constant == approx(t * (2 * math.pi**3 / 3 - 4 * math.pi), rel=2e-3)


def test_thin_wedge():
    section = outline_section([[(0, 0), (1, -0.002), (1, 0.002)]])
    assert section.torsion_constant == approx(0.004**3 / 12, rel=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_moving_turning_and_scaling_change_nothing_else(seed):
    random = np.random.default_rng(seed)
    angles = (np.arange(9) + random.uniform(0, 0.9, 9)) * 2 * math.pi / 9
    loop = np.exp(1j * angles) * random.uniform(0.3, 1, 9)
    first = outline_section([np.column_stack([loop.real, loop.imag])])
    target, scale = random.uniform(-44, 44), 10 ** random.uniform(-3, 3)
    moved = loop[::-1] - complex(*first.centroid)
    moved = (moved * np.exp(1j * math.radians(target - first.principal_angle)) + 50 - 20j) * scale
    second = outline_section([np.column_stack([moved.real, moved.imag])]).scaled(1 / scale)
    assert second.principal_angle == approx(target)
    assert second.centroid == approx((50, -20))
    assert constants(second) == approx(constants(first), rel=2e-3)
    assert second.shear_centre == approx(first.shear_centre, abs=1e-3)
    assert second.wagner == approx(first.wagner, abs=2e-3)
