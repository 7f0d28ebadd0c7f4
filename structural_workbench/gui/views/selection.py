"""The user's selection, drawn again on top: our members and plates cover FreeCAD's own marks."""

from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from structural_workbench.document.units import MM
from structural_workbench.gui.views.arrows import circle
from structural_workbench.gui.views.palette import VIEW_PREFERENCES
from structural_workbench.gui.views.picture import Picture, Spots

_MOST = 500  # elements


def selection_picture(document: Any, tinted: bool) -> Picture:
    """Faces are outlined, and also `tinted` where that falsifies no contours."""
    picture, settings = Picture(), FreeCAD.ParamGet(VIEW_PREFERENCES)
    hovered = FreeCADGui.Selection.getPreselection()
    for picks, name, default in (
        (FreeCADGui.Selection.getSelectionEx(document.Name, 0), "SelectionColor", 0x1CAD1CFF),
        ([hovered] if hovered.DocumentName == document.Name else [], "HighlightColor", 0xE1E114FF),
    ):
        shapes = [
            pick.Object.getSubObject(path)
            for pick in picks
            for path in pick.SubElementNames[:_MOST]
            if not path.endswith(".")
        ]
        colour = f"#{settings.GetUnsigned(name, default) >> 8:06x}"
        _draw(picture, [shape for shape in shapes if hasattr(shape, "ShapeType")], colour, tinted)
    return picture


def _draw(picture: Picture, shapes: list[Any], colour: str, tinted: bool) -> None:
    def of_type(name: str) -> list[Any]:
        return [shape for shape in shapes if shape.ShapeType == name]

    points = MM * np.array([vertex.Point for vertex in of_type("Vertex")]).reshape(-1, 1, 3)
    picture.faces(Spots(points, flat=circle(5)[:-1]), colour, on_top=True)
    edges = of_type("Edge") + [edge for face in of_type("Face") for edge in face.Edges]
    curves = [edge.discretize(25) for edge in edges if edge.Length]
    picture.lines(MM * np.array(curves), colour, 4.0, on_top=True)
    for face in of_type("Face") if tinted else ():
        corners, cells = face.copy().tessellate(face.BoundBox.DiagonalLength / 200)
        picture.faces(MM * np.array(corners), colour, cells=np.array(cells), opacity=0.3)
