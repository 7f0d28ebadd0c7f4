"""The elastic catenary: a stretch of cable under a uniform load in any direction.

With the pull T at its start and the load w, the pull at unstretched distance s is T − w s. Each
ds points along that pull, and stretches by it.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats, dot, outer


def hang(
    pull: Floats, load: Floats, length: Floats, growth: Floats, compliance: Floats, least: Floats
) -> tuple[Floats, Floats]:
    """The vector from start to end, and its derivative by the pull.

    `growth` is one plus the thermal strain and `compliance` 1/EA. `least` is a negligible force
    that keeps the direction of a slack cable defined.
    """
    weight = np.linalg.norm(load, axis=1)
    loaded = weight * length > 1e-3 * least
    down = np.where(loaded[:, None], load / np.where(loaded, weight, 1)[:, None], 0.0)
    start = dot(pull, down)
    end = start - weight * length * loaded
    across = pull - start[:, None] * down
    across2 = dot(across, across) + least**2
    at_start, at_end = np.sqrt(across2 + start**2), np.sqrt(across2 + end**2)

    # The sinh of the angle turned, per weight, in the form that does not cancel.
    one_way = start * end > 0
    crossing = (start * at_end - end * at_start) / np.where(loaded, weight * across2, 1)
    rising = length * (start + end) / np.where(one_way, start * at_end + end * at_start, 1)
    turn = np.where(loaded, np.where(one_way, rising, crossing), length / at_start)
    angle = np.maximum(turn * weight * loaded, 1e-30)
    per_tension = turn * np.arcsinh(angle) / angle
    per_cube = turn / (at_start * at_end)
    drop = length * (start + end) / (at_start + at_end)

    rigid = per_tension[:, None] * across + drop[:, None] * down
    mean_pull = pull - load * length[:, None] / 2
    span = growth[:, None] * rigid + (compliance * length)[:, None] * mean_pull
    mixed = outer(across, down) * (drop / (at_start * at_end))[:, None, None]
    turning = per_tension[:, None, None] * (np.eye(3) - outer(down, down))
    turning += per_cube[:, None, None] * (across2[:, None, None] * outer(down, down))
    turning -= per_cube[:, None, None] * outer(across, across) + mixed + mixed.transpose(0, 2, 1)
    return span, growth[:, None, None] * turning + (compliance * length)[:, None, None] * np.eye(3)
