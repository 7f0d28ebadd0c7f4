"""The properties of a section object, whichever way it is given."""

from functools import lru_cache
from typing import Any

import FreeCAD

from structural_workbench.document import references
from structural_workbench.document.declaration import Values
from structural_workbench.document.units import MM
from structural_workbench.solver import sections
from structural_workbench.solver.errors import ModelError

Loops = tuple[tuple[tuple[float, float], ...], ...]

_CHORD_ERROR = 5e-5  # of the outline's diagonal; a circle then loses 0.02 % of its area


def computed_section(values: Values, loops: Any = ()) -> sections.SectionProperties | None:
    """The properties in metres, or None for a section that is given by its properties."""
    shape = values["shape"]
    if shape == "properties":
        return None
    if shape == "catalogue":
        return sections.catalogue_section(values["catalogue"])
    if shape == "outline":
        return _outline_section(tuple(tuple(map(tuple, loop)) for loop in loops))
    # In millimetres, so that a refusal speaks of the numbers that the user sees.
    sizes = {one.name: values[one.name] / MM for one in sections.SHAPES[shape].dimensions}
    return sections.shape_section(shape, **sizes).scaled(MM)


@lru_cache(maxsize=64)
def _outline_section(loops: Loops) -> sections.SectionProperties:
    return sections.outline_section(loops)


def outline_loops(section: Any) -> Loops:
    """The referenced face as loops of y and z in metres, the outer one first.

    A sketch is read as it is drawn: its horizontal axis is y and its vertical one z. Any other
    face is read as seen from the top, the front or the right, with up as z.
    """
    faces = references.resolve(section, "Face")
    if len(faces) != 1 or faces[0].shape.findPlane() is None:
        raise ModelError(
            f"its outline gives {len(faces)} faces, or is not flat. "
            "Pick one flat face, or a sketch of one closed outline and its holes."
        )
    face = faces[0].shape
    across, up = _drawing_axes(references.get_references(section)[0][0], face)
    outer, centre = face.OuterWire, face.CenterOfMass
    wires = [outer, *(wire for wire in face.Wires if not wire.isSame(outer))]
    deflection = _CHORD_ERROR * face.BoundBox.DiagonalLength
    outlines = (
        [point - centre for point in wire.discretize(Deflection=deflection)] for wire in wires
    )
    return tuple(
        tuple((round(p.dot(across), 6) * MM, round(p.dot(up), 6) * MM) for p in outline[:-1])
        for outline in outlines
    )


def _drawing_axes(source: Any, face: Any) -> tuple[Any, Any]:
    x, y, z = FreeCAD.Vector(1, 0, 0), FreeCAD.Vector(0, 1, 0), FreeCAD.Vector(0, 0, 1)
    normal = face.findPlane().Axis
    if source.isDerivedFrom("Part::Part2DObject"):
        turn = source.getGlobalPlacement().Rotation
        if abs(turn.multVec(z).dot(normal)) > 1 - 1e-9:
            return turn.multVec(x), turn.multVec(y)
    if abs(normal.z) > 1 - 1e-9:
        return x, y
    up = (z - normal * normal.z).normalize()
    across = up.cross(normal)
    leading = across.x if abs(across.x) > 1e-9 else across.y
    return across if leading > 0 else -across, up
