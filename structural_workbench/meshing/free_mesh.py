"""Meshes one face of any outline with gmsh, between nodes that are already fixed."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import FreeCAD
import numpy as np
import Part
from scipy.spatial import cKDTree

from structural_workbench.meshing import gmsh_script
from structural_workbench.meshing.cells import side_codes, sides_of, split_poor_quads, vector_areas
from structural_workbench.meshing.gmsh_process import GmshError, GmshRefusalError, run_gmsh
from structural_workbench.meshing.network import Network
from structural_workbench.meshing.proximity import points_near_segments
from structural_workbench.meshing.recent import Recent
from structural_workbench.meshing.sheets import FlatSheet, Sheet
from structural_workbench.meshing.smoothing import smoothed
from structural_workbench.meshing.spacing import Zone
from structural_workbench.solver.arrays import Floats, Ints

_NO_SIDES = np.zeros((0, 2), np.int64)
_AREA_ERROR = 0.05  # a circle of the fewest sides lacks half of that
_LARGEST_CELL = 2.0  # mesh sizes
_SLIVER = 0.05  # mesh sizes
_MENDS = (
    "Check it with Part > Check geometry, and widen or remove parts thinner than the tolerance."
)

# Equal floors give equal scripts, and an edit leaves most faces as they were.
_answers: Recent[tuple[Floats, list[Ints]]] = Recent(64)


@dataclass(frozen=True)
class _Task:
    """A face in gmsh's terms. `sides` index `points`, and the mesh must contain both."""

    script: str
    shape: str
    points: Floats
    sides: Ints
    slack: float
    sheet: Sheet


def mesh_freely(
    network: Network, number: int, zones: list[Zone], heartbeat: Callable[[], None]
) -> list[Ints]:
    """The cells of a face, in patches that each have one sense of rotation."""
    sheet = network.tracks.sheets[number]
    sides = np.vstack([_NO_SIDES, *(piece.sides() for piece in network.on_sheets[number])])
    fixed = np.union1d(sides, network.joints.on_sheets[number])
    if isinstance(sheet, FlatSheet):
        fixed, task = _flat_task(network, number, sheet, fixed, sides, zones)
    else:
        task = _curved_task(network, number, fixed, sides, zones)
    finest = min([sheet.size, *(zone.size for zone in zones)])
    cells = min(sheet.area / finest**2, 200 * sheet.area / sheet.size**2) + len(fixed)
    try:
        places, patches = _answers.get(
            task.script + task.shape, lambda: _solve(task, cells, heartbeat)
        )
    except GmshError as error:
        raise sheet.error(str(error)) from error
    new = network.add_nodes(sheet.lift(places[:, :2]) if isinstance(sheet, FlatSheet) else places)
    numbers = np.concatenate([fixed, new, [-1]])
    return [numbers[patch] for patch in patches]


def _flat_task(
    network: Network, number: int, sheet: FlatSheet, fixed: Ints, sides: Ints, zones: list[Zone]
) -> tuple[Ints, _Task]:
    """gmsh breaks ties by order and rounding, so give it the same text however it was drawn."""
    step = 2.0 ** np.floor(np.log2(min(sheet.size * 1e-4, sheet.tolerance / 16)))

    def steady(values: Floats) -> Floats:
        return np.round(values / step) * step

    flat = steady(sheet.flatten(network.nodes[fixed]))
    order = np.lexsort(flat.T)
    rank = np.argsort(order)
    flat = flat[order]

    def local(nodes: Ints) -> Ints:
        return rank[np.searchsorted(fixed, nodes)]

    wires = [
        np.vstack([_NO_SIDES, *(one.sides() for one in wire)]) for wire in network.wires(number)
    ]
    outline, *openings = (_loop(sheet, local(wire), flat) for wire in wires)
    if not len(outline):
        raise sheet.error(f"the face is thinner than the tolerance. {_MENDS}")
    loops = [outline, *sorted(filter(len, openings), key=lambda loop: loop[0])]
    sides = np.unique(np.sort(local(sides), axis=1), axis=0)
    rims = np.vstack([np.column_stack([loop, np.roll(loop, -1)]) for loop in loops])
    inner = sides[~np.isin(side_codes(sides), side_codes(rims))]
    lone = np.setdiff1d(np.arange(len(flat)), sides)
    seen = [
        replace(zone, points=steady((zone.points - sheet.corner) @ sheet.axes.T)) for zone in zones
    ]
    script = gmsh_script.flat_face(flat, loops, inner, lone)
    script += gmsh_script.sizes(float(steady(np.array(sheet.size))), seen)
    points = np.column_stack([flat, np.zeros(len(flat))])
    return fixed[order], _Task(script, "", points, sides, step / 2, sheet)


def _loop(sheet: Sheet, sides: Ints, flat: Floats) -> Ints:
    """The nodes of a wire, anticlockwise from the lowest. Slits without width drop out."""
    _, first, uses = np.unique(side_codes(sides), return_index=True, return_counts=True)
    neighbours: dict[int, list[int]] = {}
    for start, end in sides[first[uses % 2 == 1]].tolist():
        neighbours.setdefault(start, []).append(end)
        neighbours.setdefault(end, []).append(start)
    if not neighbours:
        return np.zeros(0, np.int64)
    loop = [min(neighbours)]
    while neighbours[loop[-1]]:
        following = neighbours[loop[-1]].pop()
        neighbours[following].remove(loop[-1])
        loop.append(following)
    if loop[0] != loop[-1] or len(loop) != len(neighbours) + 1 or any(neighbours.values()):
        raise sheet.error(f"the outline crosses or touches itself. {_MENDS}")
    u, v = flat[loop].T
    return np.array(loop[:-1] if u[:-1] @ v[1:] > u[1:] @ v[:-1] else loop[:0:-1])


def _curved_task(
    network: Network, number: int, fixed: Ints, sides: Ints, zones: list[Zone]
) -> _Task:
    sheet = network.tracks.sheets[number]
    rim = {piece for wire in network.wires(number) for piece in wire}
    inner = sorted({piece.track for piece in network.on_sheets[number] if piece not in rim})
    points = network.nodes[fixed]
    closest = cKDTree(points).query(points, 2)[0][:, 1].min()
    slack = min(2 * sheet.tolerance, closest / 4)
    tools = [network.tracks.edge(track) for track in inner]
    tools += [Part.Vertex(FreeCAD.Vector(*point)) for point in points]
    try:
        faces = sheet.face.generalFuse(tools, slack)[1][0] or [sheet.face]
    except Part.OCCError as error:
        raise sheet.error(f"the face cannot be cut where lines meet it. {_MENDS}") from error
    script = gmsh_script.curved_face(sheet.size) + gmsh_script.sizes(sheet.size, zones)
    shape = Part.makeCompound(faces).exportBrepToString()
    return _Task(script, shape, points, np.searchsorted(fixed, sides), 2 * slack, sheet)


def _solve(task: _Task, cells: float, heartbeat: Callable[[], None]) -> tuple[Floats, list[Ints]]:
    *methods, last = gmsh_script.METHODS
    if _has_slivers(task):
        del methods[0]
    for method in methods:
        try:
            return _attempt(task, method, cells, heartbeat)
        except GmshRefusalError:
            continue
    return _attempt(task, last, cells, heartbeat)


def _has_slivers(task: _Task) -> bool:
    """Whether a node all but touches a side. The frontal method may then never end."""
    starts, ends = task.points[task.sides.T]
    point, side, _, _ = points_near_segments(task.points, starts, ends, _SLIVER * task.sheet.size)
    return bool((task.sides[side] != point[:, None]).all(axis=1).any())


def _attempt(
    task: _Task, method: str, cells: float, heartbeat: Callable[[], None]
) -> tuple[Floats, list[Ints]]:
    """The new nodes, and cells that number them after the task's own points."""
    raw = run_gmsh(task.script + method, task.shape, cells, heartbeat)
    used = np.unique(raw.cells[raw.cells >= 0])
    distance, nearest = cKDTree(raw.nodes[used]).query(task.points)
    if distance.max() > task.slack or len(np.unique(nearest)) < len(nearest):
        raise GmshRefusalError("it left out nodes that other parts need")
    new = np.setdiff1d(used, used[nearest])
    numbers = np.full(len(raw.nodes) + 1, -1, np.int64)
    numbers[np.concatenate([used[nearest], new])] = np.arange(len(used))
    nodes = np.vstack([task.points, raw.nodes[new]])
    patches = [numbers[raw.cells[raw.surfaces == surface]] for surface in np.unique(raw.surfaces)]
    if task.shape:
        nodes = smoothed(nodes, patches, len(task.points), task.sheet.face)
    patches = [split_poor_quads(nodes, patch) for patch in patches]
    _verify(task, nodes, np.vstack(patches))
    return nodes[len(task.points) :], patches


def _verify(task: _Task, nodes: Floats, cells: Ints) -> None:
    codes, uses = np.unique(side_codes(sides_of(cells)[0]), return_counts=True)
    wanted = side_codes(task.sides)
    if uses.max() > 2 or not (
        np.isin(wanted, codes).all() and np.isin(codes[uses == 1], wanted).all()
    ):
        raise GmshRefusalError("its elements do not follow the lines on the face")
    areas = vector_areas(nodes, cells)
    sizes = np.linalg.norm(areas, axis=1)
    folded = not task.shape and areas[:, 2].min() * areas[:, 2].max() < 0
    if folded or sizes.min() < 1e-6 * np.median(sizes):
        raise GmshRefusalError("some of its elements are folded or have no area")
    if abs(sizes.sum() / task.sheet.area - 1) > _AREA_ERROR:
        raise GmshRefusalError("its elements do not cover the face")
    if sizes.max() > (_LARGEST_CELL * task.sheet.size) ** 2:
        raise GmshRefusalError("its elements are far larger than the mesh size")
