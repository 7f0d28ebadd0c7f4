"""What the user has chosen to see of the results, and what there is to choose from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from structural_workbench.api import AnalysisResults
from structural_workbench.report.diagrams import Diagram
from structural_workbench.report.units import format_number
from structural_workbench.solver import CaseResult

DEFORMED, REACTIONS = "u", "reactions"


class Source(NamedTuple):
    """`kind` is "case", "combination", "envelope", "buckling", "mode", "spectrum" or "history"."""

    kind: str
    name: str = ""
    number: int = 0  # of a mode, from 1


@dataclass(frozen=True)
class Choice:
    source: Source
    quantity: str = DEFORMED
    size: float = 1.0  # of diagrams and deformations, against the automatic one
    part: str = ""  # a key of `portions_of`
    step: int | None = None  # of a time history; without one, its envelope
    side: str = ""  # of bounds, for contours: "min", "max", or else whichever is larger
    animated: bool = False
    first_order: bool = True
    reactions: bool = False
    loads: bool = False
    averaged: bool = True
    directions: bool = False
    cuts: bool = True


@dataclass(frozen=True, eq=False)
class Subject:
    """A source's own results: one `shape`, or `bounds` over cases, modes or time."""

    title: str
    shape: Any = None
    bounds: Any = None
    cases: Mapping[str, CaseResult] = field(default_factory=dict)
    is_mode: bool = False  # so its size means nothing
    diagrams: dict[tuple[str, str], Diagram] = field(default_factory=dict)  # by quantity and part

    @property
    def case(self) -> CaseResult | None:
        return self.shape if isinstance(self.shape, CaseResult) else None


def sources_of(results: AnalysisResults) -> dict[Source, str]:
    """Everything that can be shown, with its title."""
    return dict(_sources(results))


def _sources(results: AnalysisResults) -> Iterator[tuple[Source, str]]:
    cases, combinations = _cases(results, "cases"), _cases(results, "combinations")
    yield from ((Source("case", name), name) for name in cases)
    yield from ((Source("combination", name), name) for name in combinations)
    if len(combinations) > 1:
        yield Source("envelope", "combinations"), "Envelope of the combinations"
    if len(cases) > 1:
        yield Source("envelope", "cases"), "Envelope of the load cases"
    for name, case in (cases | combinations).items():
        for number, factor in enumerate(case.buckling.factors if case.buckling else (), 1):
            title = f"{name}, buckling mode {number}: factor {format_number(factor)}"
            yield Source("buckling", name, number), title
    for mode in results.raw.modes:
        rates = f"{format_number(mode.frequency)} Hz, {format_number(mode.period)} s"
        yield Source("mode", "", mode.number), f"Mode {mode.number}: {rates}"
    yield from ((Source("spectrum", name), name) for name in results.spectra)
    yield from ((Source("history", name), name) for name in results.histories)


def _cases(results: AnalysisResults, which: str) -> dict[str, CaseResult]:
    return {
        name: results.raw[solved]
        for name, solved in results.solved_names.items()
        if (solved in results.model.combinations) == (which == "combinations")
    }


def subject_of(results: AnalysisResults, source: Source, step: int | None = None) -> Subject:
    title = sources_of(results)[source]
    if source.kind == "envelope":
        cases = _cases(results, source.name)
        return Subject(title, bounds=results.envelope(cases).raw, cases=cases)
    if source.kind == "mode":
        return Subject(title, results.raw.modes[source.number - 1], is_mode=True)
    if source.kind == "spectrum":
        return Subject(title, bounds=results.spectra[source.name].raw)
    if source.kind == "history":
        history = results.histories[source.name].raw
        if step is None:
            return Subject(f"{title}, envelope over time", bounds=history)
        step = min(step, len(history.times) - 1)
        return Subject(f"{title} at {format_number(history.times[step])} s", history.frame(step))
    case: Any = results.raw[results.solved_names[source.name]]
    if source.kind == "buckling":
        shape = case.buckling.modes[source.number - 1]
        return Subject(title, shape, cases={source.name: case}, is_mode=True)
    return Subject(title, case, cases={source.name: case})
