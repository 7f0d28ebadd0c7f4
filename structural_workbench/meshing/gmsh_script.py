"""Writes gmsh scripts. They hold numbers and fixed words only, never a user's text."""

from collections.abc import Iterable

import numpy as np

from structural_workbench.meshing.gmsh_process import SHAPE_FILE
from structural_workbench.meshing.spacing import Zone
from structural_workbench.solver.arrays import Floats, Ints

# Tried in turn: frontal, MeshAdapt, and MeshAdapt with simple pairing of its triangles.
# The frontal method for quadrilaterals is left out, since it crashes Debian's gmsh 4.8.
METHODS = tuple(
    f"Mesh.Algorithm = {algorithm};\nMesh.RecombinationAlgorithm = {pairing};\n"
    for algorithm, pairing in ((6, 1), (1, 1), (1, 0))
)
_FIRST_ZONE_POINT = 10_000_000


def flat_face(points: Floats, loops: list[Ints], sides: Ints, lone: Ints) -> str:
    """A face in the XY plane: its outline and openings, and the sides and nodes inside it."""
    lines = [_point(tag, (u, v, 0)) for tag, (u, v) in enumerate(points, 1)]
    rims = [np.column_stack([loop, np.roll(loop, -1)]) for loop in loops]
    every = np.vstack([*rims, sides]) + 1
    lines += [f"Line({tag}) = {{{start}, {end}}};" for tag, (start, end) in enumerate(every, 1)]
    count = 0
    for tag, rim in enumerate(rims, 1):
        lines.append(f"Curve Loop({tag}) = {{{count + 1}:{count + len(rim)}}};")
        count += len(rim)
    lines.append(f"Plane Surface(1) = {{1:{len(rims)}}};")
    if len(sides):
        lines.append(f"Curve{{{count + 1}:{len(every)}}} In Surface{{1}};")
    if len(lone):
        lines.append(f"Point{{{_listed(lone + 1)}}} In Surface{{1}};")
    return "\n".join([*lines, "Mesh.Smoothing = 5;\n"])


def curved_face(size: float) -> str:
    """The face in the shape file, whose edges are already cut at every node."""
    return (
        f'SetFactory("OpenCASCADE");\nMerge "{SHAPE_FILE}";\n'
        "Mesh.Smoothing = 0;\n"  # it folds closed faces in gmsh 4.15
        "Mesh.MinimumCirclePoints = 2;\nMesh.MinimumCurvePoints = 2;\n"
        f"Mesh.MeshSizeFromCurvature = 24;\nMesh.MeshSizeMin = {size / 4:.9g};\n"
    )


def sizes(size: float, zones: list[Zone]) -> str:
    """Every curve stays one side, so that neighbouring faces and members conform."""
    lines = [
        "Transfinite Curve{:} = 2;",
        f"Mesh.MeshSizeMax = {size:.9g};",
        "Mesh.MeshSizeFromPoints = 0;",
        "Mesh.RecombineAll = 1;",
    ]
    tag = _FIRST_ZONE_POINT
    for number, zone in enumerate(zones):
        lines += [_point(tag + rank, point) for rank, point in enumerate(zone.points)]
        near, field = f"Field[{2 * number + 1}]", f"Field[{2 * number + 2}]"
        lines += [
            f"{near} = Distance; {near}.PointsList = {{{tag}:{tag + len(zone.points) - 1}}};",
            f"{field} = Threshold; {field}.InField = {2 * number + 1};",
            f"{field}.SizeMin = {zone.size:.9g}; {field}.DistMin = {zone.radius:.9g};",
            f"{field}.SizeMax = {size:.9g}; {field}.DistMax = {zone.reach(size):.9g};",
        ]
        tag += len(zone.points)
    if zones:
        last = 2 * len(zones) + 1
        lines += [
            f"Field[{last}] = Min; Field[{last}].FieldsList = {{{_listed(range(2, last, 2))}}};",
            f"Background Field = {last};",
            "Mesh.MeshSizeMin = 0;",
        ]
    return "\n".join(lines) + "\n"


def _point(tag: int, position: Iterable[float]) -> str:
    return f"Point({tag}) = {{{', '.join(repr(float(value) + 0.0) for value in position)}}};"


def _listed(tags: Iterable[int]) -> str:
    return ", ".join(map(str, tags))
