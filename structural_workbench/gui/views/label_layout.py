"""Chooses the labels that fit on the screen, the weightiest first, and where each goes."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from structural_workbench.gui.views.picture import Labels, Picture
from structural_workbench.gui.views.sighting import is_covered
from structural_workbench.gui.views.viewpoint import Viewpoint
from structural_workbench.report.labels import Box, LabelPlacer
from structural_workbench.solver.arrays import Floats

_MOST = 160  # more than these cannot be read anyway
# Where more than a few compete, one is tried in each cell of so many pixels.
_FEW, _APART, _TIGHT = 36, (76, 50), (24, 14)
_GAP = 4.0
_MOST_LINES = 3000  # that labels try to keep off


class PlacedLabel(NamedTuple):
    text: str
    labels: Labels
    position: Floats  # of its middle, in the model
    box: Box  # in pixels


def lay_out(
    picture: Picture,
    view: Viewpoint,
    size_of: Callable[[str], tuple[int, int]],
    blocked: Sequence[Box] = (),
) -> list[PlacedLabel]:
    if not picture.labels:
        return []
    placer = LabelPlacer((0, 0, view.width, view.height), _GAP)
    for box in blocked:
        placer.block(box)
    for lines in _lines(picture, view):
        placer.avoid(lines)
    placed = []
    for labels, row, point, pixel, rings in _candidates(picture, view):
        is_hidden = labels.if_hidden != "show" and is_covered(view, picture.surfaces, point)
        if is_hidden and labels.if_hidden == "drop":
            continue
        text = labels.text(row) + " (behind)" * is_hidden
        width, height = size_of(text)
        away = (0.6, 0.8) if labels.away is None else view.heading(labels.away[row])
        anchor = pixel
        if labels.centred:
            anchor, away = pixel - [0, _GAP + 1 + height / 2], (0.0, 1.0)
        if centre := placer.place(anchor, (width + 3, height + 2), away, rings):
            x, y = centre
            position = point + (np.array(centre) - pixel) @ view.axes[:2] * view.pixel_size(point)
            box = (x - width / 2, y - height / 2, x + width / 2, y + height / 2)
            placed.append(PlacedLabel(text, labels, position, box))
    return placed


def _candidates(
    picture: Picture, view: Viewpoint
) -> Iterator[tuple[Labels, int, Floats, Floats, int]]:
    each = [labels.spots.placed(view) for labels in picture.labels]
    counts = [len(points) for points in each]
    points, owner = np.vstack(each), np.repeat(np.arange(len(each)), counts)
    row = np.concatenate([np.arange(count) for count in counts])
    weights = np.concatenate(
        [np.broadcast_to(one.weights, n) for one, n in zip(picture.labels, counts, strict=True)]
    )
    pixels, depth = view.project(points), view.depth(points)
    seen = ((pixels >= 0) & (pixels <= [view.width, view.height])).all(axis=1)
    seen &= (depth > 0) | (not view.perspective)
    order = np.lexsort((depth, -weights.round(4)))
    order = order[seen[order]]
    if len(order) > _FEW:
        is_dense = np.array([one.dense for one in picture.labels])[owner[order]]
        cells = (pixels[order] // np.where(is_dense[:, None], _TIGHT, _APART)) @ [2, 20_000]
        order = order[np.sort(np.unique(cells + is_dense, return_index=True)[1])]
    recent: set[tuple[float, ...]] = set()
    for rank, index in enumerate(order[:_MOST].tolist()):
        labels = picture.labels[owner[index]]
        # Members that meet often have the same value there, which is written once.
        key = (*(pixels[index] / 5).round(), hash(labels.text(row[index])))
        if key not in recent:
            recent.add(key)
            rings = 3 if rank < 4 else 1 if len(order) > _FEW else 2
            yield labels, int(row[index]), points[index], pixels[index], rings


def _lines(picture: Picture, view: Viewpoint) -> Iterator[Floats]:
    for batch in picture.batches:
        size = batch.spots.at.size // 3 if batch.cells is None else len(batch.cells)
        if batch.width > 1 and size < _MOST_LINES:
            pixels = view.project(batch.spots.placed(view))
            runs = pixels if batch.cells is None else pixels.reshape(-1, 2)[batch.cells]
            yield np.stack([runs[..., :-1, :], runs[..., 1:, :]], axis=-2)
