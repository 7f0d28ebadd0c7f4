"""Meshes of flat and curved faces, and how they conform."""

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from structural_workbench import meshing
from structural_workbench.meshing.cells import centres, corner_angles, vector_areas
from tests.meshing.drawings import (
    area,
    bonded_length,
    curve,
    disc,
    free_length,
    length,
    line,
    mesh_of,
    nodes_of,
    point,
    polygon,
    rectangle,
    shared,
    surface,
    wall,
)

SKEW = polygon((0, 0, 0), (8000, 0, 0), (9000, 5000, 0), (4000, 7000, 0), (0, 6000, 0))


def quad_share(mesh, key):
    return (mesh.surfaces[key][:, 3] >= 0).mean()


def test_a_rectangle_gets_a_regular_grid():
    mesh = mesh_of(surface("slab", rectangle(0, 0, 6000, 4000)))
    areas = vector_areas(mesh.nodes, mesh.surfaces["slab"])
    assert areas == pytest.approx(np.tile([0, 0, 500**2], (12 * 8, 1)))


@pytest.mark.parametrize(
    "face",
    [
        SKEW,
        SKEW.cut(rectangle(2000, 2000, 3300, 4100)),
        rectangle(0, 0, 8000, 6000).cut(rectangle(2000, 2000, 3300, 4100)),
        rectangle(0, 0, 8000, 6000).cut(rectangle(5000, 3000, 9000, 9000)),
        polygon((0, 0, 0), (6000, 0, 1000), (1000, 5000, 2000)),
        SKEW.toNurbs(),
    ],
    ids=["skew", "skew with opening", "opening", "L", "sloping triangle", "flat spline"],
)
def test_any_outline_is_covered_exactly_and_mostly_by_quadrilaterals(face):
    mesh = mesh_of(surface("slab", face, 400))
    cells = mesh.surfaces["slab"]
    assert area(mesh, "slab") == pytest.approx(face.Area)
    assert free_length(mesh) == pytest.approx(face.Length)
    assert quad_share(mesh, "slab") > 0.9
    assert 0.7 < len(cells) * 400**2 / face.Area < 1.6
    assert (vector_areas(mesh.nodes, cells)[:, 2] > 0).all()
    assert corner_angles(mesh.nodes, cells[cells[:, 3] >= 0]).max() < np.radians(156)


def test_a_round_slab_with_a_round_opening():
    face = disc(3000).cut(disc(600, (900, 0, 0)))
    mesh = mesh_of(surface("slab", face, 150), curve("rim", Part.makeCircle(3000), "marker"))
    assert area(mesh, "slab") == pytest.approx(face.Area, rel=1e-3)
    assert length(mesh, mesh.sides["rim"]) == pytest.approx(2 * np.pi * 3000, rel=1e-3)
    assert quad_share(mesh, "slab") > 0.95


def building(slab):
    return [
        surface("slab", slab),
        surface("wall", wall((1000, 5000), (5000, 5000), -3000, 0), 400),
        line("column", (6100, 2300, -3000), (6100, 2300, 0)),
        line("tall column", (1300, 1200, -3000), (1300, 1200, 3000)),
        line("edge beam", (0, 0, 0), (8000, 0, 0)),
        line("inner beam", (3000, -1000, 0), (3000, 4000, 0)),
        point("load", 7000, 1000, 0),
    ]


@pytest.mark.parametrize("slab", [rectangle(0, 0, 8000, 6000), SKEW], ids=["grid", "gmsh"])
def test_columns_beams_and_walls_share_the_slabs_nodes(slab):
    mesh = mesh_of(*building(slab))
    assert shared(mesh, "column", "slab").tolist() == [[6100, 2300, 0]]
    assert shared(mesh, "tall column", "slab").tolist() == [[1300, 1200, 0]]
    assert bonded_length(mesh, "edge beam", "slab") == pytest.approx(8000)
    assert bonded_length(mesh, "inner beam", "slab") == pytest.approx(4000)
    assert free_length(mesh) == pytest.approx(slab.Length + 4000 + 2 * 3000)
    assert mesh.points["load"] in nodes_of(mesh, "slab")
    assert mesh.nodes[mesh.points["load"]].tolist() == [7000, 1000, 0]


def test_an_untidy_drawing_conforms_and_the_slab_stays_flat():
    mesh = mesh_of(
        surface("slab", SKEW),
        surface("wall", wall((1000, 0.4), (5000, -0.5), -3000, -0.6)),
        line("column", (6100, 2300, -3000), (6100, 2300, -0.8)),
        line("beam", (0.5, 3000, 0.4), (7000, 3000, -0.4)),
    )
    assert len(shared(mesh, "column", "slab")) == 1
    assert bonded_length(mesh, "beam", "slab") == pytest.approx(7000, abs=1)
    assert free_length(mesh) == pytest.approx(SKEW.Length + 2 * 3000, abs=3)
    assert np.abs(mesh.nodes[list(nodes_of(mesh, "slab")), 2]).max() < 1e-6
    assert not mesh.findings


def test_a_wall_through_a_slab_joins_along_their_intersection():
    mesh = mesh_of(
        surface("slab", SKEW), surface("wall", wall((900, 900), (4900, 3900), -2000, 2000))
    )
    common = shared(mesh, "slab", "wall")
    assert np.ptp(common, axis=0) == pytest.approx([4000, 3000, 0])
    assert len(common) >= 11


def test_neighbours_of_different_sizes_leave_no_crack():
    mesh = mesh_of(
        surface("coarse", rectangle(0, 0, 4000, 4000), 800),
        surface("fine", rectangle(4000, 700, 6000, 3100), 150),
    )
    assert free_length(mesh) == pytest.approx(16000 + 2 * 2000)


def test_a_box_is_watertight():
    faces = Part.makeBox(3000, 2000, 2500).Faces
    mesh = mesh_of(*(surface(str(n), face, 300 + 40 * n) for n, face in enumerate(faces)))
    assert free_length(mesh) == 0


def hypar():
    one = Part.makeLine((0, 0, 0), (5000, 0, 1500))
    return Part.makeRuledSurface(one, Part.makeLine((0, 5000, 1500), (5000, 5000, 0)))


CURVED = {
    "tank": Part.makeCylinder(2000, 3000).Faces[0],
    "vault": Part.makeCylinder(3000, 6000, Vector(), Vector(1, 0, 0), 120).Faces[0],
    "pierced tank": Part.makeCylinder(2000, 3000)
    .Faces[0]
    .cut(Part.makeCylinder(500, 3000, Vector(0, 0, 1500), Vector(0, 1, 0))),
    "dome": Part.makeSphere(3000, Vector(), Vector(0, 0, 1), 0, 90, 360).Faces[0],
    "hopper": Part.makeCone(2000, 500, 2500).Faces[0],
    "cone": Part.makeCone(2000, 0, 2500).Faces[0],
    "hypar": hypar(),
}


@pytest.mark.parametrize("name", CURVED)
def test_curved_faces_are_covered_without_a_seam(name):
    face = CURVED[name].Faces[0]
    mesh = mesh_of(surface(name, face, 300))
    rims = [edge for edge in face.Edges if not (edge.Degenerated or edge.isSeam(face))]
    assert area(mesh, name) == pytest.approx(face.Area, rel=0.01)
    assert free_length(mesh) == pytest.approx(sum(edge.Length for edge in rims), rel=0.01)
    # At an apex gmsh finds no perfect pairing of its triangles, and pairs them one by one.
    assert quad_share(mesh, name) > (0.7 if name == "cone" else 0.9)
    assert max(face.distToShape(Part.Vertex(*node))[0] for node in mesh.nodes[::17]) < 1e-3


def test_a_tank_joins_its_floor_roof_and_ring_beam_and_faces_outwards():
    roof = Part.makeSphere(2000, Vector(0, 0, 3000), Vector(0, 0, 1), 0, 90, 360).Faces[0]
    roof.rotate(Vector(), Vector(0, 0, 1), 33)
    mesh = mesh_of(
        surface("wall", CURVED["tank"], 400),
        surface("floor", disc(2000), 400),
        surface("roof", roof, 400),
        curve("ring", Part.makeCircle(2000, Vector(0, 0, 1400))),
    )
    assert free_length(mesh) == 0
    assert bonded_length(mesh, "ring", "wall") == pytest.approx(2 * np.pi * 2000, rel=2e-3)
    cells = mesh.surfaces["wall"]
    assert (np.sum(vector_areas(mesh.nodes, cells) * centres(mesh.nodes, cells), axis=1) > 0).all()


def test_a_column_and_a_rib_join_a_curved_shell():
    mesh = mesh_of(
        surface("shell", hypar()),
        line("column", (2500, 2500, -2000), (2500, 2500, 750)),
        line("rib", (1000, 0, 300), (1000, 5000, 1200)),
    )
    assert shared(mesh, "column", "shell") == pytest.approx(np.array([[2500, 2500, 750]]))
    assert bonded_length(mesh, "rib", "shell") == pytest.approx(np.hypot(5000, 900))


@pytest.mark.parametrize("face", [rectangle(0, 0, 5000, 5000), hypar()], ids=["flat", "curved"])
def test_refinement_is_local(face):
    place = face.Faces[0].CenterOfMass
    fine = meshing.refinement_from_shape("fine", Part.Vertex(place), 80, 400)
    mesh = mesh_of(surface("slab", face), fine)
    cells = mesh.surfaces["slab"]
    sizes = np.linalg.norm(vector_areas(mesh.nodes, cells), axis=1) ** 0.5
    distances = np.linalg.norm(centres(mesh.nodes, cells) - place, axis=1)
    assert np.median(sizes[distances < 400]) == pytest.approx(80, rel=0.25)
    assert np.median(sizes[distances > 2200]) > 300


@pytest.mark.parametrize("face", [SKEW, wall((0, 0), (3000, 4000), 0, 3000)], ids=["slab", "wall"])
def test_the_sense_of_drawing_does_not_change_the_mesh(face):
    corners = [tuple(vertex.Point) for vertex in face.OuterWire.OrderedVertexes]
    one = mesh_of(surface("s", face))
    other = mesh_of(surface("s", polygon(*np.roll(corners, 2, axis=0)[::-1])))
    assert one.nodes == pytest.approx(other.nodes, abs=1e-6)
    assert np.array_equal(one.surfaces["s"], other.surfaces["s"])


@pytest.mark.parametrize(
    "slab", [rectangle(0, 0, 8000, 6000), SKEW.cut(disc(700, (5000, 3000, 0)))]
)
def test_survey_coordinates_give_the_same_mesh(slab):
    offset = Vector(512_345_678.9, 4_000_123_456.7, 321_000.1)

    def parts(shift):
        column = (Vector(6100, 1300, z) + shift for z in (-3000, 0))
        return surface("slab", slab.translated(shift)), line("column", *column)

    near, far = mesh_of(*parts(Vector())), mesh_of(*parts(offset))
    assert far.nodes - offset == pytest.approx(near.nodes, abs=1e-4)
    assert np.array_equal(far.surfaces["slab"], near.surfaces["slab"])


def test_a_hinge_doubles_the_nodes_along_it():
    whole = mesh_of(
        surface("slab", rectangle(0, 0, 4000, 3000)),
        line("hinge", (1500, 0, 0), (1500, 3000, 0), "marker"),
    )
    opened, hinges = meshing.split_along(whole, ["hinge"])
    assert free_length(opened) == pytest.approx(14000 + 2 * 3000)
    assert sorted(hinges.pairs[:, 0]) == sorted(whole.lines["hinge"])
    assert np.abs(hinges.directions) == pytest.approx(np.tile([0, 1, 0], (7, 1)))


def test_a_hinge_frees_a_slab_from_a_wall_that_runs_on():
    whole = mesh_of(
        surface("slab", rectangle(0, 0, 4000, 3000)),
        surface("wall", wall((0, 0), (0, 3000), -2000, 2000)),
        line("hinge", (0, 0, 0), (0, 3000, 0), "marker"),
    )
    opened, _ = meshing.split_along(whole, ["hinge"])
    assert np.array_equal(opened.surfaces["wall"], whole.surfaces["wall"])
    assert len(shared(opened, "slab", "wall")) == 0


@pytest.mark.parametrize("seed", range(6))
def test_a_slab_with_random_lines_and_near_misses_is_covered_without_cracks(seed):
    rng = np.random.default_rng(seed)
    ends = 2000.0 * np.array([rng.permutation(16)[:2] for _ in range(5)])
    plan = np.stack([ends // 8000 * 2000, ends % 8000], axis=-1) + rng.uniform(-3, 3, (5, 2, 2))
    beams = [line(str(n), (*start, 0), (*end, 0)) for n, (start, end) in enumerate(plan)]
    mesh = mesh_of(surface("slab", rectangle(0, 0, 6000, 6000), 700), *beams)
    assert area(mesh, "slab") == pytest.approx(36e6, rel=2e-4)
    assert free_length(mesh) == pytest.approx(24000, abs=5)
