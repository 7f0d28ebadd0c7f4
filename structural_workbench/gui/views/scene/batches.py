"""One Coin shape for each batch of a picture."""

from typing import Any

import numpy as np
from pivy import coin

from structural_workbench.document.units import MM
from structural_workbench.gui.views import palette
from structural_workbench.gui.views.picture import Batch, Legend
from structural_workbench.gui.views.viewpoint import Viewpoint

_TEXELS = 1024


class BatchNode:
    def __init__(self, batch: Batch, legend: Legend | None, dark: bool, view: Viewpoint) -> None:
        self.batch = batch
        self.root = coin.SoAnnotation() if batch.on_top else coin.SoSeparator()
        self._coordinates = coin.SoCoordinate3()
        points = self.place(view, 1.0)
        corners = points.shape[-2] if batch.cells is None else batch.cells.shape[1]
        nodes = _style(batch, dark, view.density, is_convex=corners <= 4)
        if batch.levels is not None and legend is not None:
            nodes += _bands(batch.levels, legend)
        if batch.cells is None:
            shape = coin.SoLineSet() if batch.width else coin.SoFaceSet()
            counts = [corners] * (points.size // 3 // corners)
            shape.numVertices.setValues(0, len(counts), counts)
        else:
            shape = coin.SoIndexedLineSet() if batch.width else coin.SoIndexedFaceSet()
            indices = np.pad(batch.cells, ((0, 0), (0, 1)), constant_values=-1).ravel().tolist()
            shape.coordIndex.setValues(0, len(indices), indices)
        for node in (*nodes, self._coordinates, shape):
            self.root.addChild(node)

    def place(self, view: Viewpoint, phase: float) -> Any:
        points = self.batch.spots.placed(view, phase)
        _fill(self._coordinates.point, np.nan_to_num(points.reshape(-1, 3) / MM))
        return points


def _fill(field: Any, values: Any) -> None:
    # As a list, the rows would keep Python's garbage collector busy for most of the time.
    field.setValues(0, len(values), np.ascontiguousarray(values, np.float32))


def _style(batch: Batch, dark: bool, density: float, is_convex: bool) -> list[Any]:
    material, light, style = coin.SoMaterial(), coin.SoLightModel(), coin.SoDrawStyle()
    colour = palette.colour(batch.colour, dark) if batch.levels is None else "#ffffff"
    material.diffuseColor = palette.rgb(colour)
    material.transparency = 1 - batch.opacity
    light.model = coin.SoLightModel.PHONG if batch.shaded else coin.SoLightModel.BASE_COLOR
    if batch.width:
        style.lineWidth = batch.width * density
        style.linePattern = 0xF0F0 if batch.dashed else 0xFFFF
        return [material, light, style]
    if batch.shaded:
        material.emissiveColor = tuple(0.22 * part for part in palette.rgb(colour))
    hints, behind = coin.SoShapeHints(), coin.SoPolygonOffset()
    hints.vertexOrdering = coin.SoShapeHints.COUNTERCLOCKWISE  # lights both sides
    hints.creaseAngle = 0.5
    hints.faceType = coin.SoShapeHints.CONVEX if is_convex else coin.SoShapeHints.UNKNOWN_FACE_TYPE
    # Behind lines, and in front of FreeCAD's own faces, which it sets back by 1.
    behind.factor = behind.units = 0.7
    return [material, light, hints, behind]


def _bands(levels: Any, legend: Legend) -> list[Any]:
    """A texture gives sharp limits between bands, inside elements too."""
    colours = np.array([list(bytes.fromhex(code[1:])) for code in legend.colours], np.uint8)
    row = colours[np.arange(_TEXELS) * len(colours) // _TEXELS]
    texture, places, quality = coin.SoTexture2(), coin.SoTextureCoordinate2(), coin.SoComplexity()
    texture.image.setValue(coin.SbVec2s(_TEXELS, 1), 3, row.tobytes())
    texture.wrapS = coin.SoTexture2.CLAMP
    quality.textureQuality = 0.1
    along = np.clip(levels.ravel(), 1 / _TEXELS, 1 - 1 / _TEXELS)
    _fill(places.point, np.column_stack([along, np.full(len(along), 0.5)]))
    return [quality, texture, places]
