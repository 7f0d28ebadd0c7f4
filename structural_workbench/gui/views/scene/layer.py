"""A picture in the scene graph, kept in step with the camera."""

from collections.abc import Sequence
from typing import Any

from pivy import coin

from structural_workbench.document.units import MM
from structural_workbench.gui.views.label_layout import PlacedLabel, lay_out
from structural_workbench.gui.views.picture import Picture
from structural_workbench.gui.views.scene import lettering
from structural_workbench.gui.views.scene.batches import BatchNode
from structural_workbench.gui.views.viewpoint import Viewpoint
from structural_workbench.report.labels import Box

_NUDGE = 0.004


def unbounded_group() -> Any:
    """Its contents do not count for Fit all."""
    return coin.SoType.fromName("SoSkipBoundingGroup").createInstance()


class Layer:
    def __init__(self) -> None:
        self.picture = Picture()
        self.labels: list[PlacedLabel] = []
        self._nodes: list[BatchNode] = []
        self._dark = False
        self._fixed, self._steady = coin.SoGroup(), unbounded_group()
        self._lettering, skipped = coin.SoAnnotation(), unbounded_group()
        skipped.addChild(self._lettering)
        # Clicks go through to the user's geometry.
        pick, blend = coin.SoPickStyle(), coin.SoTransparencyType()
        pick.style = coin.SoPickStyle.UNPICKABLE
        # FreeCAD's default sorts every triangle for every frame.
        blend.value = coin.SoTransparencyType.DELAYED_BLEND
        self.root, self._depth = coin.SoSeparator(), coin.SoDepthBuffer()
        self.keep_behind(False)
        for node in pick, blend, self._depth, self._fixed, self._steady, skipped:
            self.root.addChild(node)

    def show(self, picture: Picture, view: Viewpoint, dark: bool) -> None:
        self.picture, self._dark = picture, dark
        self._fixed.removeAllChildren()
        self._steady.removeAllChildren()
        self.clear_labels()
        self._nodes = [BatchNode(batch, picture.legend, dark, view) for batch in picture.batches]
        for node in self._nodes:
            group = self._steady if node.batch.spots.follows_camera else self._fixed
            group.addChild(node.root)

    def keep_behind(self, behind: bool) -> None:
        """Members lie on the user's own lines. A slight shift in depth decides which are seen."""
        self._depth.range = (_NUDGE, 1.0) if behind else (0.0, 1.0 - _NUDGE)

    def follow(self, view: Viewpoint) -> None:
        """Give the symbols their size and their face to the viewer again."""
        for node in self._nodes:
            if node.batch.spots.follows_camera:
                node.place(view, 1.0)

    def move(self, view: Viewpoint, phase: float) -> None:
        for node in self._nodes:
            if node.batch.spots.shift is not None:
                node.place(view, phase)

    def clear_labels(self) -> None:
        self.labels = []
        self._lettering.removeAllChildren()

    def place_labels(self, view: Viewpoint, blocked: Sequence[Box]) -> None:
        self.clear_labels()
        self.labels = lay_out(self.picture, view, lettering.label_size, blocked)
        for text, labels, position, _ in self.labels:
            node, place = coin.SoSeparator(), coin.SoTranslation()
            place.translation = (position / MM).tolist()
            node.addChild(place)
            node.addChild(
                lettering.label_image(text, labels.colour, labels.boxed, self._dark, view.density)
            )
            self._lettering.addChild(node)
