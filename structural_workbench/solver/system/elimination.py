"""Gaussian elimination of sparse constraint equations."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats, Ints

_NEGLIGIBLE = 1e-10


@dataclass(frozen=True, eq=False)
class Elimination:
    rows: Ints  # the equations that say something new
    dependent: Ints  # the freedom that each of them is solved for
    expansion: csr_matrix  # the dependent freedoms in terms of the others


def eliminate(equations: csr_matrix, weights: Floats, preferred: Ints) -> Elimination:
    """Solve each equation for one freedom, at its `preferred` node where that is stable.

    `weights` make the coefficients of translations and rotations comparable.
    """
    weight = weights.tolist()
    solved: dict[int, dict[int, float]] = {}
    users: defaultdict[int, set[int]] = defaultdict(set)
    rows = []
    starts, columns, values = (
        a.tolist() for a in (equations.indptr, equations.indices, equations.data)
    )
    for row, node in enumerate(preferred.tolist()):
        terms: defaultdict[int, float] = defaultdict(float)
        largest = 0.0
        for entry in range(starts[row], starts[row + 1]):
            for freedom, factor in solved.get(columns[entry], {columns[entry]: 1.0}).items():
                terms[freedom] += values[entry] * factor
                largest = max(largest, abs(values[entry] * factor) * weight[freedom])
        kept = {f: v for f, v in terms.items() if abs(v) * weight[f] > _NEGLIGIBLE * largest}
        if not kept:
            continue
        pivot = max(kept, key=lambda f: abs(kept[f]) * weight[f] * (4 if f // 6 == node else 1))
        scale = -kept.pop(pivot)
        solved[pivot] = {freedom: value / scale for freedom, value in kept.items()}
        for freedom in kept:
            users[freedom].add(pivot)
        for user in users.pop(pivot, ()):
            _substitute(solved[user], pivot, solved[pivot])
            for freedom in kept:
                users[freedom].add(user)
        rows.append(row)
    entries = [(f, g, factor) for f, terms in solved.items() for g, factor in terms.items()]
    dependent, free, factors = np.array(entries).reshape(-1, 3).T
    size = equations.shape[1]
    expansion = csr_matrix((factors, (dependent.astype(int), free.astype(int))), (size, size))
    return Elimination(np.array(rows, np.intp), np.array(list(solved), np.intp), expansion)


def _substitute(terms: dict[int, float], freedom: int, replacement: dict[int, float]) -> None:
    factor = terms.pop(freedom, 0.0)
    for other, value in replacement.items():
        total = terms.get(other, 0.0) + factor * value
        if abs(total) > _NEGLIGIBLE * abs(factor * value):
            terms[other] = total
        else:
            terms.pop(other, None)
