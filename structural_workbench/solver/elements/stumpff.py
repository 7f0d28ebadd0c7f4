"""Solutions of f'' − k²f = load that stay accurate from zero to any k², of either sign.

cₙ(x) = Σ k²ʲ xⁿ⁺²ʲ / (n + 2j)! is the n-th integral of cosh kx, or of cos |k|x when k² < 0.
"""

from math import factorial

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats

_SERIES_RANGE = 4.0  # of |k²x²|; beyond it the closed forms no longer cancel
_SERIES_TERMS = 11


def powers(x: Floats, count: int) -> Floats:
    """xⁿ/n! for the first `count` values of n, along a new first axis."""
    values = np.ones((count, *x.shape))
    for n in range(1, count):
        values[n] = values[n - 1] * x / n
    return values


def stumpff(k2: Floats, x: Floats, count: int, damping: Floats | None = None) -> Floats:
    """The first `count` functions cₙ(x), times exp(−damping) so that they cannot overflow."""
    plain = powers(x, count)
    if not k2.any():
        return plain
    z = k2 * x * x
    scale = np.ones_like(z) if damping is None else np.exp(-damping)
    far = np.abs(z) > _SERIES_RANGE
    near = np.where(far, 0.0, z)
    ratios = np.ones_like(plain)
    for n in reversed(range(count)):
        if n + 2 < count:
            ratios[n] += near * ratios[n + 2] / ((n + 1) * (n + 2))
            continue
        for j in range(_SERIES_TERMS, 0, -1):
            ratios[n] = 1 + near * ratios[n] / ((n + 2 * j - 1) * (n + 2 * j))
    ratios *= scale
    if far.any():
        ratios[:, far] = _closed_forms(z[far], count, 0.0 if damping is None else damping[far])
    return ratios * plain


def _closed_forms(z: Floats, count: int, damping: Floats | float) -> Floats:
    angle = np.sqrt(np.abs(z))
    stretch = np.where(z > 0, angle, 0.0)
    rising, falling = np.exp(stretch - damping) / 2, np.exp(-stretch - damping) / 2
    series = [
        np.where(z > 0, rising + falling, np.cos(angle)),
        np.where(z > 0, rising - falling, np.sin(angle)) / angle,
    ]
    for n in range(count - 2):
        series.append((series[n] - np.exp(-damping) / factorial(n)) / z)
    return np.array([value * factorial(n) for n, value in enumerate(series)])


def responses(k2: Floats, x: Floats, past: Bools, taut: Bools) -> Floats:
    """g₀ to g₅ at a distance x from a source: gₙ' = gₙ₋₁, and g₂'' − k²g₂ is a unit step.

    They are zero before the source, except where `taut`: there they decay to both sides, since
    the growing solution would drown the others.
    """
    values = stumpff(k2, np.where(past & ~taut, x, 0.0), 6) * past
    if taut.any():
        k, beyond = np.sqrt(k2[taut]), past[taut]
        decay = np.exp(-k * np.abs(x[taut])) / 2
        decaying = [np.where(beyond, decay, -decay), -decay / k]
        for n, step in enumerate(powers(x[taut], 4) * beyond):
            decaying.append((decaying[n] - step) / k**2)
        values[:, taut] = decaying
    return values
