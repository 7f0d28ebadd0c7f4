"""Reactions as arrows with their values. Along a line support they are summed."""

from typing import Any

import numpy as np

from structural_workbench.gui.views.arrows import draw_arrows, draw_turns
from structural_workbench.gui.views.model.parts import downwards
from structural_workbench.gui.views.model.supports import on_a_line
from structural_workbench.gui.views.picture import Labels, Picture, Spots
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.solver.arrays import Floats, Ints, sum_rows

_CLEAR = 30.0  # pixels that the support's symbol takes
_SHORTEST, _LONGEST = 26.0, 62.0


def draw_reactions(picture: Picture, setting: Setting, is_main: bool) -> None:
    model, units = setting.model, setting.units
    nodes = model.supports.node
    group = _groups(setting)
    counts, positions = np.bincount(group), model.nodes.positions[nodes]
    at = np.column_stack([_middles(group, part) for part in positions.T])

    def summed(shape: Any) -> Floats:
        each = shape.reactions[nodes]
        turning = np.cross(positions - at[group], each[:, :3])
        return sum_rows(group, each + np.hstack([0 * turning, turning]), len(counts))

    if setting.subject.shape is not None:
        least = most = summed(setting.subject.shape)
        if is_main:
            total = setting.subject.shape.reactions[:, :3].sum(axis=0)
            scale = np.abs(setting.subject.shape.reactions).max()
            sums = zip("xyz", (units.number(one, "force", scale) for one in total), strict=True)
            listed = ", ".join(f"ΣR{axis} {text}" for axis, text in sums)
            picture.caption.append(f"{listed} {units.symbol('force')}")
    else:
        bounds = setting.subject.bounds.of(summed)
        least, most = bounds.minimum, bounds.maximum
    larger = np.where(most >= -least, most, least)
    noise = 1e-6 * np.abs(larger).max(initial=0)
    for part, dimension in (slice(3), "force"), (slice(3, 6), "moment"):
        row, axis = np.nonzero(np.abs(larger[:, part]) > max(noise, 1e-9))
        if len(row):
            sides = np.array([least[:, part][row, axis], most[:, part][row, axis]])
            _draw(picture, setting, at[row], axis, sides, counts[row] > 1, dimension)


def _groups(setting: Setting) -> Ints:
    """One number for each point support, and one for all nodes of a supported line or face."""
    model, index = setting.model, setting.results.index
    is_lined = on_a_line(setting.structure)
    numbers: dict[object, int] = {}
    keys = (
        tuple(index.supports.get(model.nodes.names[node], (node,))) if is_lined[node] else node
        for node in model.supports.node.tolist()
    )
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)


def _middles(group: Ints, values: Floats) -> Floats:
    count = group.max(initial=-1) + 1
    low, high = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(low, group, values)
    np.maximum.at(high, group, values)
    return (low + high) / 2


def _draw(
    picture: Picture,
    setting: Setting,
    at: Floats,
    axis: Ints,
    sides: Floats,
    is_sum: np.ndarray,
    dimension: str,
) -> None:
    values = np.where(sides[1] >= -sides[0], sides[1], sides[0])
    largest, units = np.abs(values).max(), setting.units
    direction, share = np.eye(3)[axis] * np.sign(values)[:, None], np.abs(values) / largest
    if dimension == "moment":
        ends = draw_turns(picture, at, direction, "reaction", 27.0, on_top=True)
    else:
        # A vertical reaction is drawn under its support, whichever way it points.
        down = downwards(setting.model)
        side = np.where((direction @ down != 0)[:, None], down, -direction)
        near = _CLEAR * side
        ends = near + (_SHORTEST + (_LONGEST - _SHORTEST) * share)[:, None] * side
        inwards = ((direction * side).sum(axis=1) < 0)[:, None]
        tails, tips = np.where(inwards, ends, near), np.where(inwards, near, ends)
        draw_arrows(picture, at, tails, tips, "reaction", 12.0, 2.5, on_top=True)

    def text(row: int) -> str:
        least, most = sides[:, row]
        if setting.subject.shape is not None:
            return "Σ " * bool(is_sum[row]) + units.text(abs(most), dimension, largest)
        name = (
            f"{'Σ' * bool(is_sum[row])}{'RM' if dimension == 'moment' else 'R'}{'xyz'[axis[row]]}"
        )
        low, high = units.number(least, dimension, largest), units.text(most, dimension, largest)
        return f"{name} {low} … {high}"

    if "Values" in setting.switches:
        weights = share + (1.0 if dimension == "force" else 0.4)
        picture.label(Labels(Spots(at, ends), text, "reaction", weights, ends))
