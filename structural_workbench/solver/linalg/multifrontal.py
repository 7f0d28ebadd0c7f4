"""The numeric multifrontal factorisation: Cholesky where it works, pivoted LDLᵀ where not.

Arrays here are row-major, so BLAS, which is column-major, works in place on their transposes.
Only SciPy's BLAS is called: NumPy's may be a second copy whose threads would compete with it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dgemm, dgemv, dsyrk, dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.linalg.graph import entry_rows
from structural_workbench.solver.linalg.memory import require_memory
from structural_workbench.solver.linalg.pivoting import (
    Pivoting,
    SingularMatrixError,
    factorise_indefinite,
)
from structural_workbench.solver.linalg.plan import Front, Plan

GROWTH_LIMIT = 1e5  # how far an update may outgrow the matrix; each tenfold costs a digit
LONG_RUN = 40  # from this mean length, adding run by run beats indexing the rows


class Step(NamedTuple):
    """One front's columns of the factor, column-major."""

    own: slice
    border: Ints
    triangle: Floats  # Lᵀ of Cholesky, or the unit triangle that belongs to `pivoting`
    coupling: Floats  # own × border
    pivoting: Pivoting | None


@dataclass(frozen=True, eq=False)
class FrontalFactor:
    """The matrix, with its unknowns in `order`, as L·S·Lᵀ with S = `signs`."""

    order: Ints
    steps: list[Step]
    signs: Floats
    pivots: Floats

    def solve(self, x: Floats) -> Floats:
        """Solve for the row-major columns of `x`, in place."""
        if x.shape[1] == 1:
            self._solve_vector(x[:, 0])
            return x
        for own, border, triangle, coupling, pivoting in self.steps:
            if pivoting:
                x[own] = pivoting.forward(triangle, x[own])
            else:
                dtrsm(1.0, triangle, x[own].T, side=1, overwrite_b=1)
            if len(border):
                x[border] = dgemm(-1.0, x[own].T, coupling, 1.0, x[border].T, overwrite_c=1).T
        x *= self.signs[:, None]
        for own, border, triangle, coupling, pivoting in reversed(self.steps):
            if len(border):
                dgemm(-1.0, x[border].T, coupling, 1.0, x[own].T, trans_b=1, overwrite_c=1)
            if pivoting:
                x[own] = pivoting.backward(triangle, x[own])
            else:
                dtrsm(1.0, triangle, x[own].T, side=1, trans_a=1, overwrite_b=1)
        return x

    def _solve_vector(self, x: Floats) -> None:
        for own, border, triangle, coupling, pivoting in self.steps:
            if pivoting:
                x[own] = part = pivoting.forward(triangle, x[own, None])[:, 0]
            else:
                part = dtrsv(triangle, x[own], trans=1, overwrite_x=1)
            if len(border):
                x[border] = dgemv(-1.0, coupling, part, 1.0, x[border], trans=1, overwrite_y=1)
        x *= self.signs
        for own, border, triangle, coupling, pivoting in reversed(self.steps):
            part = x[own]
            if len(border):
                dgemv(-1.0, coupling, x[border], 1.0, part, overwrite_y=1)
            if pivoting:
                x[own] = pivoting.backward(triangle, part[:, None])[:, 0]
            else:
                dtrsv(triangle, part, overwrite_x=1)


def factorise_fronts(plan: Plan, lower: sparse.csr_matrix, places: Ints) -> FrontalFactor:
    """Factorise the matrix whose entries go to `places` in the plan's panels.

    Pivots are chosen within a front. In an indefinite matrix a front can be singular though the
    whole is not, as when a part of a structure is at its own critical load. Such a front is
    joined to its parent, which has more pivots to choose from, and the work is done again.
    """
    while True:
        with np.errstate(over="ignore", invalid="ignore"), _short_buffers():
            factor = _eliminate(plan, lower.data, places)
            unsafe = [] if (factor.pivots > 0).all() else _unsafe_fronts(plan, factor, lower)
        if not unsafe:
            return factor
        del factor
        plan = plan.delay(unsafe)
        relocated = plan.locate(lower)
        assert relocated is not None  # joining fronts only adds places
        places = relocated


@contextmanager
def _short_buffers() -> Iterator[None]:
    """NumPy adds slices through buffers, at less than half the speed, unless rows are longer."""
    usual = np.setbufsize(128)
    try:
        yield
    finally:
        np.setbufsize(usual)


def _eliminate(plan: Plan, values: Floats, places: Ints) -> FrontalFactor:
    size = len(plan.order)
    scratch = 2 * int(np.diff(plan.panel_starts).max())
    require_memory(8 * (int(plan.panel_starts[-1]) + plan.stack_size + scratch), size)
    panels, stack = np.empty(plan.panel_starts[-1]), np.empty(plan.stack_size)
    panels.fill(0.0)  # older NumPy asks for huge pages in `empty`, but not in `zeros`
    panels[places] = values
    signs, pivots = np.ones(size), np.empty(size)
    steps: list[Step] = []
    updates: list[Floats] = []
    for start, stop, border, panel_at, update_at, children, _, _ in plan.fronts:
        own, width, depth = slice(start, stop), stop - start, len(border)
        panel = panels[panel_at : panel_at + (width + depth) * width].reshape(-1, width)
        update = stack[update_at : update_at + depth * depth].reshape(depth, depth)
        update.fill(0.0)
        for child in children:
            _add_update(plan.fronts[child], updates[child], panel, update, child == children[0])
        triangle, coupling, pivoting = panel[:width].T, panel[width:].T, None
        # A root has the largest triangle, and leaves the stack free to hold its copy.
        spare = stack if not depth and width**2 <= len(stack) else np.empty(width**2)
        original = spare[: width**2].reshape(width, width)
        original[:] = panel[:width]
        _, failed = dpotrf(triangle, clean=0, overwrite_a=1)
        if failed:
            triangle[:], pivoting = factorise_indefinite(original)
            pivots[start + pivoting.order] = pivoting.pivots
            signs[own] = np.copysign(1.0, pivoting.pivots)
            if depth:
                reduced = pivoting.forward(triangle, coupling)
                coupling[:] = signs[own, None] * reduced
                for sign in np.unique(signs[own]):
                    rows = reduced[signs[own] == sign]
                    dsyrk(-sign, rows.T, 1.0, update.T, overwrite_c=1)
        else:
            pivots[own] = triangle.diagonal() ** 2
            if depth:
                dtrsm(1.0, triangle, coupling, trans_a=1, overwrite_b=1)
                dsyrk(-1.0, coupling, 1.0, update.T, trans=1, overwrite_c=1)
        steps.append(Step(own, border, triangle, coupling, pivoting))
        updates.append(update)
    return FrontalFactor(plan.order, steps, signs, pivots)


def _add_update(child: Front, source: Floats, panel: Floats, update: Floats, first: bool) -> None:
    """Add a child's update to its parent's panel and update, one run of columns at a time.

    The `first` child finds the update empty and just copies into it, which is much faster.
    """
    width = panel.shape[1]
    rows = child.in_parent
    runs = list(zip(pairwise(child.breaks), rows[child.breaks[:-1]].tolist(), strict=True))
    by_runs = len(rows) >= LONG_RUN * len(runs)
    update_rows = rows - width
    for index, ((start, stop), column) in enumerate(runs):
        target, shift, target_rows = (
            (panel, 0, rows) if column < width else (update, width, update_rows)
        )
        columns = slice(column - shift, column - shift + stop - start)
        if first and target is update:
            target[target_rows[start:], columns] = source[start:, start:stop]
        elif by_runs:
            for (top, bottom), row in runs[index:]:
                part = target[row - shift : row - shift + bottom - top, columns]
                part += source[top:bottom, start:stop]
        else:
            target[target_rows[start:], columns] += source[start:, start:stop]


def _unsafe_fronts(plan: Plan, factor: FrontalFactor, lower: sparse.csr_matrix) -> list[int]:
    """The fronts whose pivots were too small for their borders, save those that others spoilt."""
    limit = GROWTH_LIMIT * _natural_diagonal(lower)[plan.order]
    spoilt = np.zeros(len(factor.steps) + 1, bool)
    unsafe = []
    for index, (own, border, _, coupling, pivoting) in enumerate(factor.steps):
        if not spoilt[index]:
            if not np.isfinite(factor.pivots[own]).all():
                raise SingularMatrixError("A pivot is not finite.")
            null = np.flatnonzero(pivoting.pivots == 0 if pivoting else False)
            if len(null) and not coupling[null].any(axis=1).all():
                raise SingularMatrixError("A pivot is zero.")
            growth = np.einsum("ij,ij->j", coupling, coupling)
            if len(null) or not (growth <= limit[border]).all():
                unsafe.append(index)
                spoilt[index] = True
        spoilt[plan.parent[index]] |= spoilt[index]
    return unsafe


def _natural_diagonal(lower: sparse.csr_matrix) -> Floats:
    """The size of each diagonal entry or, if that is small, the size its couplings suggest."""
    rows, columns, sizes = entry_rows(lower), lower.indices, np.abs(lower.data)
    count = lower.shape[0]
    totals = np.bincount(rows, sizes, count) + np.bincount(columns, sizes, count)
    from_columns = np.bincount(rows, sizes * (sizes / totals[columns]), count)
    from_rows = np.bincount(columns, sizes * (sizes / totals[rows]), count)
    return np.maximum(np.abs(lower.diagonal()), from_columns + from_rows)
