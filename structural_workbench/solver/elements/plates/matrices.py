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
EQUAL_STRETCH = np.array([1.0, 1, 0])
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
        operator = element.strains(facets).reshape(len(facets), -1, variables.shape[1])
        strains = (operator @ variables).reshape(strains.shape)
    elastic = strains - thermal[:, None, None] * EQUAL_STRETCH
    return facets.membrane_rigidity[:, None, None] * (elastic @ facets.elasticity)


def thermal_loads(element: Element, facets: Facets) -> Floats:
    """Nodal loads of a unit free strain and a unit free curvature: n × 2 × 6c."""
    stress = (facets.areas * (1 + facets.poisson_ratio))[:, None] * EQUAL_STRETCH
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
