"""Any plate element's matrices and internal forces, on the global freedoms of its nodes."""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates.bending import Bending
from structural_workbench.solver.elements.plates.contract import Element, Facets
from structural_workbench.solver.elements.plates.freedoms import (
    bending_variables,
    membrane_variables,
)

# Matrices (n × k × k) with the k of the element's 6c freedoms that they act on.
Part = tuple[Ints, Floats]
_EQUAL_STRETCH = np.array([1.0, 1, 0])
# Lumped mass gives low frequencies and consistent mass high ones; in this mix the errors cancel.
_CONSISTENT_SHARE = 1 / 3


def stiffness(element: Element, facets: Facets) -> list[Part]:
    """One part, or two where membrane action and bending share no freedom."""
    actions = [(membrane_variables(element, facets), element.stiffness(facets))]
    if element.bends:
        actions.append((bending_variables(facets), Bending(facets).stiffness()))
    used = np.array([variables.any(axis=0).any(axis=0) for variables, _ in actions])
    if used.sum(axis=0).max() > 1:
        both = _transform(*actions[0])
        both += _transform(*actions[1])
        return [(np.arange(used.shape[1]), both)]
    return [
        (np.flatnonzero(columns), _transform(variables[:, :, columns], matrices))
        for columns, (variables, matrices) in zip(used, actions, strict=True)
    ]


def geometric_stiffness(element: Element, facets: Facets, forces: Floats) -> Part:
    """From nx, ny and nxy at the quadrature points (n × points × 3)."""
    tensors, ones = forces[..., [[0, 2], [2, 1]]], np.ones(len(facets))
    stretched = facets.integrate(facets.gradients, tensors @ facets.gradients, ones)
    directions = facets.axes[:, : 2 if element.bends else 3]
    count = stretched.shape[1]
    matrices: Floats = np.zeros((len(facets), count, 6, count, 6))
    matrices[:, :, :3, :, :3] = np.einsum(
        "nab,nij->naibj", stretched, directions.swapaxes(1, 2) @ directions
    )
    matrices = matrices.reshape(len(facets), 6 * count, 6 * count)
    if element.bends:
        slopes = Bending(facets).surface_slopes
        deflected = facets.integrate(slopes, tensors @ slopes, ones)
        matrices += _transform(bending_variables(facets), deflected)
    used = np.flatnonzero(matrices.any(axis=0).any(axis=0))
    return used, matrices[:, used[:, None], used]


def mass(facets: Facets, per_area: Floats) -> list[Part]:
    """The same matrices for each of the three translations."""
    values = facets.shape.linear(facets.shape.points)
    count = len(values)
    consistent = np.einsum("np,pa,pb->nab", facets.weights * per_area[:, None], values, values)
    lumped = consistent.sum(axis=2)[..., None] * np.eye(count)
    blend = _CONSISTENT_SHARE * consistent + (1 - _CONSISTENT_SHARE) * lumped
    return [(6 * np.arange(count) + axis, blend) for axis in range(3)]


def membrane_forces(element: Element, facets: Facets, moved: Floats, thermal: Floats) -> Floats:
    """nx, ny and nxy at the quadrature points, from displacements (n × 6c) and thermal strain."""
    variables = membrane_variables(element, facets) @ moved[..., None]
    strains = np.zeros((*facets.weights.shape, 3))
    if variables.any():
        strains = _evaluate(element.strains(facets), variables)
    return _resultants(facets, strains, thermal, facets.membrane_rigidity)


def bending_forces(facets: Facets, moved: Floats, thermal: Floats) -> tuple[Floats, Floats, Floats]:
    """mx, my and mxy at the quadrature points; the mean vx and vy that would give the element's
    nodal forces; and the share that shear has in the flexibility of each side.

    `thermal` is the free curvature.
    """
    variables, bending = bending_variables(facets) @ moved[..., None], Bending(facets)
    curvatures = _evaluate(bending.curvatures, variables)
    moments = _resultants(facets, curvatures, thermal, facets.bending_rigidity)
    shears = facets.shear_rigidity[:, None, None] * _evaluate(bending.shear_strains, variables)
    w, per_area = slice(2 * facets.corners.shape[1], None), 1 / facets.areas
    nodal = facets.integrate(moments[..., None], bending.curvatures[..., w], per_area)
    nodal += facets.integrate(shears[..., None], bending.shear_strains[..., w], per_area)
    return moments, -(nodal @ facets.corners)[:, 0], bending.shear_share


def thermal_loads(element: Element, facets: Facets) -> Floats:
    """Nodal loads of a unit free strain and a unit free curvature: n × 2 × 6c."""
    stress = (facets.areas * (1 + facets.poisson_ratio))[:, None] * _EQUAL_STRETCH
    loads = np.zeros((len(facets), 2, 6 * facets.corners.shape[1]))
    strain = facets.mean(element.strains(facets)) @ membrane_variables(element, facets)
    loads[:, 0] = np.einsum("n,ni,nij->nj", facets.membrane_rigidity, stress, strain)
    if element.bends:
        curvature = facets.mean(Bending(facets).curvatures) @ bending_variables(facets)
        loads[:, 1] = np.einsum("n,ni,nij->nj", facets.bending_rigidity, stress, curvature)
    return loads


def _transform(variables: Floats, matrices: Floats) -> Floats:
    variables = np.ascontiguousarray(variables)
    return variables.swapaxes(1, 2) @ (matrices @ variables)


def _evaluate(operator: Floats, variables: Floats) -> Floats:
    flat = operator.reshape(len(operator), -1, operator.shape[-1]) @ variables
    return flat.reshape(operator.shape[:-1])


def _resultants(facets: Facets, strains: Floats, thermal: Floats, rigidity: Floats) -> Floats:
    elastic = strains - thermal[:, None, None] * _EQUAL_STRETCH
    return rigidity[:, None, None] * (elastic @ facets.elasticity)
