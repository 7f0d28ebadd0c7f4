"""Keeps the user's own faces from covering results, without changing the document."""

from collections.abc import Iterable
from typing import Any

from pivy import coin


class Veil:
    def __init__(self) -> None:
        self._style = coin.SoDrawStyle()
        self._style.style = coin.SoDrawStyle.INVISIBLE
        self._style.setOverride(True)
        self._covered: list[Any] = []

    def cover(self, objects: Iterable[Any]) -> None:
        """Hide these, and show again those that were hidden before."""
        for root in self._covered:
            if root.findChild(self._style) >= 0:
                root.removeChild(self._style)
            root.unref()
        self._covered = [obj.ViewObject.RootNode for obj in objects if obj.ViewObject]
        for root in self._covered:
            root.ref()  # its object may be deleted meanwhile
            root.insertChild(self._style, 0)
