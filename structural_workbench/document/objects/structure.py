"""Members, plates and what else makes up the structure."""

from collections.abc import Iterator

from structural_workbench.document import units
from structural_workbench.document.declaration import Declaration, Field, Values, When
from structural_workbench.document.kinds import Choice, Link, Number, Offset, Physical, Position
from structural_workbench.document.objects.common import POINTS
from structural_workbench.solver.model import (
    MEMBER_KINDS,
    MEMBER_MODIFIERS,
    PLATE_KINDS,
    PLATE_MODIFIERS,
)

BENDING_KINDS = ("beam", "thin_walled")
CABLE_MEASURES = ("sag", "unstretched_length", "pretension")

_MATERIAL = Field("material", "Material", Link(("Material",)), "What it is made of")
_BENDS = When("kind", BENDING_KINDS)
_CABLE = When("kind", ("cable",))


def _modifier(part: str, visible: When | None) -> Field:
    tooltip = f"A factor on the stiffness from {part}, as for cracking. Weight does not change"
    name = f"Modifier{part.capitalize()}"
    return Field(f"{part}_modifier", name, Number("positive"), tooltip, 1, "Modifiers", visible)


def _check_members(values: Values) -> Iterator[str]:
    if values["kind"] == "cable" and sum(values[name] > 0 for name in CABLE_MEASURES) != 1:
        yield f"a cable needs exactly one of {', '.join(CABLE_MEASURES)}. Leave the others zero."


def _imply_members(given: Values, current: Values) -> Values:
    measured = any(given.get(name) for name in CABLE_MEASURES)
    return dict.fromkeys(CABLE_MEASURES, 0.0) if measured else {}


MEMBERS = Declaration(
    "Members",
    "Members",
    "Make beams, columns, bars or cables of the selected lines",
    "add_members",
    folder="Structure",
    geometry=("Edge",),
    check=_check_members,
    imply=_imply_members,
    fields=(
        Field("section", "Section", Link(("Section",)), "The cross-section"),
        _MATERIAL,
        Field(
            "kind",
            "Kind",
            Choice(MEMBER_KINDS),
            "A truss bar takes axial force only, a tie only tension and a strut only compression",
        ),
        Field(
            "crossing",
            "Crossing",
            Choice(("auto", "join", "pass")),
            "Whether they join the lines and faces that they only cross",
        ),
        Field(
            "roll",
            "Roll",
            Physical(units.ANGLE),
            "The turn of the section about the member",
            group="Orientation",
        ),
        Field(
            "reference_point",
            "ReferencePoint",
            Position(),
            "A place that local z points towards, before the roll",
            group="Orientation",
        ),
        *(
            Field(
                f"offset_{end}",
                f"Offset{end.capitalize()}",
                Offset(),
                f"A rigid arm from the node to the member's {end}, in global axes",
                group="Offsets",
            )
            for end in ("start", "end")
        ),
        *(
            Field(
                f"eccentricity_{axis}",
                f"Eccentricity{axis.upper()}",
                Physical(units.SIZE),
                f"Moves the whole member off its line along its own {axis}, on rigid arms",
                group="Offsets",
            )
            for axis in "yz"
        ),
        *(_modifier(part, None if part == "A" else _BENDS) for part in MEMBER_MODIFIERS),
        Field(
            "sag",
            "Sag",
            Physical(units.LENGTH, "not negative"),
            "How far the cable hangs below its chord",
            group="Cable",
            visible=_CABLE,
        ),
        Field(
            "unstretched_length",
            "UnstretchedLength",
            Physical(units.LENGTH, "not negative"),
            "The cable's length without any force",
            group="Cable",
            visible=_CABLE,
        ),
        Field(
            "pretension",
            "Pretension",
            Physical(units.FORCE, "not negative"),
            "The cable's force between its ends as drawn",
            group="Cable",
            visible=_CABLE,
        ),
    ),
)

PLATE = Declaration(
    "Plate",
    "Plate",
    "Make slabs, walls or shells of the selected faces",
    "add_plate",
    folder="Structure",
    geometry=("Face",),
    fields=(
        Field("thickness", "Thickness", Physical(units.SIZE, "positive"), "Thickness", "200 mm"),
        _MATERIAL,
        Field(
            "kind", "Kind", Choice(PLATE_KINDS), "A shell bends; plane stress acts in plane only"
        ),
        Field(
            "mesh",
            "Mesh",
            Choice(("automatic", "as drawn")),
            "As drawn, each face of three or four corners is one element",
        ),
        Field(
            "mesh_size",
            "MeshSize",
            Physical(units.SIZE, "not negative"),
            "The size of the elements; zero suits it to each face",
            visible=When("mesh", ("automatic",)),
        ),
        *(
            _modifier(part, None if part == "membrane" else When("kind", ("shell",)))
            for part in PLATE_MODIFIERS
        ),
    ),
)

MESH_REFINEMENT = Declaration(
    "MeshRefinement",
    "Mesh refinement",
    "Use smaller elements around the selected points or lines",
    "add_mesh_refinement",
    folder="Structure",
    geometry=("Vertex", "Edge"),
    fields=(
        Field("size", "Size", Physical(units.SIZE, "positive"), "Of the elements", "100 mm"),
        Field(
            "radius",
            "Radius",
            Physical(units.SIZE, "positive"),
            "How far the small elements reach",
            "500 mm",
        ),
        POINTS,
    ),
)

POINT_MASS = Declaration(
    "PointMass",
    "Point mass",
    "Put a mass at each selected point",
    "add_point_mass",
    folder="Structure",
    geometry=("Vertex",),
    fields=(
        Field("mass", "Mass", Physical(units.MASS, "positive"), "At each point", "100 kg"),
        POINTS,
    ),
)
