"""Short ways to write drawings, and the checks that every mesh must pass."""

import numpy as np
import Part
from FreeCAD import Vector

from structural_workbench import meshing
from structural_workbench.meshing.cells import side_codes, sides_of, vector_areas


def line(key, start, end, role="beam", crossing="auto"):
    start, end = (tuple(map(float, place)) for place in (start, end))
    return meshing.Line(key, key, start, end, role, crossing)


def curve(key, edge, role="beam"):
    return meshing.line_from_edge(key, key, edge, role)


def point(key, *position):
    return meshing.Point(key, key, tuple(map(float, position)))


def polygon(*corners):
    return Part.Face(Part.makePolygon([Vector(*corner) for corner in (*corners, corners[0])]))


def rectangle(x0, y0, x1, y1, z=0):
    return polygon((x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z))


def wall(start, end, bottom, top):
    return polygon((*start, bottom), (*end, bottom), (*end, top), (*start, top))


def disc(radius, centre=(0, 0, 0)):
    return Part.Face(Part.Wire(Part.makeCircle(radius, Vector(*centre))))


def surface(key, face, size=500):
    return meshing.surface_from_face(key, key, face.Faces[0], size)


def drawing(*parts, tolerance=1.0):
    kinds = (meshing.Line, meshing.Surface, meshing.Point, meshing.Refinement)
    groups = (tuple(part for part in parts if isinstance(part, kind)) for kind in kinds)
    return meshing.Drawing(*groups, tolerance)


def mesh_of(*parts, tolerance=1.0):
    mesh = meshing.discretise(drawing(*parts, tolerance=tolerance))
    members = [path for key, path in mesh.lines.items() if key not in mesh.sides]
    used = np.unique(np.concatenate([[-1], *members, *map(np.ravel, mesh.surfaces.values())]))
    assert used[1:].tolist() == list(range(len(mesh.nodes)))
    return mesh


def nodes_of(mesh, key):
    return set((mesh.lines[key] if key in mesh.lines else mesh.surfaces[key]).ravel()) - {-1}


def shared(mesh, one, other):
    """The positions of the nodes that two parts have in common."""
    return mesh.nodes[sorted(nodes_of(mesh, one) & nodes_of(mesh, other))]


def area(mesh, key):
    return np.linalg.norm(vector_areas(mesh.nodes, mesh.surfaces[key]), axis=1).sum()


def length(mesh, sides):
    return np.linalg.norm(np.diff(mesh.nodes[sides], axis=1), axis=2).sum()


def steps(mesh, key):
    return np.column_stack([mesh.lines[key][:-1], mesh.lines[key][1:]])


def free_length(mesh):
    """The length of the sides that have one cell only. A crack in the mesh adds to it."""
    sides = sides_of(np.vstack(list(mesh.surfaces.values())))[0]
    _, first, uses = np.unique(side_codes(sides), return_index=True, return_counts=True)
    return length(mesh, sides[first[uses == 1]])


def bonded_length(mesh, key, face):
    """The length over which a line runs along the sides of a face's cells."""
    own = steps(mesh, key)
    return length(mesh, own[np.isin(side_codes(own), side_codes(sides_of(mesh.surfaces[face])[0]))])


def topics(mesh):
    return [finding.topic for finding in mesh.findings]
