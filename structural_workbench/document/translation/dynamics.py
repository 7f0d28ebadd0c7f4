"""The masses, response spectra and time histories in the model file's `analysis` entry."""

from typing import Any

import numpy as np

from structural_workbench.document.declaration import Values
from structural_workbench.document.job import Item, about
from structural_workbench.document.translation.layout import Layout
from structural_workbench.document.translation.loads import gravity_vector
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics import eurocode8
from structural_workbench.solver.dynamics.settings import ACCELERATIONS, Spectrum, TimeFunction

Entry = dict[str, Any]


def dynamics_entry(layout: Layout) -> Entry:
    job, values = layout.job, layout.job.analysis.values
    spectra, histories = job.of_type("ResponseSpectrum"), job.of_type("TimeHistory")
    if values["kind"] != "modal":
        message = "it is left out, since only a modal analysis runs it. Set the kind to modal."
        layout.warnings += (about(item, message) for item in (*spectra, *histories))
        return {}
    excitations = {item.id: item for item in job.of_type("Excitation")}
    used = {key for item in histories for key in item.values["excitations"] or excitations}
    message = "it is left out, since no time history uses it. Add one."
    layout.warnings += (
        about(item, message) for key, item in excitations.items() if key not in used
    )
    entry = {
        "gravity": gravity_vector(layout),
        "mass_cases": {layout.named[case]: factor for case, factor in values["mass_cases"]},
        "rotary_inertia": values["rotary_inertia"],
        "spectra": {item.name: _spectrum(item.values) for item in spectra},
        "histories": {item.name: _history(layout, item.values, excitations) for item in histories},
    }
    return {key: value for key, value in entry.items() if value}


def preview(type_name: str, values: Values) -> tuple[Floats, Floats, str, str]:
    """The curve of a response spectrum or an excitation, and the labels of its axes."""
    if type_name == "ResponseSpectrum":
        spectrum = Spectrum("", _curve(values), damping=values["damping"])
        periods = np.linspace(0, 4, 401) if values["kind"] != "table" else _table(values)[:, 0]
        return periods, spectrum.acceleration(periods), "Period [s]", "Acceleration [m/s²]"
    entry = _function(values)
    points = _table(values) if entry.pop("points", None) is not None else None
    function = TimeFunction(entry.pop("type"), points=points, **entry)
    span = 5 / function.frequency if function.frequency else 3 * function.rise or 1.0
    times = np.linspace(0, 1.05 * (function.last_time or function.start + span), 1001)
    if points is not None:
        times = np.union1d(times, function.start + points[:, 0])
    label = "Factor" if values["kind"] == "load" else f"Acceleration [{values['unit']}]"
    return times, values["factor"] * function(times), "Time [s]", label.replace("2]", "²]")


def _table(values: Values) -> Floats:
    return np.reshape(values["table"] or [0.0, 0.0], (-1, 2))


def _curve(values: Values) -> eurocode8.Eurocode8 | Floats:
    if values["kind"] == "table":
        return _table(values) * [1, ACCELERATIONS.get(values["unit"], 1.0)]
    usual = eurocode8.recommended_parameters(values["shape"], values["ground"])
    parameters = tuple(values[key] or value for key, value in usual.items())
    q = values["q"] if values["kind"] == "eurocode8_design" else None
    return eurocode8.Eurocode8(
        values["shape"], values["ground"], values["ag"], parameters, q, values["beta"]
    )


def _spectrum(values: Values) -> Entry:
    entry = {key: values[key] for key in ("damping", "mode_rule", "direction_rule")}
    entry["directions"] = [values[axis] for axis in "xyz"]
    if values["kind"] == "table":
        return {"type": "table", "points": values["table"], "unit": values["unit"], **entry}
    keys = ["shape", "ground", "ag", *(key for key in eurocode8.PARAMETERS if values[key])]
    if values["kind"] == "eurocode8_design":
        keys += ["q", "beta"]
    return {"type": "eurocode8", **{key: values[key] for key in keys}, **entry}


def _history(layout: Layout, values: Values, excitations: dict[str, Item]) -> Entry:
    entry = {key: values[key] for key in ("method", "damping")}
    entry |= {key: values[key] for key in ("duration", "step") if values[key]}
    if values["lower_frequency"]:
        entry["damping_frequencies"] = [values["lower_frequency"], values["upper_frequency"]]
    chosen = (excitations[key].values for key in values["excitations"] or excitations)
    return entry | {"excitations": [_excitation(layout, one) for one in chosen]}


def _excitation(layout: Layout, values: Values) -> Entry:
    entry = _function(values) | {"factor": values["factor"]}
    if values["kind"] == "load":
        return entry | {"case": layout.named[values["case"]]}
    return entry | {"ground": values["direction"], "unit": values["unit"]}


def _function(values: Values) -> Entry:
    own = {
        "table": {"points": values["table"]},
        "step": {"rise": values["rise"]},
        "harmonic": {"frequency": values["frequency"], "phase": values["phase"]},
    }
    times = {key: values[key] for key in ("start", "end") if values[key]}
    return {"type": values["function"], **own[values["function"]], **times}
