"""The choice of what an export holds, and how it looks."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from structural_workbench.report.quantities import QUANTITIES
from structural_workbench.report.units import SYSTEMS
from structural_workbench.solver.errors import ModelError

FORMATS = {
    ".pdf": "PDF report",
    ".html": "HTML report",
    ".svg": "SVG drawing",
    ".csv": "CSV tables",
    ".vtu": "VTK grid for ParaView",
}
CHAPTERS = {
    "summary": "Summary",
    "model": "Model",
    "loads": "Loads",
    "envelope": "Envelope",
    "results": "Results of each case",
    "buckling": "Buckling",
    "dynamics": "Vibration, spectra and time histories",
    "working": "The working",
}
DEFAULT_CONTENTS = tuple(chapter for chapter in CHAPTERS if chapter != "working")
PAPERS = {"A4": (595.28, 841.89), "Letter": (612.0, 792.0)}  # in points
MM_PER_POINT = 25.4 / 72
VIEWS = ("auto", "axonometric", "plan", "front", "side")
DRAWINGS = ("auto", "model", "loads", "deformed", "reactions", "buckling", "vibration")
DRAWN_QUANTITIES = (*DRAWINGS, *(name for name in QUANTITIES if not name.startswith(("r", "R"))))


@dataclass(frozen=True)
class Options:
    """docs/reports.md describes each."""

    contents: Sequence[str] = DEFAULT_CONTENTS
    cases: Sequence[str] | None = None
    units: str = "SI"
    paper: str = "A4"
    magnification: float | None = None
    storeys: bool = False
    frames: bool = False
    rows: int = 40
    view: str = "auto"
    quantity: str = "auto"
    mode: int = 1
    decimal_comma: bool = False

    def __post_init__(self) -> None:
        for name in "contents", "cases":
            if (given := getattr(self, name)) is not None:
                several = isinstance(given, Iterable) and not isinstance(given, str)
                object.__setattr__(self, name, tuple(given) if several else (given,))
        if not self.contents or self.cases == ():
            raise ModelError("Nothing is chosen to export. Give at least one chapter and one case.")
        for chapter in self.contents:
            _require("chapter", chapter, CHAPTERS)
        _require("system of units", self.units, SYSTEMS)
        _require("paper", self.paper, PAPERS)
        _require("quantity to draw", self.quantity, DRAWN_QUANTITIES)
        if not str(self.view).startswith(("X=", "Y=", "Z=")):
            _require("view", self.view, (*VIEWS, "X=…", "Y=…", "Z=…"))
        size = self.magnification
        if size is not None and not (isinstance(size, Real) and 0 < float(size) < math.inf):
            raise ModelError(f"The magnification is {size!r}. Give a positive number, or None.")
        for name in "rows", "mode":
            if not isinstance(count := getattr(self, name), int) or count < 1:
                raise ModelError(f"{name} is {count!r}. Give a whole number, 1 or more.")


def options_from(given: dict[str, Any]) -> Options:
    for name in given:
        _require("option", name, [one.name for one in fields(Options)])
    return Options(**given)


def _require(noun: str, value: Any, choices: Iterable[str]) -> None:
    if value not in tuple(choices):
        raise ModelError(f"There is no {noun} called {value!r}. Use one of: {', '.join(choices)}.")
