"""The steps of the stiffness method in the solver's own numbers, for students and checkers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates import matrices
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.linalg.band import band_order
from structural_workbench.solver.linalg.dissection import dissect
from structural_workbench.solver.linalg.graph import lower_triangle, node_graph
from structural_workbench.solver.linalg.plan import make_plan
from structural_workbench.solver.linalg.tree import elimination_tree
from structural_workbench.solver.members.loading import MemberLoading
from structural_workbench.solver.members.transformation import transformations
from structural_workbench.solver.model import CABLE, OUT_OF_PLANE, Model
from structural_workbench.solver.system.actions import actions_of

MOST_FREEDOMS = 6000  # for dense arrays over the whole structure
# With φ the turn of an end from the chord, even bending is (φ₂ − φ₁)/2 and odd (φ₁ + φ₂)/2.
DEFORMATIONS = {0: "stretch", 1: "twist", 2: "even y", 3: "odd y", 5: "even z", 6: "odd z"}
DEFORMATIONS |= {8: "even twist", 9: "odd twist"}


@dataclass(frozen=True, eq=False)
class ElementWorking:
    """A member between two of its nodes, or a plate element, with six freedoms at each node.

    A thin-walled member has the rate of twist at each end as two more.
    """

    index: int  # the row of its member or plate in the model
    nodes: Ints
    freedoms: Ints  # rows of `Working.stiffness`
    transformation: Floats  # local displacements per global ones
    stiffness: Floats  # local, with every end joined rigidly
    fixed_end_forces: Floats  # local, on the element, with every end held
    condensed_stiffness: Floats  # these two with its releases and end springs
    condensed_fixed_end_forces: Floats

    @property
    def global_stiffness(self) -> Floats:
        return self.transformation.T @ self.condensed_stiffness @ self.transformation

    @property
    def global_fixed_end_forces(self) -> Floats:
        return self.transformation.T @ self.condensed_fixed_end_forces


@dataclass(frozen=True, eq=False)
class Compatibility:
    """The members' share of the free stiffness is `matrix.T @ stiffness @ matrix`."""

    element: Ints  # for each row, its place in `Working.members`
    names: tuple[str, ...]
    matrix: Floats  # the members' deformations per unknown
    stiffness: Floats  # the forces that go with those deformations, per deformation


class Working:
    """The first-order equations of a model, with every tie taut and every support in contact.

    `case` names the load case or combination for the load vectors; the first by default.
    Freedom 6n + i is freedom i of node n. The free partition is over `unknowns`, and the supported
    one over `supported`, in the supports' own axes.
    """

    def __init__(self, model: Model, case: str | None = None) -> None:
        if (model.members.kind == CABLE).any():
            raise ModelError("A model with cables has no first-order stiffness, so no working.")
        names = (*model.loads.cases, *model.combinations)
        if case is not None and case not in names:
            raise ModelError(f"There is no case {case!r}. Use one of: {', '.join(names)}.")
        run = Run(model)
        self.model, self.case = model, case or next(iter(names), "")
        self._structure, self._system = run.structure, run.first_order
        self._pieces, self._constraints = self._system.pieces, self._system.constraints
        factors = run.factors(self.case) if names else np.zeros(0)
        self._actions = actions_of(run.structure, self._pieces, self.case, factors)
        self._loading = MemberLoading(self._system.members, self._actions.members)
        self.unknowns: Ints = self._constraints.unknowns
        held = model.supports.fixed.copy()
        held[:, OUT_OF_PLANE.get(model.plane or "", ())] = False
        self._held = np.nonzero(held)
        self.supported: Ints = 6 * model.supports.node[self._held[0]] + self._held[1]

    @cached_property
    def code_numbers(self) -> Ints:
        """For each freedom: 1, 2, … for the unknowns, further numbers for the supported ones, and
        0 where the plane of the analysis holds it or it follows from others."""
        codes = np.zeros(self._pieces.size, np.intp)
        codes[self.supported] = len(self.unknowns) + 1 + np.arange(len(self.supported))
        codes[self.unknowns] = 1 + np.arange(len(self.unknowns))
        return codes

    @cached_property
    def members(self) -> list[ElementWorking]:
        pieces, stiffness = self._pieces, self._system.members
        rows, fixed_end = np.arange(len(pieces)), self._loading.fixed_end_forces
        turns, locked = transformations(pieces), stiffness.locked_matrices(rows)
        condensed = stiffness.local_matrices(rows)
        released = stiffness.ends(np.zeros(pieces.size), fixed_end)[1]
        found = []
        for row in rows.tolist():
            used = slice(14 if row in pieces.thin_walled else 12)
            found.append(
                ElementWorking(
                    int(pieces.member[row]),
                    pieces.nodes[row],
                    pieces.freedoms[row, used],
                    turns[row, used, used],
                    locked[row, used, used],
                    fixed_end[row, used],
                    condensed[row, used, used],
                    released[row, used],
                )
            )
        return found

    def plate(self, row: int) -> ElementWorking:
        """Plates have no releases, so condensation changes nothing."""
        family = self._structure.plates
        (batch,) = family.mesh.batches(np.array([row]))
        size = batch.freedoms.shape[1]
        stiffness = np.zeros((size, size))
        for used, values in matrices.stiffness(batch.element, batch.facets):
            stiffness[np.ix_(used, used)] += values[0]
        turn = np.kron(np.eye(size // 3), family.axes[row])
        forces = -turn @ (family.element_loads[24 * row : 24 * row + size] @ self._actions.factors)
        local = turn @ stiffness @ turn.T
        return ElementWorking(
            row, batch.nodes[0], batch.freedoms[0], turn, local, forces, local, forces
        )

    @cached_property
    def compatibility(self) -> Compatibility:
        beams, basis = self._system.members.beams, self._dense(self._constraints.basis)
        element, names, rows, blocks = [], [], [], []
        for number, (member, every) in enumerate(
            zip(self.members, beams.compatibility(), strict=True)
        ):
            kinds = np.array(
                [k for k in DEFORMATIONS if k < len(every) and beams.stiffness[number, k]]
            )
            local = every[kinds, : len(member.freedoms)]
            inverse = np.linalg.pinv(local)
            strains = local @ member.transformation @ basis[member.freedoms]
            kept = np.abs(strains).max(axis=1, initial=0) > 1e-12
            element += [number] * int(kept.sum())
            names += [DEFORMATIONS[kind] for kind in kinds[kept].tolist()]
            rows.append(strains[kept])
            blocks.append((inverse.T @ member.condensed_stiffness @ inverse)[np.ix_(kept, kept)])
        stiffness, ends = np.zeros((len(names), len(names))), np.cumsum([len(b) for b in blocks])
        for block, end in zip(blocks, ends, strict=True):
            stiffness[end - len(block) : end, end - len(block) : end] = block
        matrix = np.vstack([np.zeros((0, len(self.unknowns))), *rows])
        return Compatibility(np.array(element, np.intp), tuple(names), matrix, stiffness)

    @cached_property
    def stiffness(self) -> Floats:
        """Assembled at all freedoms, with springs and beds, before any support holds it."""
        return self._dense(self._system.unheld)

    @cached_property
    def loads(self) -> Floats:
        """At all freedoms: the nodal loads less the fixed-end forces."""
        return -self._system.response_at(self._actions, np.zeros(self._pieces.size)).unbalanced

    @cached_property
    def free_stiffness(self) -> Floats:
        """Kff, the matrix that the solver factorises."""
        return self._dense(self._system.matrix())

    @cached_property
    def coupling_stiffness(self) -> Floats:
        """Kfs"""
        return self._constraints.basis.T @ (self.stiffness @ self._support_movements)

    @cached_property
    def supported_stiffness(self) -> Floats:
        """Kss"""
        return self._support_movements.T @ self.stiffness @ self._support_movements

    @cached_property
    def condensed_stiffness(self) -> Floats:
        """Kss − Ksf Kff⁻¹ Kfs: the reactions per movement of the supports."""
        if not self.coupling_stiffness.size:
            return self.supported_stiffness
        moved = self._system.factorisation.solve(self.coupling_stiffness)
        return self.supported_stiffness - self.coupling_stiffness.T @ moved

    @property
    def free_loads(self) -> Floats:
        return self._constraints.basis.T @ self.loads

    @property
    def supported_loads(self) -> Floats:
        return self._support_movements.T @ self.loads

    @property
    def settlements(self) -> Floats:
        return self._actions.settlements[self._held]

    @cached_property
    def displacements(self) -> Floats:
        """Of the unknowns: Kff⁻¹ (free loads − Kfs × settlements)."""
        return self._system.respond([self._actions])[0].displacements[self.unknowns]

    @property
    def reactions(self) -> Floats:
        """At the supported freedoms."""
        elastic = self.displacements @ self.coupling_stiffness
        return elastic + self.supported_stiffness @ self.settlements - self.supported_loads

    @cached_property
    def pattern(self) -> tuple[Ints, Ints]:
        """The rows and columns of the entries of Kff that are not zero, for any size of model."""
        return self._system.matrix().nonzero()

    @cached_property
    def order(self) -> Ints:
        """The unknowns as the solver eliminates them: in a narrow band if there is one (reverse
        Cuthill–McKee), otherwise by nested dissection."""
        if not len(self.unknowns):
            return self.unknowns
        nodes, lower = (
            self._pieces.freedom_nodes[self.unknowns],
            lower_triangle(self._system.matrix()),
        )
        graph = node_graph(lower, nodes, self._pieces.positions)
        band = band_order(graph)
        return (
            make_plan(graph, elimination_tree(graph, dissect(graph))).order
            if band is None
            else band
        )

    @cached_property
    def _support_movements(self) -> Floats:
        """freedoms × supported: what moves when one support does and the unknowns stay."""
        movements = np.zeros((self._pieces.size, len(self.supported)))
        for column, place in enumerate(zip(*self._held, strict=True)):
            unit = np.zeros((len(self.model.supports), 6))
            unit[place] = 1
            movements[:, column] = self._constraints.imposed(unit)
        return movements

    def _dense(self, matrix: csr_matrix) -> Floats:
        if self._pieces.size > MOST_FREEDOMS:
            raise ModelError(
                f"The model has {self._pieces.size} freedoms, and full matrices are given for up "
                f"to {MOST_FREEDOMS}. Use a smaller model."
            )
        return matrix.toarray()
