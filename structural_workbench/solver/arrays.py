"""The array types that the solver passes around, and the operations that NumPy lacks."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# The names tell the reader the kind of number. NumPy's own stubs infer it wrongly for mixed
# arithmetic, and differently on each host, so the type checker is told only that they are arrays.
Floats: TypeAlias = NDArray[Any]
Ints: TypeAlias = NDArray[Any]
Bools: TypeAlias = NDArray[Any]


class Table:
    """Base of the frozen dataclasses whose arrays must not change either."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))


def dot(first: Floats, second: Floats) -> Floats:
    """Dot products along the last axis."""
    return np.einsum("...i,...i->...", first, second)


def unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def ranges(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Many ranges laid end to end: the range that each item belongs to, and the item."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]


def sum_rows(rows: Ints, values: Floats, count: int) -> Floats:
    """Add each of `values` into its row of a new array of `count` rows."""
    width = math.prod(values.shape[1:])
    places = (rows[:, None] * width + np.arange(width)).ravel()
    sums = np.bincount(places, values.ravel(), count * width)
    return sums.astype(float, copy=False).reshape(count, *values.shape[1:])


def cross_matrices(vectors: Floats) -> Floats:
    """For each v, the matrix that takes w to v × w."""
    return np.cross(np.eye(3), vectors[..., None, :])


def outer(first: Floats, second: Floats) -> Floats:
    return first[..., :, None] * second[..., None, :]
