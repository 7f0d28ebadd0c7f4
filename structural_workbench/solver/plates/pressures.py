"""Pressures and self-weight, integrated exactly up to patch outlines and water lines."""

from collections.abc import Iterator

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.loads import GLOBAL, LOCAL, PROJECTED, Pressures
from structural_workbench.solver.plates.geometry import Geometry
from structural_workbench.solver.plates.load_points import LoadPoints, Plane, load_finding
from structural_workbench.solver.plates.mesh import Mesh
from structural_workbench.solver.plates.polygons import area_vector, clip, quadrature, signed_areas

_PATCH_SLACK = 1e-3  # the share of a patch that may overhang, as drawings are never exact


class AreaLoads:
    """One row for each pressure on each plate. Self-weight is a pressure too."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh, geometry = mesh, mesh.geometry
        table = _with_self_weight(mesh)
        self.case, self.plate = table.case, table.plate
        axes = geometry.axes[self.plate]
        self.intensity = global_pressures(table.values, table.axes, axes)
        # The level at the plate's centre, and its growth along the plate's x and y.
        growth = table.level[:, 1:]
        self.level = np.column_stack(
            [
                table.level[:, 0] + np.einsum("ni,ni->n", growth, geometry.centres[self.plate]),
                np.einsum("nij,nj->ni", axes[:, :2], growth),
            ]
        )
        self._table = table

    def split(self) -> tuple[Ints, Iterator[LoadPoints]]:
        """The rows that load a whole plate, and the points of all others."""
        levels = self._levels(np.arange(len(self.plate)), self._mesh.geometry.corners[self.plate])
        whole = (levels >= 0).all(axis=1) & (self._table.patch < 0)
        return np.flatnonzero(whole), self.points(~whole)

    def points(self, chosen: Bools, ahead_of: Plane | None = None) -> Iterator[LoadPoints]:
        """The points of the chosen rows, or of their part ahead of a plane."""
        geometry = self._mesh.geometry
        for rows, polygons in self._regions():
            rows, polygons = rows[chosen[rows]], polygons[chosen[rows]]
            polygons = clip(polygons, self._levels(rows, polygons))
            if ahead_of is not None:
                plates = self.plate[rows]
                positions = geometry.centres[plates, None] + polygons @ geometry.axes[plates, :2]
                polygons = clip(polygons, ahead_of.ahead(positions))
            owner, places, weights = quadrature(polygons)
            rows = rows[owner]
            weights = weights * self._levels(rows, places[:, None])[:, 0]
            values = np.pad(weights[:, None] * self.intensity[rows], ((0, 0), (0, 3)))
            yield LoadPoints(self.case[rows], self.plate[rows], places, values)

    def _levels(self, rows: Ints, places: Floats) -> Floats:
        return self.level[rows, :1] + np.einsum("nki,ni->nk", places, self.level[rows, 1:])

    def _regions(self) -> Iterator[tuple[Ints, Floats]]:
        """Rows with the polygon, in the plate's axes, that each one loads."""
        mesh, patch, faults = self._mesh, self._table.patch, []
        rows = np.flatnonzero(patch < 0)
        yield rows, mesh.geometry.corners[self.plate[rows]]
        for number in np.unique(patch[patch >= 0]):
            rows, outline = np.flatnonzero(patch == number), self._table.patches[number]
            hit, polygons, cover = _under_patch(mesh.geometry, self.plate[rows], outline)
            if abs(cover - 1) <= _PATCH_SLACK:
                yield rows[hit], polygons
                continue
            fault = f"has only {cover:.1%} of its area on its plates"
            if cover > 1:
                fault = "lies over more than one layer of its plates"
            middle = outline.mean(axis=0)
            faults.append(load_finding(mesh, self.case[rows[0]], "patch load", middle, fault))
        if faults:
            raise ModelError(faults)


def global_pressures(values: Floats, kinds: Ints, axes: Floats) -> Floats:
    """Force per true area in global axes, on faces with these axes."""
    pressures = values.astype(float)
    local, projected = kinds == LOCAL, kinds == PROJECTED
    pressures[local] = np.einsum("ni,nij->nj", values[local], axes[local])
    sizes = np.maximum(np.linalg.norm(values[projected], axis=1), np.finfo(float).tiny)
    seen = np.abs(np.einsum("ni,ni->n", values[projected], axes[projected, 2])) / sizes
    pressures[projected] *= seen[:, None]
    return pressures


def _with_self_weight(mesh: Mesh) -> Pressures:
    given, gravity = mesh.model.loads.pressures, mesh.model.loads.gravity
    case, plate = np.nonzero(gravity.any(axis=1, keepdims=True) & (mesh.mass_per_area > 0))
    return Pressures(
        case=np.r_[given.case, case],
        plate=np.r_[given.plate, plate],
        values=np.r_[given.values, gravity[case] * mesh.mass_per_area[plate, None]],
        axes=np.r_[given.axes, np.full(len(case), GLOBAL)],
        level=np.r_[given.level, np.tile([1.0, 0, 0, 0], (len(case), 1))],
        patch=np.r_[given.patch, np.full(len(case), -1)],
        patches=given.patches,
    )


def _under_patch(geometry: Geometry, plates: Ints, outline: Floats) -> tuple[Ints, Floats, float]:
    """Cast a patch along its normal onto plates: which of them it may hit, the polygon on each,
    and the share of the patch that lands."""
    vector = area_vector(outline)
    area = float(np.linalg.norm(vector)) or 1.0
    normal, middle = vector / area, outline.mean(axis=0)
    offsets, cosines = geometry.centres[plates] - middle, geometry.axes[plates, 2] @ normal
    reach = np.linalg.norm(outline - middle, axis=1).max() + geometry.radii[plates]
    near = np.linalg.norm(np.cross(offsets, normal), axis=1) <= reach
    hit = np.flatnonzero(near & (np.abs(cosines) > 1e-6))
    plates, cosines, axes = plates[hit], cosines[hit], geometry.axes[plates[hit]]
    local = (outline - geometry.centres[plates, None]) @ axes.swapaxes(1, 2)
    polygons = local[..., :2] - local[..., 2:] * (axes[:, :2] @ normal / cosines[:, None])[:, None]
    polygons = np.where(cosines[:, None, None] < 0, polygons[:, ::-1], polygons)
    for side in range(4):
        inwards = geometry.corners[plates, side, None] - polygons
        polygons = clip(polygons, np.einsum("nki,ni->nk", inwards, geometry.outward[plates, side]))
    shares = signed_areas(polygons) * np.abs(cosines) / area
    if shares.sum() > 1 + _PATCH_SLACK:
        # Of several storeys, the patch means the one on which it is drawn.
        drawn_on = np.abs(offsets[hit] @ normal) <= 0.1 * geometry.radii[plates]
        if abs(shares[drawn_on].sum() - 1) <= _PATCH_SLACK:
            return hit[drawn_on], polygons[drawn_on], float(shares[drawn_on].sum())
    return hit, polygons, float(shares.sum())
