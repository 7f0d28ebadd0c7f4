"""Filled diagrams along beams. Bars are coloured instead, since their force hardly varies."""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from structural_workbench.gui.views.model.parts import along_members
from structural_workbench.gui.views.picture import Labels, Picture, Spots
from structural_workbench.gui.views.solved import cables
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.gui.views.wording import range_text, result_texts
from structural_workbench.report.diagrams import Diagram, Ordinates, bounds_diagram, member_diagram
from structural_workbench.report.quantities import MEMBER_QUANTITIES
from structural_workbench.report.units import format_number
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.model import BARS

_SIGNS = (("positive", 1), ("negative", -1))
_HATCHED = 400  # members, up to which ordinates are drawn
_MANY, _SLIGHT = 40, 0.015  # among so many labels, those below this share are left out
_NOISE = 1e-7


def _diagram(setting: Setting, rows: Ints) -> Diagram:
    """Kept, since over modes or time it can take seconds."""
    subject, raw, choice = setting.subject, setting.results.raw, setting.choice
    arguments = choice.quantity, rows, setting.intervals
    if (key := (choice.quantity, choice.part)) not in subject.diagrams:
        if subject.shape is not None:
            # A step of a time history is no case, but has all that a diagram needs of one.
            case: Any = SimpleNamespace(name="", model=raw.model, members=subject.shape.members)
            subject.diagrams[key] = member_diagram([case], *arguments)
        else:
            shape = next(iter(raw.values() if len(raw) else raw.modes))
            subject.diagrams[key] = bounds_diagram(subject.bounds, shape, *arguments)
    return subject.diagrams[key]


def diagram_height(setting: Setting) -> float:
    """Of the largest ordinate: small beside both the structure and its usual member."""
    extent, lengths = setting.structure.extent, setting.structure.pieces.member_lengths
    usual = (0.4 if setting.model.plane else 0.27) * np.median(lengths)
    return setting.choice.size * float(np.clip(usual, 0.015 * extent, 0.11 * extent))


def draw_diagram(picture: Picture, setting: Setting) -> None:
    quantity, units, rows = setting.choice.quantity, setting.units, np.flatnonzero(setting.members)
    symbol, description, dimension = MEMBER_QUANTITIES[quantity]
    picture.caption.append(units.heading(f"{description} {symbol}", dimension))
    diagram = _diagram(setting, rows) if len(rows) else None
    if diagram is None or diagram.largest <= _noise(setting, dimension):
        cables.draw_frame(picture, setting, np.ones_like(setting.members))
        is_stress = dimension == "stress"
        picture.caption.append("Zero, or not known for these sections" if is_stress else "All zero")
        return
    largest = diagram.largest
    if setting.yardstick is not None:
        over_time = setting.yardstick.bounds.extremes(quantity)
        largest = max(largest, over_time.maximum[rows].max(), -over_time.minimum[rows].min())
    scale = diagram_height(setting) / largest
    is_bar = np.isin(setting.model.members.kind, BARS)
    coloured = is_bar & setting.members & (len(diagram.curves) == 1)
    coloured &= ~cables.slack_members(setting) & (quantity in ("N", "sigma_max", "sigma_min"))
    cables.draw_frame(picture, setting, ~coloured)
    for number, curve in enumerate(diagram.curves):
        signs = _SIGNS if len(diagram.curves) == 1 else _SIGNS[1 - number : 2 - number]
        curve = _hanging(setting, curve)
        _colour_bars(picture, curve.take(np.flatnonzero(coloured[curve.member])), largest)
        curve = curve.take(np.flatnonzero(~coloured[curve.member]))
        hatching = setting.structure.extent / 55 if len(rows) < _HATCHED else 0.0
        _fill(picture, curve, scale, signs, hatching)
    labels = _hanging(setting, diagram.labels)
    every = np.concatenate([labels.values, *(curve.values for curve in diagram.curves)])
    picture.caption.append(range_text(units, every.min(), every.max(), dimension))
    if coloured.any():
        picture.caption.append("Bars: blue in tension, red in compression")
    first = setting.subject.case and setting.subject.case.first_order
    if first and setting.choice.first_order:
        _draw_first_order(picture, setting, first, scale, coloured, diagram.largest)
    if "Values" in setting.switches:
        labels = _one_on_each_bar(setting, labels, coloured)
        _label(picture, setting, labels, scale * ~coloured[labels.member], diagram.largest)


def _noise(setting: Setting, dimension: str) -> float:
    """Below this a value is rounding, judged by the forces in the members."""
    shape = setting.subject.shape
    forces = shape.members.end_forces if shape else setting.subject.bounds.end_forces.maximum
    return max(_NOISE * np.abs(forces).max(initial=0), 1e-9) * (100 if dimension == "stress" else 1)


def _hanging(setting: Setting, ordinates: Ordinates) -> Ordinates:
    sag = cables.sag(setting, ordinates.member, ordinates.x)
    return replace(ordinates, positions=ordinates.positions + sag)


def _fill(picture: Picture, curve: Ordinates, scale: float, signs: Any, hatching: float) -> None:
    """The area of each sign in its own colour, cut where the value passes through zero."""
    if not hatching:
        curve = without_straight_runs(curve, scale)
    steps = curve.joined[:, None] + np.arange(2)
    is_end = np.diff(curve.member, prepend=-1) != 0
    is_end |= np.roll(is_end, -1)
    tips, least = curve.tips(scale), 1e-6 * np.abs(curve.values).max(initial=0)
    for colour, sign in signs:
        chosen = steps[(sign * curve.values[steps] > least).any(axis=1)]
        values, feet, heads = sign * curve.values[chosen], curve.positions[chosen], tips[chosen]
        row, end = np.nonzero(values < 0)
        share = (values[row, 0] / (values[row, 0] - values[row, 1]))[:, None]
        feet[row, end] = heads[row, end] = feet[row, 0] + share * (feet[row, 1] - feet[row, 0])
        picture.faces(np.hstack([feet, heads[:, ::-1]]), colour, opacity=0.3)
        own = sign * curve.values > least
        ordinates = np.stack([curve.positions, tips], axis=1)
        picture.lines(np.vstack([heads, ordinates[own & is_end]]), colour, 1.6 if hatching else 1.0)
        if hatching:
            inner = own & ~is_end & (np.diff(curve.x // hatching, prepend=0) > 0)
            picture.lines(ordinates[inner], colour, 1.0, opacity=0.35)


def without_straight_runs(curve: Ordinates, scale: float) -> Ordinates:
    """Most diagrams of a large frame are straight, and need only their ends."""
    lines = np.hstack([curve.positions, curve.tips(scale)])
    span = curve.x[2:] - curve.x[:-2]
    share = (curve.x[1:-1] - curve.x[:-2]) / np.where(span > 0, span, 1)
    off = lines[1:-1] - lines[:-2] - share[:, None] * (lines[2:] - lines[:-2])
    is_needless = np.abs(off).max(axis=1) <= 5e-4 * scale * np.abs(curve.values).max(initial=0)
    # Both sides of a jump or a kink stand at one x, where each would make the other needless.
    is_needless &= (curve.member[2:] == curve.member[:-2]) & (share > 1e-9) & (share < 1 - 1e-9)
    return curve.take(np.delete(np.arange(len(curve)), 1 + np.flatnonzero(is_needless)))


def _colour_bars(picture: Picture, curve: Ordinates, largest: float) -> None:
    """The harder a bar works, the thicker it is."""
    steps = curve.joined[:, None] + np.arange(2)
    share = curve.values[steps].mean(axis=1) / largest
    grade = np.where(np.abs(share) < 1e-6, 0, np.sign(share) * np.ceil(4 * np.abs(share) - 1e-6))
    for one in np.unique(grade):
        colour = "ghost" if one == 0 else "positive" if one > 0 else "negative"
        picture.lines(curve.positions[steps[grade == one]], colour, 1.0 + 1.1 * abs(one))


def _one_on_each_bar(setting: Setting, labels: Ordinates, is_bar: Bools) -> Ordinates:
    """Its largest value, at its middle. The labels come with the largest first."""
    is_first = np.zeros(len(labels), bool)
    is_first[np.unique(labels.member, return_index=True)[1]] = True
    labels = labels.take(np.flatnonzero(is_first | ~is_bar[labels.member]))
    member, moved = labels.member, is_bar[labels.member]
    x = np.where(moved, setting.structure.pieces.member_lengths[member] / 2, labels.x)
    middles = along_members(setting.structure, member, x)[0] + cables.sag(setting, member, x)
    return replace(labels, x=x, positions=np.where(moved[:, None], middles, labels.positions))


def _label(
    picture: Picture, setting: Setting, labels: Ordinates, scale: Floats, largest: float
) -> None:
    dimension = MEMBER_QUANTITIES[setting.choice.quantity].dimension
    lengths = setting.structure.pieces.member_lengths[labels.member]
    # A label at a joint leans towards its own member, so that one sees whose it is.
    inwards = (labels.x < 1e-6 * lengths) * 1.0 - (labels.x > (1 - 1e-6) * lengths)
    along = inwards[:, None] * along_members(setting.structure, labels.member, labels.x)[1][:, 0]
    out = np.sign(labels.values)[:, None] * labels.directions
    tips = labels.positions + (scale * labels.values)[:, None] * labels.directions
    least = _SLIGHT * largest * (len(labels) > _MANY) * (scale > 0)
    for colour, sign in _SIGNS:
        rows = np.flatnonzero(sign * labels.values > least)
        values = labels.values[rows]
        weights = np.abs(values) / largest + (np.arange(len(rows)) == 0)
        text = result_texts(setting.units, values, dimension, largest)
        picture.label(Labels(Spots(tips[rows]), text, colour, weights, (out + 0.4 * along)[rows]))


def _draw_first_order(
    picture: Picture, setting: Setting, first: Any, scale: float, coloured: Bools, largest: float
) -> None:
    quantity, units = setting.choice.quantity, setting.units
    dimension = MEMBER_QUANTITIES[quantity].dimension
    diagram = member_diagram([first], quantity, np.flatnonzero(setting.members), setting.intervals)
    curve = diagram.curves[0].take(np.flatnonzero(~coloured[diagram.curves[0].member]))
    steps = curve.joined[:, None] + np.arange(2)
    picture.lines(curve.tips(scale), "text", 1.4, cells=steps, dashed=True)
    if diagram.largest > _NOISE * largest:
        picture.caption.append(
            f"First order{' (dashed)' * bool(len(curve))}: "
            f"peak {units.text(diagram.largest, dimension)}; "
            f"amplification {format_number(largest / diagram.largest)}"
        )
