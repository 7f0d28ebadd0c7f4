"""The contract of plate elements. Every entry of ELEMENTS inherits these tests."""

import numpy as np
import pytest

from structural_workbench.solver import ModelError
from structural_workbench.solver.elements.plates import ELEMENTS
from structural_workbench.solver.model import PLATE_KINDS
from tests.plates.models import ALL, TILT, Sheet, assemble, distorted_patch, rectangle

every_element = pytest.mark.parametrize(
    ("kind", "corners"), ELEMENTS, ids=[element.name for element in ELEMENTS.values()]
)
every_shell = pytest.mark.parametrize(
    ("kind", "corners"), [key for key, element in ELEMENTS.items() if element.bends]
)


def options(kind, corners):
    return {"kind": PLATE_KINDS[kind], "triangles": corners == 3}


def one_element(kind, corners, seed, warp=0.0, **plate):
    random = np.random.default_rng(seed)
    offsets = random.uniform(-0.2, 0.2, (2, 2, 3)) * [1, 1, 5 * warp]
    sheet = Sheet(
        lambda r, s: TILT @ ([2 * r, s, 0] + offsets[round(r), round(s)]),
        1,
        1,
        **options(kind, corners),
        **plate,
    )
    if corners == 3:
        del sheet.plates["2"], sheet.nodes["0,1"]
    return sheet


def rigid_movements(positions):
    shapes = np.zeros((6, len(positions), 6))
    shapes[:3, :, :3] = shapes[3:, :, 3:] = np.eye(3)[:, None]
    shapes[3:, :, :3] = np.cross(np.eye(3)[:, None], positions)
    return shapes.reshape(6, -1).T


def stiffness_of(sheet):
    family = sheet.family()
    return assemble(family, family.stiffness()).toarray(), family.model.nodes.positions


@every_element
@pytest.mark.parametrize("warp", [0.0, 0.08])
@pytest.mark.parametrize(("thickness", "nu"), [(0.005, 0.0), (0.1, 0.3), (2.0, 0.499)])
def test_is_symmetric_with_exactly_its_rigid_movements(kind, corners, warp, thickness, nu):
    for seed in range(3):
        sheet = one_element(kind, corners, seed, warp, thickness=thickness, nu=nu)
        matrix, positions = stiffness_of(sheet)
        size = np.abs(matrix).max()
        assert np.abs(matrix - matrix.T).max() < 1e-13 * size
        assert np.abs(matrix @ rigid_movements(positions)).max() < 1e-13 * size
        energies = np.linalg.eigvalsh(matrix) / size
        strained = 6 * corners - 6 if ELEMENTS[kind, corners].bends else 2 * corners - 3
        assert energies.min() > -1e-13
        assert (energies > 1e-11).sum() == strained


@every_element
def test_stiffness_does_not_depend_on_node_order(kind, corners):
    sheet = one_element(kind, corners, 5, warp=0.05)
    expected, nodes = stiffness_of(sheet)[0], sheet.plates["1"]["nodes"]
    for order in nodes[1:] + nodes[:1], nodes[::-1]:
        sheet.plates["1"]["nodes"] = order
        assert stiffness_of(sheet)[0] == pytest.approx(expected, abs=1e-11 * expected.max())


@every_element
@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("thickness", [0.001, 0.5])
def test_patch_of_distorted_elements_holds_any_constant_state(kind, corners, mixed, thickness):
    bends = ELEMENTS[kind, corners].bends
    chosen = options(kind, corners) | ({"triangles": "some"} if mixed else {})
    sheet, forces, moved = distorted_patch(bends, thickness=thickness, **chosen)
    case = sheet.solve()
    used = slice(6 if bends else 2)
    assert case.displacements[:, used] == pytest.approx(moved[:, used], abs=1e-11)
    for values in case.plates.centres, case.plates.corners(averaged=False), case.plates.corners():
        for part in slice(3), slice(3, 8):
            error = np.abs(values.forces[..., part] - forces[part]).max()
            assert error <= 1e-7 * np.abs(forces[part]).max()


@every_element
@pytest.mark.parametrize("load", ["nodal", "line"])
def test_patch_under_even_tension(kind, corners, load):
    sheet = Sheet(rectangle(3, 2), 4, 3, jitter=0.3, **options(kind, corners))
    sheet.description["plane"] = "XY"
    sheet.hold(sheet.line(i=0), ["ux"]).hold(["0,0"], ["uy"])
    if load == "nodal":
        sheet.spread(sheet.line(i=4), [10, 0, 0])
    else:
        sheet.line_load([3, 0, 0], [3, 2, 0], [5, 0, 0])
    forces = sheet.solve().plates.corners(averaged=False).forces
    assert np.abs(forces - [5, 0, 0, 0, 0, 0, 0, 0]).max() < 1e-9


@every_element
def test_mass_adds_up(kind, corners):
    family = Sheet(rectangle(3, 2), 3, 3, jitter=0.3, **options(kind, corners)).family()
    shifts = rigid_movements(family.model.nodes.positions)
    inertia = shifts.T @ assemble(family, family.mass()) @ shifts
    assert inertia[:3, :3] == pytest.approx(1.2 * np.eye(3))
    assert inertia[2, 3:5] == pytest.approx([1.2 * 1, -1.2 * 1.5])


@every_shell
@pytest.mark.parametrize("thickness", [1e-4, 0.001, 0.2])
def test_bending_converges_at_second_order_without_locking(kind, corners, thickness):
    # Navier's series, plus the shear part that Marcus's moment sum gives in a Mindlin plate.
    m, n = np.meshgrid(*[np.arange(1, 400, 2)] * 2)
    terms = 16 * (-1.0) ** ((m + n) // 2 - 1) / (np.pi**4 * m * n * (m**2 + n**2))
    rigidity, shear = 1e7 * thickness**3 / 10.92, 1e7 / 2.6 * thickness / 1.2
    exact = (terms / (np.pi**2 * (m**2 + n**2) * rigidity) + terms / shear).sum()
    # Elements a few times their thickness pass from one rate constant to the other, and show none.
    errors = []
    for count in 8, 16, 32:
        sheet = Sheet(rectangle(1, 1), count, count, thickness=thickness, **options(kind, corners))
        case = sheet.simply_support().load("pressure", q=[0, 0, thickness**3]).solve()
        errors.append(abs(case.displacement_at([0.5, 0.5, 0])[2] / thickness**3 / exact - 1))
    assert errors[0] < 0.02
    assert np.log2(errors[0] / errors[2]) / 2 > 1.7


@every_element
def test_membrane_converges_at_second_order(kind, corners):
    # u = x²y and v = 0 need a body force of (−2y C, −(1 + ν) x C) per area, with C = Et/(1 − ν²).
    errors, stiff = [], 1e6 / 0.91
    for count in 8, 16, 32:
        sheet = Sheet(rectangle(1, 1), count, count, jitter=0.2, **options(kind, corners))
        sheet.description["plane"] = "XY"
        for node in dict.fromkeys(sheet.boundary):
            x, y, _ = sheet.nodes[node]
            sheet.hold([node], ALL).load("settlement", node=node, ux=1e-4 * x * x * y)
            if ELEMENTS[kind, corners].bends:
                sheet.load("settlement", node=node, rz=-1e-4 * x * x / 2)
        sheet.load("pressure", q=[-2e-4 * stiff, 0, 0], zero_at=[0, 0, 0], full_at=[0, 1, 0])
        sheet.load("pressure", q=[0, -1.3e-4 * stiff, 0], zero_at=[0, 0, 0], full_at=[1, 0, 0])
        case = sheet.solve()
        x, y, _ = case.model.nodes.positions.T
        error = case.displacements[:, :2] / 1e-4 - np.column_stack([x * x * y, 0 * x])
        errors.append(np.sqrt((error**2).mean()))
    assert np.log2(errors[0] / errors[2]) / 2 > 1.6


def test_equal_elements_share_a_matrix_only_if_all_about_them_is_equal():
    sheet = Sheet(rectangle(4, 1), 4, 1, nu=0.0)
    sheet.description["materials"]["N"] = {"E": 2e7, "nu": 0.0}
    sheet.plates["2"]["thickness"] = 0.2
    sheet.plates["3"]["material"] = "N"
    sheet.plates["4"]["modifiers"] = {"membrane": 0.25}
    sheet.hold(sheet.line(i=0)).line_load([4, 0, 0], [4, 1, 0], [1, 0, 0])
    assert sheet.solve().displacement_at([4, 0.5, 0])[0] == pytest.approx((1 + 0.5 + 0.5 + 4) / 1e6)


@pytest.mark.parametrize(
    ("position", "words"),
    [([0.2, 0.2, 0], "concave"), ([1, 0, 0], "same place"), ([1, 1, 2], "warped")],
)
def test_unusable_shapes_are_refused(position, words):
    sheet = Sheet(rectangle(1, 1), 1, 1)
    sheet.nodes["1,1"] = position
    with pytest.raises(ModelError, match=f"plate 1.*{words}"):
        sheet.family()
