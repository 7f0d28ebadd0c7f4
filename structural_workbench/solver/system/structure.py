"""What all analyses of one model share, each part built when it is first needed."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Bools, Floats, sum_rows
from structural_workbench.solver.cables.lengths import unstretched_lengths
from structural_workbench.solver.linalg import Factorisation, Factoriser
from structural_workbench.solver.loads import LineLoads
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.model import Model
from structural_workbench.solver.places import model_size
from structural_workbench.solver.plates import PlateFamily, panel_line_loads
from structural_workbench.solver.system.assembly import assemble
from structural_workbench.solver.system.constraints import Constraints


class Structure:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.factorisations = 0
        self._constraints: tuple[Pieces, bytes, Constraints] | None = None
        self._factoriser: tuple[Constraints, Factoriser] | None = None

    @cached_property
    def pieces(self) -> Pieces:
        """One for each segment."""
        return Pieces(self.model)

    @cached_property
    def plates(self) -> PlateFamily:
        return PlateFamily(self.model)

    @cached_property
    def extent(self) -> float:
        """The length that makes moments comparable with forces."""
        return model_size(self.model)

    @cached_property
    def plate_matrix(self) -> csr_matrix:
        blocks = self.plates.stiffness() if len(self.model.plates) else ()
        return assemble(blocks, 6 * len(self.model.nodes))

    @cached_property
    def nodal_loads(self) -> Floats:
        """load cases × nodes × 6, with the weight of point masses and the loads on plates."""
        loads, nodes = self.model.loads, len(self.model.nodes)
        rows = loads.nodal.case * nodes + loads.nodal.node
        total = sum_rows(rows, loads.nodal.values, len(loads.cases) * nodes).reshape(-1, nodes, 6)
        total[:, :, :3] += loads.gravity[:, None] * self.model.nodes.masses[:, None]
        if len(self.model.plates) or len(loads.plate_points) or len(loads.plate_lines):
            total += self.plates.loads()
        return total

    @cached_property
    def line_loads(self) -> tuple[LineLoads, ...]:
        """Those given, and those from load panels."""
        if not len(self.model.loads.panels):
            return (self.model.loads.lines,)
        segments = self.pieces.segments
        drawn = self.model.nodes.positions[segments.nodes]
        # A panel meets the members as they are drawn; their distances count from their own ends.
        ends = drawn + _lengthwise(segments.arms, segments.axes[:, 0])
        return self.model.loads.lines, panel_line_loads(
            self.model, ends, segments.member, segments.start
        )

    @cached_property
    def cable_lengths(self) -> Floats:
        return unstretched_lengths(self.pieces)

    def constraints(self, pieces: Pieces, fixed: Bools) -> Constraints:
        kept = self._constraints
        if kept is None or kept[0] is not pieces or kept[1] != fixed.tobytes():
            kept = self._constraints = pieces, fixed.tobytes(), Constraints(pieces, fixed)
        return kept[2]

    def factorise(self, constraints: Constraints, matrix: csr_matrix) -> Factorisation:
        """Factorise a matrix over the unknowns, reusing the ordering of the last one."""
        if self._factoriser is None or self._factoriser[0] is not constraints:
            pieces = constraints.pieces
            nodes = pieces.freedom_nodes[constraints.unknowns]
            self._factoriser = constraints, Factoriser(nodes, pieces.positions)
        self.factorisations += 1
        return self._factoriser[1].factorise(matrix)


def _lengthwise(arms: Floats, direction: Floats) -> Floats:
    return np.einsum("nei,ni,nj->nej", arms, direction, direction)
