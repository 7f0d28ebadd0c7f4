"""What is reported on: results, what a document adds to them, and the chosen options."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from structural_workbench import __version__
from structural_workbench.report.notes import Note
from structural_workbench.report.options import Options
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult, Model, ModelError, Results
from structural_workbench.solver.arrays import Floats, Ints

Cases = Mapping[str, CaseResult]
_LONGEST_TAG = 4


def title_block(project: str, label: str, author: str) -> dict[str, str]:
    return {
        "Project": project,
        "Analysis": label,
        "Author": author,
        "Date": datetime.date.today().isoformat(),
        "Program": f"Structural Workbench {__version__}",
    }


@dataclass(frozen=True, eq=False)
class Subject:
    results: Results
    options: Options = field(default_factory=Options)
    project: str = ""
    label: str = ""
    author: str = ""
    # "case", "material", "section", "spectrum" or "history" → the name when solved → that of today
    renamed: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    warnings: Sequence[str] | None = None  # in place of the solver's own
    cuts: Mapping[str, Floats] = field(default_factory=dict)
    notes: Sequence[Note] = ()
    supports: Mapping[str, Ints] = field(default_factory=dict)  # the nodes of each named one

    @property
    def model(self) -> Model:
        return self.results.model

    @cached_property
    def units(self) -> Units:
        return Units(self.options.units, self.model.units)

    def names(self, kind: str, solved: Iterable[str]) -> list[str]:
        return [self.renamed.get(kind, {}).get(name, name) for name in solved]

    @cached_property
    def cases(self) -> Cases:
        """The chosen ones, by today's names."""
        every = dict(zip(self.names("case", self.results), self.results.values(), strict=True))
        for name in self.options.cases or ():
            if name not in every:
                known = f"Use any of: {', '.join(every)}." if every else "There are none."
                raise ModelError(f"No results are called {name!r}. {known}")
        return {name: every[name] for name in self.options.cases or every}

    @cached_property
    def design_cases(self) -> Cases:
        """What envelopes cover: the chosen cases, or else the combinations if there are any."""
        combined = {n: c for n, c in self.cases.items() if c.name in self.model.combinations}
        return combined if combined and self.options.cases is None else self.cases

    @property
    def modes(self) -> Any:
        return self.results.modes

    @cached_property
    def spectra(self) -> dict[str, Any]:
        found = self.results.spectra
        return dict(zip(self.names("spectrum", found), found.values(), strict=True))

    @cached_property
    def histories(self) -> dict[str, Any]:
        found = self.results.histories
        return dict(zip(self.names("history", found), found.values(), strict=True))

    @cached_property
    def title_block(self) -> dict[str, str]:
        return title_block(self.project, self.label, self.author)

    @cached_property
    def numbers_members(self) -> bool:
        """Whether drawings show members by number, since their names are too long."""
        return any(len(name) > _LONGEST_TAG for name in self.model.members.names)

    def member_tag(self, row: int) -> str:
        return str(row + 1) if self.numbers_members else self.model.members.names[row]

    @cached_property
    def key_nodes(self) -> Ints:
        """All but those that only a mesh has made."""
        model = self.model
        uses = np.bincount(model.plates.nodes[model.plates.nodes >= 0], minlength=len(model.nodes))
        is_key = (uses <= 1) | (len(model.nodes) <= 40)
        is_key[model.members.ends] = is_key[model.loads.nodal.node] = True
        is_key[model.supports.node] |= len(model.supports) <= 12
        return np.flatnonzero(is_key)
