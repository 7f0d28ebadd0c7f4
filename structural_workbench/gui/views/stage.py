"""Keeps the displays of one document's analyses in its 3D view, and their animations running."""

import math
import time
from dataclasses import dataclass, field
from typing import Any

from structural_workbench.document import tree
from structural_workbench.gui import compat
from structural_workbench.gui.views import fem_objects, palette
from structural_workbench.gui.views.display import Display
from structural_workbench.gui.views.first_sight import show_geometry, was_saved_without_gui
from structural_workbench.gui.views.picture import Picture
from structural_workbench.gui.views.scene.camera import frame, viewpoint_of
from structural_workbench.gui.views.scene.cards import Cards
from structural_workbench.gui.views.scene.layer import Layer
from structural_workbench.gui.views.scene.veil import Veil
from structural_workbench.gui.views.selection import selection_picture
from structural_workbench.gui.views.viewpoint import Viewpoint
from structural_workbench.gui.views.visibility import edits_geometry
from structural_workbench.report.labels import Box

_PERIOD = 2.0  # seconds for one swing of a mode
_SHORTEST_FILM, _LONGEST_FILM = 6.0, 40.0  # seconds in which a time history is played
_AT_ONCE = 0.03  # seconds of work that may follow the camera while it moves


@dataclass
class Act:
    display: Display
    main: Layer = field(default_factory=Layer)
    highlight: Layer = field(default_factory=Layer)
    veil: Veil = field(default_factory=Veil)
    started: float = 0.0  # when the animation was at its beginning


class Stage:
    def __init__(self, document: Any) -> None:
        self.document = document
        self.acts: dict[str, Act] = {}
        self.cards, self.selection = Cards(), Layer()
        self.selection_lags = True
        self._is_editing = False
        self._is_unseen = was_saved_without_gui(document)
        self._seen: Viewpoint | None = None
        self._dark = False
        self._symbols_lag = self._labels_lag = False
        self._symbol_seconds = 0.0

    def act(self, analysis: Any) -> Act:
        if analysis.Name not in self.acts:
            self.acts[analysis.Name] = Act(Display(analysis))
            self.acts[analysis.Name].display.read_document()
        return self.acts[analysis.Name]

    def refresh(self) -> None:
        """Read the document again, and draw all."""
        analyses = {analysis.Name: analysis for analysis in tree.analyses(self.document)}
        for name in self.acts.keys() - analyses.keys():
            self.acts.pop(name).veil.cover([])
        for name, analysis in analyses.items():
            if name not in self.acts:
                self.acts[name] = Act(Display(analysis))
            if self.acts[name].display.read_document():
                self.point_out(self.acts[name], Picture())
        self.draw(*self.acts.values())
        if self._is_unseen and self.acts and self._seen is not None:
            self._is_unseen = False
            for act in self.acts.values():
                show_geometry(act.display.analysis)
            self.look_at(act)

    def draw(self, *acts: Act) -> None:
        if (view := compat.active_view(self.document)) is None:
            return
        self._seen, self._dark = viewpoint_of(view), palette.background_is_dark()
        fem_objects.hold_viewer(view)
        for act in acts:
            root = act.display.analysis.ViewObject.RootNode
            for layer in act.main, act.highlight, self.selection:
                if root.findChild(layer.root) < 0:
                    root.addChild(layer.root)
            # Should the picture fail, the one before must not stay as if it were the one asked for.
            picture = Picture(alerts=["This cannot be drawn. The report view says why."])
            try:
                picture = act.display.picture()
            finally:
                act.main.show(picture, self._seen, self._dark)
                pictures = [one.main.picture for one in self.acts.values()]
                self.cards.show(pictures, self._dark, self._seen.density)
            self._give_way(act)
        if not acts:
            self.cards.show([], self._dark, self._seen.density)
        self.cards.keep_last_in(view)
        self.selection_lags = True
        self._place_labels()

    def look_at(self, act: Act) -> None:
        bounds, view = act.main.picture.bounds(), compat.active_view(self.document)
        if bounds is not None and view is not None:
            frame(view, bounds, act.display.analysis.Plane)

    def point_out(self, act: Act, picture: Picture) -> None:
        if (view := compat.active_view(self.document)) is not None:
            act.highlight.show(picture, viewpoint_of(view), self._dark)

    def tick(self) -> bool:
        """Follow the camera and move on the animations. True if a choice has changed by that."""
        if not self.acts or (view := compat.active_view(self.document)) is None:
            return False
        if self._seen is None:  # the document had no 3D view until now
            self.refresh()
        self.cards.keep_last_in(view)
        seen = viewpoint_of(view)
        is_moving = seen != self._seen
        self._seen = seen
        if palette.background_is_dark() != self._dark:
            self.draw(*self.acts.values())
        if self._is_editing != (is_editing := edits_geometry(self.document)):
            self._is_editing = is_editing
            for act in self.acts.values():
                self._give_way(act)
        if self.selection_lags:
            self.selection_lags = False
            tinted = not any(act.main.picture.legend for act in self.acts.values())
            picture = Picture() if is_editing else selection_picture(self.document, tinted)
            self.selection.show(picture, seen, self._dark)
        self._symbols_lag |= is_moving
        self._labels_lag |= is_moving
        if self._symbols_lag and (not is_moving or self._symbol_seconds < _AT_ONCE):
            start = time.monotonic()
            for act in self.acts.values():
                act.main.follow(seen)
                act.highlight.follow(seen)
            self.selection.follow(seen)
            self._symbols_lag, self._symbol_seconds = False, time.monotonic() - start
        if self._labels_lag and not is_moving:
            self._place_labels()
        return sum(self._animate(act, seen) for act in self.acts.values()) > 0

    def close(self) -> None:
        for act in self.acts.values():
            act.veil.cover([])

    def _give_way(self, act: Act) -> None:
        """To geometry that is being edited."""
        is_editing = edits_geometry(self.document)
        act.main.keep_behind(is_editing)
        act.veil.cover([] if is_editing else act.display.covered_objects())

    def _place_labels(self) -> None:
        assert self._seen is not None
        self._labels_lag = False
        height = self._seen.height
        blocked: list[Box] = [
            (x, height - y - h, x + w, height - y) for x, y, w, h in self.cards.boxes
        ]
        for act in self.acts.values():
            if _swings(act):
                act.main.clear_labels()
            else:
                act.main.place_labels(self._seen, blocked)
                blocked += [label.box for label in act.main.labels]

    def _animate(self, act: Act, seen: Viewpoint) -> bool:
        display, choice = act.display, act.display.choice
        if _swings(act):
            angle = 2 * math.pi * time.monotonic() / _PERIOD
            both_ways = display.mechanism is not None or display.subject().is_mode
            act.main.move(seen, math.sin(angle) if both_ways else (1 - math.cos(angle)) / 2)
        if not (choice and choice.animated and choice.step is not None and display.shows_results):
            act.started = 0.0
            return False
        times = display.subject(over_time=True).bounds.times
        film = min(max(times[-1], _SHORTEST_FILM), _LONGEST_FILM)
        act.started = act.started or time.monotonic() - film * choice.step / len(times)
        step = int((time.monotonic() - act.started) / film % 1 * len(times))
        # Paused meanwhile, so that a frame that cannot be drawn ends the film.
        display.choose(step=step, animated=False)
        self.draw(act)
        display.choose(animated=True)
        return True


def _swings(act: Act) -> bool:
    choice = act.display.choice
    is_asked = choice is not None and choice.animated and choice.step is None
    return act.main.picture.moves and (is_asked or act.display.mechanism is not None)
