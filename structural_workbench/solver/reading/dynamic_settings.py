"""Reads the masses, response spectra and time histories in the `analysis` entry."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics import eurocode8
from structural_workbench.solver.dynamics.settings import (
    ACCELERATIONS,
    DIRECTION_RULES,
    HISTORY_METHODS,
    MODE_RULES,
    MOST_STEPS,
    Dynamics,
    Excitation,
    Spectrum,
    TimeFunction,
    TimeHistory,
)
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.reading.curve_file import read_curve
from structural_workbench.solver.reading.format import EXCITATIONS, HISTORY, METRES, SPECTRA
from structural_workbench.solver.reading.records import Checker, Entry, Owner, given
from structural_workbench.solver.reading.unit_names import size_of

_OF_FILES = ("file", "step", "column", "unit")


def read_dynamics(entry: Entry, units: Mapping[str, str], checker: Checker) -> Dynamics:
    reader = _Reader(checker, size_of(units, "length"))
    cases, gravity = list(checker.names["load case"]), entry.get("gravity")
    if gravity is not None and not np.linalg.norm(gravity):
        checker.fault(Owner("analysis"), "gravity is zero. Give one such as [0, 0, -9.81].")
    spectra = [reader.spectrum(str(name), raw) for name, raw in given(entry, "spectra", {}).items()]
    histories = [reader.history(str(n), raw) for n, raw in given(entry, "histories", {}).items()]
    return Dynamics(
        tuple((cases[row], factor) for row, factor in given(entry, "mass_cases", {}).items()),
        None if gravity is None else tuple(gravity),
        given(entry, "rotary_inertia", False),
        tuple(filter(None, spectra)),
        tuple(filter(None, histories)),
    )


class _Reader:
    """Each method gives None for an entry that has a fault."""

    def __init__(self, checker: Checker, metres: float | None) -> None:
        self._checker, self._metres = checker, metres

    def spectrum(self, name: str, raw: Any) -> Spectrum | None:
        owner = Owner("spectrum", name)
        entry = self._checker.typed_entry(owner, SPECTRA, raw)
        if entry is None:
            return None
        if not any(directions := tuple(entry.get("directions", (1.0, 0.0, 0.0)))):
            self._checker.fault(owner, "its directions are all zero. Give one such as [1, 0, 0].")
        curve: Any = None
        if entry["type"] == "eurocode8":
            curve = self._code_shape(owner, entry)
        elif (points := self._points(owner, entry, raw)) is not None:
            curve = points * [1, entry.get("factor", 1.0) * self._scale(owner, entry)]
            if curve[:, 1].min() < 0:
                self._checker.fault(owner, "it has a negative acceleration. Give peak values.")
        if curve is None:
            return None
        return Spectrum(
            name,
            curve,
            directions,
            entry.get("damping", 0.05),
            MODE_RULES[entry.get("mode_rule", 0)],
            DIRECTION_RULES[entry.get("direction_rule", 0)],
        )

    def history(self, name: str, raw: Any) -> TimeHistory | None:
        owner, checker = Owner("time history", name), self._checker
        before = len(checker.faults)
        entry = checker.entry(owner, HISTORY, raw)
        found = [
            self._excitation(Owner(owner.kind, name, f", excitation {number}"), fields)
            for number, fields in enumerate(given(entry, "excitations", []), 1)
        ]
        if len(checker.faults) > before:
            return None
        excitations = tuple(filter(None, found))
        ends = [one.function.last_time for one in excitations]
        duration, step = (
            entry.get("duration") or max(filter(None, ends), default=0),
            entry.get("step"),
        )
        if not excitations:
            checker.fault(owner, "it has no excitations. Add a load case or a ground acceleration.")
        elif not duration:
            checker.fault(owner, "its excitations never end. Give its duration.")
        elif step and step > duration:
            checker.fault(owner, f"its step is longer than its {duration:g} s. Shorten the step.")
        elif step and duration / step > MOST_STEPS + 0.5:
            checker.fault(
                owner,
                f"it has {duration / step:,.0f} steps, past the limit of {MOST_STEPS:,}. Give a "
                "longer step or a shorter duration.",
            )
        frequencies = entry.get("damping_frequencies")
        return TimeHistory(
            name,
            excitations,
            duration,
            step,
            HISTORY_METHODS[entry.get("method", 0)],
            entry.get("damping", 0.05),
            None if frequencies is None else tuple(frequencies),
        )

    def _code_shape(self, owner: Owner, entry: Entry) -> eurocode8.Eurocode8:
        shape, ground = entry.get("shape", 1), eurocode8.GROUND_TYPES[entry["ground"]]
        usual = eurocode8.recommended_parameters(shape, ground)
        parameters = tuple(entry.get(key, value) for key, value in usual.items())
        if sorted(parameters[1:]) != list(parameters[1:]):
            corners = ", ".join(f"{period:g}" for period in parameters[1:])
            self._checker.fault(owner, f"TB, TC and TD are {corners}. Give them in rising order.")
        acceleration = entry["ag"] * self._scale(owner, entry)
        return eurocode8.Eurocode8(
            shape, ground, acceleration, parameters, entry.get("q"), entry.get("beta", 0.2)
        )

    def _excitation(self, owner: Owner, raw: Any) -> Excitation | None:
        checker = self._checker
        entry = checker.typed_entry(owner, EXCITATIONS, raw)
        if entry is None:
            return None
        if ("case" in entry) == ("ground" in entry):
            checker.fault(owner, "it needs either a case or a ground direction. Give one of them.")
            return None
        if "case" in entry and "unit" in entry:
            checker.fault(owner, "a factor on a load case has no unit. Remove the unit.")
        if entry.get("end", np.inf) <= entry.get("start", 0.0):
            checker.fault(owner, "it ends before it starts. Give a later end.")
        times = {k: entry[k] for k in ("start", "end", "rise", "frequency", "phase") if k in entry}
        points = self._points(owner, entry, raw) if entry["type"] == "table" else None
        function = TimeFunction(entry["type"], points=points, **times)
        factor = entry.get("factor", 1.0)
        if "case" in entry:
            case = list(checker.names["load case or combination"])[entry["case"]]
            return Excitation(function, factor, case)
        size = float(np.linalg.norm(entry["ground"]))
        if not size:
            checker.fault(owner, "ground is zero. Give a direction, such as [1, 0, 0].")
            return None
        direction = tuple(part / size for part in entry["ground"])
        return Excitation(function, factor * self._scale(owner, entry), ground=direction)

    def _points(self, owner: Owner, entry: Entry, raw: Any) -> Floats | None:
        fault = self._checker.fault
        if ("points" in entry) == ("file" in entry):
            fault(owner, "it needs either points or a file. Give one of them.")
            return None
        if "file" in entry:
            return self._from_file(owner, entry, raw)
        if "step" in entry or "column" in entry:
            fault(owner, "step and column say how to read a file. Remove them.")
        points = np.array(entry["points"])
        if points[0, 0] < 0 or (np.diff(points[:, 0]) <= 0).any():
            fault(owner, "the times or periods of its points must ascend from zero. Sort them.")
        return points

    def _from_file(self, owner: Owner, entry: Entry, raw: Any) -> Floats | None:
        """The points take the file's place in the description, so that results need no file."""
        folder, fault = self._checker.folder, self._checker.fault
        if folder is None:
            fault(owner, "only a model file can name a file. Give the points of read_curve(file).")
            return None
        try:
            curve = read_curve(folder / entry["file"], entry.get("step"), entry.get("column"))
        except (ModelError, ValueError) as error:
            fault(owner, str(error))
            return None
        units = list(ACCELERATIONS)
        if curve.unit and "case" not in entry:
            stated = units[entry.setdefault("unit", units.index(curve.unit))]
            if stated != curve.unit:
                fault(owner, f"its unit is {stated}, but its file says {curve.unit}. Correct one.")
        for key in [key for key in raw if str(key).strip().lower() in (*_OF_FILES, "points")]:
            del raw[key]
        raw["points"] = curve.points.tolist()
        if "unit" in entry:
            raw["unit"] = units[entry["unit"]]
        return curve.points

    def _scale(self, owner: Owner, entry: Entry) -> float:
        """From the entry's unit of acceleration to the model's."""
        if "unit" not in entry:
            return 1.0
        name = list(ACCELERATIONS)[entry["unit"]]
        if self._metres is None:
            cause = f"its accelerations are in {name}, but the model has no known unit of length."
            self._checker.fault(owner, f"{cause} Give units.length as one of {', '.join(METRES)}.")
        return ACCELERATIONS[name] / (self._metres or 1.0)
