"""Load panels: faces without stiffness that hand their pressure to the members around them."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.solver.arrays import Floats, Ints, dot, unit
from structural_workbench.solver.elements.plates.shapes import following
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.loads import GLOBAL, LineLoads
from structural_workbench.solver.model import Model
from structural_workbench.solver.plates import tributary
from structural_workbench.solver.plates.geometry import plate_axes
from structural_workbench.solver.plates.polygons import area_vector, cross
from structural_workbench.solver.plates.pressures import global_pressures

_SLACK = 1e-3  # of the panel's size: how far a member may be from the side that it carries
_FLATNESS = 0.02
_STUB = 1e-3  # of a member: the length that takes the load on a rigid end zone


def panel_line_loads(
    model: Model, segment_ends: Floats, segment_member: Ints, segment_start: Floats
) -> LineLoads:
    """The members' loads from `model.loads.panels`, in global axes.

    The segments are the members' straight pieces: their ends (k × 2 × 3), their member, and the
    distance along that member at which each starts. A panel meets them as they are drawn, from
    node to node, whatever their offsets.
    """
    panels, faults, rows = model.loads.panels, [], []
    first = (np.arange(len(segment_member)) + segment_member)[:, None]
    drawn = model.nodes.positions[model.members.path[first + np.arange(2)]]
    own_starts = dot(segment_ends[:, 0] - drawn[:, 0], unit(drawn[:, 1] - drawn[:, 0]))
    own_lengths = np.linalg.norm(segment_ends[:, 1] - segment_ends[:, 0], axis=1)
    tree = cKDTree(drawn.mean(axis=1))
    longest = np.linalg.norm(np.diff(drawn, axis=1), axis=2).max(initial=0)
    for row, outline in enumerate(panels.outlines):
        case, middle = panels.case[row], outline.mean(axis=0)
        radius = np.linalg.norm(outline - middle, axis=1).max()
        near = np.sort(np.array(tree.query_ball_point(middle, radius + longest), dtype=int))
        try:
            panel = _Panel(outline, panels.span[row])
            pressure = global_pressures(panels.values[[row]], panels.axes[[row]], panel.axes[None])
            for found, extent, widths in panel.shares(drawn[near]):
                segment = near[found]
                member, start = segment_member[segment], segment_start[segment]
                for at, loaded in _off_arms(
                    extent - own_starts[segment], widths, own_lengths[segment]
                ):
                    rows.append([case, member, *(start + at), *np.outer(loaded, pressure).ravel()])
        except ModelError as error:
            name, (x, y, z) = model.loads.cases[case], middle.tolist()
            where = f"load case {name}: the panel at {_text(middle)}"
            faults.append(Finding(f"{where} {error}", "load case", name, (x, y, z)))
    if faults:
        raise ModelError(faults)
    table = np.reshape(rows, (-1, 10))
    return LineLoads(
        case=table[:, 0].astype(int),
        member=table[:, 1].astype(int),
        extent=table[:, 2:4],
        values=np.pad(table[:, 4:].reshape(-1, 2, 3), ((0, 0), (0, 0), (0, 3))),
        axes=np.full(len(table), GLOBAL),
        height=np.zeros(len(table)),
    )


def _off_arms(extent: Floats, widths: Floats, length: float) -> Iterator[tuple[Floats, Floats]]:
    """Load that falls on a rigid end zone goes onto the very end of the member."""
    start, end = np.clip([0, length], *extent)
    for at, stub in ((extent[0], start), 0.0), ((start, end), None), ((end, extent[1]), 1 - _STUB):
        loaded, size = np.interp(at, extent, widths), at[1] - at[0]
        if size <= 1e-13 * length:
            continue
        if stub is None:
            yield np.array(at), loaded
        else:
            short = np.array([stub, stub + _STUB]) * length
            yield short, np.full(2, loaded.mean() * size / (_STUB * length))


class _Panel:
    def __init__(self, outline: Floats, span: Floats) -> None:
        vector = area_vector(outline)
        area, steps = np.linalg.norm(vector), following(outline, 0) - outline
        lengths = np.linalg.norm(steps, axis=1)
        if area <= 1e-9 * lengths.max() ** 2:
            raise ModelError("has no area. Give its corners in order around it.")
        self.size = float(np.sqrt(area))
        self.outline = outline[lengths > 1e-9 * self.size]
        self.axes = plate_axes(vector[None] / area)[0]
        local = (self.outline - self.outline[0]) @ self.axes.T
        if np.ptp(local[:, 2]) > _FLATNESS * self.size:
            raise ModelError("is not flat. Split it into flat panels.")
        self.flat = local[:, :2]
        if _crosses_itself(self.flat):
            raise ModelError("crosses itself. Give its corners in order around it.")
        direction = self.axes[:2] @ span
        if not span.any():
            self.pieces = tributary.two_way(self.flat)
        elif np.linalg.norm(direction) > 1e-3 * np.linalg.norm(span):
            self.pieces = tributary.one_way(self.flat, direction / np.linalg.norm(direction))
        else:
            raise ModelError("spans along its own normal. Give a span in its plane.")

    def shares(self, segments: Floats) -> Iterator[tuple[int, Floats, Floats]]:
        """For each load: its segment, its extent along that, and the loaded width at both ends."""
        flat_lengths = np.linalg.norm(following(self.flat, 0) - self.flat, axis=1)
        sides = zip(self.outline, following(self.outline, 0), strict=True)
        for (start, end), pieces, length in zip(sides, self.pieces, flat_lengths, strict=True):
            carried = (pieces[:, 1] - pieces[:, 0]) @ pieces[:, 2:].mean(axis=1)
            if carried <= 1e-12 * self.size**2:
                continue
            cover = self._cover(start, end, segments)
            if not cover and carried <= _SLACK * self.size**2:
                # A side that is parallel to the span but for rounding: its neighbours take it.
                yield from self._at_nearest_ends(np.array([start, end]), carried, segments)
                continue
            if not cover:
                raise ModelError(
                    f"has no member along all of its side from {_text(start)} to {_text(end)}. "
                    "Add one, or let the panel span one way, parallel to that side."
                )
            for segment, taken, on_segment in cover:
                taken, stretch = taken * length, np.ptp(taken) * length / np.ptp(on_segment)
                for piece in pieces:
                    at = np.clip(piece[:2], *taken)
                    if at[1] - at[0] > 1e-13 * length:
                        extent = np.interp(at, taken, on_segment)
                        order = np.argsort(extent)
                        widths = np.interp(at, piece[:2], piece[2:]) * stretch
                        yield segment, extent[order], widths[order]

    def _cover(self, start: Floats, end: Floats, ends: Floats) -> list[tuple[int, Floats, Floats]]:
        """Segments that carry the whole side between them, or none: each with the fractions of the
        side that it takes, and the distances along itself that match them."""
        side, slack = end - start, _SLACK * self.size
        length = np.linalg.norm(side)
        at = (ends - start) @ side / length**2
        beside = np.linalg.norm(ends - start - at[..., None] * side, axis=2).max(axis=1)
        low, high = np.clip(np.sort(at, axis=1), 0, 1).T
        on = np.flatnonzero((beside <= slack) & (high - low > 1e-9))
        cover, reached = [], 0.0
        for segment in on[np.argsort(low[on], kind="stable")]:
            if (low[segment] - reached) * length > slack:
                return []
            if high[segment] <= reached + 1e-9:
                continue
            own = np.array([max(low[segment], reached), high[segment]])
            fractions = (own - at[segment, 0]) / (at[segment, 1] - at[segment, 0])
            distances = fractions * np.linalg.norm(ends[segment, 1] - ends[segment, 0])
            cover.append((segment, np.array([reached, own[1]]), distances))
            reached = own[1]
        if not cover or (1 - reached) * length > slack:
            return []
        cover[-1][1][1] = 1.0
        return cover

    def _at_nearest_ends(
        self, corners: Floats, area: float, segments: Floats
    ) -> Iterator[tuple[int, Floats, Floats]]:
        for corner in corners:
            spans = segments[:, 1] - segments[:, 0]
            lengths = np.linalg.norm(spans, axis=1)
            at = np.clip(((corner - segments[:, 0]) * spans).sum(axis=1) / lengths**2, 0, 1)
            apart = np.linalg.norm(segments[:, 0] + at[:, None] * spans - corner, axis=1)
            if apart.min(initial=np.inf) > _SLACK * self.size:
                raise ModelError(f"has no member at its corner {_text(corner)}. Add one.")
            nearest = int(apart.argmin())
            extent = np.clip(at[nearest] + np.array([-0.01, 0.01]), 0, 1) * lengths[nearest]
            yield nearest, extent, np.full(2, area / 2 / np.ptp(extent))


def _crosses_itself(outline: Floats) -> bool:
    sides = following(outline, 0) - outline
    left = cross(sides[:, None], outline - outline[:, None])
    straddles = left * following(left) < -1e-18 * (sides**2).sum() ** 2
    return bool((straddles & straddles.T).any())


def _text(position: Floats) -> str:
    return "(" + ", ".join(f"{value:.9g}" for value in position) + ")"
