"""Adds element matrices into one sparse matrix."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.blocks import Block


def assemble(blocks: Iterable[Block], size: int) -> csr_matrix:
    # Sums of like size are merged as they arise, so that no entry is copied more than a few times.
    sums: list[csr_matrix] = []
    for block in blocks:
        part = _assembled(block, size)
        while sums and sums[-1].nnz <= 1.5 * part.nnz:
            part = sums.pop() + part
        sums.append(part)
    total = sums.pop() if sums else csr_matrix((size, size))
    while sums:
        total = sums.pop() + total
    return total


def _assembled(block: Block, size: int) -> csr_matrix:
    """Each row of each element is first a row of its own, and a product then adds them up."""
    freedoms = block.freedoms.astype(np.int32)
    count, width = freedoms.size, freedoms.shape[1]
    columns = np.repeat(freedoms, width, axis=0).ravel()
    starts = np.arange(count + 1, dtype=np.int32)
    rows = csr_matrix((block.matrices.flatten(), columns, starts * width), (count, size))
    rows.eliminate_zeros()
    gather = csr_matrix((np.ones(count), freedoms.ravel(), starts), (count, size)).T.tocsr()
    matrix = gather @ rows
    matrix.sort_indices()
    return matrix


def enlarged(matrix: csr_matrix, size: int) -> csr_matrix:
    """The same matrix with empty rows and columns added."""
    starts = np.pad(matrix.indptr, (0, size - matrix.shape[0]), mode="edge")
    return csr_matrix((matrix.data, matrix.indices, starts), (size, size))


def nodal_block(node: Ints, matrices: Floats, first: int = 0) -> Block:
    """Matrices that each act at one node, on its freedoms from `first` on."""
    return Block(6 * node[:, None] + first + np.arange(matrices.shape[1]), matrices)
