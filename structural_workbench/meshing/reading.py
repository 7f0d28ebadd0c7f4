"""Checks a drawing, and reads its faces relative to an origin near the model."""

from collections import Counter
from typing import Any, get_args

import numpy as np
import Part

from structural_workbench.meshing.curves import positions, read_shape
from structural_workbench.meshing.drawing import Crossing, Drawing, Role, Surface
from structural_workbench.meshing.sheets import Sheet, make_sheet
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import Finding, ModelError

_FARTHEST = 1e11  # mm, beyond any survey grid
_ORIGIN_STEP = 1e6  # mm: a round origin subtracts exactly, and is zero for most models


def read_drawing(drawing: Drawing) -> tuple[Floats, list[Sheet]]:
    """The origin, and the faces in an order that does not depend on the drawing's."""
    if faults := _faults(drawing):
        raise ModelError(faults)
    faces = [_face(surface, drawing.tolerance) for surface in drawing.surfaces]
    some = [line.start for line in drawing.lines[:1]] or [(0.0, 0.0, 0.0)]
    near = positions([faces[0].CenterOfMass])[0] if faces else np.array(some[0])
    origin = np.round(near / _ORIGIN_STEP) * _ORIGIN_STEP + 0.0
    if origin.any():
        faces = [read_shape(surface.face, origin).Faces[0] for surface in drawing.surfaces]
    sheets = [
        make_sheet(surface, face, origin, drawing.tolerance)
        for surface, face in zip(drawing.surfaces, faces, strict=True)
    ]
    return origin, sorted(sheets, key=lambda sheet: tuple(np.round([*sheet.low, *sheet.high], 2)))


def _faults(drawing: Drawing) -> list[Finding]:
    faults = []
    if not 0 < drawing.tolerance < _FARTHEST:
        faults.append(Finding("The joining tolerance must be above zero. 1 mm suits most models."))
    groups: dict[str, tuple[Any, ...]] = {
        "line": drawing.lines,
        "surface": drawing.surfaces,
        "point": drawing.points,
    }
    for kind, parts in groups.items():
        uses = Counter(part.key for part in parts)
        faults += [
            Finding(f"{label} is used twice as a {kind}. Remove one of them.", kind, key)
            for key, label in {part.key: part.label for part in parts if uses[part.key] > 1}.items()
        ]
    roles, rules = get_args(Role), get_args(Crossing)
    for line in drawing.lines:
        if line.role not in roles or line.crossing not in rules:
            message = f"{line.label} needs a role out of {roles} and a crossing out of {rules}."
            faults.append(Finding(message, "line", line.key))
        if not _on_earth(*line.start, *line.end):
            faults.append(
                Finding(f"{line.label} has no finite position. Redraw it.", "line", line.key)
            )
    faults += [
        Finding(f"{point.label} has no finite position. Redraw it.", "point", point.key)
        for point in drawing.points
        if not _on_earth(*point.position)
    ]
    faults += [
        Finding(f"{surface.label} needs a mesh size above zero.", "surface", surface.key)
        for surface in drawing.surfaces
        if not (surface.size == 0 or 1e-9 < surface.size < _FARTHEST)
    ]
    faults += [
        Finding(f"{zone.label} needs a place, a size above zero and a radius of at least zero.")
        for zone in drawing.refinements
        if not (zone.path and zone.size > 1e-9 and zone.radius >= 0)
        or not _on_earth(zone.size, zone.radius, *np.ravel(zone.path))
    ]
    return faults


def _on_earth(*values: float) -> bool:
    return sum(map(abs, values)) < _FARTHEST * len(values)


def _face(surface: Surface, tolerance: float) -> Any:
    try:
        faces = read_shape(surface.face, np.zeros(3)).Faces
    except Part.OCCError:
        faces = []
    if len(faces) != 1 or not faces[0].Wires or not abs(faces[0].Area) < _FARTHEST**2:
        cause = "is not one bounded face. Check it with Part > Check geometry."
    elif faces[0].Area <= tolerance * faces[0].Length / 2:
        cause = (
            f"is thinner than the tolerance of {tolerance:g} mm, or its outline crosses itself. "
            "Redraw it, leave it out, or lower the tolerance."
        )
    else:
        return faces[0]
    raise ModelError(Finding(f"{surface.label} {cause}", "surface", surface.key))
