"""Reads the `analysis` entry."""

from collections.abc import Mapping
from typing import Any

from structural_workbench.solver.reading.dynamic_settings import read_dynamics
from structural_workbench.solver.reading.format import ANALYSIS, IMPERFECTIONS
from structural_workbench.solver.reading.records import Checker, Entry, Owner, given
from structural_workbench.solver.settings import ANALYSIS_KINDS, Imperfection, Settings


def read_settings(raw: Any, units: Mapping[str, str], checker: Checker) -> Settings:
    entry = checker.entry(Owner("analysis"), ANALYSIS, raw)
    imperfections = []
    for number, fields in enumerate(given(entry, "imperfections", []), start=1):
        found = checker.typed_entry(Owner("imperfection", str(number)), IMPERFECTIONS, fields)
        if found is not None:
            imperfections.append(
                Imperfection(
                    kind=found["type"],
                    cases=_case_names(found, checker),
                    sway=tuple(found.get("lean", (0.0, 0.0))),
                    members=tuple(found.get("members", ())),
                    bow=tuple(found.get("ratio", (0.0, 0.0))),
                    mode=found.get("mode", 1),
                    amplitude=found.get("amplitude", 0.0),
                )
            )
    state = entry.get("state")
    plain = ("modes", "shear_deformation", "tolerance", "max_iterations")
    return Settings(
        kind=ANALYSIS_KINDS[given(entry, "type", 0)],
        cases=_case_names(entry, checker),
        state=None if state is None else list(checker.names["load case or combination"])[state],
        imperfections=tuple(imperfections),
        dynamics=read_dynamics(entry, units, checker),
        **{field: entry[field] for field in plain if entry.get(field) is not None},
    )


def _case_names(entry: Entry, checker: Checker) -> tuple[str, ...] | None:
    if entry.get("cases") is None:
        return None
    names = list(checker.names["load case or combination"])
    return tuple(dict.fromkeys(names[row] for row in entry["cases"]))
