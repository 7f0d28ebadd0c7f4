"""The benchmark models, as the content of model files. Units are m and kN."""

from itertools import pairwise, product
from typing import Any

import numpy as np
from scipy.spatial import Delaunay

Description = dict[str, Any]

BAY, STOREY = 6.0, 3.5
FIXED = {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}


def frame(bays: int = 10, storeys: int = 20, cases: int = 10) -> Description:
    """A square moment frame. Case 1 loads every beam; the others are wind from all round."""
    model = _empty()
    plan = list(product(range(bays + 1), repeat=2))
    beams = []
    for level, (i, j) in product(range(storeys + 1), plan):
        node = f"{i}.{j}.{level}"
        model["nodes"][node] = [BAY * i, BAY * j, STOREY * level]
        if level == 0:
            model["supports"][node] = dict(FIXED)
            continue
        _add_member(model, f"{i}.{j}.{level - 1}", node, "column")
        if i:
            beams.append(_add_member(model, f"{i - 1}.{j}.{level}", node, "beam"))
        if j:
            beams.append(_add_member(model, f"{i}.{j - 1}.{level}", node, "beam"))
    model["load_cases"]["G"] = [{"type": "line", "member": b, "q": [0, 0, -20]} for b in beams]
    facade = [f"0.{j}.{level + 1}" for j, level in product(range(bays + 1), range(storeys))]
    _add_wind(model, facade, cases - 1)
    return model


def tower() -> Description:
    """The frame at 20 × 20 bays and 30 storeys."""
    return frame(bays=20, storeys=30)


def slab(divisions: int = 100) -> Description:
    """A clamped square slab of quadrilateral shells under pressure."""
    model = _empty()
    step = 10.0 / divisions
    for i, j in product(range(divisions + 1), repeat=2):
        model["nodes"][f"{i}.{j}"] = [step * i, step * j, 0.0]
        if {i, j} & {0, divisions}:
            model["supports"][f"{i}.{j}"] = dict(FIXED)
        if i and j:
            _add_plate(model, [f"{i - 1}.{j - 1}", f"{i}.{j - 1}", f"{i}.{j}", f"{i - 1}.{j}"])
    model["load_cases"]["G"] = [_pressure(list(model["plates"]))]
    return model


def building(divisions: int = 12, storeys: int = 5, cases: int = 4) -> Description:
    """L-shaped floors in irregular triangles, on columns, edge beams and two shear walls.

    `divisions` is the number of elements along a bay. The floors are thin, since the triangle of
    OpenSees has no shear deformation.
    """
    model = _empty()
    n = divisions
    bays = [(i, j) for i, j in product(range(4), range(3)) if i < 2 or j < 2]
    grid = sorted(
        {(n * i + a, n * j + b) for i, j in bays for a, b in product(range(n + 1), repeat=2)}
    )
    points = np.array(grid, dtype=float)
    inside = (points % n != 0).all(axis=1)
    points[inside] += np.random.default_rng(0).uniform(-0.3, 0.3, (inside.sum(), 2))
    triangles = Delaunay(points).simplices
    triangles = triangles[(points[triangles].mean(axis=1) < 2 * n).any(axis=1)]
    columns = [point for point in grid if point[0] % n == point[1] % n == 0]
    walls = [[(a, 0) for a in range(n + 1)], [(0, b) for b in range(2 * n, 3 * n + 1)]]
    edge = [(4 * n, b) for b in range(2 * n + 1)]
    rows = max(n // 2, 1)  # of wall elements in a storey

    def node(point: tuple[int, int], row: int) -> str:
        name = f"{point[0]}.{point[1]}.{row}"
        place = [BAY * point[0] / n, BAY * point[1] / n, STOREY * row / rows]
        model["nodes"].setdefault(name, place)
        if row == 0:
            model["supports"][name] = dict(FIXED)
        return name

    floors = []
    for top in range(rows, rows * storeys + 1, rows):
        names = [node(point, top) for point in grid]
        for name, place in zip(names, (points * BAY / n).tolist(), strict=True):
            model["nodes"][name][:2] = place
        floors += [_add_plate(model, [names[k] for k in corners], 0.06) for corners in triangles]
        for point in columns:
            if not any(point in wall for wall in walls):
                _add_member(model, node(point, top - rows), node(point, top), "column")
        for start, end in pairwise(edge):
            _add_member(model, node(start, top), node(end, top), "beam")
        for wall, row in product(walls, range(top - rows, top)):
            for a, b in pairwise(wall):
                _add_plate(model, [node(a, row), node(b, row), node(b, row + 1), node(a, row + 1)])
    model["load_cases"]["G"] = [_pressure(floors)]
    _add_wind(model, [node(point, rows * storeys) for point in columns], cases - 1)
    return model


def _empty() -> Description:
    return {
        "format": 1,
        "units": {"length": "m", "force": "kN"},
        "materials": {"concrete": {"E": 30e6, "nu": 0.2}},
        "sections": {
            "column": {"A": 0.25, "Iy": 5.2e-3, "Iz": 5.2e-3, "J": 8.8e-3},
            "beam": {"A": 0.18, "Iy": 5.4e-3, "Iz": 1.35e-3, "J": 3.7e-3},
        },
        **{table: {} for table in ("nodes", "members", "plates", "supports", "load_cases")},
    }


def _add_member(model: Description, start: str, end: str, section: str) -> str:
    name = str(len(model["members"]) + 1)
    model["members"][name] = {"nodes": [start, end], "material": "concrete", "section": section}
    return name


def _add_plate(model: Description, nodes: list[str], thickness: float = 0.2) -> str:
    name = str(len(model["plates"]) + 1)
    model["plates"][name] = {"nodes": nodes, "material": "concrete", "thickness": thickness}
    return name


def _pressure(plates: list[str]) -> Description:
    return {"type": "pressure", "plates": plates, "q": [0, 0, -10]}


def _add_wind(model: Description, nodes: list[str], cases: int) -> None:
    for case in range(cases):
        angle = 2 * np.pi * case / cases
        force = [10 * float(np.cos(angle)), 10 * float(np.sin(angle)), 0.0]
        loads = [{"type": "nodal", "node": node, "force": force} for node in nodes]
        model["load_cases"][f"W{case + 1}"] = loads
