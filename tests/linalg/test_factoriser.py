"""The sparse factorisation against dense LAPACK, on many shapes of graph."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial import Delaunay

from structural_workbench.solver.linalg import (
    Factoriser,
    SingularMatrixError,
    band,
    dissection,
    factoriser,
    multifrontal,
    tree,
)


def lattice(*shape):
    positions = np.indices(shape).reshape(3, -1).T.astype(float)
    distances = np.abs(positions[:, None] - positions).sum(axis=2)
    return positions, distances <= 1


def graded_mesh(rng):
    positions = np.column_stack([rng.random((130, 2)) ** 3, np.zeros(130)])
    triangles = Delaunay(positions[:, :2]).simplices
    joined = np.eye(130, dtype=bool)
    joined[triangles, np.roll(triangles, 1, axis=1)] = True
    return positions, joined | joined.T


def floors_with_masters(rng):
    positions, joined = lattice(3, 7, 7)
    for floor in range(3):
        joined[49 * floor, 49 * floor : 49 * floor + 49] = True
    return positions, joined | joined.T


def separate_parts(rng):
    parts = [lattice(4, 4, 3), lattice(30, 1, 1), *[lattice(1, 1, 1)] * 25, lattice(6, 6, 1)]
    joined = sparse.block_diag([part[1] for part in parts]).toarray().astype(bool)
    return np.vstack([part[0] for part in parts]), joined


def tangle(rng):
    joined = (rng.random((120, 120)) < 0.012) | np.eye(120, dtype=bool)
    return rng.random((120, 3)), joined | joined.T


SHAPES = {
    "frame": lambda rng: lattice(5, 4, 6),
    "mast": lambda rng: lattice(2, 1, 70),
    "graded mesh": graded_mesh,
    "floors with masters": floors_with_masters,
    "separate parts": separate_parts,
    "tangle": tangle,
    "all joined at one place": lambda rng: (np.zeros((50, 3)), np.ones((50, 50), bool)),
}


def random_system(shape, rng):
    """A symmetric matrix with 0 to 7 unknowns a node, in no order; its nodes; their positions."""
    positions, joined = SHAPES[shape](rng)
    nodes = rng.permutation(np.repeat(np.arange(len(joined)), rng.integers(0, 8, len(joined))))
    values = rng.standard_normal((len(nodes), len(nodes))) * joined[np.ix_(nodes, nodes)]
    return values + values.T, nodes, positions


def dominant(matrix):
    return matrix + np.diag(np.abs(matrix).sum(axis=1) + 0.1)


def assert_matches_dense(factorisation, matrix, rng):
    rhs = rng.standard_normal((len(matrix), 3))
    given = rhs.copy()
    expected = np.linalg.solve(matrix, rhs)
    eigenvalues = np.linalg.eigvalsh(matrix)
    condition = np.abs(eigenvalues).max() / np.abs(eigenvalues).min()
    error = 1e-12 * condition * np.abs(expected).max()
    assert np.abs(factorisation.solve(rhs) - expected).max() < error
    assert np.abs(factorisation.solve(rhs[:, 1]) - expected[:, 1]).max() < error
    assert np.array_equal(rhs, given)
    assert factorisation.negative_pivots == (eigenvalues < 0).sum()
    log_determinant = np.log(np.abs(eigenvalues)).sum()
    assert np.log(np.abs(factorisation.pivots)).sum() == pytest.approx(log_determinant, abs=1e-6)


@pytest.fixture(params=["as shipped", "fronts", "tiny fronts"])
def method(request, monkeypatch):
    """Small matrices must also take the paths that are meant for large ones."""
    if request.param != "as shipped":
        monkeypatch.setattr(band, "WIDEST_BAND", 0)
    if request.param == "tiny fronts":
        monkeypatch.setattr(dissection, "LEAF_UNKNOWNS", 8)
        monkeypatch.setattr(tree, "FRONT_COST", 0)
        monkeypatch.setattr(multifrontal, "LONG_RUN", 1)
    factoriser._layout_of.cache_clear()
    yield
    factoriser._layout_of.cache_clear()


@pytest.mark.parametrize("kind", ["definite", "a few negative", "indefinite", "zero diagonal"])
@pytest.mark.parametrize("shape", SHAPES)
def test_solution_inertia_and_determinant_match_dense(shape, kind, method):
    rng = np.random.default_rng(list((shape + kind).encode()))
    matrix, nodes, positions = random_system(shape, rng)
    if kind == "definite":
        matrix = dominant(matrix)
    elif kind == "a few negative":
        matrix -= np.linalg.eigvalsh(matrix)[4:6].mean() * np.eye(len(matrix))
    elif kind == "zero diagonal":
        np.fill_diagonal(matrix, np.count_nonzero(matrix, axis=1) == 1)
    factorisation = Factoriser(nodes, positions).factorise(sparse.csr_matrix(matrix))
    assert_matches_dense(factorisation, matrix, rng)


@pytest.mark.parametrize("shape", SHAPES)
def test_positions_are_optional(shape, method):
    rng = np.random.default_rng(1)
    matrix, nodes, _ = random_system(shape, rng)
    assert_matches_dense(Factoriser(nodes).factorise(sparse.csr_matrix(matrix)), matrix, rng)


@pytest.mark.parametrize("gap", [0.0, 1e-14, 1e-9])
def test_a_singular_part_of_a_regular_matrix_costs_no_accuracy(gap, method):
    # Every stretch of odd length is singular, and the whole chain, being even, is not.
    matrix = np.eye(400, k=1) + np.eye(400, k=-1) + gap * np.eye(400)
    factorisation = Factoriser(np.arange(400)).factorise(sparse.csr_matrix(matrix))
    assert_matches_dense(factorisation, matrix, np.random.default_rng(2))


def test_couplings_may_appear_and_vanish_between_factorisations(method):
    rng = np.random.default_rng(3)
    coupled, nodes, positions = random_system("frame", rng)
    kind = rng.integers(0, 2, len(nodes))
    uncoupled = coupled * (kind[:, None] == kind)
    far = coupled.copy()
    far[np.ix_(nodes < 3, nodes > 116)] = far[np.ix_(nodes > 116, nodes < 3)] = 1.0
    solver = Factoriser(nodes, positions)
    matrices = [dominant(uncoupled), dominant(coupled), uncoupled, far, dominant(far), coupled]
    factorisations = [solver.factorise(sparse.csr_matrix(matrix)) for matrix in matrices]
    assert solver.count == len(matrices)
    for factorisation, matrix in zip(factorisations, matrices, strict=True):
        assert_matches_dense(factorisation, matrix, rng)


def test_the_ordering_is_reused_by_iterations_and_re_solves(method, monkeypatch):
    graphs = []
    monkeypatch.setattr(factoriser, "dissect", lambda g: graphs.append(g) or dissection.dissect(g))
    matrix, nodes, positions = random_system("frame", np.random.default_rng(4))
    solver = Factoriser(nodes, positions)
    solver.factorise(sparse.csr_matrix(matrix))
    solver.factorise(sparse.csr_matrix(matrix * (nodes[:, None] == nodes)))
    Factoriser(nodes.copy(), positions.copy()).factorise(sparse.csr_matrix(2 * matrix))
    assert len(graphs) == 1


def test_stored_zeros_duplicates_and_unsorted_entries_are_understood(method):
    values, columns = [1.0, 3.0, 0.0, 1.0, 5.0, 0.5, 0.5, 0.0, 2.0], [1, 0, 2, 0, 1, 0, 0, 0, 2]
    matrix = sparse.csr_matrix((values, columns, [0, 4, 7, 9]))
    factorisation = Factoriser(np.arange(3)).factorise(matrix)
    assert factorisation.solve(np.array([6.0, 11.0, 6.0])) == pytest.approx([1, 2, 3])
    assert matrix.data.tolist() == values


@pytest.mark.parametrize("signs", [[1], [1, -1, 1]])
def test_pivots_stand_in_the_order_of_the_unknowns(signs, method):
    rng = np.random.default_rng(5)
    matrix, nodes, positions = random_system("frame", rng)
    diagonal = np.resize(signs, len(nodes)) * rng.uniform(1, 1000, len(nodes))
    matrix = sparse.csr_matrix(1e-9 * matrix + np.diag(diagonal))
    assert Factoriser(nodes, positions).factorise(matrix).pivots == pytest.approx(diagonal)


@pytest.mark.parametrize("shift", [1e-13, -1e-13])
def test_a_nearly_singular_matrix_yields_its_free_movement(shift, method):
    positions, joined = lattice(8, 7, 6)
    springs = np.diag(joined.sum(axis=1) + shift) - joined
    factorisation = Factoriser(np.arange(336), positions).factorise(sparse.csr_matrix(springs))
    movement = factorisation.solve(np.random.default_rng(6).random(336))
    assert movement / movement[0] == pytest.approx(np.ones(336))
    assert factorisation.negative_pivots == (shift < 0)


@pytest.mark.parametrize("fault", [0.0, np.nan, np.inf])
def test_a_zero_or_non_finite_row_is_singular(fault, method):
    matrix, nodes, positions = random_system("frame", np.random.default_rng(7))
    matrix = dominant(matrix)
    matrix[40] = matrix[:, 40] = 0
    matrix[40, 40] = fault
    with pytest.raises(SingularMatrixError):
        Factoriser(nodes, positions).factorise(sparse.csr_matrix(matrix))


@pytest.mark.parametrize("matrix", [[[0.0]], np.zeros((300, 300)), [[1.0, -1.0], [-1.0, 1.0]]])
def test_exactly_singular_matrices_are_refused(matrix, method):
    with pytest.raises(SingularMatrixError):
        Factoriser(np.arange(len(matrix))).factorise(sparse.csr_matrix(matrix))


@pytest.mark.parametrize("shape", [(0,), (0, 2), (3,), (3, 0), (3, 1), (3, 200)])
def test_the_solution_has_the_shape_of_the_right_hand_side(shape, method):
    factorisation = Factoriser(np.arange(shape[0])).factorise(sparse.csr_matrix(np.eye(shape[0])))
    assert np.array_equal(factorisation.solve(np.ones(shape, int)), np.ones(shape))
    assert factorisation.negative_pivots == 0


def test_mismatched_sizes_are_refused():
    with pytest.raises(ValueError, match="3 × 3"):
        Factoriser(np.arange(3)).factorise(sparse.csr_matrix(np.eye(2)))
    with pytest.raises(ValueError, match="2 rows"):
        Factoriser(np.arange(2)).factorise(sparse.csr_matrix(np.eye(2))).solve(np.ones(4))
