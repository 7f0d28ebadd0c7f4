"""Draws docs/images/signs.svg."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Polygon, Rectangle

Point = tuple[float, float]
INK, FORCE, MOMENT, STEEL = "#222222", "#1f5fbf", "#c0392b", "#dde3ea"


def arrow(axes: Axes, start: Point, end: Point, colour: str, bend: float = 0.0) -> None:
    style = f"arc3,rad={bend}"
    axes.add_patch(
        FancyArrowPatch(
            start, end, arrowstyle="-|>", mutation_scale=13, color=colour, connectionstyle=style
        )
    )


def label(axes: Axes, at: Point, text: str, colour: str = INK) -> None:
    axes.text(*at, text, color=colour, ha="center", va="center", fontsize=11)


def member_axes(axes: Axes) -> None:
    axes.plot([-1.2, 1.8], [-0.3, 0.3], color=STEEL, linewidth=9, zorder=0)
    triads = {(-0.2, -0.1): ("xyz", FORCE, 0.2), (-2.1, -1.5): ("XYZ", INK, 0.0)}
    for origin, (names, colour, slope) in triads.items():
        for name, step in zip(names, ((1, slope), (0.5, 0.55), (-slope, 1)), strict=True):
            x, y = np.add(origin, np.multiply(step, 0.9))
            arrow(axes, origin, (x, y), colour)
            label(axes, (x + 0.14 * step[0], y + 0.14 * step[1] + 0.03), name, colour)
    label(axes, (-1.65, -0.35), "start")
    label(axes, (2.15, 0.35), "end")
    axes.set_title("Member axes: y is horizontal")


def bending(axes: Axes, across: str, shear: str, moment: str) -> None:
    axes.add_patch(Rectangle((-0.7, -0.45), 1.4, 0.9, facecolor=STEEL, edgecolor=INK))
    for side in (-1, 1):
        arrow(axes, (side * 0.9, side * 0.55), (side * 0.9, -side * 0.55), FORCE)
        label(axes, (side * 0.9, -side * 0.75), shear, FORCE)
        arrow(axes, (side * 1.25, -0.5), (side * 1.25, 0.5), MOMENT, side * 0.5)
        label(axes, (side * 1.5, 0.68), moment, MOMENT)
        arrow(axes, (side * 1.55, 0), (side * 2.15, 0), INK)
        label(axes, (side * 2.0, -0.22), "N")
    label(axes, (0, -0.28), "tension", MOMENT)
    for name, end in ("x", (-1.4, -1.5)), (across, (-2.1, -0.8)):
        arrow(axes, (-2.1, -1.5), end, INK)
        label(axes, (end[0] + 0.12, end[1] + 0.08), name)
    axes.set_title(f"Positive N, {shear} and {moment}")


def plate(axes: Axes) -> None:
    corners = [(-1.9, -0.9), (0.8, -0.9), (1.9, 0.5), (-0.8, 0.5)]
    axes.add_patch(Polygon(corners, facecolor=STEEL, edgecolor=INK))
    for number, (x, y) in enumerate(corners, start=1):
        label(axes, (1.1 * x, y + 0.2 * np.sign(y)), str(number))
    for name, (x, y) in zip("xyz", ((0.8, -0.3), (0.35, 0.27), (-0.1, 1.0)), strict=True):
        arrow(axes, (-0.1, -0.3), (x, y), FORCE)
        label(axes, (x + 0.15, y + 0.05), name, FORCE)
    label(axes, (0, -1.5), "mx, my > 0: tension on the −z face", MOMENT)
    axes.set_title("Plate axes: z follows the node order")


def main() -> None:
    figure = Figure(figsize=(8.5, 5.8), layout="constrained")
    panels = figure.subplots(2, 2).ravel()
    member_axes(panels[0])
    plate(panels[1])
    bending(panels[2], "z", "Vz", "My")
    bending(panels[3], "y", "Vy", "Mz")
    for axes in panels:
        axes.set(xlim=(-2.4, 2.4), ylim=(-1.7, 1.2), aspect="equal")
        axes.axis("off")
    matplotlib.rcParams.update({"svg.hashsalt": "signs", "svg.fonttype": "none"})
    figure.savefig(Path(__file__).parents[1] / "docs/images/signs.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()
