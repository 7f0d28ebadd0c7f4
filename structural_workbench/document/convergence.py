"""Solves at three mesh sizes, and estimates how far chosen values are from their limit."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import brentq

from structural_workbench.document import locating, running
from structural_workbench.document.job import Job, about
from structural_workbench.document.running import Progress, Solution
from structural_workbench.document.translation import mesh_of
from structural_workbench.document.units import MM
from structural_workbench.meshing import Mesh
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.model import FREEDOMS
from structural_workbench.solver.plates import PLATE_QUANTITIES

REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
PROBE_QUANTITIES = (*FREEDOMS, *REACTIONS, *PLATE_QUANTITIES)

_SAFETY = 1.25  # on the distance to the extrapolated limit, as in Roache's convergence index
_SLOWEST, _FASTEST = 0.4, 2.0  # orders: a slower value is taken to grow for ever
_SETTLED = 1e-9


@dataclass(frozen=True)
class Probe:
    """A value to follow: at `position`, in metres, or else where it is largest in size."""

    case: str
    quantity: str
    position: Sequence[float] | None = None

    def __call__(self, solution: Solution) -> float:
        if self.case not in solution.results:
            names = ", ".join(solution.results)
            raise ModelError(f"No results are called {self.case!r}. Use one of {names}.")
        case, place = solution.results[self.case], np.array(self.position or ())
        if self.quantity in FREEDOMS:
            found = (
                locating.displacement(solution, case, place) if len(place) else case.displacements
            )
            values = found[..., FREEDOMS.index(self.quantity)]
        elif self.quantity in REACTIONS:
            found = locating.reaction(solution, case, place) if len(place) else case.reactions
            values = found[..., REACTIONS.index(self.quantity)]
        else:
            at = (
                locating.plate_values(solution, case, place)
                if len(place)
                else case.plates.corners()
            )
            values = at[self.quantity]
        return float(np.ravel(values)[np.abs(values).argmax()])


@dataclass(frozen=True)
class Estimate:
    """`values` run from the coarsest mesh to the finest, and `error` is that of the last.

    `trend` is "converges", "oscillates", or "grows" with an infinite error and no limit (NaN).
    `order` is the power of the element size with which the error falls, or NaN.
    """

    values: Sequence[float]
    limit: float
    error: float
    order: float
    trend: str

    @property
    def value(self) -> float:
        return self.values[-1]

    @property
    def relative_error(self) -> float:
        return self.error / abs(self.value) if self.value else math.inf if self.error else 0.0


@dataclass(frozen=True)
class Study:
    """The mean element size in metres and the number of elements, for each of the three meshes."""

    sizes: Sequence[float]
    elements: Sequence[int]
    estimates: Mapping[str, Estimate]

    def __getitem__(self, label: str) -> Estimate:
        return self.estimates[label]

    def __str__(self) -> str:
        width = max(map(len, [*self.estimates, "Element size, m"]))
        rows = [("Element size, m", self.sizes, ""), ("Elements", self.elements, "")]
        for label, one in self.estimates.items():
            verdict = f"± {one.relative_error:.2%}, {one.trend}"
            rows.append((label, one.values, "only grows" if one.trend == "grows" else verdict))
        return "\n".join(
            f"{label:<{width}}{''.join(f'{value:>13.5g}' for value in values)}  {note}".rstrip()
            for label, values, note in rows
        )

    @staticmethod
    def from_plain(data: Mapping[str, Any]) -> "Study":
        estimates = {label: Estimate(**one) for label, one in data["estimates"].items()}
        return Study(data["sizes"], data["elements"], estimates)


def study(
    job: Job,
    values: Mapping[str, Callable[[Solution], float]],
    ratio: float,
    progress: Progress | None = None,
) -> Study:
    """Begins at the plates' own sizes, and twice divides them by `ratio`."""
    if job.elements or not job.drawing.surfaces:
        fault = "some plates are meshed as drawn" if job.elements else "it has no plates"
        raise ModelError(about(job.analysis, f"{fault}, so there is no mesh to refine."))
    if not 1.2 <= ratio <= 4:
        raise ModelError(f"The ratio {ratio:g} between mesh sizes is out of range. Give 1.2 to 4.")
    report = progress or (lambda text, share: None)
    # A size that was left to the mesher is read off its mesh.
    chosen = {key: math.sqrt(area.mean()) for key, area in _areas(mesh_of(job)).items()}
    sizes, counts, columns = [], [], []
    work = np.cumsum([0, 1, ratio**2, ratio**4])
    for step in range(3):

        def tell(text: str, share: float, step: int = step) -> None:
            report(
                f"Mesh {step + 1} of 3: {text}",
                np.interp(share, (0, 1), work[step : step + 2]) / work[-1],
            )

        finer = _refined(job, chosen, ratio**-step) if step else job
        solution = running.run(finer, tell)
        areas = np.concatenate(list(_areas(mesh_of(finer)).values()))
        sizes.append(math.sqrt(areas.mean()) * MM)
        counts.append(len(areas))
        columns.append([float(value(solution)) for value in values.values()])
    if not counts[0] < counts[1] < counts[2]:
        message = "its meshes did not get finer. Give a smaller mesh size, or a larger ratio."
        raise ModelError(about(job.analysis, message))
    rows = zip(values, zip(*columns, strict=True), strict=True)
    return Study(sizes, counts, {label: estimate(sizes, list(row)) for label, row in rows})


def _areas(mesh: Mesh) -> dict[str, Any]:
    areas = {}
    for key, cells in mesh.surfaces.items():
        a, b, c, d = mesh.nodes[np.where(cells < 0, cells[:, :1], cells).T]
        areas[key] = np.linalg.norm(np.cross(c - a, d - b), axis=1) / 2
    return areas


def _refined(job: Job, chosen: Mapping[str, float], factor: float) -> Job:
    drawing = job.drawing
    surfaces = (
        replace(one, size=(one.size or chosen[one.key]) * factor) for one in drawing.surfaces
    )
    zones = (replace(one, size=one.size * factor) for one in drawing.refinements)
    return replace(job, drawing=replace(drawing, surfaces=(*surfaces,), refinements=(*zones,)))


def estimate(sizes: Sequence[float], values: Sequence[float]) -> Estimate:
    """Richardson's extrapolation, for steps in size that need not be equal."""
    (coarse, middle, fine), (first, second) = sizes, np.diff(values).tolist()
    if max(abs(first), abs(second)) <= _SETTLED * abs(values[-1]):
        return Estimate(values, values[-1], abs(second), math.nan, "converges")
    if first * second <= 0:
        return Estimate(values, values[-1], max(abs(first), abs(second)), math.nan, "oscillates")

    def excess(order: float) -> float:
        return (coarse**order - middle**order) / (middle**order - fine**order) - first / second

    if excess(_SLOWEST) > 0:
        return Estimate(values, math.nan, math.inf, math.nan, "grows")
    # A faster order than the elements have is luck, and would understate the error.
    order = _FASTEST if excess(_FASTEST) <= 0 else brentq(excess, _SLOWEST, _FASTEST)
    rest = second / ((middle / fine) ** order - 1)
    return Estimate(values, values[-1] + rest, _SAFETY * abs(rest), order, "converges")
