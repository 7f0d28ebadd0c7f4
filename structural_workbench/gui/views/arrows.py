"""Straight and curved arrows that keep their size on the screen."""

import numpy as np

from structural_workbench.gui.views.picture import Picture, Spots
from structural_workbench.solver.arrays import Floats, unit

_SWEEP = np.radians(np.linspace(-110, 140, 19))


def draw_arrows(
    picture: Picture,
    at: Floats,
    tails: Floats,
    tips: Floats,
    colour: str,
    head: float = 11.0,
    width: float = 2.0,
    on_top: bool = False,
) -> None:
    """Tails and tips are offsets in pixels from `at`, along directions of the model."""
    tails, tips = np.broadcast_arrays(tails, tips)
    length = np.linalg.norm(tips - tails, axis=1)
    at, tails, tips, length = (part[length > 1] for part in (at, tails, tips, length))
    direction = (tips - tails) / length[:, None]
    size = np.minimum(head, length)[:, None]
    necks = tips - size * direction
    shafts = Spots(at[:, None], np.stack([tails, necks], axis=1))
    picture.lines(shafts, colour, width, on_top=on_top)
    barbs = size[..., None] * np.array([[0, 0], [0, 0.34], [0, -0.34]])
    heads = Spots(at[:, None], np.stack([tips, necks, necks], axis=1), direction[:, None], barbs)
    picture.faces(heads, colour, on_top=on_top)


def draw_turns(
    picture: Picture,
    at: Floats,
    about: Floats,
    colour: str,
    radius: float = 24.0,
    on_top: bool = False,
) -> Floats:
    """Arcs that turn right-handed `about` unit vectors. Returns the offsets of their tips."""
    first = square_to(about)
    second = np.cross(about, first)
    arcs = radius * (
        np.cos(_SWEEP)[:, None] * first[:, None] + np.sin(_SWEEP)[:, None] * second[:, None]
    )
    picture.lines(Spots(at[:, None], arcs[:, :-1]), colour, 2.0, on_top=on_top)
    draw_arrows(picture, at, arcs[:, -3], arcs[:, -1], colour, on_top=on_top)
    return arcs[:, -1]


def square_to(directions: Floats) -> Floats:
    """A unit vector across each direction, as nearly upwards as may be."""
    helper = np.where(np.abs(directions[:, 2:]) > 0.9, [0.0, 1, 0], [0.0, 0, 1])
    return unit(np.cross(np.cross(directions, helper), directions))


def circle(radius: float, corners: int = 14) -> Floats:
    """A closed outline on the screen."""
    angle = np.linspace(0, 2 * np.pi, corners + 1)
    return radius * np.column_stack([np.cos(angle), np.sin(angle)])


def spiral(radius: float) -> Floats:
    angle = np.linspace(0, 4.5 * np.pi, 36)
    return radius * (angle / angle[-1])[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
