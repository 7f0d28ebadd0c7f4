"""The arrays that an analysis finds. All other results follow from these and the model."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.members.interior import Interior
from structural_workbench.solver.members.load_terms import LoadTerms
from structural_workbench.solver.members.loading import MemberLoading, MemberLoads
from structural_workbench.solver.members.pieces import Subdivision
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.system.actions import member_loads
from structural_workbench.solver.system.balance import Balance
from structural_workbench.solver.system.structure import Structure


@dataclass(frozen=True, eq=False)
class Deformation:
    """Displacements, and the pieces that they act on. None stands for the first-order default."""

    displacements: Floats  # at each freedom
    factors: Floats  # on each load case
    subdivision: Subdivision | None = None
    bars_bend: bool = False
    axial: Floats | None = None
    engaged: Bools | None = None
    coupling: Floats | None = None
    terms: LoadTerms | None = None  # where they are not simply those of the load cases
    second_order: bool = False
    cables: Floats | None = None  # the pull at the start of each segment of cable

    @classmethod
    def of(
        cls, stiffness: MemberStiffness, displacements: Floats, factors: Floats
    ) -> "Deformation":
        pieces = stiffness.pieces
        return cls(
            displacements,
            factors,
            subdivision=pieces.subdivision if len(pieces) > len(pieces.segments) else None,
            bars_bend=pieces.bars_bend,
            axial=stiffness.axial if stiffness.axial.any() else None,
            engaged=None if stiffness.engaged.all() else stiffness.engaged,
            coupling=stiffness.coupling,
        )

    def interior(self, structure: Structure) -> Interior:
        pieces = structure.pieces
        if self.subdivision is not None or self.bars_bend:
            subdivision = pieces.subdivision if self.subdivision is None else self.subdivision
            pieces = pieces.subdivided(subdivision, self.bars_bend)
        stiffness = MemberStiffness(
            pieces,
            np.zeros(len(pieces)) if self.axial is None else self.axial,
            np.ones(len(pieces.segments), bool) if self.engaged is None else self.engaged,
            self.coupling,
        )
        loads = member_loads(structure, pieces, self.factors)
        if self.terms is not None:
            loads = MemberLoads(pieces, self.terms, loads.strains)
        return Interior(MemberLoading(stiffness, loads), self.displacements)


@dataclass(frozen=True, eq=False)
class BucklingState:
    factors: Floats
    modes: tuple[Deformation, ...]
    compression: Floats  # the largest in each member, at a factor of one


@dataclass(frozen=True, eq=False)
class CaseState:
    name: str
    deformation: Deformation
    reactions: Floats
    balance: Balance
    iterations: int = 0
    first_order: "CaseState | None" = None
    buckling: BucklingState | None = None


@dataclass(frozen=True)
class Statistics:
    nodes: int
    members: int
    plates: int
    unknowns: int
    factorisations: int
    seconds: float
