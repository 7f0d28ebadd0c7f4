"""Stiffness matrices for the whole mesh, in few and large blocks, as those assemble fastest."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.elements.plates import matrices
from structural_workbench.solver.plates.mesh import Mesh

_PER_BLOCK = 12_288  # elements; more would cost memory and gain little


def stiffness_blocks(mesh: Mesh, rigidities: Floats) -> Iterator[Block]:
    """Equal elements are computed once, so they must have equal `rigidities`."""
    for element, plates in mesh.by_element(np.arange(len(mesh))):
        count = len(element.shape.corners)
        for start in range(0, len(plates), _PER_BLOCK):
            chunk = plates[start : start + _PER_BLOCK]
            originals = mesh.originals[chunk]
            by_freedoms = defaultdict(list)
            for batch in mesh.batches(np.unique(originals), rigidities):
                for used, values in matrices.stiffness(element, batch.facets):
                    by_freedoms[tuple(used)].append((batch.plates, values))
            for pattern, parts in by_freedoms.items():
                computed, values = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
                served = np.isin(originals, computed)
                if not np.array_equal(originals[served], computed):
                    values = values[np.searchsorted(computed, originals[served])]
                corner, freedom = np.divmod(np.array(pattern, dtype=int), 6)
                nodes = mesh.geometry.nodes[chunk[served], :count]
                yield Block(6 * nodes[:, corner] + freedom, values)
