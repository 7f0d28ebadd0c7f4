"""Draws models and results in the 3D view. Places are in metres. See docs/viewing.md."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.document import freshness, tree
from structural_workbench.gui import compat
from structural_workbench.gui.views import fem_objects
from structural_workbench.gui.views.attention import highlight_picture
from structural_workbench.gui.views.display import Display
from structural_workbench.gui.views.picture import Picture
from structural_workbench.gui.views.scene.camera import viewpoint_of, zoom_to
from structural_workbench.gui.views.stage import Act
from structural_workbench.gui.views.watching import watcher
from structural_workbench.solver import MechanismError


def install() -> None:
    """From now on every analysis is drawn, and follows its document."""
    watcher()


def act_of(analysis: Any) -> Act:
    """An analysis's display with the layers that show it."""
    return watcher().stage(analysis.Document).act(analysis)


def display_of(analysis: Any) -> Display:
    """As the document is now."""
    watcher().catch_up(analysis.Document)
    return act_of(analysis).display


def redraw(analysis: Any) -> None:
    """At once, and not after the usual short wait."""
    watcher().refresh(analysis.Document)


def look_at(analysis: Any) -> None:
    """Show the whole structure: square on if it is plane."""
    redraw(analysis)
    watcher().stage(analysis.Document).look_at(act_of(analysis))


@contextmanager
def _waiting() -> Iterator[None]:
    compat.QtWidgets.QApplication.setOverrideCursor(compat.Qt.WaitCursor)
    try:
        yield
    finally:
        compat.QtWidgets.QApplication.restoreOverrideCursor()


def _draw(analysis: Any) -> None:
    with _waiting():
        watcher().stage(analysis.Document).draw(act_of(analysis))
        watcher().announce()


def show_model(analysis: Any) -> None:
    """Symbols and loads in place of results, until these are asked for or the next solve."""
    display = act_of(analysis).display
    display.wants_results, display.mechanism = False, None
    fem_objects.hide(freshness.results_object(analysis))
    watcher().touch(analysis.Document)


def show_results(analysis: Any, **changes: Any) -> None:
    """Show the results, with some fields of the `Choice` changed."""
    display = display_of(analysis)
    if display.choice is None:
        return
    with _waiting():
        display.choose(**changes)
    display.wants_results, display.mechanism = True, None
    for obj in analysis, freshness.results_object(analysis):
        if not obj.Visibility:
            obj.Visibility = True
    fem_objects.hide(freshness.results_object(analysis))
    watcher().catch_up(analysis.Document)
    _draw(analysis)


def active_load_case(analysis: Any) -> Any:
    """The load case whose loads are drawn, or None if there is none."""
    return act_of(analysis).display.load_case


def set_active_load_case(case: Any) -> None:
    act_of(tree.analysis_of(case)).display.load_case_name = case.Name
    watcher().touch(case.Document)


def highlight(
    analysis: Any, positions: ArrayLike, zoom: bool = True, lines: ArrayLike = ()
) -> None:
    """Ring places and embolden lines (n × 2 × 3), until the next highlight or edit."""
    points, ends = np.reshape(positions, (-1, 3)), np.reshape(lines, (-1, 2, 3))
    watcher().catch_up(analysis.Document)
    view, every = compat.active_view(analysis.Document), np.vstack([points, *ends])
    act = act_of(analysis)
    if zoom and view is not None and len(every):
        low, high = every.min(axis=0), every.max(axis=0)
        seen, drawn = viewpoint_of(view), act.main.picture.bounds()
        in_sight = min(seen.width, seen.height) * seen.pixel_size(low)
        whole = in_sight if drawn is None else np.linalg.norm(drawn[1] - drawn[0])
        zoom_to(view, (low + high) / 2, float(max(1.6 * np.linalg.norm(high - low), 0.4 * whole)))
    watcher().stage(analysis.Document).point_out(act, highlight_picture(points, ends))


def clear_highlight(analysis: Any) -> None:
    watcher().stage(analysis.Document).point_out(act_of(analysis), Picture())


def animate_mechanism(analysis: Any, error: MechanismError) -> None:
    """Until the next edit or solve, or `stop_mechanism`."""
    display_of(analysis).mechanism = error
    _draw(analysis)


def stop_mechanism(analysis: Any) -> None:
    act_of(analysis).display.mechanism = None
    watcher().touch(analysis.Document)
