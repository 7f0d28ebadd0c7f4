"""Reads and moves the camera of a document's 3D view."""

import math
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from pivy import coin

from structural_workbench.document.units import MM
from structural_workbench.gui.views.viewpoint import Viewpoint
from structural_workbench.solver.arrays import Floats, unit

_TOWARDS = {"XY": (0, 0, 1), "XZ": (0, -1, 0), "YZ": (1, 0, 0)}  # the viewer
_MARGINS = (420, 150)  # pixels for the legend, and for symbols and labels


def viewpoint_of(view: Any) -> Viewpoint:
    camera, density = view.getCameraNode(), FreeCADGui.getMainWindow().devicePixelRatioF()
    width, height = (max(side, 1) / density for side in view.getSize())
    turn = camera.orientation.getValue()
    right, up = (turn.multVec(coin.SbVec3f(*axis)).getValue() for axis in ((1, 0, 0), (0, 1, 0)))
    x, y, z = camera.position.getValue().getValue()
    perspective = hasattr(camera, "heightAngle")
    if perspective:
        span = 2 * math.tan(camera.heightAngle.getValue() / 2)
    else:
        span = camera.height.getValue() * MM
    # Coin gives the camera's height to the window's shorter side.
    pixel = max(span, 1e-12) / min(width, height)
    eye = (x * MM, y * MM, z * MM)
    return Viewpoint(eye, right, up, width, height, pixel, perspective, density)


def zoom_to(view: Any, centre: Floats, size: float) -> None:
    """Look at a place from the same direction, with so many metres in sight."""
    camera, seen = view.getCameraNode(), viewpoint_of(view)
    if seen.perspective:
        distance = size / (seen.pixel * min(seen.width, seen.height))
    else:
        distance = max(size, camera.focalDistance.getValue() * MM)
        camera.height = size / MM
    camera.position.setValue(*np.divide(centre + distance * seen.axes[2], MM).tolist())
    camera.focalDistance = distance / MM


def frame(view: Any, bounds: Floats, plane: str) -> None:
    """Show a box whole: square on if it lies in a plane, and otherwise from the front right."""
    span = bounds[1] - bounds[0]
    if plane not in _TOWARDS and span[1] < 1e-6 * span.max():
        plane = "XZ"
    towards = unit(np.array(_TOWARDS.get(plane, (0.52, -1.0, 0.44)), float))
    right = unit(np.cross([0, 1, 0] if plane == "XY" else [0, 0, 1], towards))
    axes = np.array([right, np.cross(towards, right), towards])
    turn = FreeCAD.Rotation(*(FreeCAD.Vector(*axis) for axis in axes.tolist()))
    view.getCameraNode().orientation.setValue(*turn.Q)
    seen = viewpoint_of(view)
    window = np.array([seen.width, seen.height])
    room = np.maximum(window - _MARGINS, window / 2)
    pixel = float((np.abs(axes[:2]) @ span / room).max()) or 1e-3
    zoom_to(view, bounds.mean(axis=0), pixel * window.min() * (1.2 if seen.perspective else 1))
