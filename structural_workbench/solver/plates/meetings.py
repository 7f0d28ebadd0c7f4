"""Where beams and columns meet shells."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Ints, ranges
from structural_workbench.solver.members.segments import Segments
from structural_workbench.solver.model import BEAM, SHELL, THIN_WALLED
from structural_workbench.solver.plates.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Meetings:
    """One row for each end of a segment that bends, and each shell element at that node."""

    segment: Ints
    end: Ints  # 0 or 1
    node: Ints
    plate: Ints


def meetings(mesh: Mesh, segments: Segments) -> Meetings:
    model, geometry = mesh.model, mesh.geometry
    bending = np.isin(model.members.kind[segments.member], (BEAM, THIN_WALLED))
    shell = geometry.real & (model.plates.kind == SHELL)[:, None]
    corners = np.flatnonzero(shell & np.isin(geometry.nodes, segments.nodes[bending]))
    corners = corners[np.argsort(geometry.nodes.ravel()[corners], kind="stable")]
    nodes, ends = geometry.nodes.ravel()[corners], segments.nodes.ravel()
    first = np.searchsorted(nodes, ends)
    counts = (np.searchsorted(nodes, ends, side="right") - first) * np.repeat(bending, 2)
    end, corner = ranges(first, counts)
    return Meetings(end // 2, end % 2, ends[end], corners[corner] // 4)
