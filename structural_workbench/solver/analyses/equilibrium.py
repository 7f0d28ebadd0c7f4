"""The state that live loads, buckling and vibration start from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.analyses.free_play import NO_ARREST, Arrest, find_arrest
from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.analyses.second_order import Equilibrium, second_order
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.cables.family import CableState
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.members.pieces import Pieces, Subdivision
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.places import members_finding
from structural_workbench.solver.system.assembly import enlarged
from structural_workbench.solver.system.contact import Contact
from structural_workbench.solver.system.equations import System
from structural_workbench.solver.system.prestress import Prestress


@dataclass(frozen=True, eq=False)
class BaseState:
    run: Run
    equilibrium: Equilibrium | None  # None where nothing is stressed
    contact: Contact
    arrest: Arrest

    @cached_property
    def pieces(self) -> Pieces:
        """The coarsest that can show this state."""
        if self.equilibrium is None:
            return self.run.structure.pieces
        return self.equilibrium.solution.system.pieces

    @property
    def subdivision(self) -> Subdivision:
        return self.pieces.subdivision

    @property
    def cables(self) -> CableState | None:
        return None if self.equilibrium is None else self.equilibrium.solution.cables

    def prestress(self, pieces: Pieces) -> Prestress:
        if self.equilibrium is None:
            return Prestress.none(pieces)
        return self.equilibrium.stresses.on(pieces, self.equilibrium.cuts)

    def system_on(self, pieces: Pieces) -> System:
        """The tangent stiffness, on this state's pieces or on parts of them."""
        run, gaps = self.run, self.run.gaps
        if self.equilibrium is None and not len(gaps) and pieces is run.structure.pieces:
            return run.first_order
        prestress = self.prestress(pieces)
        added = prestress.matrix
        if len(self.arrest.gap):
            added = added + enlarged(gaps.matrix(self.arrest.chosen(gaps)), pieces.size)
        if self.cables is not None:
            added = added + self.cables.tangent(pieces)
        members = prestress.members(self.contact.engaged)
        return System(members, self.contact, run.first_order.holds, added)

    def mass_per_length(self, pieces: Pieces) -> Floats:
        """Per drawn length, which for a cable is not its own."""
        whole = self.run.structure.pieces
        ratio, hangs = np.ones(len(whole)), whole.kind == CABLE
        if hangs.any():
            ratio[hangs] = self.run.structure.cable_lengths / whole.length[hangs]
        return pieces.mass_per_length * ratio[pieces.subdivision.segment]


def base_state(run: Run, name: str | None) -> BaseState:
    """The second-order equilibrium under a load case or combination, or else the unloaded state."""
    if name not in run.states:
        run.states[name] = _loaded(run, name) if name or run.has_cables else _unloaded(run)
    state: BaseState = run.states[name]
    return state


def _unloaded(run: Run) -> BaseState:
    """Every tie just touches, and of two that cross only one can be pulled at a time."""
    gaps = run.gaps
    contact = Contact(gaps, np.arange(len(gaps)) >= len(gaps.segment))
    if not len(gaps.segment):
        return BaseState(run, None, contact, NO_ARREST)
    arrest = find_arrest(run.first_order_with(contact), unloaded=True)
    paired = arrest.opposite >= 0
    run.warnings += arrest.only(paired).warnings(gaps, "without load")
    return BaseState(run, None, contact, arrest)


def _loaded(run: Run, name: str | None) -> BaseState:
    factors = run.factors(name) if name else np.zeros(len(run.model.loads.cases))
    equilibrium = second_order(run, name or "", factors)
    contact, cables = equilibrium.solution.system.contact, equilibrium.solution.cables
    if cables is not None:
        slack = np.abs(cables.end_forces).max(axis=(1, 2)) < 1e-9 * cables.cables.rigidity
        if slack.any():
            members = np.unique(run.structure.pieces.member[cables.cables.rows[slack]])
            cause = (
                f"this cable has no tension in {run.title(name or '')}, so it has no stiffness to "
                "start from. Give it pretension, or name a state that has its weight."
            )
            raise ModelError(members_finding(run.model, members, cause))
    arrest = NO_ARREST if contact.closed.all() else find_arrest(run.first_order_with(contact))
    run.warnings += arrest.warnings(run.gaps, f"in {run.title(name or '')}")
    return BaseState(run, equilibrium, contact, arrest)
