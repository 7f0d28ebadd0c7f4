"""The textbook symbols for supports. Outlines are in pixels, away from the structure and across."""

from collections import defaultdict

import numpy as np

from structural_workbench.gui.views.arrows import spiral
from structural_workbench.gui.views.model.parts import downwards
from structural_workbench.gui.views.picture import Labels, Picture, Spots, thinned
from structural_workbench.solver.arrays import Bools, Floats, Ints, sum_rows, unit
from structural_workbench.solver.model import BARS, FREEDOMS, OUT_OF_PLANE, Model
from structural_workbench.solver.system.structure import Structure

_SMALL = 0.55  # the size of the symbols along a line support
_TRIANGLE = np.array([[0, 0], [19, -11], [19, 11], [0, 0]], float)
_BLOCK = np.array([[0, -15], [5, -15], [5, 15], [0, 15], [0, -15]], float)
_SQUARE = 6.0 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
_ZIGZAG = np.array([[0, 0], [6, 0], [8, 6], [12, -6], [16, 6], [20, -6], [24, 6], [26, 0], [30, 0]])


def _ground(level: float, half: float = 16) -> list[Floats]:
    hatches = np.arange(-half + 6, half + 1, 6.5)
    return [
        np.array([[level, -half], [level, half]]),
        *(np.array([[level, across], [level + 6, across - 6]]) for across in hatches),
    ]


# The filled outline, if there is one, and the strokes.
SYMBOLS: dict[str, tuple[Floats | None, list[Floats]]] = {
    "fixed": (_BLOCK, _ground(5, 15)),
    "pinned": (_TRIANGLE, _ground(19)),
    "roller": (_TRIANGLE, [np.array([[19.0, -14], [19, 14]]), *_ground(25)]),
    "slider": (_BLOCK, _ground(11)),
    "stay": (None, [np.array([[0.0, 0], [22, 0]]), *_ground(22, 7)]),
    "clamp": (_SQUARE, []),
    "spring": (None, [_ZIGZAG.astype(float), *_ground(30, 10)]),
    "coil": (None, [spiral(15)]),
}


def draw_supports(picture: Picture, structure: Structure) -> None:
    model = structure.model
    supports = model.supports
    if len(bedded := np.flatnonzero(model.plates.bed.any(axis=1))):
        geometry = structure.plates.mesh.geometry
        bedded = bedded[thinned(geometry.centres[bedded], structure.extent / 10)]
        draw_symbol(picture, "spring", geometry.centres[bedded], -geometry.axes[bedded, 2], 0.7)
    if not len(supports):
        return
    places = model.nodes.positions[supports.node]
    outward, on_line = _outward(structure)[supports.node], on_a_line(structure)[supports.node]
    picture.lines(model.nodes.positions, "support", 3.5, cells=_held_sides(structure))
    lone, lined = np.flatnonzero(~on_line), np.flatnonzero(on_line)
    shown = np.append(lone, lined[thinned(places[lined], structure.extent / 22)])
    groups: dict[tuple[str, bool], list[tuple[Floats, Floats]]] = defaultdict(list)
    remarks: dict[tuple[str, int], int] = {}
    for row in shown.tolist():
        for name, axis in symbols_of(model, row, outward[row]):
            groups[name, bool(on_line[row])].append((places[row], axis))
        if remark := _remark(model, row):
            remarks.setdefault((remark, -1 if on_line[row] else row), row)
    for (name, small), rows in groups.items():
        at, axis = np.array(rows).transpose(1, 0, 2)
        draw_symbol(picture, name, at, axis, _SMALL if small else 1.0)
    texts, marked = [text for text, _ in remarks], list(remarks.values())
    spots = Spots(places[marked], flat=np.array([18.0, -14.0]))
    picture.label(Labels(spots, texts.__getitem__, "support", 0.3))


def draw_symbol(picture: Picture, name: str, at: Floats, axis: Floats, size: float = 1.0) -> None:
    outline, strokes = SYMBOLS[name]
    at, axis = at[:, None, None], axis[:, None, None]
    if outline is not None:
        picture.faces(Spots(at, None, axis, size * outline[:-1]), "support", opacity=0.55)
        strokes = [outline, *strokes]
    pairs = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in strokes])
    picture.lines(Spots(at, None, axis, size * pairs), "support", 1.6)


def symbols_of(model: Model, row: int, outward: Floats) -> list[tuple[str, Floats]]:
    """The names of a support's symbols, each with the direction in which it points."""
    supports, counts = model.supports, _in_plane(model, row)
    fixed, sprung = supports.fixed[row] & counts, (supports.springs[row] > 0) & counts
    axes, down = supports.axes[row], downwards(model)
    held = sorted(np.flatnonzero(fixed[:3]), key=lambda axis: -abs(axes[axis] @ down))
    is_whole, is_clamped = fixed[:3].sum() == counts[:3].sum(), fixed[3:].sum() == counts[3:].sum()

    def pointing(axis: int, *preferred: Floats) -> Floats:
        if way := supports.one_way[row, axis]:
            return -way * axes[axis]
        leans = (axes[axis] @ one for one in (*preferred, down, outward))
        return axes[axis] * np.sign(next((lean for lean in leans if abs(lean) > 0.3), -1.0))

    found = [("spring", pointing(axis)) for axis in np.flatnonzero(sprung[:3])]
    found += [("coil", down)] * bool(sprung[3:].any())
    if not held:
        return found + [("clamp", down)] * bool(fixed[3:].any())
    if is_whole and is_clamped:
        facing = max(held, key=lambda axis: abs(axes[axis] @ (outward + 0.2 * down)))
        return [*found, ("fixed", pointing(facing, outward))]
    if is_whole:
        return [*found, ("pinned", pointing(held[0]))]
    main = ("slider" if is_clamped else "roller", pointing(held[0]))
    return [*found, main, *(("stay", pointing(axis)) for axis in held[1:])]


def _remark(model: Model, row: int) -> str:
    """What the symbol cannot tell."""
    supports, counts = model.supports, _in_plane(model, row)
    turns = supports.fixed[row, 3:] & counts[3:]
    is_partial = turns.sum() < counts[3:].sum()
    held = [FREEDOMS[3 + axis] for axis in np.flatnonzero(turns) if is_partial]
    held += ["warping"] * bool(supports.holds_warping[row] and not turns.all())
    words = [f"holds {' '.join(held)}"] * bool(held) + ["lifts"] * bool(supports.one_way[row].any())
    return ", ".join(words)


def _in_plane(model: Model, row: int) -> Bools:
    """Which of the support's own freedoms the analysis has."""
    if model.plane is None:
        return np.ones(6, bool)
    is_normal = np.abs(model.supports.axes[row, :, OUT_OF_PLANE[model.plane][0]]) > 0.9
    return np.append(~is_normal, is_normal)


def _outward(structure: Structure) -> Floats:
    """For each node, the direction away from its members or, without those, from its plates."""
    model, segments = structure.model, structure.pieces.segments
    count = len(model.nodes)
    weight = np.where(np.isin(model.members.kind[segments.member], BARS), 0.1, 1.0)
    along = (weight[:, None] * segments.axes[:, 0])[:, None] * np.array([[-1.0], [1.0]])
    total = sum_rows(segments.nodes.ravel(), along.reshape(-1, 3), count)
    if len(model.plates):
        geometry = structure.plates.mesh.geometry
        arms = unit(model.nodes.positions[geometry.nodes] - geometry.centres[:, None])
        total += 0.1 * sum_rows(geometry.nodes[geometry.real], arms[geometry.real], count)
    return total / np.maximum(np.linalg.norm(total, axis=1, keepdims=True), 1e-3)


def on_a_line(structure: Structure) -> Bools:
    """The nodes whose neighbour in the mesh, or close by along a member, is held too."""
    return np.isin(np.arange(len(structure.model.nodes)), _held_sides(structure))


def _held_sides(structure: Structure) -> Ints:
    model, segments = structure.model, structure.pieces.segments
    pairs = [segments.nodes[segments.length < structure.extent / 30]]
    if len(model.plates):
        sides = structure.plates.mesh.sides
        pairs.append(np.column_stack([sides.starts, sides.ends])[sides.starts != sides.ends])
    joined = np.vstack(pairs)
    return joined[np.isin(joined, model.supports.node).all(axis=1)]
