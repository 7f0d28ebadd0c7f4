"""What is to be drawn, as arrays: a few large batches, however many members there are."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from structural_workbench.gui.views.viewpoint import Viewpoint
from structural_workbench.solver.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Spots:
    """Vertices. The arrays broadcast against each other, so a symbol's outline is given once.

    Each vertex starts `at` a place in metres and moves by `shift` as an animation runs. Symbols
    keep their size on the screen: `offset` adds pixels along directions of the model, and `flat`
    adds pixels on the screen, along and across the image of `axis`.
    """

    at: Floats
    offset: Floats | None = None
    axis: Floats | None = None
    flat: Floats | None = None
    shift: Floats | None = None

    @property
    def follows_camera(self) -> bool:
        return self.offset is not None or self.flat is not None

    def placed(self, view: Viewpoint, phase: float = 1.0) -> Floats:
        points = self.at if self.shift is None else self.at + phase * self.shift
        if not self.follows_camera:
            return points
        pixels = np.zeros(3) if self.offset is None else self.offset
        if self.flat is not None:
            along = np.array([1.0, 0.0]) if self.axis is None else view.heading(self.axis)
            across = along[..., ::-1] * [-1, 1]
            pixels = pixels + self.flat[..., :1] * (along @ view.axes[:2])
            pixels = pixels + self.flat[..., 1:] * (across @ view.axes[:2])
        return points + pixels * view.pixel_size(points)[..., None]


@dataclass(frozen=True, eq=False)
class Batch:
    """Lines or faces in one style.

    Without `cells`, the last axis but one of the spots runs along each line or round each face.
    `levels`, from 0 to 1 for each vertex, colour it by the picture's legend instead of `colour`.
    """

    spots: Spots
    colour: str
    width: float = 0.0  # of lines; faces have none
    cells: Ints | None = None
    opacity: float = 1.0
    dashed: bool = False
    shaded: bool = False
    on_top: bool = False
    levels: Floats | None = None


@dataclass(frozen=True, eq=False)
class Labels:
    """Candidates, of which the weightiest that fit are shown. Only those are put into words."""

    spots: Spots
    text: Callable[[int], str]
    colour: str
    weights: Floats | float = 1.0
    away: Floats | None = None  # the direction in which each stands off from its spot
    boxed: bool = False
    centred: bool = False
    dense: bool = False  # as many as fit, where values would be kept well apart
    # Where the picture's `surfaces` hide its spot: "show", "mark" or "drop".
    if_hidden: str = "show"


@dataclass(frozen=True)
class Legend:
    """Equal bands from the lowest value up; `ticks` name their limits."""

    title: str
    ticks: tuple[str, ...]
    colours: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Strands:
    """The straight steps in which members are drawn, in order along each, for clicks to find."""

    member: Ints
    x: Floats  # n × 2
    ends: Floats  # n × 2 × 3


@dataclass
class Picture:
    batches: list[Batch] = field(default_factory=list)
    labels: list[Labels] = field(default_factory=list)
    caption: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)
    legend: Legend | None = None
    surfaces: Floats | None = None  # the opaque plates as they are drawn, n × 4 × 3
    surface_plates: Ints | None = None  # their rows in the model
    strands: Strands | None = None  # where members are not drawn between their nodes

    def lines(
        self, spots: Spots | Floats, colour: str, width: float = 1.5, **style: object
    ) -> None:
        self._add(spots, colour, {"width": width, **style})

    def faces(self, spots: Spots | Floats, colour: str, **style: object) -> None:
        self._add(spots, colour, style)

    def _add(self, spots: Spots | Floats, colour: str, style: dict) -> None:
        batch = Batch(spots if isinstance(spots, Spots) else Spots(spots), colour, **style)
        if batch.spots.at.size and (batch.cells is None or batch.cells.size):
            self.batches.append(batch)

    def label(self, labels: Labels) -> None:
        if labels.spots.at.size:
            self.labels.append(labels)

    def bounds(self) -> Floats | None:
        """The least and the greatest corner of what is drawn, without the symbols' own size."""
        places = [batch.spots.at.reshape(-1, 3) for batch in self.batches]
        if not places:
            return None
        return np.array([np.vstack(places).min(axis=0), np.vstack(places).max(axis=0)])

    @property
    def moves(self) -> bool:
        return any(batch.spots.shift is not None for batch in self.batches)


def steps_within(owner: Ints) -> Ints:
    """The pairs of neighbouring rows that belong to the same member."""
    return np.flatnonzero(owner[1:] == owner[:-1])[:, None] + np.arange(2)


def thinned(points: Floats, spacing: float) -> Ints:
    """The rows of about one point in each cube of that size, the nearest to a regular grid."""
    if not len(points):
        return np.zeros(0, np.intp)
    span = np.ptp(points, axis=0)
    steps = np.maximum(np.rint(span / spacing), 1)
    grid = (points - points.min(axis=0)) / np.maximum(span, spacing / 2) * steps
    cube = np.rint(grid)
    order = np.argsort(np.linalg.norm(grid - cube, axis=1), kind="stable")
    return order[np.unique(cube[order], axis=0, return_index=True)[1]]
