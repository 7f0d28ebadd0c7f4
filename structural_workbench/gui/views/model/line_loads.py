"""Distributed loads as rows of arrows under a line, on members and on plates."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.gui.views.arrows import draw_arrows, draw_turns
from structural_workbench.gui.views.model.parts import along_members
from structural_workbench.gui.views.picture import Labels, Picture, Spots, steps_within, thinned
from structural_workbench.gui.views.wording import input_texts
from structural_workbench.report.units import Units
from structural_workbench.solver.arrays import Floats, Ints, dot, ranges
from structural_workbench.solver.loads import LOCAL, PROJECTED
from structural_workbench.solver.system.structure import Structure

_LOWEST, _HIGHEST = 16.0, 42.0  # pixels
_ARROWS_ACROSS = 26  # the whole structure


@dataclass(frozen=True, eq=False)
class _Samples:
    """Places along the loads, in order. Each load here acts along one axis."""

    load: Ints
    at: Floats
    tangent: Floats
    direction: Floats
    values: Floats
    carrier: Ints  # for each load: those with the same one lie on top of each other


def draw_line_loads(picture: Picture, structure: Structure, factors: Floats, units: Units) -> None:
    forces, moments = (
        [_on_members(structure, factors, part), _on_plates(structure, factors, part)]
        for part in (slice(0, 3), slice(3, 6))
    )
    largest = max(np.abs(samples.values).max(initial=0) for samples in forces)
    spacing = structure.extent / _ARROWS_ACROSS
    for samples, is_meshed in zip(forces, (False, True), strict=True):
        if len(samples.load):
            _draw_rows(picture, samples, largest, spacing * is_meshed, units)
    for samples in moments:
        rows = thinned(samples.at, 2 * spacing)
        rows = rows[samples.values[rows] != 0]
        about = samples.direction[rows] * np.sign(samples.values[rows])[:, None]
        tips = draw_turns(picture, samples.at[rows], about, "load", 14.0)
        text = input_texts(units, np.abs(samples.values[rows]), "moment_per_length")
        picture.label(Labels(Spots(samples.at[rows], tips), text, "load", 0.8, tips))
    lines = structure.model.loads.lines
    if (lines.axes[factors[lines.case] != 0] == PROJECTED).any():
        picture.caption.append("Some line loads are per projected length")


def _on_members(structure: Structure, factors: Floats, part: slice) -> _Samples:
    lines = structure.model.loads.lines
    values = lines.values[..., part] * factors[lines.case, None, None]
    row, axis = np.nonzero(values.any(axis=1))
    start, end = lines.extent[row].T
    counts = np.ceil((end - start) * _ARROWS_ACROSS / structure.extent / 2).astype(np.intp)
    counts = 2 * counts.clip(1)
    load, step = ranges(np.zeros_like(counts), counts + 1)
    share = step / counts[load]
    member = lines.member[row]
    at, axes = along_members(structure, member[load], start[load] + share * (end - start)[load])
    is_local = (lines.axes[row] == LOCAL)[load, None]
    direction = np.where(is_local, axes[np.arange(len(load)), axis[load]], np.eye(3)[axis[load]])
    first, last = values[row, :, axis][load].T
    carrier = _overlapping(3 * member + axis, start, end)
    return _Samples(load, at, axes[:, 0], direction, first + share * (last - first), carrier)


def _overlapping(key: Ints, start: Floats, end: Floats) -> Ints:
    """The same number for loads with the same key whose extents overlap, or chain."""
    order = np.lexsort((start, key))
    lift = key[order] * (end.max(initial=0) + 1)
    reached = np.maximum.accumulate(end[order] + lift)
    is_new = start[order] + lift >= np.roll(reached, 1) - 1e-6
    found = np.empty_like(key)
    found[order] = np.cumsum(is_new)
    return found


def _on_plates(structure: Structure, factors: Floats, part: slice) -> _Samples:
    lines = structure.model.loads.plate_lines
    values = lines.values[..., part] * factors[lines.case, None, None]
    row, axis = np.nonzero(values.any(axis=1))
    ends = lines.ends[row]
    span = ends[:, 1] - ends[:, 0]
    length = np.linalg.norm(span, axis=1)
    counts = np.rint(length * _ARROWS_ACROSS / structure.extent).astype(np.intp).clip(1)
    load, step = ranges(np.zeros_like(counts), counts + 1)
    share = step / counts[load]
    first, last = values[row, :, axis][load].T
    keys = np.column_stack([ends.reshape(-1, 6).round(6) + 0.0, axis])
    return _Samples(
        load,
        ends[load, 0] + share[:, None] * span[load],
        (span / length[:, None])[load],
        np.eye(3)[axis[load]],
        first + share * (last - first),
        np.unique(keys, axis=0, return_inverse=True)[1].ravel(),
    )


def _draw_rows(
    picture: Picture, samples: _Samples, largest: float, spacing: float, units: Units
) -> None:
    load, at, values = samples.load, samples.at, samples.values
    first = np.flatnonzero(np.diff(load, prepend=-1))
    last = np.append(first[1:], len(load)) - 1
    peak = np.maximum.reduceat(np.abs(values), first)
    # A load on plates comes in pieces, which must meet at one height.
    reference = np.full(len(peak), peak.max()) if spacing else peak
    height = (_LOWEST + (_HIGHEST - _LOWEST) * reference / largest) * peak / reference
    sign = np.sign(np.add.reduceat(values, first) + 1e-9 * values[first])
    up = -samples.direction * sign[load, None]
    feet = up * _stacked(2 * samples.carrier + (sign > 0), height + 16)[load, None]
    tails = feet - samples.direction * (values * (height / peak)[load])[:, None]
    is_across = np.abs(dot(samples.direction, samples.tangent)) < 0.98
    steps = steps_within(load)
    steps = steps[is_across[steps[:, 0]]]
    both = Spots(np.vstack([at, at]), np.vstack([feet, tails]))
    picture.faces(both, "load", cells=np.hstack([steps, steps[:, ::-1] + len(at)]), opacity=0.13)
    picture.lines(Spots(at, tails), "load", 1.5, cells=steps)
    shown = _thinned_by_direction(at, feet + up, spacing) if spacing else np.arange(len(at))
    along = np.where(is_across[:, None], tails, feet + 0.5 * (tails - feet))
    draw_arrows(picture, at[shown], along[shown], feet[shown], "load", 9.0, 1.3)
    rows = _labelled(samples, first, last, is_meshed=bool(spacing))
    size = np.abs(values[rows])
    text = input_texts(units, size, "force_per_length")
    picture.label(Labels(Spots(at[rows], along[rows]), text, "load", 1 + size / largest, up[rows]))


def _thinned_by_direction(at: Floats, kind: Floats, spacing: float) -> Ints:
    group = np.unique(kind.round(3) + 0.0, axis=0, return_inverse=True)[1].ravel()
    members = (np.flatnonzero(group == one) for one in range(group.max() + 1))
    return np.concatenate([rows[thinned(at[rows], spacing)] for rows in members])


def _stacked(carrier: Ints, heights: Floats) -> Floats:
    """How high each load stands on those before it with the same carrier."""
    order = np.argsort(carrier, kind="stable")
    below = np.cumsum(heights[order]) - heights[order]
    is_first = np.diff(carrier[order], prepend=-1) != 0
    found = np.empty_like(heights)
    found[order] = below - np.maximum.accumulate(np.where(is_first, below, 0))
    return found


def _labelled(samples: _Samples, first: Ints, last: Ints, is_meshed: bool) -> Ints:
    """The middle of a uniform load and both ends of a varying one."""
    values = samples.values
    if is_meshed:
        gap = np.linalg.norm(samples.at[first[1:]] - samples.at[last[:-1]], axis=1)
        goes_on = (gap < 1e-6) & np.isclose(values[first[1:]], values[last[:-1]])
        first, last = first[np.append(True, ~goes_on)], last[np.append(~goes_on, True)]
    is_uniform = np.isclose(values[first], values[last])
    rows = np.concatenate([(first + last)[is_uniform] // 2, first[~is_uniform], last[~is_uniform]])
    return rows[values[rows] != 0]
