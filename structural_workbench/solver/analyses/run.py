"""What the steps of one call of `solve` share."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.cables.family import Cables, chord_springs
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.model import CABLE, Model
from structural_workbench.solver.results.state import CaseState, Deformation
from structural_workbench.solver.system.contact import Contact, Gaps
from structural_workbench.solver.system.equations import Response, System
from structural_workbench.solver.system.holds import NO_HOLDS
from structural_workbench.solver.system.stability import spin_warnings, stabilised
from structural_workbench.solver.system.structure import Structure
from structural_workbench.solver.system.verification import verified

Progress = Callable[[str, float], None]  # what is being done, and the share that is finished


class Run:
    def __init__(self, model: Model, progress: Progress | None = None) -> None:
        self.model = model
        self.structure = Structure(model)
        self.gaps = Gaps(self.structure)
        self.has_cables = bool((model.members.kind == CABLE).any())
        self.states: dict[str | None, Any] = {}  # the base states that have been found
        self.warnings: list[Finding] = []
        self.progress: Progress = progress or (lambda text, share: None)

    @cached_property
    def first_order(self) -> System:
        """With every gap closed and every cable taut. Making it refuses a mechanism."""
        pieces, taut = self.structure.pieces, None
        if self.has_cables:
            stiffness = (pieces.axial_rigidity / pieces.length)[pieces.kind == CABLE]
            taut = chord_springs(pieces, stiffness[:, None, None] * np.diag([1, 1e-3, 1e-3]))
        members = MemberStiffness.first_order(pieces)
        system = stabilised(System(members, self.gaps.all_closed(), NO_HOLDS, taut))
        self.warnings += [*system.constraints.warnings(), *spin_warnings(system)]
        return system

    def first_order_with(self, contact: Contact) -> System:
        closed = self.first_order
        members = replace(closed.members, engaged=contact.engaged)
        return System(members, contact, closed.holds, closed.added)

    def cables(self, factors: Floats) -> Cables | None:
        return Cables(self.structure, factors) if self.has_cables else None

    def factors(self, name: str) -> Floats:
        """On each load case, for a load case or a combination."""
        if name in self.model.combinations:
            return self.model.combinations[name]
        return (np.array(self.model.loads.cases) == name).astype(float)

    def title(self, name: str) -> str:
        if not name:
            return "the unloaded state"
        return f"{'combination' if name in self.model.combinations else 'load case'} {name}"

    def state(self, name: str, system: System, response: Response) -> CaseState:
        """Check a solution, and keep what its results need."""
        titled = replace(response, actions=replace(response.actions, name=self.title(name)))
        reactions, balance = verified(system, titled, self.warnings)
        deformation = Deformation.of(
            system.members, response.displacements, response.actions.factors
        )
        return CaseState(name, deformation, reactions, balance)
