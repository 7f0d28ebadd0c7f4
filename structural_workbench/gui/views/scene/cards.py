"""The captions and legends in the corner of a document's 3D views."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pivy import coin

from structural_workbench.document.units import MM
from structural_workbench.gui.views.picture import Picture
from structural_workbench.gui.views.scene import lettering
from structural_workbench.gui.views.scene.layer import unbounded_group


class Cards:
    """They are part of the scene, so that a saved image has them too."""

    def __init__(self) -> None:
        self.root = unbounded_group()
        self.boxes: list[tuple[int, int, int, int]] = []

    def show(self, pictures: Sequence[Picture], dark: bool, density: float) -> None:
        pictures = [picture for picture in pictures if picture.caption or picture.alerts]
        self.root.removeAllChildren()
        self.boxes = lettering.card_boxes(pictures)
        if not pictures:
            return
        # At the structure, or the cards would stretch the range of depths that the view clips to.
        spots = (batch.spots.at.reshape(-1, 3)[0] for one in pictures for batch in one.batches)
        x, y, z = (np.nan_to_num(next(spots, np.zeros(3))) / MM).round().tolist()
        camera, corner, pick = coin.SoOrthographicCamera(), coin.SoTranslation(), coin.SoPickStyle()
        camera.viewportMapping = coin.SoCamera.LEAVE_ALONE
        camera.position, camera.height = (x, y, z + 5), 2.0
        camera.nearDistance, camera.farDistance = 1.0, 10.0
        corner.translation = (x - 1, y + 1, z)
        pick.style = coin.SoPickStyle.UNPICKABLE
        overlay = coin.SoAnnotation()
        for node in pick, camera, corner, lettering.cards_image(pictures, dark, density):
            overlay.addChild(node)
        self.root.addChild(overlay)

    def keep_last_in(self, view: Any) -> None:
        """Coin picks whatever follows a camera along that camera's ray, so nothing may follow."""
        scene = view.getSceneGraph()
        place = scene.findChild(self.root)
        if place != scene.getNumChildren() - 1:
            scene.addChild(self.root)
            if place >= 0:
                scene.removeChild(place)
