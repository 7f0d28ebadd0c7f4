"""A model's masses, response spectra and time histories as document objects."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structural_workbench.document.importing.maker import Maker, Values
from structural_workbench.solver.dynamics.eurocode8 import PARAMETERS, Eurocode8
from structural_workbench.solver.dynamics.masses import gravity_of, vertical_axis
from structural_workbench.solver.dynamics.settings import STANDARD_GRAVITY, Excitation, Spectrum
from structural_workbench.solver.errors import ModelError


def add_dynamics(maker: Maker, cases: Mapping[str, Any], analysis: Values) -> Values:
    """Returns the analysis's further values, given those that it has so far."""
    model, dynamics = maker.model, maker.model.settings.dynamics
    for spectrum in dynamics.spectra:
        maker.add("ResponseSpectrum", _spectrum(maker, spectrum))
    for history in dynamics.histories:
        excitations = [
            maker.add(
                "Excitation", {"name": f"{history.name} {n}", **_excitation(maker, one, cases)}
            )
            for n, one in enumerate(history.excitations, 1)
        ]
        values: Values = {
            "name": history.name,
            "excitations": excitations,
            "step": history.step or 0,
        }
        values |= {key: getattr(history, key) for key in ("method", "duration", "damping")}
        if history.damping_frequencies:
            values["lower_frequency"], values["upper_frequency"] = history.damping_frequencies
        maker.add("TimeHistory", values)
    if model.settings.kind != "modal":
        return {}
    values = {"rotary_inertia": dynamics.rotary_inertia}
    if dynamics.mass_cases or dynamics.spectra:
        values["down"] = f"-{'XYZ'[vertical_axis(model)]}"
        gravity = dynamics.gravity
        askew = gravity is not None and (np.count_nonzero(gravity) > 1 or max(gravity) > 0)
        if askew or analysis.get("down", values["down"]) != values["down"]:
            raise ModelError("its masses and weights do not act down one axis, as a document's do.")
    if dynamics.mass_cases:
        # The document has one gravity, which the file's self-weight may have set otherwise.
        own = np.linalg.norm(gravity_of(model)) * maker.scale.length
        ratio = float(analysis.get("gravity", STANDARD_GRAVITY) / own)
        values["mass_cases"] = {cases[name]: ratio * share for name, share in dynamics.mass_cases}
    return values


def _spectrum(maker: Maker, spectrum: Spectrum) -> Values:
    keys, curve = ("name", "damping", "mode_rule", "direction_rule"), spectrum.curve
    values = {key: getattr(spectrum, key) for key in keys}
    values |= dict(zip("xyz", spectrum.directions, strict=True))
    if not isinstance(curve, Eurocode8):
        return values | {"kind": "table", "table": curve * [1, maker.scale.length], "unit": "m/s2"}
    values |= {"shape": curve.shape, "ground": curve.ground}
    values |= dict(zip(PARAMETERS, curve.parameters, strict=True))
    if curve.behaviour_factor is not None:
        values |= {
            "kind": "eurocode8_design",
            "q": curve.behaviour_factor,
            "beta": curve.lower_bound,
        }
    return values | {"ag": curve.ground_acceleration * maker.scale.length}


def _excitation(maker: Maker, one: Excitation, cases: Mapping[str, Any]) -> Values:
    function = one.function
    own: dict[str, Values] = {
        "table": {"table": function.points},
        "step": {"rise": function.rise},
        "harmonic": {"frequency": function.frequency, "phase": function.phase},
    }
    values = {"function": function.kind, "start": function.start, "end": function.end or 0}
    values |= own[function.kind]
    if one.case is not None:
        return values | {"kind": "load", "case": cases[one.case], "factor": one.factor}
    factor = one.factor * maker.scale.length
    return values | {"direction": one.ground, "factor": factor, "unit": "m/s2"}
