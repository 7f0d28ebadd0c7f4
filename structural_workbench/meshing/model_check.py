"""Lists what may not be joined as the user meant, each with its place."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix, triu

from structural_workbench.meshing.cells import centres, closed
from structural_workbench.meshing.crossings import Crossings, Piercings
from structural_workbench.meshing.drawing import Line, Point
from structural_workbench.meshing.mesh import Remark, Topic
from structural_workbench.meshing.network import Network
from structural_workbench.meshing.proximity import best_of_each, clusters, components
from structural_workbench.meshing.sheets import FlatSheet, Sheet
from structural_workbench.solver.arrays import Floats, Ints

NEAR = 25  # tolerances: a smaller gap is a near miss, and a shorter member is tiny
_PROBES = 24  # on a curved face, where each costs a millisecond or more
_CLOSE_THE_GAP = "and is not joined to it. Close the gap, or raise the tolerance."

Source = Line | Sheet | Point


def check_model(
    network: Network,
    points: tuple[Point, ...],
    crossings: Crossings,
    piercings: Piercings,
    paths: list[Ints],
    cells: list[Ints],
    used: Ints,
) -> list[Remark]:
    """`paths` has the nodes of each line, `cells` those of each face, `used` the structure's."""
    check = _Check(network)
    return [
        *check.unattached(points, paths, used),
        *check.near_misses(crossings),
        *check.doubled_members(),
        *check.doubled_faces(cells),
        *check.loose_parts(paths, cells),
        *check.tiny_members(paths),
        *check.crossings(crossings, piercings),
    ]


def _incidence(rows: Ints, columns: Ints, shape: tuple[int, int]) -> csr_matrix:
    table = coo_matrix((np.ones(len(rows), dtype=bool), (rows, columns)), shape=shape)
    return table.tocsr().astype(np.int32)


class _Check:
    def __init__(self, network: Network) -> None:
        self.network, self.tracks, self.joints = network, network.tracks, network.joints
        self.tolerance = self.tracks.tolerance
        self.reach = NEAR * self.tolerance

    def remark(self, topic: Topic, source: Source, place: Floats, text: str) -> Remark:
        x, y, z = map(float, place + self.tracks.origin)
        kind = {Line: "line", Point: "point"}.get(type(source), "surface")
        where = ", ".join(f"{round(value, 1) + 0.0:.12g}" for value in (x, y, z))
        return Remark(f"{source.label} at ({where}) mm {text}", kind, source.key, (x, y, z), topic)

    def unattached(
        self, points: tuple[Point, ...], paths: list[Ints], used: Ints
    ) -> Iterator[Remark]:
        remedy = "Move it onto a member or a plate."
        nodes = self.joints.point_nodes
        for number in np.flatnonzero(~np.isin(nodes, used)):
            place = self.joints.nodes[nodes[number]]
            yield self.remark(
                "touches nothing", points[number], place, f"touches nothing. {remedy}"
            )
        for track in np.flatnonzero(self.tracks.is_marker):
            pieces = [piece for piece, _ in self.network.pieces_of(track)]
            off = [piece for piece in pieces if not (piece.sheets or piece.in_member)]
            if off or not pieces:
                partly = len(off) < len(pieces) or np.isin(paths[track], used).any()
                missing = sum(piece.length for piece in off)
                text = f"touches nothing over {missing:.0f} mm" if partly else "touches nothing"
                place = off[0].thirds.mean(axis=0) if off else self.tracks.ends[track, 0]
                line = self.tracks.lines[track]
                yield self.remark("touches nothing", line, place, f"{text}. {remedy}")

    def near_misses(self, crossings: Crossings) -> Iterator[Remark]:
        tracks = self.tracks
        misses = list(self._ends_that_miss())
        for row in np.flatnonzero(crossings.meant & (crossings.gaps > self.tolerance * (1 + 1e-9))):
            pair, place = crossings.tracks[row], crossings.places[row]
            if not tracks.is_marker[pair].any() and not self._joined_near(pair, place):
                one, other = map(tracks.source, pair)
                misses.append((one, other, place, crossings.gaps[row]))
        misses = [miss for miss in misses if miss[0] is not miss[1]]
        if misses:
            # One gap is seen from both its sides, and from every line that ends there.
            groups = clusters(np.array([miss[2] for miss in misses]), self.reach)
            for row in best_of_each(groups, np.array([miss[3] for miss in misses]).round(3)):
                one, other, place, gap = misses[row]
                text = f"misses {other.label} by {gap:.3g} mm {_CLOSE_THE_GAP}"
                yield self.remark("near miss", one, place, text)

    def _joints_of(self, track: int) -> Ints:
        """Those on a line; for the edge of a face, those anywhere on that face."""
        tracks, joints = self.tracks, self.joints
        on_track = joints.node[joints.rows(track)]
        if not tracks.is_rim[track]:
            return on_track
        return np.append(on_track, joints.on_sheets[tracks.rims[track][0]])

    def _joined_near(self, pair: Ints, place: Floats) -> bool:
        shared = np.intersect1d(self._joints_of(pair[0]), self._joints_of(pair[1]))
        return bool((np.linalg.norm(self.joints.nodes[shared] - place, axis=1) <= self.reach).any())

    def _ends_that_miss(self) -> Iterator[tuple[Line | Sheet, Line | Sheet, Floats, float]]:
        tracks, joints = self.tracks, self.joints
        solid = np.flatnonzero(~tracks.is_marker)
        ends, first = np.unique(joints.end_nodes[solid], return_index=True)
        owners, places = solid[first // 2], joints.nodes[ends]
        real = ~tracks.is_marker[joints.track]
        at_node = _incidence(
            joints.node[real], joints.track[real], (len(joints.nodes), len(tracks))
        )

        def beside(end: int) -> Ints:
            """The joints close by on all that runs through an end: what they join is not missed."""
            through = at_node.indices[at_node.indptr[ends[end]] : at_node.indptr[ends[end] + 1]]
            nodes = np.concatenate([ends[end : end + 1], *map(self._joints_of, through)])
            return nodes[
                np.linalg.norm(joints.nodes[nodes] - places[end], axis=1) <= 2 * self.reach
            ]

        near = tracks.near(places, self.reach)
        for row in np.flatnonzero((near.distance > self.tolerance) & ~tracks.is_marker[near.track]):
            end, track = near.point[row], near.track[row]
            if not np.isin(self._joints_of(track), beside(end)).any():
                yield (
                    tracks.source(owners[end]),
                    tracks.source(track),
                    places[end],
                    near.distance[row],
                )
        for sheet, held in zip(tracks.sheets, joints.on_sheets, strict=True):
            apart = sheet.boxed(places, places, self.reach)
            apart = apart[~np.isin(ends[apart], held)]
            gaps = sheet.distances(places[apart], self.reach)
            for end, gap in zip(apart[gaps <= self.reach], gaps[gaps <= self.reach], strict=True):
                if not np.isin(beside(end), held).any():
                    yield tracks.source(owners[end]), sheet, places[end], gap

    def doubled_members(self) -> Iterator[Remark]:
        tracks, joints = self.tracks, self.joints
        real = tracks.is_member[joints.track]
        on_track = _incidence(
            joints.track[real], joints.node[real], (len(tracks), len(joints.nodes))
        )
        shared = triu(on_track @ on_track.T, 1).tocoo()
        rings = joints.end_nodes[:, 0] == joints.end_nodes[:, 1]
        suspects = (shared.data > 1) | (rings[shared.row] & rings[shared.col])
        for one, other in sorted(zip(shared.row[suspects], shared.col[suspects], strict=True)):
            common = np.isin(joints.node[joints.rows(one)], joints.node[joints.rows(other)])
            shares = joints.share[joints.rows(one)][common]
            middles = tracks.at(one, (shares[:-1] + shares[1:]) / 2)
            together = tracks.distances(other, middles) <= 2 * self.tolerance
            length = np.diff(shares)[together].sum() * tracks.lengths[one]
            if length > 0:
                line, label = tracks.lines[other], tracks.lines[one].label
                place = middles[together][0]
                if length >= tracks.lengths[[one, other]].max() - 2 * self.tolerance:
                    text = f"duplicates {label}, so both carry load. Remove one."
                    yield self.remark("duplicate", line, place, text)
                else:
                    text = (
                        f"overlaps {label} over {length:.0f} mm, so both carry load. Shorten one."
                    )
                    yield self.remark("overlap", line, place, text)

    def doubled_faces(self, cells: list[Ints]) -> Iterator[Remark]:
        sheets, nodes = self.tracks.sheets, self.network.nodes
        pairs = {
            (one, other)
            for piece in self.network.pieces
            for one in piece.sheets
            for other in piece.sheets
            if one < other
        }
        for one, other in sorted(pairs):
            first, second = sheets[one], sheets[other]
            if isinstance(first, FlatSheet) and isinstance(second, FlatSheet):
                common = np.minimum(first.high, second.high) - np.maximum(first.low, second.low)
                if (
                    abs(first.axes[2] @ second.axes[2]) < 0.999
                    or np.median(common) <= self.tolerance
                ):
                    continue
                probes = centres(nodes, cells[other])
            else:
                inner = np.setdiff1d(closed(cells[other]), closed(cells[one]))
                probes = nodes[inner[:: 1 + len(inner) // _PROBES]]
            covered = first.holds(probes)
            covered[covered] = first.rim_distances(probes[covered]) > self.tolerance
            if covered.any():
                same = covered.mean() > 0.5 and np.isclose(first.area, second.area, rtol=1e-3)
                same = same and np.allclose(
                    [first.low, first.high], [second.low, second.high], 0, self.reach
                )
                verb, remedy = (
                    ("duplicates", "Remove one") if same else ("overlaps", "Cut one back")
                )
                text = f"{verb} {first.label}, so both carry load and have weight. {remedy}."
                yield self.remark(
                    "duplicate" if same else "overlap", second, probes[covered][0], text
                )

    def loose_parts(self, paths: list[Ints], cells: list[Ints]) -> Iterator[Remark]:
        tracks = self.tracks
        members = [track for track in np.flatnonzero(tracks.is_member) if len(paths[track])]
        sources: list[Source] = [*(tracks.lines[track] for track in members), *tracks.sheets]
        if len(sources) < 2:
            return
        nodes = [*(paths[track] for track in members), *(each[each >= 0] for each in cells)]
        owners = np.repeat(np.arange(len(sources)), [len(each) for each in nodes])
        links = np.column_stack([owners, len(sources) + np.concatenate(nodes)])
        parts = components(len(sources) + len(self.network.nodes), links)[: len(sources)]
        main = np.bincount(parts[owners]).argmax()
        for part, first, count in zip(
            *np.unique(parts, return_index=True, return_counts=True), strict=True
        ):
            if part != main:
                company = f", with {count - 1} more," if count > 1 else ""
                text = f"is{company} not joined to the rest. Join it, unless it is to stand alone."
                place = self.network.nodes[nodes[first][0]]
                yield self.remark("loose part", sources[first], place, text)

    def tiny_members(self, paths: list[Ints]) -> Iterator[Remark]:
        tracks = self.tracks
        for track in np.flatnonzero(tracks.is_member):
            if tracks.lengths[track] < self.reach or not len(paths[track]):
                fate = (
                    "Check that it is meant"
                    if len(paths[track])
                    else "It is left out: its ends join"
                )
                text = f"is only {tracks.lengths[track]:.3g} mm long. {fate}."
                yield self.remark("tiny member", tracks.lines[track], tracks.ends[track, 0], text)

    def crossings(self, crossings: Crossings, piercings: Piercings) -> Iterator[Remark]:
        tracks, joints = self.tracks, self.joints
        touching = crossings.gaps <= self.tolerance * (1 + 1e-9)
        for row in np.flatnonzero(touching & tracks.is_member[crossings.tracks].all(axis=1)):
            one, other = crossings.tracks[row]
            place, label = crossings.places[row], tracks.lines[other].label
            common = np.intersect1d(joints.node[joints.rows(one)], joints.node[joints.rows(other)])
            if (np.linalg.norm(joints.nodes[common] - place, axis=1) <= 2 * self.tolerance).any():
                text = (
                    f"crosses {label} and is joined to it. Set its crossing to pass if it is not."
                )
            else:
                text = f"passes {label} without a joint. Set their crossing to join if they meet."
            yield self.remark("crossing", tracks.lines[one], place, text)
        for row in np.flatnonzero(~tracks.bonded[piercings.track]):
            label = tracks.sheets[piercings.sheet[row]].label
            text = f"passes through {label} without a joint. Set its crossing to join if they meet."
            yield self.remark(
                "crossing", tracks.lines[piercings.track[row]], piercings.places[row], text
            )
