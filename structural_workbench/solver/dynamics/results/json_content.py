"""The dynamic part of a results file, as docs/dynamics.md describes it."""

from typing import Any

import numpy as np

from structural_workbench.solver.dynamics.results.history import History
from structural_workbench.solver.dynamics.results.modes import Modes
from structural_workbench.solver.dynamics.results.response import Response, resultant
from structural_workbench.solver.dynamics.results.spectrum import SpectrumResponse
from structural_workbench.solver.model import FORCES, Model
from structural_workbench.solver.plates import PLATE_FORCES
from structural_workbench.solver.results.collection import Results
from structural_workbench.solver.results.json_values import STATIONS, named, plain, shape_json

_ALONG_MEMBERS = (*FORCES, "ux", "uy", "uz")


def dynamics_json(results: Results) -> dict[str, Any]:
    modes, model = results.modes, results.model
    if not modes:
        return {}
    return {
        "frequencies": plain(modes.frequencies),
        "periods": plain(modes.periods),
        "total_mass": modes.total_mass,
        "moving_mass": plain(modes.moving_mass),
        "modes": [_mode(modes, row) for row in range(len(modes))],
        "spectra": {name: _spectrum(model, one) for name, one in results.spectra.items()},
        "histories": {name: _history(model, one) for name, one in results.histories.items()},
    }


def _mode(modes: Modes, row: int) -> dict[str, Any]:
    return {
        "modal_mass": float(modes.modal_masses[row]),
        "participation": plain(modes.participation[row]),
        "effective_mass": plain(modes.effective_masses[row]),
        "mass_share": plain(modes.mass_shares[row]),
        **shape_json(modes[row]),
    }


def _spectrum(model: Model, response: SpectrumResponse) -> dict[str, Any]:
    return {
        "accelerations": plain(response.accelerations),
        "mass_share": plain(response.mass_shares),
        **_bounds(model, response)["maximum"],
    }


def _history(model: Model, history: History) -> dict[str, Any]:
    return {
        "times": plain(history.times),
        "base_reactions": plain(history.series(resultant)),
        **_bounds(model, history),
    }


def _bounds(model: Model, response: Response) -> dict[str, Any]:
    lengths = response.member_lengths
    rows, x = np.arange(len(lengths))[:, None], np.outer(lengths, np.linspace(0, 1, STATIONS))

    def along(motion: Any) -> Any:
        stations = motion.members.at(rows, x)
        return np.reshape([stations[q] for q in _ALONG_MEMBERS], (len(_ALONG_MEMBERS), *x.shape))

    members = response.of(along)
    plates = response.of(lambda part: part.plates.centre_forces if len(model.plates) else [])
    content = {}
    for side in ("minimum", "maximum"):
        on_members = named(model.members.names, getattr(members, side).swapaxes(0, 1))
        on_plates = named(model.plates.names, getattr(plates, side))
        content[side] = {
            "displacements": named(model.nodes.names, getattr(response.displacements, side)),
            "reactions": named(model.nodes.names, getattr(response.reactions, side)),
            "base_reactions": plain(getattr(response.base_reactions, side)),
            "members": {
                name: {"x": places, **dict(zip(_ALONG_MEMBERS, values, strict=True))}
                for (name, values), places in zip(on_members.items(), plain(x), strict=True)
            },
            "plates": {n: dict(zip(PLATE_FORCES, v, strict=True)) for n, v in on_plates.items()},
        }
    return content
