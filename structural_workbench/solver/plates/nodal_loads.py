"""The nodal forces and moments that do the same work as the loads on plates."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates import matrices
from structural_workbench.solver.elements.plates.shapes import preceding
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.plates.load_points import LoadPoints, point_and_line_loads
from structural_workbench.solver.plates.mesh import Mesh
from structural_workbench.solver.plates.pressures import AreaLoads


@dataclass(frozen=True, eq=False)
class CornerLoads:
    case: Ints
    plate: Ints
    values: Floats  # n × c × 6, global


def corner_loads(mesh: Mesh) -> Iterator[CornerLoads]:
    """Every load on plates. Raises ModelError, at the end, for all that miss."""
    faults: list[Finding] = []
    area_loads = AreaLoads(mesh)
    whole, parts = area_loads.split()
    yield from _whole_plates(mesh, area_loads, whole)
    yield from _temperatures(mesh)
    for source in parts, point_and_line_loads(mesh):
        try:
            yield from chain.from_iterable(_spread(mesh, points) for points in source)
        except ModelError as error:
            faults += error.findings
    if faults:
        raise ModelError(faults)


def _whole_plates(mesh: Mesh, loads: AreaLoads, rows: Ints) -> Iterator[CornerLoads]:
    for element, places in mesh.by_element(loads.plate[rows]):
        shape, own = element.shape, rows[places]
        plates, linear = loads.plate[own], shape.linear(shape.points)
        corners = mesh.geometry.corners[plates, : len(linear)]
        levels = loads.level[own, :1] + np.einsum("nci,ni->nc", corners, loads.level[own, 1:])
        slopes = shape.linear_slopes(shape.points)
        x, y = corners[..., 0], corners[..., 1]
        r, s = slopes[:, 0].T, slopes[:, 1].T
        weights = ((x @ r) * (y @ s) - (x @ s) * (y @ r)) * shape.weights * (levels @ linear.T)
        shares = weights @ linear, weights @ shape.bubbles(shape.points)
        values = np.pad(loads.intensity[own], ((0, 0), (0, 3)))
        yield CornerLoads(loads.case[own], plates, _on_corners(mesh, plates, values, *shares))


def _spread(mesh: Mesh, points: LoadPoints) -> Iterator[CornerLoads]:
    for element, rows in mesh.by_element(points.plate):
        shape, plates = element.shape, points.plate[rows]
        at = shape.natural(mesh.geometry.corners[plates, : len(shape.corners)], points.place[rows])
        values = _on_corners(mesh, plates, points.values[rows], shape.linear(at), shape.bubbles(at))
        yield CornerLoads(points.case[rows], plates, values)


def _on_corners(mesh: Mesh, plates: Ints, loads: Floats, linear: Floats, bubbles: Floats) -> Floats:
    """Share loads among corners. A force in the plane also works on the bow of each side."""
    count = linear.shape[1]
    values = linear[..., None] * loads[:, None]
    in_plane = np.einsum("nij,nj->ni", mesh.geometry.axes[plates, :2], loads[:, :3])
    if in_plane.any():
        across = np.einsum("nci,ni->nc", mesh.geometry.outward[plates, :count], in_plane)
        work = across * bubbles * mesh.sides.bowing[plates, :count] / 8
        moments = work[..., None] * mesh.sides.normals[plates, :count]
        values[..., 3:] += preceding(moments) - moments
    return values


def _temperatures(mesh: Mesh) -> Iterator[CornerLoads]:
    heat, cases = mesh.model.loads.plate_temperatures, np.arange(len(mesh.model.loads.cases))
    for case in np.unique(heat.case):
        strains = mesh.thermal_strains(1.0 * (cases == case))
        for batch in mesh.batches(np.flatnonzero(strains.any(axis=1))):
            unit = matrices.thermal_loads(batch.element, batch.facets)
            values = np.einsum("nk,nkj->nj", strains[batch.plates], unit)
            count = len(batch.plates)
            yield CornerLoads(np.full(count, case), batch.plates, values.reshape(count, -1, 6))
