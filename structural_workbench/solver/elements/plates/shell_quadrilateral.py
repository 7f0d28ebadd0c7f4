"""The four-node shell's membrane: a hybrid-stress element with drilling rotations.

It assumes every linear stress field that is in equilibrium, so its accuracy does not rest on the
element's shape. Its sides move as Allman's do: straight, plus a bow from the drilling rotations.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.elements.plates.contract import Element, Facets
from structural_workbench.solver.elements.plates.membrane import drilling_slip, mean_strain
from structural_workbench.solver.elements.plates.shapes import QUADRILATERAL, following, preceding

# σx, σy and τxy (rows) of the four fields (columns), per x and per y.
_PER_X = np.array([[0.0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, -1]])
_PER_Y = np.array([[1.0, 0, 0, 0], [0, 0, 0, 1], [0, 0, -1, 0]])
_FIELDS = np.stack([_PER_X.ravel(), _PER_Y.ravel()])
# Stiffness, per G t A, of the two patterns of drilling rotation on which those fields do no work.
_SLIP_STIFFNESS = 0.1
_HOURGLASS_STIFFNESS = 0.01


def strains(facets: Facets) -> Floats:
    stresses = _fields(QUADRILATERAL.linear(QUADRILATERAL.points) @ facets.corners)
    field_strains = _compliance(facets.poisson_ratio)[:, None] @ stresses
    flexibility = facets.integrate(stresses, field_strains, np.ones(len(facets)))
    amplitudes = np.linalg.inv(flexibility) @ _work_on_sides(facets)
    varying = field_strains.reshape(-1, 12, 4) @ amplitudes
    return mean_strain(facets)[:, None] + varying.reshape(-1, 4, 3, 13)


def stiffness(facets: Facets) -> Floats:
    patterns = np.stack([drilling_slip(facets), _hourglass(facets)], axis=1)
    shear = (
        facets.membrane_rigidity * facets.elasticity[:, 2, 2] * facets.areas * facets.drilling**2
    )
    springs = shear[:, None] * [_SLIP_STIFFNESS, _HOURGLASS_STIFFNESS]
    drilling = patterns.swapaxes(1, 2) @ (springs[..., None] * patterns)
    return facets.energy(strains(facets), facets.membrane_rigidity) + drilling


def _fields(positions: Floats) -> Floats:
    return (positions.reshape(-1, 2) @ _FIELDS).reshape(*positions.shape[:-1], 3, 4)


def _compliance(poisson_ratio: Floats) -> Floats:
    compliance = np.zeros((len(poisson_ratio), 3, 3))
    compliance[:, 0, 0] = compliance[:, 1, 1] = 1
    compliance[:, 0, 1] = compliance[:, 1, 0] = -poisson_ratio
    compliance[:, 2, 2] = 2 * (1 + poisson_ratio)
    return compliance


def _work_on_sides(facets: Facets) -> Floats:
    """The work of each stress field per membrane variable: n × 4 × 13."""
    traction = np.zeros((len(facets), 4, 2, 3))
    traction[..., 0, 0] = traction[..., 1, 2] = facets.outward[..., 0]
    traction[..., 1, 1] = traction[..., 0, 2] = facets.outward[..., 1]
    stresses = _fields(facets.corners)
    start, end = traction @ stresses, traction @ following(stresses)
    on_corners = (2 * start + end + preceding(start + 2 * end)) / 6
    on_bows = np.einsum("nsd,nsdf->nfs", facets.outward, start + end) / 24
    on_bows *= facets.drilling[:, None, None]
    on_corners = on_corners.transpose(0, 3, 2, 1).reshape(-1, 4, 8)
    return np.concatenate([on_corners, np.zeros((len(facets), 4, 1)), on_bows], axis=2)


def _hourglass(facets: Facets) -> Floats:
    """The part of the drilling rotations that no linear field explains: n × 13."""
    signs = np.array([1.0, -1, 1, -1])
    pattern = signs - np.einsum("nd,ndc->nc", signs @ facets.corners, facets.mean_gradients)
    per_side = -np.cumsum(pattern, axis=1)
    per_side -= per_side.mean(axis=1, keepdims=True)
    return np.concatenate([np.zeros((len(facets), 9)), per_side / 4], axis=1)


SHELL_QUADRILATERAL = Element("shell quadrilateral", QUADRILATERAL, True, strains, stiffness)
