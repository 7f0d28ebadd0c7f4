"""The unstretched length that a cable's sag or pretension stands for."""

from collections.abc import Callable

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, dot, unit
from structural_workbench.solver.cables.hanging import Hanging
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.places import members_finding


def unstretched_lengths(pieces: Pieces) -> Floats:
    """For each segment of a cable. Sag and pretension hold under its own weight, as the first
    self-weight load gives it, with its ends where they are drawn."""
    model, rows = pieces.model, np.flatnonzero(pieces.kind == CABLE)
    members, member, drawn = model.members, pieces.member[rows], pieces.length[rows]
    gravity = next((g for g in model.loads.gravity if g.any()), np.zeros(3))
    weight = pieces.mass_per_length[rows, None] * gravity
    compliance = 1 / pieces.axial_rigidity[rows]
    ratio = members.unstretched_length[member] / pieces.member_lengths[member]

    pulled = np.flatnonzero(~np.isnan(members.pretension[member]))
    chord = pieces.axes[rows[pulled], 0] * drawn[pulled, None]
    wanted = members.pretension[member[pulled]]
    ratio[pulled] = (
        _for_pretension(chord, compliance[pulled], weight[pulled], wanted) / drawn[pulled]
    )

    sagging = np.flatnonzero(~np.isnan(members.sag[member]))
    down = unit(gravity) if gravity.any() else np.array([0.0, 0.0, -1.0])
    chord = _chords(pieces, member[sagging])
    if (upright := np.linalg.norm(np.cross(unit(chord), down), axis=1) < 1e-3).any():
        cause = "a vertical cable has no sag. Give its pretension or its unstretched length."
        raise ModelError(members_finding(model, np.unique(member[sagging][upright]), cause))
    least = 1e-10 / compliance[sagging] / np.linalg.norm(chord, axis=1)
    load = np.maximum(weight[sagging] @ down, least)[:, None] * down
    lengths = _for_sag(chord, compliance[sagging], load, members.sag[member[sagging]])
    ratio[sagging] = lengths / pieces.member_lengths[member[sagging]]
    return drawn * np.nan_to_num(ratio, nan=1.0)


def _chords(pieces: Pieces, members: Ints) -> Floats:
    last = pieces.first[members + 1] - 1
    end = pieces.origin[last] + pieces.axes[last, 0] * pieces.length[last, None]
    return end - pieces.origin[pieces.first[members]]


def _for_pretension(chord: Floats, compliance: Floats, load: Floats, wanted: Floats) -> Floats:
    """The pretension is the pull along the chord, half-way along the cable."""
    distance = np.linalg.norm(chord, axis=1)

    def too_short(length: Floats) -> Floats:
        hanging = Hanging.uniform(length, compliance, load)
        return dot(hanging.reaching(chord) - hanging.total / 2, chord) / distance - wanted

    return _root(too_short, 0.5 * distance / (1 + wanted * compliance), 10 * distance)


def _for_sag(chord: Floats, compliance: Floats, load: Floats, wanted: Floats) -> Floats:
    """The sag is the largest drop below the chord."""
    distance, normal = np.linalg.norm(chord, axis=1), np.cross(np.cross(chord, load), chord)

    def too_short(length: Floats) -> Floats:
        hanging = Hanging.uniform(length, compliance, load)
        pull = hanging.reaching(chord)
        lowest = dot(pull, normal) / dot(hanging.total, normal)
        span, _ = hanging.between(pull, np.arange(len(length)), 0 * lowest, lowest)
        return wanted - dot(span, normal) / dot(unit(load), normal)

    return _root(too_short, 0.01 * distance, distance + 2 * wanted)


def _root(falling: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    for _ in range(55 if len(low) else 0):
        middle = (low + high) / 2
        above = falling(middle) > 0
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return low
