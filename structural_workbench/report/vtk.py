"""Members and plates with their results as one VTK grid, for ParaView and FreeCAD's pipelines."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.model import FORCES, Model
from structural_workbench.solver.plates import PLATE_QUANTITIES
from structural_workbench.solver.results.case import CaseResult

DISPLACEMENT, ROTATION, EQUIVALENT_STRESS = "Displacement", "Rotation", "von Mises Stress"
MEMBER_QUANTITIES = (*FORCES, "sigma_max", "sigma_min", "tau")

_LINE, _TRIANGLE, _QUADRILATERAL = 3, 5, 9  # VTK's cell types
_TYPE_NAMES = {"<f8": "Float64", "<i8": "Int64", "|u1": "UInt8"}

Fields = dict[str, Floats]


@dataclass(frozen=True)
class Grid:
    """All in the model's units. A place has several points where its values jump.

    `fields` has one row for each point. That of a member is NaN on plates, and the other way round.
    """

    points: Floats
    lines: Ints
    triangles: Ints
    quadrilaterals: Ints
    fields: Mapping[str, Floats]


def result_grid(
    model: Model,
    cases: Mapping[str, Any],
    plate_quantities: Iterable[str] = PLATE_QUANTITIES,
    intervals: int = 8,
) -> Grid:
    """`cases` maps names to cases or mode shapes. With several, each field is "<name>: <field>".

    Each member is cut into `intervals`, and at every jump.
    """
    shapes, quantities = list(cases.values()), tuple(plate_quantities)
    on_members, lines, member_fields = _members(model, shapes, intervals)
    on_plates, cells, plate_fields = _plates(model, shapes, quantities)
    fields = {}
    for name, first, second in zip(cases, member_fields, plate_fields, strict=True):
        for field in first | second:
            shape = (first | second)[field].shape[1:]
            fields[f"{name}: {field}" if len(cases) > 1 else field] = np.concatenate(
                [
                    first.get(field, np.full((len(on_members), *shape), np.nan)),
                    second.get(field, np.full((len(on_plates), *shape), np.nan)),
                ]
            )
    cells, is_triangle = cells + len(on_members), model.plates.nodes[:, 3] < 0
    points = np.vstack([on_members, on_plates])
    return Grid(points, lines, cells[is_triangle, :3], cells[~is_triangle], fields)


def _is_case(shape: Any) -> bool:
    """A mode has movements, but its forces mean nothing."""
    return isinstance(shape, CaseResult)


def _movements(displacements: Floats) -> Fields:
    return {DISPLACEMENT: displacements[:, :3], ROTATION: displacements[:, 3:]}


def _members(
    model: Model, shapes: Sequence[Any], intervals: int
) -> tuple[Floats, Ints, list[Fields]]:
    if not len(model.members):
        return np.zeros((0, 3)), np.zeros((0, 2), np.int64), [{} for _ in shapes]
    diagrams = [shape.members.diagram(intervals=intervals) for shape in shapes]
    if len(shapes) == 1:
        member, positions = diagrams[0].member, diagrams[0].positions
        fields = [_member_fields(diagrams[0], _is_case(shapes[0]))]
    else:
        member, x, is_right = _all_stations(diagrams)
        positions = shapes[0].members.at(member, x).positions
        fields = [
            _member_fields(one.members.evaluate(member, x, is_right), _is_case(one))
            for one in shapes
        ]
    apart = np.diff(positions, axis=0).any(axis=1)
    starts = np.flatnonzero((np.diff(member) == 0) & apart)
    return positions, np.column_stack([starts, starts + 1]), fields


def _all_stations(diagrams: Sequence[Any]) -> tuple[Ints, Floats, Any]:
    """Every place that any of the cases needs, and whether it is the side after a jump."""
    tables = []
    for stations in diagrams:
        twice = (np.diff(stations.member) == 0) & (np.diff(stations.x) == 0)
        tables.append(np.column_stack([stations.member, stations.x, ~np.append(twice, False)]))
    member, x, is_right = np.unique(np.vstack(tables), axis=0).T
    return member.astype(np.int64), x, is_right > 0


def _member_fields(stations: Any, with_forces: bool) -> Fields:
    fields = _movements(stations.displacements)
    if not with_forces:
        return fields
    values = {quantity: stations[quantity] for quantity in MEMBER_QUANTITIES}
    # The two peaks may lie at different points of the section, so this is an upper bound.
    normal = np.maximum(np.abs(values["sigma_max"]), np.abs(values["sigma_min"]))
    fields[EQUIVALENT_STRESS] = np.hypot(normal, np.sqrt(3) * np.nan_to_num(values["tau"]))
    return fields | {f"Member {quantity}": value for quantity, value in values.items()}


def _plates(
    model: Model, shapes: Sequence[Any], quantities: Sequence[str]
) -> tuple[Floats, Ints, list[Fields]]:
    corners = model.plates.nodes
    if not len(corners):
        return np.zeros((0, 3)), np.zeros((0, 4), np.int64), [{} for _ in shapes]
    nodes = np.where(corners < 0, corners[:, :1], corners).ravel()
    values = [shape.plates.corners() if _is_case(shape) else None for shape in shapes]
    # Corners share a point if they share the node, the section and all forces.
    mixed = np.repeat(model.plates.thickness + model.plates.material, 4)
    signature = sum(
        (one.forces.reshape(-1, 8) * np.sqrt(np.arange(2, 10))).sum(axis=1) for one in values if one
    )
    keys = np.column_stack([nodes, mixed, signature + np.zeros(len(nodes))])
    order = np.lexsort(keys.T[::-1])
    is_new = np.append(True, np.diff(keys[order], axis=0).any(axis=1))
    kept, cells = order[is_new], np.empty(len(nodes), np.int64)
    cells[order] = np.cumsum(is_new) - 1
    fields = []
    for shape, one in zip(shapes, values, strict=True):
        fields.append(_movements(shape.displacements[nodes[kept]]))
        if one:
            fields[-1][EQUIVALENT_STRESS] = one["von_mises"].ravel()[kept]
            fields[-1] |= {f"Plate {name}": one[name].ravel()[kept] for name in quantities}
    return model.nodes.positions[nodes[kept]], cells.reshape(-1, 4), fields


def vtu_bytes(grid: Grid, scale: float = 1.0) -> bytes:
    """The content of a .vtu file. `scale` multiplies the coordinates, and no field."""
    blocks = {_LINE: grid.lines, _TRIANGLE: grid.triangles, _QUADRILATERAL: grid.quadrilaterals}
    counts = [len(cells) for cells in blocks.values()]
    connectivity = np.concatenate([cells.ravel() for cells in blocks.values()])
    parts = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" '
        'header_type="UInt64"><UnstructuredGrid>',
        f'<Piece NumberOfPoints="{len(grid.points)}" NumberOfCells="{sum(counts)}"><PointData>',
        *(_array(name, values, "<f8") for name, values in grid.fields.items()),
        "</PointData><Points>",
        _array("Points", grid.points * scale, "<f8"),
        "</Points><Cells>",
        _array("connectivity", connectivity, "<i8"),
        _array("offsets", np.repeat([2, 3, 4], counts).cumsum(), "<i8"),
        _array("types", np.repeat(list(blocks), counts), "|u1"),
        "</Cells></Piece></UnstructuredGrid></VTKFile>\n",
    ]
    return "\n".join(parts).encode()


def _array(name: str, values: Any, dtype: str) -> str:
    data = np.ascontiguousarray(values, dtype).tobytes()
    text = base64.b64encode(len(data).to_bytes(8, "little") + data).decode()
    printable = "".join(letter if letter.isprintable() else " " for letter in name)
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    head = f'type="{_TYPE_NAMES[dtype]}" Name={quoteattr(printable)}{components} format="binary"'
    return f"<DataArray {head}>{text}</DataArray>"
