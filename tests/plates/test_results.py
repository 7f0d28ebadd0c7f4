"""Named quantities, averaging, values at points and marked peaks."""

import numpy as np
import pytest

from structural_workbench.solver.plates import PLATE_QUANTITIES, PlateValues
from tests.plates.buildings import add_column, add_member, slab_on_beams
from tests.plates.models import TILT, Sheet, distorted_patch, rectangle


def values_of(forces, **options):
    sheet = Sheet(rectangle(1, 1), 1, 1, **options)
    sheet.description["materials"]["M"]["yield_strength"] = 500.0
    forces = np.reshape(forces, (-1, 8)).astype(float)
    places = np.zeros(len(forces), dtype=int), np.zeros((len(forces), 3))
    return PlateValues(sheet.family().mesh, *places, forces)


def test_stresses_by_hand():
    # At the bottom σx = 80, σy = 20 and τxy = 40; at the top −40, 20 and 40.
    values = values_of([2, 2, 4, 0.1, 0, 0, 3, -4])
    expected = {
        "sigma_x_bottom": 80,
        "sigma_x_top": -40,
        "sigma_1_bottom": 100,
        "sigma_2_bottom": 0,
        "sigma_angle_bottom": np.degrees(np.arctan(0.5)),
        "sigma_2_top": -60,
        "tau_max_top": 50,
        "von_mises_top": 7600**0.5,
        "von_mises": 100,
        "utilisation": 0.2,
        "n1": 6,
        "n_angle": 45,
        "v_max": 5,
    }
    assert {name: values[name][0] for name in expected} == pytest.approx(expected)
    assert values.directions("sigma_angle_bottom")[0] == pytest.approx(np.array([2, 1, 0]) / 5**0.5)
    assert values.turned(45).forces[0, :3] == pytest.approx([6, -2, 0])


def test_strains_are_those_imposed_even_on_a_cracked_plate():
    sheet, _, _ = distorted_patch(modifiers={"membrane": 0.5, "bending": 0.25})
    values = sheet.solve().plates.at([1.1, 0.7, 0])
    for face, z in ("top", 0.05), ("bottom", -0.05):
        x, y, xy = np.array([2e-4, -1e-4, 3e-4]) - z * np.array([3e-4, 1e-4, -2e-4])
        least, most = np.linalg.eigvalsh([[x, xy], [xy, y]])
        names = "epsilon_x", "epsilon_y", "gamma_xy", "epsilon_1", "epsilon_2", "gamma_max"
        found = [values[f"{name}_{face}"] for name in names]
        assert found == pytest.approx([x, y, 2 * xy, most, least, most - least])


@pytest.mark.parametrize(
    ("moments", "bottom", "top"),
    [
        ((10, 5, 2), (12, 7), (0, 0)),
        ((0, 0, -4), (4, 4), (-4, -4)),
        ((10, -8, 4), (12, 0), (0, -9.6)),
        ((-10, -8, 4), (0, 0), (-14, -12)),
    ],
)
def test_wood_armer_by_hand(moments, bottom, top):
    values = values_of([0, 0, 0, *moments, 0, 0])
    found = [values[name][0] for name in ("mx_bottom", "my_bottom", "mx_top", "my_top")]
    assert found == pytest.approx([*bottom, *top])


def test_wood_armer_just_covers_the_moment_in_every_direction():
    values = values_of(np.random.default_rng(2).normal(size=(200, 8)))
    angles = np.radians(np.arange(0, 180, 0.25))[:, None]
    acting = np.array([values.turned(angle)["mx"] for angle in np.degrees(angles)])
    for face, sign in ("bottom", 1), ("top", -1):
        resisted = values[f"mx_{face}"] * np.cos(angles) ** 2
        resisted += values[f"my_{face}"] * np.sin(angles) ** 2
        spare = (sign * (resisted - acting)).min(axis=0)
        assert spare.min() > -1e-12
        assert spare[resisted.any(axis=0)].max() < 1e-3


def test_every_quantity_is_given_on_plates_and_not_beside_them():
    sheet = Sheet(rectangle(1, 1), 2, 2, triangles="some").simply_support()
    plates = sheet.load("pressure", q=[0, 0, -1]).solve().plates
    values = plates.at([[0.3, 0.4, 0], [0.3, 0.4, 1]])
    for name in PLATE_QUANTITIES:
        assert np.isnan(values[name]).tolist() == [name == "utilisation", True]
        assert plates.corners()[name].shape == (6, 4)
    assert plates.peaks("utilisation") is None
    with pytest.raises(KeyError, match="von_mises"):
        values["mises"]


@pytest.mark.parametrize("thickness", [0.001, 0.02, 0.1])
def test_forces_in_a_simply_supported_plate(thickness):
    sheet = Sheet(rectangle(1, 1), 16, 16, thickness=thickness).simply_support()
    plates = sheet.load("pressure", q=[0, 0, -1e-3]).solve().plates
    x, y = 0.27, 0.41
    a, b = np.meshgrid(*[np.arange(1, 800, 2) * np.pi] * 2)
    terms = 16e-3 / (a * b * (a**2 + b**2) ** 2)
    (sx, sy), (cx, cy) = np.sin([a * x, b * y]), np.cos([a * x, b * y])
    found = plates.at([x, y, 0])
    assert found["mx"] == pytest.approx((terms * (a**2 + 0.3 * b**2) * sx * sy).sum(), rel=0.01)
    assert found["mxy"] == pytest.approx(-(terms * 0.7 * a * b * cx * cy).sum(), rel=0.02)
    assert found["vx"] == pytest.approx((terms * a * (a**2 + b**2) * cx * sy).sum(), rel=0.04)
    assert plates.at([0, 0.5, 0])["vx"] == pytest.approx(0.338e-3, rel=0.04)


def test_displacement_between_nodes_follows_the_curve():
    sheet, _, _ = distorted_patch(triangles="some")
    x, y = 1.37, 0.83
    w = 1.5e-4 * x * x - 2e-4 * x * y + 0.5e-4 * y * y
    exact = [2e-4 * x + 3e-4 * y, 3e-4 * x - 1e-4 * y, w]
    assert sheet.solve().displacement_at([x, y, 0])[:3] == pytest.approx(exact, rel=2e-3)


def test_nothing_is_averaged_across_a_change_of_thickness():
    sheet = Sheet(rectangle(2, 2), 2, 2, nu=0.0)
    for name in "2", "4":
        sheet.plates[name]["thickness"] = 0.3
    sheet.hold(sheet.line(i=0) + sheet.line(i=2))
    for node in sheet.line(i=2):
        sheet.load("settlement", node=node, ux=2e-4)
    assert sheet.solve().plates.at_node(4)["nx"] == pytest.approx([100, 300])


def test_nothing_is_averaged_across_a_fold():
    sheet = Sheet(lambda r, s: (max(4 * r - 2, 0), s, min(4 * r, 2)), 8, 2, nu=0.0)
    case = sheet.hold(sheet.line(i=0)).line_load([2, 0, 2], [2, 1, 2], [0, 0, -5]).solve()
    values = case.plates.at_node(list(sheet.nodes).index("4,1"))
    assert values["n2"] == pytest.approx([-5, 0], abs=1e-7)
    assert values["v_max"] == pytest.approx([0, 5], abs=1e-7)


@pytest.mark.parametrize("group", [{"group": "slab"}, {}])
def test_node_order_never_flips_results(group):
    def corners(scramble):
        sheet = Sheet(rectangle(2, 1), 4, 4, triangles="some", jitter=0.2, **group)
        for number, plate in enumerate(sheet.plates.values()):
            if scramble and number % 3 == 1:
                plate["nodes"] = (plate["nodes"][1:] + plate["nodes"][:1])[::-1]
        plates = sheet.simply_support().load("pressure", q=[1, 2, -3]).solve().plates
        return plates.at(np.random.default_rng(0).random((30, 3)) * [2, 1, 0])

    plain, scrambled = corners(False), corners(True)
    facing = scrambled.axes[:, 2, 2]
    assert (facing > 0).all() == bool(group)
    assert scrambled["mx"] * facing == pytest.approx(plain["mx"], abs=1e-9)
    assert scrambled["von_mises"] == pytest.approx(plain["von_mises"])
    assert scrambled["v_max"] == pytest.approx(plain["v_max"])


def pressed(count):
    return Sheet(rectangle(4, 4), count, count).load("pressure", q=[0, 0, -1])


def on_a_column(count):
    return add_column(pressed(count).simply_support(), f"{count // 2},{count // 2}")


def on_a_point(count):
    return pressed(count).simply_support().hold([f"{count // 2},{count // 2}"], ["uz"])


def under_a_point(count):
    return pressed(count).simply_support().load("plate_point", at=[1, 2, 0], force=[0, 0, -30])


def under_a_nodal_load(count):
    node = f"{count // 2},{count // 2}"
    return pressed(count).simply_support().load("nodal", node=node, force=[0, 0, -30])


def on_a_short_wall(count):
    sheet = pressed(count).simply_support()
    return sheet.hold(sheet.line(i=count // 2)[: count // 2 + 1], ["uz"])


def notched(count):
    sheet = Sheet(rectangle(4, 4), count, count)
    for name, plate in list(sheet.plates.items()):
        if min(sheet.nodes[plate["nodes"][0]][:2]) >= 2:
            del sheet.plates[name]
    for name in [name for name, (x, y, _) in sheet.nodes.items() if min(x, y) > 2]:
        del sheet.nodes[name]
    return sheet.hold(sheet.line(i=0)).line_load([4, 0, 0], [4, 2, 0], [0, 1, 0])


def pulled_by_a_bar(count):
    sheet = Sheet(rectangle(4, 4), count, count)
    sheet.nodes["end"] = [6, 2, 0]
    add_member(sheet, "bar", [f"{count},{count // 2}", "end"], {"A": 0.01}, kind="truss")
    sheet.hold(sheet.line(i=0)).hold(["end"], ["uy", "uz"])
    return sheet.load("nodal", node="end", force=[5, 0, 0])


def clamped(count):
    sheet = pressed(count)
    return sheet.hold(sheet.boundary)


def under_a_row_of_nodal_loads(count):
    sheet = pressed(count).simply_support()
    return sheet.spread(sheet.line(i=count // 2), [0, 0, -30])


@pytest.mark.parametrize(
    ("model", "quantity", "cause"),
    [
        (on_a_column, "m2", "column"),
        (on_a_point, "mx", "point support"),
        (under_a_point, "mx", "point load"),
        (under_a_nodal_load, "v_max", "point load"),
        (on_a_short_wall, "m2", "end or corner"),
        (notched, "von_mises", "re-entrant"),
        (pulled_by_a_bar, "von_mises", "member end"),
        (clamped, "von_mises", ""),
        (under_a_row_of_nodal_loads, "mx", ""),
        (lambda count: pressed(count).simply_support(), "von_mises", ""),
        (lambda count: slab_on_beams(count // 2), "m1", ""),
    ],
)
def test_exactly_the_peaks_that_keep_growing_are_marked(model, quantity, cause):
    coarse, fine = (
        max(model(count).solve().plates.peaks(quantity), key=lambda peak: abs(peak.value))
        for count in (16, 32)
    )
    assert (fine.value / coarse.value > 1.08) == bool(cause)
    assert cause in fine.singular
    assert bool(fine.singular) == bool(cause)


def test_span_moments_beside_a_column_are_not_marked():
    assert on_a_column(16).solve().plates.peaks("mx")[1].singular == ""


def test_tank_is_averaged_where_its_plate_axes_turn():
    # The tank leans, so plate x swings from the hoop direction to the meridian and back.
    def surface(r, s):
        return TILT @ [5 * np.cos(2 * np.pi * r), 5 * np.sin(2 * np.pi * r), 6 * s]

    sheet = Sheet(surface, 64, 60, nu=0.0)
    for plate in sheet.plates.values():
        plate["nodes"] = [node.replace("64,", "0,") for node in plate["nodes"]]
    for node in sheet.line(i=64):
        del sheet.nodes[node]
    sheet.hold(sheet.line(j=0)[:-1]).load("pressure", q=[0, 0, 2], axes="local")
    corners = sheet.solve().plates.corners()
    heights, decay = corners.positions @ TILT[:, 2], (3 / (5 * 0.1) ** 2) ** 0.25
    assert corners["n1"][heights > 4] == pytest.approx(10, rel=0.01)
    assert corners["m1"][heights < 0.01] == pytest.approx(1 / decay**2, rel=0.03)
