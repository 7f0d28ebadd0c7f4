"""The chapters on natural vibration, response spectra and time histories."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from structural_workbench.report.blocks import TEXT_WIDTH, Block, Chapter, Figure, Paragraph
from structural_workbench.report.chapters.editor import Editor
from structural_workbench.report.chapters.fields import Source, member_figures, plate_figures
from structural_workbench.report.chapters.results import deformed_figure, mode_size
from structural_workbench.report.chapters.summary import counted
from structural_workbench.report.figures.plots import graph
from structural_workbench.report.tables.dynamics import mode_table, spectrum_table
from structural_workbench.report.tables.nodes import grounded_nodes
from structural_workbench.report.tables.peaks import Peaks
from structural_workbench.report.units import format_number
from structural_workbench.solver.arrays import Floats

_MOST_MODES = 12
_DIRECTION_RULES = {"srss": "SRSS", "100_30": "the 100/30 rule", "sum": "adding them"}
_METHODS = {"newmark": "Newmark's direct integration", "modal": "Modal superposition"}
_NOT_ADDED = "Static results are not added."


def dynamics_chapters(editor: Editor) -> Iterator[Chapter]:
    subject = editor.subject
    if subject.modes:
        yield Chapter("Natural vibration", list(_modes(editor)))
    for name, response in subject.spectra.items():
        yield Chapter(f"Response spectrum: {name}", list(_spectrum(editor, name, response)))
    for name, history in subject.histories.items():
        yield Chapter(f"Time history: {name}", list(_history(editor, name, history)))


def mode_title(mode: Any) -> str:
    frequency, period = format_number(mode.frequency), format_number(mode.period)
    return f"Vibration mode {mode.number}, {frequency} Hz, {period} s"


def _modes(editor: Editor) -> Iterator[Block]:
    subject, units, modes = editor.subject, editor.units, editor.subject.modes
    text = f"The structure's mass is {units.text(modes.total_mass, 'mass')}"
    if masses := editor.model.settings.dynamics.mass_cases:
        parts = (f"{factor:g} × {subject.names('case', [name])[0]}" for name, factor in masses)
        text += f", including {' + '.join(parts)}"
    text += "."
    if state := editor.model.settings.state:
        text += f" The stiffness is that under {subject.names('case', [state])[0]}."
    yield Paragraph(f"{text} The size of a mode is arbitrary.")
    yield from editor.listed(mode_table(modes, units))
    for mode in list(modes)[:_MOST_MODES]:
        yield deformed_figure(editor, mode_title(mode), mode, editor.views.main, mode_size(editor))


class _Remembered:
    """A response that works out the extremes of each quantity once, since that is slow."""

    def __init__(self, response: Any) -> None:
        self._response = response
        self.extremes, self.plates = cache(response.extremes), cache(response.plates)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._response, name)

    def on_plates(self, quantity: str) -> tuple[Floats, Floats]:
        return self.plates(quantity).minimum, self.plates(quantity).maximum


def _peaks(editor: Editor, name: str, response: Any, is_signed: bool) -> Iterator[Block]:
    response, title = (
        _Remembered(response),
        f"peaks of {name}" + ", of either sign" * (not is_signed),
    )
    source = Source(
        title, response, editor.subject.modes[0], response.on_plates, is_signed=is_signed
    )
    yield from member_figures(editor, source)
    yield from plate_figures(editor, source, is_linear_only=True)
    for table in Peaks(editor.model, response, editor.units, is_signed).of_response():
        yield from editor.governing(table, 0.5)


def _spectrum(editor: Editor, name: str, response: Any) -> Iterator[Block]:
    spectrum, modes, units = response.spectrum, editor.subject.modes, editor.units
    acting = np.flatnonzero(spectrum.directions).tolist()
    directions = " and ".join(
        f"{spectrum.directions[at]:g} along {'XYZ'[at]}, where "
        f"{units.text(response.mass_shares[at], 'percent')} of the mass takes part"
        for at in acting
    )
    text = (
        f"{spectrum.description.rstrip('.')}. It is multiplied by {directions}. Modes are combined"
    )
    text += f" by {spectrum.mode_rule.upper()} at {100 * spectrum.damping:g} % damping"
    text += f", and directions by {_DIRECTION_RULES[spectrum.direction_rule]}" * (len(acting) > 1)
    yield Paragraph(f"{text}. Every result may have either sign. {_NOT_ADDED}")
    longest = max(min(4.0, spectrum.periods[1]), modes.periods.max())
    periods = np.union1d(np.linspace(0, longest, 800), modes.periods)
    headings = units.heading("Period", "time"), units.heading("Sa", "acceleration")
    for is_vertical in sorted({at == 2 for at in acting}):
        curve, taken = (
            units.convert(spectrum.acceleration(where, is_vertical), "acceleration")
            for where in (periods, modes.periods)
        )
        dots = np.column_stack([modes.periods, taken])
        caption = (
            f"The {'vertical' if is_vertical else 'horizontal'} spectrum, with a dot for each mode."
        )
        yield Figure(graph(TEXT_WIDTH, periods, curve, headings, dots=dots), caption)
    yield from editor.listed(spectrum_table(modes, response, units))
    yield from _peaks(editor, name, response, is_signed=False)


def _history(editor: Editor, name: str, history: Any) -> Iterator[Block]:
    settings, times, units = history.history, history.times, editor.units
    yield Paragraph(
        f"{_METHODS[settings.method]} over {units.text(times[-1], 'time', trim=True)} in "
        f"{counted(len(times) - 1, 'step')}, with {100 * settings.damping:g} % "
        f"{'Rayleigh ' if history.rayleigh is not None else ''}damping. {_NOT_ADDED}"
    )

    def plot(values: Floats, symbol: str, dimension: str, caption: str) -> Figure:
        headings = units.heading("Time", "time"), units.heading(symbol, dimension)
        return Figure(graph(TEXT_WIDTH, times, units.convert(values, dimension), headings), caption)

    for excitation, values in zip(settings.excitations, history.excitations.T, strict=True):
        is_ground = excitation.case is None
        symbol, dimension = ("Acceleration", "acceleration") if is_ground else ("Factor", "ratio")
        yield plot(values, symbol, dimension, f"Excitation: {excitation.description.rstrip('.')}.")
    moved = np.maximum(history.displacements.maximum, -history.displacements.minimum)[:, :3]
    node, axis = divmod(int(np.argmax(moved)), 3)
    place = f"along {'XYZ'[axis]} of {editor.node_text(node)}"
    if moved.any():
        caption = f"Displacement {place}, the node that moves most."
        yield plot(history.node_series(node)[:, axis], f"u{'xyz'[axis]}", "displacement", caption)
        felt = history.node_series(node, of="acceleration")[:, axis]
        yield plot(felt, f"a{'xyz'[axis]}", "acceleration", f"Absolute acceleration {place}.")
    base = history.reaction_series(grounded_nodes(editor.model))[:, :3]
    axis = int(np.argmax(np.abs(base).max(axis=0)))
    yield plot(base[:, axis], f"R{'xyz'[axis]}", "force", f"Sum of reactions along {'XYZ'[axis]}.")
    title = f"at its peak after {units.text(times[history.peak_step], 'time')}"
    view = editor.views.main
    frame = history.frame(history.peak_step)
    yield deformed_figure(editor, title, frame, view, editor.size(view), is_to_scale=True)
    yield from _peaks(editor, name, history, is_signed=True)
