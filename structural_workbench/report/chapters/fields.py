"""Chooses the diagrams and contours that tell something about a case, an envelope or a response."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from structural_workbench.report.blocks import Figure
from structural_workbench.report.chapters.editor import HALF_SIZE, LOW_SIZE, Editor, in_view
from structural_workbench.report.diagrams import bounds_diagram
from structural_workbench.report.figures.contours import contour_drawing
from structural_workbench.report.figures.forces import bar_drawing, diagram_drawing
from structural_workbench.report.figures.sheet import Size
from structural_workbench.report.figures.views import View
from structural_workbench.report.quantities import MEMBER_QUANTITIES, QUANTITIES
from structural_workbench.report.subject import Cases
from structural_workbench.solver import CaseResult, Envelope, Shape
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import BARS, FORCES
from structural_workbench.solver.results.stations import WARPING_FORCES

_MOST_IN_ONE_VIEW = 400  # members whose diagrams an axonometric view can show
_MOST_SURFACES = 3


@dataclass(frozen=True, eq=False)
class Source:
    """Results with the interface of an envelope, and a shape that lends them its geometry."""

    title: str
    bounds: Any
    shape: Shape
    on_plates: Callable[[str], tuple[Floats, Floats]]  # the least and most at all plates' corners
    cases: Sequence[CaseResult] = ()
    largest: float = 0.0  # a value to scale diagrams to, so that two can be compared
    is_signed: bool = True  # false where the least is always minus the greatest

    @property
    def is_range(self) -> bool:
        return len(self.cases) != 1


def source_of(cases: Cases) -> Source:
    envelope = Envelope(list(cases.values()))

    def on_plates(quantity: str) -> tuple[Floats, Floats]:
        bounds = envelope.of(lambda case: _at_corners(case, quantity))
        return bounds.minimum, bounds.maximum

    title = next(iter(cases)) if len(cases) == 1 else "envelope"
    return Source(title, envelope, envelope.cases[0], on_plates, envelope.cases)


def _at_corners(case: CaseResult, quantity: str) -> Floats:
    if QUANTITIES[quantity].dimension != "displacement":
        return case.plates.corners()[quantity]
    nodes = case.model.plates.nodes
    moved = case.displacements[np.where(nodes < 0, nodes[:, :1], nodes), :3]
    return (
        np.linalg.norm(moved, axis=2) if quantity == "u" else moved[..., "xyz".index(quantity[1])]
    )


def _caption(editor: Editor, quantity: str, title: str) -> str:
    symbol, description, dimension = QUANTITIES[quantity]
    return f"{editor.units.heading(f'{description} {symbol}', dimension)}, {title}"


def member_figure(editor: Editor, source: Source, quantity: str, view: View, size: Size) -> Figure:
    scene, rows = editor.scene, np.flatnonzero(view.members)
    caption = in_view(_caption(editor, quantity, source.title), view, editor)
    bars = np.isin(editor.model.members.kind[rows], BARS)
    if quantity == "N" and (bars.any() or not view.is_square_on):
        found = source.bounds.extremes("N")
        canvas = bar_drawing(scene, view, size, found.minimum, found.maximum, source.cases)
        return Figure(canvas, f"{caption} The largest value in each member.")
    towards = view.towards if view.is_square_on else None
    intervals = scene.intervals(rows)
    diagram = bounds_diagram(
        source.bounds, source.shape, quantity, rows, intervals, towards, source.is_range
    )
    labels = diagram.labels.take((diagram.labels.values > 0) | source.is_signed)
    diagram = replace(diagram, labels=labels, largest=max(diagram.largest, source.largest))
    if view.is_square_on and (np.abs(diagram.labels.directions @ view.towards) > 0.9).any():
        caption += " Diagrams that stand out of this plane are laid flat."
    return Figure(diagram_drawing(scene, view, size, quantity, diagram, source.cases), caption)


def member_figures(editor: Editor, source: Source) -> Iterator[Figure]:
    views, model = editor.views, editor.model
    if not len(model.members):
        return
    sizes = _sizes(editor, source)
    for quantity in _telling(editor, sizes, views.main):
        shown = [views.main] * (len(model.members) <= _MOST_IN_ONE_VIEW or views.is_plane)
        if (
            len(model.members) > 24
            and not views.chosen_planes
            and (quantity in ("My", "Vz") or not shown)
        ):
            member = int(np.argmax(sizes[quantity]))
            axes = editor.scene.pieces.axes[editor.scene.pieces.first[member]]
            plane = views.plane_of(member, axes[1 if quantity in ("Vy", "Mz") else 2])
            shown += [plane] if plane else []
        for view in shown or [views.main]:
            yield member_figure(editor, source, quantity, view, editor.size(view))
    for view in views.chosen_planes:
        for quantity in _telling(editor, sizes, view)[:3]:
            yield member_figure(editor, source, quantity, view, editor.size(view))


def _sizes(editor: Editor, source: Source) -> dict[str, Floats]:
    """The largest value in each member, as a force that would have about the same effect."""
    sizes, lengths = {}, editor.scene.pieces.member_lengths
    warps = WARPING_FORCES if len(editor.scene.pieces.thin_walled) else ()
    for quantity in ("My", "Mz", "Vz", "Vy", "N", "Mx", *warps):
        found = source.bounds.extremes(quantity)
        power = ("force", "moment", "bimoment").index(MEMBER_QUANTITIES[quantity].dimension)
        sizes[quantity] = np.maximum(found.maximum, -found.minimum) / (lengths.mean() / 4) ** power
        if quantity != "N":
            sizes[quantity][np.isin(editor.model.members.kind, BARS)] = 0
    return sizes


def _telling(editor: Editor, sizes: dict[str, Floats], view: View) -> list[str]:
    """A large structure is spared the diagrams of its minor forces, which the tables still give."""
    peaks = {name: float(size[view.members].max(initial=0)) for name, size in sizes.items()}
    noise = max(1e-6 * max(peaks.values()), 1e-9 / editor.units.factor("force"))
    shown = [name for name, peak in peaks.items() if peak > noise]
    if len(editor.model.members) <= 24:
        return shown
    bending = max(peaks[name] for name in FORCES[1:])
    share = {"N": 0.0, "My": 0.1, "Mz": 0.3, "Vz": 0.1, "Vy": 0.6, "Mx": 0.3}
    return [name for name in shown if peaks[name] >= share.get(name, 0) * bending]


def plate_figure(editor: Editor, source: Source, quantity: str, view: View, size: Size) -> Figure:
    least, most = source.on_plates(quantity)
    values = np.where(most >= -least, most, least)
    canvas, remark = contour_drawing(editor.scene, view, size, quantity, values, source.cases)
    symbol, description, dimension = QUANTITIES[quantity]
    caption = (
        f"{description}: {editor.units.heading(symbol, dimension)}, {source.title}; {view.name}."
    )
    if (
        source.is_range
        and source.is_signed
        and quantity in ("nx", "ny", "nxy", "mx", "my", "mxy", "vx", "vy")
    ):
        caption += " At each point the value of greatest size."
    if dimension != "displacement":
        caption += _local_axes(editor, view)
    return Figure(canvas, f"{caption} {remark}".strip())


def _local_axes(editor: Editor, view: View) -> str:
    """Which way x runs and which face is the top, if that can be said in a few words."""
    axes = editor.scene.structure.plates.axes[view.plates][:, ::2]
    if np.abs(axes.mean(axis=0)).max(axis=1).min() < 0.999 or axes[0, 1, 2] > 0.999:
        return ""
    x, z = (f"{'+' if one.sum() > 0 else '−'}{'XYZ'[np.argmax(np.abs(one))]}" for one in axes[0])
    return f" Local x is {x}; the top faces {z}."


def plate_figures(editor: Editor, source: Source, is_linear_only: bool = False) -> Iterator[Figure]:
    """For the most stressed surfaces, or for all if the report goes storey by storey."""
    if not len(editor.model.plates):
        return
    thickness = editor.model.plates.thickness

    def largest(*quantities: str) -> Floats:
        return np.abs([source.on_plates(quantity) for quantity in quantities]).max(axis=(0, 1, 3))

    bending = 6 * largest("mx", "my", "mxy") / thickness**2
    membrane = largest("nx", "ny", "nxy") / thickness
    surfaces = sorted(editor.views.surfaces, key=lambda v: -(bending + membrane)[v.plates].max())
    for view in surfaces if editor.views.chosen_planes else surfaces[:_MOST_SURFACES]:
        bent, stretched = bending[view.plates].mean(), membrane[view.plates].mean()
        quantities: tuple[str, ...] = ()
        if bent > 0.5 * stretched and is_linear_only:
            quantities += ("mx", "my")
        elif bent > 0.5 * stretched:
            design = ("mx_bottom", "my_bottom", "mx_top", "my_top")
            quantities += design if source.is_range else ("mx", "my", "mxy", "v_max")
        if stretched > 0.2 * bent:
            quantities += ("nx", "ny") if is_linear_only else ("nx", "ny", "nxy", "von_mises")
        width, height = np.ptp(editor.scene.positions[view.nodes] @ view.axes[:2].T, axis=0)
        size = HALF_SIZE if width <= (1.3 if len(surfaces) == 1 else 2.5) * height else LOW_SIZE
        peaks = {one: largest(one)[view.plates].max() for one in quantities}
        for quantity, peak in peaks.items():
            dimension = QUANTITIES[quantity].dimension
            scale = max(peaks[one] for one in peaks if QUANTITIES[one].dimension == dimension)
            if editor.units.number(peak, dimension, scale) != "0":
                yield plate_figure(editor, source, quantity, view, size)
