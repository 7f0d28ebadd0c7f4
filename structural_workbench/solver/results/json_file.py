"""The content of a results file."""

from typing import Any

import numpy as np

from structural_workbench.solver.dynamics.results.json_content import dynamics_json
from structural_workbench.solver.model import FORCES
from structural_workbench.solver.reading.format import FORMAT_VERSION
from structural_workbench.solver.results.case import Buckling, CaseResult
from structural_workbench.solver.results.collection import Results
from structural_workbench.solver.results.json_values import MOVEMENTS, named, plain, shape_json

_PLATE_FORCES = ("nx", "ny", "nxy", "mx", "my", "mxy", "vx", "vy")


def results_json(results: Results) -> dict[str, Any]:
    """Plain lists, dictionaries and numbers, as docs/results.md describes them."""
    return {
        "format": FORMAT_VERSION,
        "units": dict(results.model.units),
        "cases": {name: _case(case) for name, case in results.items()},
        **dynamics_json(results),
        "warnings": [warning.message for warning in results.warnings],
    }


def _case(case: CaseResult) -> dict[str, Any]:
    model, balance = case.model, case.balance
    content = shape_json(case, (*FORCES, *MOVEMENTS))
    content["reactions"] = named(model.nodes.names, case.reactions)
    centres = named(model.plates.names, case.plates.centre_forces) if len(model.plates) else {}
    content["plates"] = {
        name: dict(zip(_PLATE_FORCES, values, strict=True)) for name, values in centres.items()
    }
    content["balance"] = {name: plain(value) for name, value in vars(balance).items()}
    if case.iterations:
        content["iterations"] = case.iterations
    if case.slack.any():
        content["slack"] = [model.members.names[row] for row in np.flatnonzero(case.slack)]
    if case.first_order is not None:
        content["first_order"] = _case(case.first_order)
        ratios = np.column_stack([case.amplification(moment) for moment in ("My", "Mz")])
        content["amplification"] = named(model.members.names, ratios)
    if case.buckling is not None:
        content |= _buckling(case.buckling, model.members.names)
    return content


def _buckling(buckling: Buckling, members: tuple[str, ...]) -> dict[str, Any]:
    return {
        "buckling_factors": plain(buckling.factors),
        "buckling_modes": [shape_json(mode) for mode in buckling.modes],
        "effective_lengths": named(members, buckling.effective_lengths),
    }
