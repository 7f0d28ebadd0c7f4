"""From a drawing to its mesh."""

from collections.abc import Callable
from functools import partial

import numpy as np

from structural_workbench.meshing.crossings import find_crossings, find_piercings
from structural_workbench.meshing.drawing import Drawing
from structural_workbench.meshing.free_mesh import mesh_freely
from structural_workbench.meshing.grid import mesh_grids
from structural_workbench.meshing.joining import Joints
from structural_workbench.meshing.mesh import Mesh, Remark
from structural_workbench.meshing.model_check import NEAR, check_model
from structural_workbench.meshing.network import Network
from structural_workbench.meshing.orientation import orient
from structural_workbench.meshing.reading import read_drawing
from structural_workbench.meshing.recent import Recent
from structural_workbench.meshing.spacing import Zone, divide_remaining, zones_of
from structural_workbench.meshing.tracks import Tracks
from structural_workbench.solver.arrays import Ints

_meshes: Recent[Mesh] = Recent(4)


def discretise(drawing: Drawing, progress: Callable[[str], None] | None = None) -> Mesh:
    """Join the drawing's lines and mesh its faces. Raises ModelError if that cannot be done.

    `progress` is told the stage as it begins, and again while gmsh works. It may raise to cancel.
    The last few meshes are remembered, so an unchanged drawing is not meshed again.
    """
    return _meshes.get(
        drawing.to_json(), lambda: _discretise(drawing, progress or (lambda _: None))
    )


def _discretise(drawing: Drawing, progress: Callable[[str], None]) -> Mesh:
    progress("Joining lines")
    origin, sheets = read_drawing(drawing)
    zones = zones_of(sheets, drawing.refinements)
    tracks = Tracks(drawing.lines, sheets, origin, drawing.tolerance)
    crossings, piercings = find_crossings(tracks, NEAR * drawing.tolerance), find_piercings(tracks)
    network = Network(tracks, Joints(tracks, drawing.points, crossings, piercings))
    cells = _mesh_faces(network, zones, progress)

    progress("Checking the model")
    paths = [network.path(track) for track in range(len(drawing.lines))]
    members = [path for path, member in zip(paths, tracks.is_member, strict=False) if member]
    used = np.unique(np.concatenate([[-1], *members, *(each.ravel() for each in cells)]))[1:]
    findings = check_model(network, drawing.points, crossings, piercings, paths, cells, used)
    return _numbered(drawing, network, paths, cells, used, findings)


def _mesh_faces(
    network: Network, zones: list[list[Zone]], progress: Callable[[str], None]
) -> list[Ints]:
    grids, divided = mesh_grids(network, zones)
    divide_remaining(network, divided, zones)
    patches = []
    for number, sheet in enumerate(network.tracks.sheets):
        announce = partial(progress, f"Meshing {sheet.label}")
        announce()
        if number not in grids:
            patches.append(mesh_freely(network, number, zones[number], announce))
        elif len(grids[number]):
            patches.append([grids[number]])
        else:
            raise sheet.error("the face is too thin to mesh. Leave it out, or lower the tolerance.")
    turned = iter(orient(network.nodes, [patch for face in patches for patch in face]))
    return [np.vstack([next(turned) for _ in face]) for face in patches]


def _numbered(
    drawing: Drawing,
    network: Network,
    paths: list[Ints],
    cells: list[Ints],
    used: Ints,
    findings: list[Remark],
) -> Mesh:
    """Keep the nodes of the structure, numbered by position and so whatever the drawing order."""
    tracks = network.tracks
    used = used[np.lexsort(network.nodes[used].round(2).T)]
    numbers = np.full(len(network.nodes) + 1, -1, np.int64)
    numbers[used] = np.arange(len(used))
    lines, sides = {}, {}
    for track, (line, path) in enumerate(zip(drawing.lines, paths, strict=True)):
        lines[line.key] = numbers[path]
        if line.role == "marker":
            lines[line.key] = numbers[path][numbers[path] >= 0]
            along = [
                piece.sides() if ahead else piece.sides()[::-1, ::-1]
                for piece, ahead in network.pieces_of(track)
                if piece.sheets or piece.in_member
            ]
            sides[line.key] = numbers[np.vstack([np.zeros((0, 2), np.int64), *along])]
    by_key = {sheet.key: numbers[each] for sheet, each in zip(tracks.sheets, cells, strict=True)}
    surfaces = {surface.key: by_key[surface.key] for surface in drawing.surfaces}
    placed = zip(drawing.points, numbers[network.joints.point_nodes].tolist(), strict=True)
    nodes = network.nodes[used] + tracks.origin
    for array in (nodes, *lines.values(), *sides.values(), *surfaces.values()):
        array.setflags(write=False)
    points = {point.key: node for point, node in placed}
    return Mesh(nodes, lines, sides, surfaces, points, tuple(findings))
