"""Results, asked for by the document's own geometry. All numbers are in m, rad, N and Pa."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from structural_workbench import solver
from structural_workbench.api.case_results import CaseResults
from structural_workbench.api.dynamic_results import (
    HistoryResults,
    Modes,
    Responses,
    SpectrumResults,
)
from structural_workbench.api.envelopes import EnvelopeResults
from structural_workbench.api.member_results import UnknownNameError
from structural_workbench.document import freshness, storing, tree
from structural_workbench.document.running import Solution
from structural_workbench.solver.results.quantities import take_off


class AnalysisResults(Mapping[str, CaseResults]):
    """Maps today's names of the solved load cases and combinations to their results.

    `raw` is the solver's own `Results`, in which they have their names at the time of solving, and
    `index` leads from the model's names to the document.
    """

    def __init__(self, analysis: Any, solution: Solution) -> None:
        self.analysis, self.solution = analysis, solution
        self.raw: solver.Results = solution.results
        self.model, self.statistics = self.raw.model, self.raw.statistics
        self.index, self.warnings = solution.index, solution.warnings
        self.solved_names = storing.case_names(analysis, solution)
        self.modes = Modes(solution)
        self.spectra = Responses(analysis, solution, "spectrum", self.raw.spectra, SpectrumResults)
        self.histories = Responses(
            analysis, solution, "time history", self.raw.histories, HistoryResults
        )

    def __getitem__(self, case: Any) -> CaseResults:
        name = self._name(case)
        return CaseResults(name, self.raw[self.solved_names[name]], self.solution)

    def __iter__(self) -> Iterator[str]:
        return iter(self.solved_names)

    def __len__(self) -> int:
        return len(self.solved_names)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        modes = [f"{len(self.modes)} modes"] if self.modes else []
        return f"<Results for {', '.join([*self, *modes, *self.spectra, *self.histories])}>"

    @property
    def out_of_date(self) -> bool:
        """Whether the model has changed, in a way that affects the answer, since it was solved."""
        return self.solution.digest != freshness.refresh(self.analysis)

    def envelope(self, cases: Iterable[Any] | None = None) -> EnvelopeResults:
        """Over these cases; by default the combinations or, if there are none, the load cases."""
        today = {old: new for new, old in self.solved_names.items()}
        chosen = None if cases is None else [self.solved_names[self._name(one)] for one in cases]
        envelope = self.raw.envelope(chosen)
        return EnvelopeResults([self[today[name]] for name in envelope.names], envelope)

    def take_off(self) -> Any:
        """Length, volume and mass by section."""
        return take_off(self.model)

    def _name(self, case: Any) -> str:
        name = tree.name_of(case) if tree.type_of(case) else case
        if name not in self.solved_names:
            raise UnknownNameError(f"No results are called {name!r}. Use one of {', '.join(self)}.")
        return name
