"""The deformed shape, curved inside members, and the bounds of displacements."""

from typing import Any

import numpy as np

from structural_workbench.gui.views.arrows import circle
from structural_workbench.gui.views.choice import DEFORMED
from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.offers import GLOBAL_MOVEMENTS
from structural_workbench.gui.views.picture import Labels, Picture, Spots, Strands, steps_within
from structural_workbench.gui.views.solved import cables, contours
from structural_workbench.gui.views.solved.bands import round_number
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.gui.views.wording import range_text, result_texts
from structural_workbench.report.quantities import QUANTITIES, Described
from structural_workbench.report.units import format_number
from structural_workbench.solver import CaseResult
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.model import THIN_WALLED
from structural_workbench.solver.results.extremes import find_extremes
from structural_workbench.solver.results.stations import Stations

_SHARE = 0.05  # of the structure's size, for its largest displacement
_RIB = 0.05  # of the structure's size
_ROUND = (1, 1.5, 2, 3, 4, 5, 7.5, 10)


def draw_deformed(picture: Picture, setting: Setting) -> None:
    subject, model, units = setting.subject, setting.model, setting.units
    member, x, rest, moved = _along_members(setting, subject.shape)
    nodal = subject.shape.displacements[:, :3]
    largest = max(np.linalg.norm(one, axis=1).max(initial=0) for one in (moved, nodal))
    ribs, swings = _ribs(setting, largest)
    if setting.yardstick is not None:
        over_time = setting.yardstick.bounds
        largest = max(largest, _largest(setting, over_time.frame(over_time.peak_step)))
    wanted = setting.choice.size * _SHARE * setting.structure.extent
    reach = max(largest, 2 * np.linalg.norm(swings, axis=-1).max(initial=0))
    factor = round_number(wanted / reach, _ROUND) if reach > 0 else 1.0
    described = QUANTITIES[setting.choice.quantity]
    if subject.is_mode:
        factor, described = wanted / (reach or 1), Described("Relative u", "", "ratio")
    else:
        heading = units.heading(f"Displacement {described.symbol}", "displacement")
        picture.caption.append(f"{heading}, drawn {format_number(factor, trim=True)} × as large")
    if len(model.members) < 1000:
        parts.draw_ghost(picture, setting.structure)
    steps, width = steps_within(member), parts.line_width(setting.structure)
    is_outside = ~setting.members[member[steps[:, 0]]]
    picture.lines(
        Spots(rest, shift=factor * moved), "ghost", 1.0, cells=steps[is_outside], opacity=0.5
    )
    steps = steps[~is_outside]
    is_slack = cables.slack_members(setting)[member[steps[:, 0]]]
    spots, colour = Spots(rest, shift=factor * moved), "member" if len(model.plates) else "deformed"
    picture.lines(spots, colour, width, cells=steps[~is_slack])
    picture.lines(spots, "ghost", 1.5, cells=steps[is_slack], dashed=True)
    picture.strands = Strands(member[steps[:, 0]], x[steps], (rest + factor * moved)[steps])
    picture.lines(Spots(ribs, shift=factor * swings), colour, 1.2)
    cables.label_slack(picture, setting)
    _draw_first_order(picture, setting, factor, largest)
    unit = (largest or 1.0) if subject.is_mode else 1.0
    on_nodes = _measured(setting, nodal) / unit
    cells = parts.plate_cells(setting.structure)[setting.plates]
    positions, is_labelled = model.nodes.positions, "Values" in setting.switches
    outlines = parts.plate_outlines(setting.structure)
    picture.lines(Spots(positions, shift=factor * nodal), "edge", 1.2, cells=outlines)
    if len(cells):
        corners, values = Spots(positions[cells], shift=factor * nodal[cells]), on_nodes[cells]
        regular = values if setting.yardstick is None else _range_over_time(setting, largest)
        contours.paint(picture, setting, corners, values, regular, described, setting.plates)
    if subject.is_mode:
        return
    member, x, peaks = _peaks(setting)
    if len(every := np.append(peaks, on_nodes[cells])):
        picture.caption.append(range_text(units, every.min(), every.max(), "displacement"))
    if is_labelled and len(cells):
        places = (positions + factor * nodal)[cells]
        contours.label_peaks(picture, setting, places, cells, on_nodes[cells], "displacement", {})
    # Among plates, only a member that moves more than they do is worth a label.
    chosen = np.abs(peaks) > 1.001 * np.abs(on_nodes[cells]).max(initial=0)
    if is_labelled and chosen.any():
        rest, moved = _split(setting, subject.shape, subject.shape.members.at(member, x))
        places = (rest + factor * moved)[chosen]
        _label(picture, setting, member[chosen], places, peaks[chosen], moved[chosen])


def _ribs(setting: Setting, largest: float) -> tuple[Floats, Floats]:
    """Crosses that show twist, and their movement: where members are thin-walled or only twist."""
    shape, kind = setting.subject.shape, setting.model.members.kind
    arm = _RIB * setting.structure.extent
    is_open = (kind == THIN_WALLED) & setting.members
    if not len(kind) or not (is_open.any() or setting.subject.is_mode):
        return np.zeros((0, 2, 3)), np.zeros((0, 2, 3))
    stations = shape.members.diagram(intervals=min(setting.intervals, 12))
    arms = arm * stations.axes[:, 1:, None] * np.array([[-1.0], [1.0]])
    twist = stations["rx"][:, None] * stations.axes[:, 0]
    rows = is_open[stations.member] | (arm * np.abs(twist).max() > largest)
    swings = stations.displacements[:, None, None, :3] + np.cross(twist[:, None, None], arms)
    return (stations.positions[:, None, None] + arms)[rows], swings[rows]


def _peaks(setting: Setting) -> tuple[Ints, Floats, Floats]:
    """The member, x and value of the true least and greatest on each member of the chosen part."""
    shape, rows = setting.subject.shape, np.flatnonzero(setting.members)
    if not len(rows):
        return rows, np.zeros(0), np.zeros(0)

    def along(*places: Any) -> Floats:
        return _measured(setting, _split(setting, shape, shape.members.evaluate(*places))[1])

    found = find_extremes(shape.members.stretches, along)
    x = np.append(found.minimum_at[rows], found.maximum_at[rows])
    return np.tile(rows, 2), x, np.append(found.minimum[rows], found.maximum[rows])


def _split(setting: Setting, shape: Any, stations: Stations) -> tuple[Floats, Floats]:
    """Where places are at rest, and how they move. A cable's sag is not magnified."""
    sag = cables.sag(setting, stations.member, stations.x)
    moved = stations.displacements[:, :3] - isinstance(shape, CaseResult) * sag
    return stations.positions + sag, moved


def _along_members(setting: Setting, shape: Any) -> tuple[Ints, Floats, Floats, Floats]:
    """Each place's member, x, position at rest and movement."""
    if not len(setting.model.members):
        return np.zeros(0, np.intp), np.zeros(0), np.zeros((0, 3)), np.zeros((0, 3))
    stations = shape.members.diagram(intervals=setting.intervals)
    return stations.member, stations.x, *_split(setting, shape, stations)


def _largest(setting: Setting, shape: Any) -> float:
    moved = np.vstack([_along_members(setting, shape)[3], shape.displacements[:, :3]])
    return float(np.linalg.norm(moved, axis=1).max())


def _range_over_time(setting: Setting, largest: float) -> Floats:
    return np.array([0 if setting.choice.quantity == DEFORMED else -largest, largest])


def _measured(setting: Setting, moved: Floats) -> Floats:
    quantity = setting.choice.quantity
    if quantity == DEFORMED:
        return np.linalg.norm(moved, axis=1)
    return moved[:, GLOBAL_MOVEMENTS.index(quantity)]


def _draw_first_order(picture: Picture, setting: Setting, factor: float, largest: float) -> None:
    first = setting.subject.case and setting.subject.case.first_order
    if first and setting.choice.first_order and (before := _largest(setting, first)):
        member, _, rest, moved = _along_members(setting, first)
        spots = Spots(rest, shift=factor * moved)
        picture.lines(spots, "text", 1.4, cells=steps_within(member), dashed=True)
        picture.caption.append(
            f"First order (dashed): u up to {setting.units.text(before, 'displacement')}; "
            f"amplification {format_number(largest / before)}"
        )


def _label(
    picture: Picture, setting: Setting, member: Ints, at: Floats, values: Floats, away: Floats
) -> None:
    """The largest on each member, or on the few that move most."""
    if not len(member) or not (scale := np.abs(values).max()):
        return
    order = np.lexsort((-np.abs(values), member))
    rows = order[np.diff(member[order], prepend=-1) != 0]
    rows = rows[np.argsort(-np.abs(values[rows]))]
    rows = rows[np.abs(values[rows]) > 0.02 * scale][: 30 if len(rows) <= 30 else 4]
    picture.faces(Spots(at[rows, None], flat=circle(3)[:-1]), "deformed", on_top=True)
    text = result_texts(setting.units, values[rows], "displacement", scale)
    weights = np.abs(values[rows]) / scale
    picture.label(Labels(Spots(at[rows]), text, "deformed", weights, away[rows]))


def draw_movement_bounds(picture: Picture, setting: Setting) -> None:
    """Bounds are no shape: each place is drawn moved by its own least and greatest, on one axis."""
    bounds, model, units = setting.subject.bounds, setting.model, setting.units
    axis, described = GLOBAL_MOVEMENTS.index(setting.choice.quantity), setting.choice.quantity
    picture.caption.append(units.heading(f"Displacement {described}", "displacement"))
    cables.draw_frame(picture, setting, np.ones_like(setting.members))
    parts.draw_plates(picture, setting.structure, filled=False, mesh=False)
    cells = parts.plate_cells(setting.structure)[setting.plates]
    nodal = [
        side[cells, axis] for side in (bounds.displacements.minimum, bounds.displacements.maximum)
    ]
    every = [side.ravel() for side in nodal]
    if len(cells):
        values, corners = contours.chosen_side(setting, nodal), model.nodes.positions[cells]
        shown = QUANTITIES[described]
        contours.paint(picture, setting, Spots(corners), values, values, shown, setting.plates)
        if "Values" in setting.switches:
            contours.label_peaks(picture, setting, corners, cells, values, "displacement", {})
    elif setting.members.any():
        every = _draw_member_bounds(picture, setting, axis)
    if len(found := np.concatenate(every)):
        picture.caption.append(range_text(units, found.min(), found.max(), "displacement"))


def _draw_member_bounds(picture: Picture, setting: Setting, axis: int) -> list[Floats]:
    rows, bounds = np.flatnonzero(setting.members), setting.subject.bounds
    stations, _ = bounds.diagram("N", rows, setting.intervals)
    member, x = stations.member, stations.x
    found = bounds.of(lambda shape: shape.members.at(member, x).displacements[:, axis])
    sides = [found.minimum, found.maximum]
    wanted = setting.choice.size * _SHARE * setting.structure.extent
    factor = wanted / (np.abs(sides).max() or 1.0)
    for values, colour in zip(sides, ("negative", "positive"), strict=True):
        moved = np.outer(values, np.eye(3)[axis])
        at = stations.positions + factor * moved
        picture.lines(at, colour, 2.0, cells=steps_within(member))
        if "Values" in setting.switches:
            _label(picture, setting, member, at, values, moved)
    return sides
