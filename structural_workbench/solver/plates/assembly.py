"""Stiffness matrices for the whole mesh, in few and large blocks, as those assemble fastest."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.elements.plates import matrices
from structural_workbench.solver.plates.mesh import Mesh

_PER_BLOCK = 12_288  # elements; more would cost memory and gain little
_RESOLUTION = 2.0**42  # elements that agree this closely differ by round-off alone


def stiffness_blocks(mesh: Mesh, rigidities: Floats) -> Iterator[Block]:
    """Equal elements, which fill most slabs and walls, are computed once."""
    for element, plates in mesh.by_element(np.arange(len(mesh))):
        count = len(element.shape.corners)
        for start in range(0, len(plates), _PER_BLOCK):
            chunk = plates[start : start + _PER_BLOCK]
            originals = _first_equal(mesh, chunk, rigidities)
            by_freedoms = defaultdict(list)
            for batch in mesh.batches(np.unique(originals), rigidities):
                for used, values in matrices.stiffness(element, batch.facets):
                    by_freedoms[tuple(used)].append((batch.plates, values))
            for pattern, parts in by_freedoms.items():
                computed, values = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
                served = np.isin(originals, computed)
                if served.sum() > len(computed):
                    values = values[np.searchsorted(computed, originals[served])]
                corner, freedom = np.divmod(np.array(pattern, dtype=int), 6)
                nodes = mesh.geometry.nodes[chunk[served], :count]
                yield Block(6 * nodes[:, corner] + freedom, values)


def _first_equal(mesh: Mesh, plates: Ints, rigidities: Floats) -> Ints:
    """For each plate, the first of them that has the same stiffness matrix."""
    geometry, sides = mesh.geometry, mesh.sides
    exponent = np.frexp(geometry.radii[plates])[1][:, None]
    features = [
        np.ldexp(geometry.corners[plates].reshape(-1, 8), -exponent),
        np.ldexp(geometry.warp[plates], -exponent),
        exponent,
        geometry.axes[plates].reshape(-1, 9),
        sides.normals[plates].reshape(-1, 12),
        sides.bowing[plates],
        sides.drilling[plates],
        mesh.model.plates.material[plates] / _RESOLUTION,
        *np.frexp(rigidities[plates]),
    ]
    rounded = np.ascontiguousarray(np.rint(np.column_stack(features) * _RESOLUTION), dtype=np.int64)
    keys = rounded.view(f"V{rounded[0].nbytes}").ravel()
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return plates[first[inverse]]
