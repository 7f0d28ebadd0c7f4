"""All results of one analysis."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from structural_workbench.solver.dynamics.results.history import History
from structural_workbench.solver.dynamics.results.modes import Modes
from structural_workbench.solver.dynamics.results.motion import Vibrating
from structural_workbench.solver.dynamics.results.spectrum import SpectrumResponse
from structural_workbench.solver.dynamics.results.state import DynamicState
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.results.case import CaseResult
from structural_workbench.solver.results.envelope import Envelope
from structural_workbench.solver.results.state import Statistics
from structural_workbench.solver.system.structure import Structure


class Results(Mapping[str, CaseResult]):
    """Maps the name of each solved load case and combination to its results.

    `modes`, `spectra` and `histories` are empty unless the analysis is modal.
    """

    def __init__(
        self,
        structure: Structure,
        cases: Iterable[CaseResult],
        warnings: Sequence[Finding],
        statistics: Statistics,
        dynamics: DynamicState | None = None,
    ) -> None:
        self.structure, self.model = structure, structure.model
        self._cases = {case.name: case for case in cases}
        self.warnings = tuple(warnings)
        self.statistics = statistics
        self.dynamics = dynamics
        vibrating = None if dynamics is None else Vibrating(structure, dynamics)
        self.modes = Modes(vibrating)
        self.spectra: dict[str, SpectrumResponse] = {}
        self.histories: dict[str, History] = {}
        if vibrating is not None:
            asked = self.model.settings.dynamics
            self.spectra = {one.name: SpectrumResponse(one, self.modes) for one in asked.spectra}
            for one, state in zip(asked.histories, vibrating.state.histories, strict=True):
                self.histories[one.name] = History(one, vibrating, state)

    def __getitem__(self, name: str) -> CaseResult:
        if name not in self._cases:
            raise KeyError(
                f"{name!r} was not solved. The results have: {', '.join(self) or 'none'}."
            )
        return self._cases[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    def __bool__(self) -> bool:
        return True

    def envelope(self, names: Iterable[str] | None = None) -> Envelope:
        """Over the named cases; by default over the combinations, or else over all load cases."""
        if names is None:
            names = [name for name in self if name in self.model.combinations] or list(self)
        return Envelope([self[name] for name in names])
