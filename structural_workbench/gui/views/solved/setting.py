"""What every picture of results is drawn from."""

from dataclasses import dataclass

from structural_workbench.api import AnalysisResults
from structural_workbench.gui.views.choice import Choice, Subject
from structural_workbench.gui.views.portions import Portion
from structural_workbench.report.units import Units
from structural_workbench.solver import Model
from structural_workbench.solver.arrays import Bools
from structural_workbench.solver.system.structure import Structure


@dataclass(frozen=True, eq=False)
class Setting:
    results: AnalysisResults
    subject: Subject
    choice: Choice
    switches: frozenset[str]
    units: Units
    portion: Portion
    hidden: frozenset[str]  # the names of objects
    # In an animation over time: the subject whose largest value sets the scale of every frame.
    yardstick: Subject | None = None

    @property
    def structure(self) -> Structure:
        return self.results.raw.structure

    @property
    def model(self) -> Model:
        return self.results.model

    @property
    def intervals(self) -> int:
        """Into how many steps to cut each member."""
        is_costly = self.subject.shape is None and not self.subject.cases
        count = len(self.model.members) * (15 if is_costly else 1)
        return 48 if count < 150 else 24 if count < 500 else 12 if count < 2000 else 6

    @property
    def members(self) -> Bools:
        """Those in the chosen part."""
        return self.portion.members

    @property
    def plates(self) -> Bools:
        return self.portion.plates
