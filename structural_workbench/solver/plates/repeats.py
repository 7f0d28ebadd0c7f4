"""Finds equal elements. They fill most slabs and walls, and need be computed only once."""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.model import Model
from structural_workbench.solver.plates.geometry import Geometry
from structural_workbench.solver.plates.sides import Sides

_RESOLUTION = 2.0**42  # elements that agree this closely differ by round-off alone


def first_equal(model: Model, geometry: Geometry, sides: Sides, rigidities: Floats) -> Ints:
    """For each plate, the first that has the same matrices."""
    exponent = np.frexp(geometry.radii)[1][:, None]
    features = [
        np.ldexp(geometry.corners.reshape(-1, 8), -exponent),
        np.ldexp(geometry.warp, -exponent),
        exponent,
        geometry.triangular,
        geometry.axes.reshape(-1, 9),
        sides.normals.reshape(-1, 12),
        sides.bowing,
        sides.drilling,
        model.plates.kind,
        model.plates.material / _RESOLUTION,
        *np.frexp(rigidities),
    ]
    values = np.column_stack(features)
    values *= _RESOLUTION
    rounded = np.ascontiguousarray(np.rint(values, out=values), dtype=np.int64)
    keys = rounded.view(f"V{8 * rounded.shape[1]}").ravel()
    # Most plates equal the one before them, and need no sorting.
    fresh = np.ones(len(keys), bool)
    fresh[1:] = (rounded[1:] != rounded[:-1]).any(axis=1)
    _, first, inverse = np.unique(keys[fresh], return_index=True, return_inverse=True)
    return np.flatnonzero(fresh)[first[inverse]][np.cumsum(fresh) - 1]
