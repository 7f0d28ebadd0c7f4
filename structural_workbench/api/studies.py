"""The convergence study."""

from collections.abc import Callable, Mapping
from typing import Any

from structural_workbench.api.member_results import known_quantity
from structural_workbench.api.reading import AnalysisResults
from structural_workbench.document import convergence, locating, running, snapshot, tree, units
from structural_workbench.document.convergence import PROBE_QUANTITIES, Probe, Study
from structural_workbench.solver.errors import ModelError


def probe(case: Any, quantity: str, position: Any = None) -> Probe:
    """A value for a study: a movement (`uz`), a reaction (`Fz`) or a plate result (`mx`).

    Without a position it is taken where it is largest in size.
    """
    name = tree.name_of(case) if tree.type_of(case) else case
    place = None if position is None else locating.position_of(position).tolist()
    return Probe(name, known_quantity(quantity, PROBE_QUANTITIES), place)


def study_convergence(
    analysis: Any,
    values: Mapping[str, Probe | Callable[[AnalysisResults], float]],
    ratio: float = 2.0,
    progress: running.Progress | None = None,
) -> Study:
    """Solve at the plates' mesh sizes and at two finer ones, and estimate each value's error.

    `values` maps labels to probes, or to functions of the results. The document does not change.
    """
    if not isinstance(values, Mapping) or not values or not all(map(callable, values.values())):
        raise ModelError('Give values to follow, such as {"sag": api.probe("G", "uz")}.')

    def reader(value: Any) -> Callable[[running.Solution], float]:
        if isinstance(value, Probe):
            return value
        return lambda solution: value(AnalysisResults(analysis, solution))

    readers = {label: reader(value) for label, value in values.items()}
    return convergence.study(
        snapshot.take_job(analysis), readers, units.parse_number(ratio), progress
    )
