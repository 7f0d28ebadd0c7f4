"""Picks the few corners of an outline at which normal stress can peak."""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints

_TOLERANCE = 1e-3
_AROUND = np.radians(np.arange(0, 360, 2))
_TILTS = np.radians(np.arange(-75, 90, 15))


def governing_points(points: Floats, spreads: Floats) -> Ints:
    """Those of the points (y, z, ω) that catch the peak of any mix of My, Mz and bimoment.

    `spreads` holds the root mean square of y, z and ω over the area.
    """
    # Where nothing warps, ω is noise that must not be blown up.
    scaled = points / np.maximum(spreads, [0, 0, 0.01 * spreads[0] * spreads[1]])
    around, tilt = (grid.ravel() for grid in np.meshgrid(_AROUND, _TILTS))
    mixes = np.array([np.cos(around), np.sin(around), np.tan(tilt)]) * np.cos(tilt)
    stresses = scaled @ mixes
    peaks = stresses.max(axis=0)
    chosen = [int(k) for k in (*points.argmax(axis=0)[:2], *points.argmin(axis=0)[:2])]
    caught = stresses[chosen].max(axis=0)
    while (caught < peaks - _TOLERANCE * np.abs(peaks)).any():
        worst = np.argmax(peaks - caught - _TOLERANCE * np.abs(peaks))
        chosen.append(int(np.argmax(stresses[:, worst])))
        caught = np.maximum(caught, stresses[chosen[-1]])
    return np.unique(chosen)
