"""What every picture of results is drawn from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.api import AnalysisResults
from structural_workbench.gui.views.choice import Choice, Subject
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
        count = len(self.model.members)
        return 24 if count < 100 else 12 if count < 2000 else 6

    @cached_property
    def members(self) -> Bools:
        """Those in the chosen part."""
        names, part = self.model.members.names, self.choice.part
        if not part:
            return np.ones(len(names), bool)
        return np.array([self.results.index.members[name][0] == part for name in names], bool)

    @cached_property
    def plates(self) -> Bools:
        plates, part, index = self.model.plates, self.choice.part, self.results.index
        chosen = [
            group
            for group, name in enumerate(plates.group_names)
            if part in (name, index.source("plate", name)[0])
        ]
        return np.isin(plates.group, chosen) | (not part)
