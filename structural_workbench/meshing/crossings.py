"""Where tracks cross one another or pierce a face away from their ends, and whether they join."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.meshing.curves import positions
from structural_workbench.meshing.proximity import (
    best_of_each,
    components,
    foot,
    segments_near_segments,
)
from structural_workbench.meshing.sheets import FlatSheet, Sheet
from structural_workbench.meshing.tracks import Tracks
from structural_workbench.solver.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Crossings:
    """Pairs of `tracks` (k × 2) that come within a `gap`, with the `shares` of their lengths.

    `meant` says that the pair would be joined if it touched.
    """

    tracks: Ints
    shares: Floats
    places: Floats
    gaps: Floats
    meant: Bools


@dataclass(frozen=True)
class Piercings:
    """Tracks that run through a sheet."""

    track: Ints
    sheet: Ints
    share: Floats
    places: Floats


def find_crossings(tracks: Tracks, reach: float) -> Crossings:
    """The crossings with a gap of up to `reach`, one for each stretch where two tracks are near."""
    first, second, share, other, gaps = segments_near_segments(tracks.tails, tracks.heads, reach)
    apart = tracks.owner[first] != tracks.owner[second]
    chords = np.column_stack([first, second])[apart]
    shares, gaps = np.column_stack([share, other])[apart], gaps[apart]
    touching = gaps <= tracks.tolerance
    # An end that is merely near does not hide a true crossing beside it.
    rows = np.concatenate(
        [
            np.flatnonzero(among)[_away_from_ends(tracks, chords[among], gaps[among], limit)]
            for among, limit in ((touching, tracks.tolerance), (np.ones_like(touching), reach))
        ]
    )
    rows = np.unique(rows)
    pairs, shares = tracks.owner[chords[rows]], tracks.share_of(chords[rows], shares[rows])

    one, two = (tracks.at(pairs[:, side], shares[:, side]) for side in (0, 1))
    lead = np.sign(np.diff(tracks.precedence[pairs], axis=1))
    places = (one + two) / 2 + lead * (one - two) / 2
    return Crossings(pairs, shares, places, gaps[rows], _meant_to_join(tracks, pairs, places))


def _away_from_ends(tracks: Tracks, chords: Ints, gaps: Floats, reach: float) -> Ints:
    """The closest contact of each run of contacts that holds no end of either track."""
    ended = np.zeros(len(chords), dtype=bool)
    for own, other in (chords.T, chords.T[::-1]):
        last = tracks.counts[tracks.owner[own]] - 1
        for tips, rank in ((tracks.tails, 0), (tracks.heads, last)):
            distance = foot(tips[own], tracks.tails[other], tracks.heads[other])[1]
            ended |= (tracks.rank[own] == rank) & (distance <= reach)
    curved = np.flatnonzero((tracks.counts[tracks.owner[chords]] > 1).any(axis=1))
    # Shifting by the owner keeps the chords of different tracks from being neighbours.
    lattice = (chords + tracks.owner[chords])[curved]
    neighbours = cKDTree(lattice).query_pairs(1.5, output_type="ndarray")
    runs = components(len(chords), curved[neighbours])
    free = np.flatnonzero(np.bincount(runs, ended)[runs] == 0)
    return free[best_of_each(runs[free], gaps[free])]


def _meant_to_join(tracks: Tracks, pairs: Ints, places: Floats) -> Bools:
    by_kind = ~tracks.is_bar[pairs].any(axis=1) & ~tracks.is_pinned[pairs].all(axis=1)
    meant = (by_kind | tracks.joins[pairs].any(axis=1)) & ~tracks.passes[pairs].any(axis=1)
    meant &= ~tracks.is_marker[pairs].any(axis=1)
    # What is bonded to a face shares the face's nodes, whatever else it is.
    bonded = np.flatnonzero(~meant & tracks.bonded[pairs].all(axis=1))
    for sheet in tracks.sheets if len(bonded) else ():
        meant[bonded] |= sheet.holds(places[bonded])
    return meant


def find_piercings(tracks: Tracks) -> Piercings:
    low = np.minimum.reduceat(np.minimum(tracks.tails, tracks.heads), tracks.first)
    high = np.maximum.reduceat(np.maximum(tracks.tails, tracks.heads), tracks.first)
    rows: list[tuple[int, int, float]] = []
    for number, sheet in enumerate(tracks.sheets):
        near = sheet.boxed(low, high, tracks.tolerance)
        find = _through_plane if isinstance(sheet, FlatSheet) else _through_curved
        rows += [(track, number, share) for track, share in find(tracks, near, sheet)]
    table = np.array(rows).reshape(-1, 3)
    track, sheets = table[:, :2].astype(np.int64).T
    return Piercings(track, sheets, table[:, 2], tracks.at(track, table[:, 2]))


def _through_plane(tracks: Tracks, near: Ints, sheet: Sheet) -> list[tuple[int, float]]:
    counts = tracks.counts[near]
    chords = np.repeat(tracks.first[near] - counts.cumsum() + counts, counts) + np.arange(
        counts.sum()
    )
    tails, heads = sheet.heights(tracks.tails[chords]), sheet.heights(tracks.heads[chords])
    owner = tracks.owner[chords]
    through = (tails > 0) != (heads > 0)
    for side in (1, -1):
        through &= np.isin(owner, owner[np.maximum(side * tails, side * heads) > sheet.tolerance])
    if not through.any():
        return []
    shares = tracks.share_of(chords[through], tails[through] / (tails - heads)[through])
    held = sheet.holds(tracks.at(owner[through], shares))
    return list(zip(owner[through][held], shares[held], strict=True))


def _through_curved(tracks: Tracks, near: Ints, sheet: Sheet) -> list[tuple[int, float]]:
    found = []
    for track in near:
        if tracks.source(track) is sheet or tracks.lengths[track] <= sheet.tolerance:
            continue
        if sheet.holds(tracks.at(track, np.linspace(0, 1, 5))).all():
            continue
        section = sheet.face.section(tracks.edge(track))
        places = positions(vertex.Point for vertex in section.Vertexes)
        for place in places:
            if np.linalg.norm(tracks.ends[track] - place, axis=1).min() > sheet.tolerance:
                chords = tracks.first[track] + np.arange(tracks.counts[track])
                share, distance = foot(place, tracks.tails[chords], tracks.heads[chords])
                found.append((track, tracks.share_of(chords, share)[distance.argmin()]))
    return found
