"""Sets up one time history: its loads, its step and its damping."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics import integration
from structural_workbench.solver.dynamics.cautions import about, mass_causes
from structural_workbench.solver.dynamics.equations import Equations
from structural_workbench.solver.dynamics.masses import chord_terms
from structural_workbench.solver.dynamics.results.state import HistoryState, ModalState
from structural_workbench.solver.dynamics.settings import MOST_STEPS, Excitation, TimeHistory
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.members.loading import MemberLoads
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.system.actions import actions_of
from structural_workbench.solver.system.verification import verified

_STEPS_PER_PERIOD = 50
_FEWEST_STEPS_PER_PERIOD = 10
_FEWEST_STEPS = 100
_SHORTEST_STEP = 1e-15
_MATTERS = 0.02  # a mode's share of an excitation's static energy, or of a table's peak


def run_history(
    run: Run, history: TimeHistory, equations: Equations, modal: ModalState, shapes: Floats
) -> HistoryState:
    """`shapes` are the modes at the unknowns, with φᵀKφ = 1."""
    title = f"Running time history {history.name}"
    histories = run.model.settings.dynamics.histories

    def report(share: float) -> None:
        run.progress(title, 0.7 + 0.3 * (histories.index(history) + share) / len(histories))

    report(0.0)
    outer = np.array([_forces(run, history, one, equations) for one in history.excitations])
    forces = (equations.basis.T @ outer.T).T
    period = _shortest_period(history, equations, modal, shapes, forces)
    step = history.step or _default_step(history, period)
    if step < _SHORTEST_STEP:
        cause = f"its step is only {step:g} s. Check that its times are in seconds."
        raise ModelError(_about(history, cause))
    count = max(math.ceil(history.duration / step - 1e-6), 2) + 1
    # Two more steps are for the filter to use up.
    times = step * np.arange(count + 2)
    amounts = np.column_stack([one.factor * one.function(times) for one in history.excitations])
    ground = amounts @ np.array([one.ground for one in history.excitations])
    causes = _causes(run, history, modal, step, period, amounts[:count])
    run.warnings += (_about(history, cause) for cause in causes)

    rayleigh = _rayleigh(history, modal)
    if history.method == "modal":
        circular = np.sqrt(modal.eigenvalues)
        ratios = np.full(len(circular), history.damping)
        if rayleigh is not None:
            ratios = (rayleigh[0] / circular + rayleigh[1] * circular) / 2
        modes = modal.eigenvalues, shapes
        path = integration.superpose(equations, modes, ratios, forces, amounts, step)
    else:
        assert rayleigh is not None
        path = integration.newmark(equations, rayleigh, forces, amounts, step, report)
        if any(one.case is not None for one in history.excitations):
            path.coordinates[1, :count] = integration.without_ringing(path.coordinates[1])
            path.coordinates[2, :count] = integration.without_ringing(path.coordinates[2])
            ground = integration.without_ringing(ground)
    if not np.isfinite(path.coordinates).all():
        raise ModelError(_about(history, "its numbers overflow. Check the units of its loads."))

    moved = equations.expanded(path.shapes)
    inertia = equations.inertia_forces(np.vstack([moved, equations.inertia.translations]))
    loads = np.vstack([inertia, outer * [[one.case is not None] for one in history.excitations]])
    reactions = [equations.reactions(moved, 0 * moved), equations.reactions(0 * loads, loads)]
    return HistoryState(
        step,
        moved,
        np.ascontiguousarray(path.coordinates[:, :count]),
        path.drag,
        amounts[:count],
        ground[:count],
        np.concatenate(reactions),
        rayleigh,
    )


def _about(history: TimeHistory, cause: str) -> Finding:
    return about("time history", history.name, cause)


def _forces(run: Run, history: TimeHistory, one: Excitation, equations: Equations) -> Floats:
    """At all freedoms, for an amount of one."""
    system, inertia = equations.system, equations.inertia
    if one.case is None:
        return equations.inertia_forces(np.array([one.ground]) @ inertia.translations)[0]
    pieces, factors, title = system.pieces, run.factors(one.case), run.title(one.case)
    actions = actions_of(run.structure, pieces, title, factors)
    if actions.settlements.any() or actions.members.strains[pieces.kind == CABLE].any():
        cause = (
            f"{title} has a settlement or a heated cable, which cannot vary in time. Move it to "
            "another case, and shake the supports with a ground acceleration."
        )
        raise ModelError(_about(history, cause))
    terms = chord_terms(run.structure, pieces, factors)
    actions = replace(actions, members=MemberLoads(pieces, terms, actions.members.strains))
    if len(system.holds) or (pieces.is_bar | pieces.spins)[terms.piece].any():
        # This refuses a load on a freedom that nothing resists.
        verified(system, system.respond([actions])[0], [])
    nodal = -system.response_at(actions, np.zeros(pieces.size)).unbalanced
    return np.append(nodal, inertia.work(terms))


def _shortest_period(
    history: TimeHistory, equations: Equations, modal: ModalState, shapes: Floats, forces: Floats
) -> float:
    """Of the sines, and of the modes that matter to any excitation."""
    energies = np.einsum("ij,ij->i", forces, equations.deflect(forces))
    matters = ((shapes @ forces.T) ** 2 > _MATTERS * energies).any(axis=1)
    eigenvalue = modal.eigenvalues[matters].max(initial=modal.eigenvalues[0])
    sines = (one.function.frequency for one in history.excitations)
    return 1 / max(math.sqrt(eigenvalue) / (2 * math.pi), *sines)


def _default_step(history: TimeHistory, period: float) -> float:
    """A whole fraction of the finest table's spacing, so that its points are met."""
    longest = min(period / _STEPS_PER_PERIOD, history.duration / _FEWEST_STEPS)
    functions = [one.function for one in history.excitations]
    tables = [one.points for one in functions if one.points is not None]
    spacings = [float(np.median(np.diff(points[:, 0]))) for points in tables]
    spacing = float(min([*spacings, *(one.rise for one in functions if one.rise)], default=0))
    decade = 10 ** math.floor(math.log10(longest))
    step = decade * max(size for size in (1, 2, 5) if size * decade <= longest * (1 + 1e-9))
    if spacing:
        step = spacing / math.ceil(spacing / longest - 1e-9)
    if history.duration / step > MOST_STEPS:
        cause = (
            f"it needs steps of {step:.2g} s, and so more than the limit of {MOST_STEPS:,}. Give a "
            "shorter duration, or give the step."
        )
        raise ModelError(_about(history, cause))
    return step


def _rayleigh(history: TimeHistory, modal: ModalState) -> tuple[float, float] | None:
    """α and β. By default the damping is as given in the lowest and the highest mode found."""
    if history.damping_frequencies is not None:
        first, second = (2 * math.pi * frequency for frequency in history.damping_frequencies)
    elif history.method == "modal":
        return None
    else:
        first, second = np.sqrt(modal.eigenvalues[[0, -1]]).tolist()
    beta = 2 * history.damping / (first + second)
    return beta * first * second, beta


def _causes(
    run: Run, history: TimeHistory, modal: ModalState, step: float, period: float, amounts: Floats
) -> Iterator[str]:
    if step * _FEWEST_STEPS_PER_PERIOD > period:
        yield (
            f"its step of {step:g} s is too long for a vibration of {period:.3g} s that matters "
            f"in it. Give a step of {period / _STEPS_PER_PERIOD:.2g} s, or leave it out."
        )
    highest = math.sqrt(modal.eigenvalues[-1]) / (2 * math.pi)
    has_more_modes = len(modal.eigenvalues) == run.model.settings.modes
    for number, (one, sampled) in enumerate(zip(history.excitations, amounts.T, strict=True), 1):
        function = one.function
        if not sampled.any():
            yield f"excitation {number} is zero at every step. Check its times and its factor."
        elif function.points is not None:
            times = function.start + function.points[:, 0]
            given = one.factor * function(times[times <= history.duration])
            if np.abs(sampled).max() < (1 - _MATTERS) * np.abs(given).max(initial=0):
                yield f"its steps miss the peak of excitation {number}. Give a shorter step."
        if has_more_modes and function.frequency > highest:
            yield (
                f"excitation {number} is at {function.frequency:g} Hz, above the highest mode "
                f"found, {highest:.3g} Hz. Ask for more modes."
            )
    shaken = np.any([one.ground for one in history.excitations], axis=0)
    if history.method != "modal":  # direct integration has all of the mass that can move
        shaken &= modal.moving_mass == 0
    yield from mass_causes(modal, shaken)
