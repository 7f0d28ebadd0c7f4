"""Plates together with beams and columns, against OpenSees 3.7.1."""

import numpy as np
import pytest

from tests.plates.buildings import add_column, add_member, slab_on_beams, wall_with_beam
from tests.plates.models import Sheet, assemble, rectangle

both_shapes = pytest.mark.parametrize("triangles", [False, True])


@both_shapes
def test_slab_on_beams_and_columns(triangles, verify):
    """The reference has 96 × 64 ShellMITC4 and elasticBeamColumn; 48 × 32 differ by under 0.2 %."""
    case = slab_on_beams(8, triangles=triangles).solve()
    name = (
        f"Slab on beams and columns, {'triangles' if triangles else 'quadrilaterals'}: deflection"
    )
    verify(name, "OpenSees, 96 × 64 shells", -2.7327e-3, case.displacement_at([3, 2, 0])[2], 0.005)
    assert case.displacement_at([3, 0, 0])[2] == pytest.approx(-1.8421e-3, rel=0.005)
    reaction = [11.242, 4.598, 60.0, -4.597, 11.227]
    assert case.reaction_at([0, 0, -3])[:5] == pytest.approx(reaction, rel=0.01)
    assert case.plates.at([3, 2, 0]).forces[3:5] == pytest.approx([11.05, 10.53], rel=0.01)
    assert case.members.at(0, 3.0).forces[0, 4] == pytest.approx(48.18, rel=0.01)


@both_shapes
@pytest.mark.parametrize("count", [6, 12, 24])
@pytest.mark.parametrize(("depth", "moment"), [(0.3, -57.69), (0.5, -53.59), (0.8, -45.82)])
def test_beam_framing_into_a_wall_keeps_its_moment_on_any_mesh(
    triangles, count, depth, moment, verify
):
    """The reference is a plane-stress model of wall and beam alike, of 25 mm enhancedQuad, with the
    moment from the roller's reaction. Elements of 50 mm differ by 0.4 %."""
    case = wall_with_beam(count, depth, triangles=triangles).solve()
    name = f"Beam {depth} m deep in a wall: end moment"
    verify(name, "OpenSees, plane stress, 25 mm mesh", moment, case.end_forces[0, 4], 0.06)


def test_wall_with_a_beam_deflects_as_the_continuum():
    case = wall_with_beam(12).solve()
    assert case.displacement_at([5.5, 0, 3])[2] == pytest.approx(-1.3632e-3, rel=0.03)
    assert case.displacement_at([0, 0, 6])[0] == pytest.approx(1.5377e-4, rel=0.03)


def test_beam_joint_on_a_curved_wall_leaves_rigid_movements_free():
    sheet = Sheet(lambda r, s: (2 * np.sin(r), 2 * np.cos(r) + r * s / 5, s), 12, 8, jitter=0.2)
    sheet.nodes["end"] = [-2, 2, 0.5]
    add_member(sheet, "beam", ["0,4", "end"], {"A": 0.2, "Iy": 0.01, "Iz": 0.001, "J": 0.001})
    family = sheet.family()
    spring, turn = assemble(family, family.beam_joints.blocks()), np.array([1.0, 2, 3])
    positions = family.model.nodes.positions
    moved = np.hstack([np.cross(turn, positions) + 1, np.tile(turn, (len(positions), 1))])
    assert np.abs(spring @ moved.ravel()).max() < 1e-12 * spring.max()


def test_beams_along_a_plate_get_no_joint():
    assert not len(slab_on_beams(2).family().beam_joints.stiffness)


def test_downstand_beam_acts_with_its_slab():
    sheet = Sheet(rectangle(10, 0.6), 40, 2, nu=0.0)
    web = {"A": 0.08, "Iy": 0.2 * 0.4**3 / 12, "Iz": 3e-4, "J": 7e-4}
    add_member(sheet, "web", sheet.line(j=1), web, eccentricity=[0, -0.25])
    sheet.hold(["0,1"], ["ux", "uy", "uz", "rx"]).hold(["40,1"], ["uy", "uz"])
    case = sheet.load("line", member="web", q=[0, 0, -1]).solve()
    inertia = web["Iy"] + 0.6 * 0.1**3 / 12 + 0.08 * 0.06 / 0.14 * 0.25**2
    deflection = 5 * 10**4 / (384 * 1e7 * inertia)
    assert case.displacement_at([5, 0.3, 0])[2] == pytest.approx(-deflection, rel=0.01)
    cut = case.section_cut([[4.1, 0, 0], [4.1, 0.6, 0]])
    assert cut.local_resultant == pytest.approx([0, 0, -0.9, 0, -4.1 * 5.9 / 2, 0], abs=1e-7)


def test_plane_stress_mixes_with_bars():
    sheet = Sheet(rectangle(2, 1), 2, 1, kind="plane_stress", triangles="some", nu=0.0)
    sheet.description["plane"] = "XY"
    for j in 0, 1:
        add_member(sheet, f"bar {j}", sheet.line(j=j), {"A": 0.05}, kind="truss")
    case = sheet.hold(sheet.line(i=0)).spread(sheet.line(i=2), [8, 0, 0]).solve()
    assert case.end_forces[:, 0] == pytest.approx(2)
    assert case.plates.centres["nx"] == pytest.approx(4)


def flat_slab(count, section):
    """The inner bay of an endless flat slab, 6 m square, around its column."""
    sheet = Sheet(rectangle(6, 6), count, count, thickness=0.02, nu=0.2)
    sheet.hold(sheet.line(i=0) + sheet.line(i=count), ["ux", "ry"])
    sheet.hold(sheet.line(j=0) + sheet.line(j=count), ["uy", "rx"])
    add_column(sheet, f"{count // 2},{count // 2}", section)
    return sheet.load("pressure", q=[0, 0, -1e-3]).solve().plates


def test_moments_at_column_faces_converge_while_that_on_the_axis_grows():
    # The Fourier series of a plate on a square grid of points, along the face at x = 0.3.
    m = np.arange(-300, 301)
    a, b = np.meshgrid(m * np.pi / 3, m * np.pi / 3)
    terms = -1e-3 * (a**2 + 0.2 * b**2) / np.maximum(a**2 + b**2, 1e-9) ** 2 * np.cos(0.3 * a)
    mean, middle = (terms * np.sinc(0.3 * b / np.pi)).sum(), terms.sum()
    section = {"shape": "rectangle", "b": 0.6, "h": 0.6}
    coarse, fine = (flat_slab(count, section).column_faces() for count in (20, 40))
    assert fine.moments == pytest.approx([mean] * 4, rel=0.02)
    assert fine.middle_moments == pytest.approx([middle] * 4, rel=0.04)
    assert coarse.moments == pytest.approx([mean] * 4, rel=0.1)
    assert (fine.axis_moments < 1.15 * coarse.axis_moments).all()


@pytest.mark.parametrize(
    ("section", "x", "y"),
    [
        ({"shape": "rectangle", "b": 0.3, "h": 0.8}, 0.4, 0.15),
        ({"A": 0.24, "Iy": 0.0128, "Iz": 0.0018, "J": 0.005}, 0.4, 0.15),
        ({"shape": "circle", "d": 0.4}, 0.1 * 3**0.5, 0.1 * 3**0.5),
    ],
)
def test_column_faces_follow_the_section(section, x, y):
    faces = flat_slab(6, section).column_faces()
    expected = np.array([[0, y, 0], [0, -y, 0], [-x, 0, 0], [x, 0, 0]])
    assert faces.positions - [3, 3, 0] == pytest.approx(expected, abs=1e-4)
    assert faces.widths == pytest.approx([2 * x, 2 * x, 2 * y, 2 * y], rel=1e-3)


def test_corner_columns_have_two_faces_on_the_slab():
    faces = slab_on_beams(4).solve().plates.column_faces()
    assert np.bincount(faces.member).tolist() == [0, 0, 0, 0, 2, 2, 2, 2]
    assert (((faces.positions - [3, 2, 0]) * faces.directions).sum(axis=1) < 0).all()
