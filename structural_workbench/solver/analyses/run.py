"""What the steps of one call of `solve` share."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.model import Model
from structural_workbench.solver.results.state import CaseState, Deformation
from structural_workbench.solver.system.contact import Gaps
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
        self.warnings: list[Finding] = []
        self.progress: Progress = progress or (lambda text, share: None)

    @cached_property
    def first_order(self) -> System:
        """With every gap closed. Making it refuses a mechanism."""
        members = MemberStiffness.first_order(self.structure.pieces)
        system = stabilised(System(members, self.gaps.all_closed(), NO_HOLDS))
        self.warnings += [*system.constraints.warnings(), *spin_warnings(system)]
        return system

    def factors(self, name: str) -> Floats:
        """On each load case, for a load case or a combination."""
        if name in self.model.combinations:
            return self.model.combinations[name]
        return (np.array(self.model.loads.cases) == name).astype(float)

    def title(self, name: str) -> str:
        return f"{'combination' if name in self.model.combinations else 'load case'} {name}"

    def state(self, name: str, system: System, response: Response) -> CaseState:
        """Check a solution, and keep what its results need."""
        titled = replace(response, actions=replace(response.actions, name=self.title(name)))
        reactions, balance = verified(system, titled, self.warnings)
        deformation = Deformation.of(
            system.members, response.displacements, response.actions.factors
        )
        return CaseState(name, deformation, reactions, balance)
