"""Ten-node triangles for Poisson's equation with a free boundary.

Along a thin wall the warping function is quadratic and the shear functions are cubic, so one
element through the thickness holds them exactly.
"""

import numpy as np
import scipy  # its parts load on first use, which keeps importing this package cheap

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.sections.triangulation import Mesh

# The corners, two nodes along each edge in turn, and the middle.
_NODES = (
    np.array([[0, 0], [3, 0], [0, 3], [1, 0], [2, 0], [2, 1], [1, 2], [0, 2], [0, 1], [1, 1]]) / 3
)
_POWERS = np.array([(i, j) for i in range(4) for j in range(4 - i)])


def _monomials(at: Floats, lowered: tuple[int, int] = (0, 0)) -> Floats:
    factor = np.prod(_POWERS**lowered, axis=1)
    return factor * np.prod(at[:, None] ** np.maximum(_POWERS - lowered, 0), axis=2)


_COEFFICIENTS = np.linalg.inv(_monomials(_NODES))


def _slopes(at: Floats) -> Floats:
    """Points × 2 × 10."""
    return np.stack([_monomials(at, axis) @ _COEFFICIENTS for axis in ((1, 0), (0, 1))], axis=1)


def _quadrature() -> tuple[Floats, Floats]:
    """Gauss's 4 × 4 rule with one side of its square collapsed: exact to the sixth degree."""
    stations, weights = np.polynomial.legendre.leggauss(4)
    u, v = (grid.ravel() for grid in np.meshgrid((stations + 1) / 2, (stations + 1) / 2))
    return np.column_stack([u, v * (1 - u)]), np.outer(weights, weights).ravel() * (1 - u) / 4


GAUSS_POINTS, _GAUSS_WEIGHTS = _quadrature()
_VALUES = _monomials(GAUSS_POINTS) @ _COEFFICIENTS
_SLOPES = _slopes(GAUSS_POINTS)
_STIFFNESS = np.einsum("q,qai,qbj->abij", _GAUSS_WEIGHTS, _SLOPES, _SLOPES).reshape(4, 100)


class CubicTriangles:
    """Fields on a mesh. `at` lists points in the unit triangle, the same for every element."""

    def __init__(self, mesh: Mesh) -> None:
        corners = mesh.points[mesh.triangles]
        self._origin = corners[:, :1]
        self._arms = corners[:, 1:] - self._origin
        self._inverse = np.linalg.inv(self._arms)
        self._jacobian = np.linalg.det(self._arms)
        self._nodes = _number_nodes(mesh)
        self._count = int(self._nodes.max()) + 1
        metric = self._inverse.transpose(0, 2, 1) @ self._inverse * self._jacobian[:, None, None]
        values = (metric.reshape(-1, 4) @ _STIFFNESS).ravel()
        rows, columns = np.repeat(self._nodes, 10, axis=1), np.tile(self._nodes, 10)
        matrix = scipy.sparse.coo_matrix((values, (rows.ravel(), columns.ravel()))).tocsc()
        # Holding the last node removes the free constant.
        self._factor = scipy.sparse.linalg.splu(
            matrix[:-1, :-1], "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )

    def positions(self, at: Floats = GAUSS_POINTS) -> Floats:
        return self._origin + at @ self._arms

    def values(self, field: Floats) -> Floats:
        """At the Gauss points."""
        return field[self._nodes] @ _VALUES.T

    def gradients(self, field: Floats, at: Floats = GAUSS_POINTS) -> Floats:
        local = (field[self._nodes] @ _slopes(at).reshape(-1, 10).T).reshape(-1, len(at), 2)
        return local @ self._inverse.transpose(0, 2, 1)

    def integral(self, values: Floats) -> float:
        return float(self._jacobian @ values @ _GAUSS_WEIGHTS)

    def nearest_gradient(self, vectors: Floats) -> Floats:
        """The field whose gradient fits `vectors`, given at the Gauss points, best."""
        local = vectors @ self._inverse * _GAUSS_WEIGHTS[:, None]
        return self._solve(local.reshape(len(local), -1) @ _SLOPES.reshape(-1, 10))

    def potential(self, source: Floats) -> Floats:
        """The field with −∇² = `source`, which must add up to zero, and no flow out."""
        return self._solve((source * _GAUSS_WEIGHTS) @ _VALUES)

    def _solve(self, loads: Floats) -> Floats:
        weights = (loads * self._jacobian[:, None]).ravel()
        total = np.bincount(self._nodes.ravel(), weights, self._count)
        return np.append(self._factor.solve(total[:-1]), 0.0)


def _number_nodes(mesh: Mesh) -> Ints:
    """The mesh's points keep their numbers."""
    start, end = mesh.triangles, np.roll(mesh.triangles, -1, axis=1)
    keys = np.minimum(start, end) * len(mesh.points) + np.maximum(start, end)
    edges, edge = np.unique(keys.ravel(), return_inverse=True)
    first = len(mesh.points) + 2 * edge.reshape(-1, 3)
    along = np.stack([first + (start > end), first + (start < end)], axis=2).reshape(-1, 6)
    middle = len(mesh.points) + 2 * len(edges) + np.arange(len(start))
    return np.column_stack([start, along, middle])
