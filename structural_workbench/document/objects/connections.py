"""What loosens or ties the parts of a structure."""

from collections.abc import Iterator

from structural_workbench.document import units
from structural_workbench.document.declaration import Declaration, Field, Values
from structural_workbench.document.kinds import Choices, Direction, Physical
from structural_workbench.document.objects.common import OWN_AXES, POINTS, parallel_axes
from structural_workbench.solver.model import FORCES, FREEDOMS

ENDS = ("start", "end")
_RELEASES = Choices(FORCES, (("pinned", ("My", "Mz")), ("rigid", ())))


def _check_release(values: Values) -> Iterator[str]:
    for end in ENDS:
        for force in values[end]:
            if values[f"{end}_{force}"]:
                yield f"{force} at the {end} is both released and sprung. Keep one of them."


RELEASE = Declaration(
    "Release",
    "Release",
    "Release the ends of the selected members, or make them semi-rigid",
    "add_release",
    folder="Connections",
    geometry=("Edge",),
    starter={"start": "pinned", "end": "pinned"},
    check=_check_release,
    fields=(
        Field("start", "Start", _RELEASES, "The forces that the start does not carry"),
        Field("end", "End", _RELEASES, "The forces that the end does not carry"),
        *(
            Field(
                f"{end}_{force}",
                f"{end.capitalize()}Spring{force}",
                Physical(
                    units.ROTATIONAL_STIFFNESS if force[0] == "M" else units.STIFFNESS,
                    "not negative",
                ),
                f"The stiffness with which the {end} carries {force}; zero for no spring",
                group=f"Semi-rigid {end}",
            )
            for end in ENDS
            for force in FORCES
        ),
    ),
)

NODE_HINGE = Declaration(
    "NodeHinge",
    "Node hinge",
    "Pin every member that ends at the selected points",
    "add_node_hinge",
    folder="Connections",
    geometry=("Vertex",),
    fields=(POINTS,),
)

LINE_HINGE = Declaration(
    "LineHinge",
    "Line hinge",
    "Let plates turn freely about the selected lines",
    "add_line_hinge",
    folder="Connections",
    geometry=("Edge",),
)


def _check_link(values: Values) -> Iterator[str]:
    if not values["freedoms"]:
        yield "it ties nothing. List the freedoms that move together."
    yield from parallel_axes(values)


RIGID_LINK = Declaration(
    "RigidLink",
    "Rigid link",
    "Tie the selected points into one rigid body, or make each selected line rigid",
    "add_rigid_link",
    folder="Connections",
    geometry=("Vertex", "Edge"),
    check=_check_link,
    fields=(
        Field("freedoms", "Tied", Choices(FREEDOMS), "What is tied, in its own axes", FREEDOMS),
        *OWN_AXES,
        POINTS,
    ),
)

DIAPHRAGM = Declaration(
    "Diaphragm",
    "Diaphragm",
    "Make a floor rigid in its plane, from the nodes on the selected points, lines or faces",
    "add_diaphragm",
    folder="Connections",
    geometry=("Vertex", "Edge", "Face"),
    fields=(Field("normal", "Normal", Direction(), "Across the rigid plane", (0, 0, 1)), POINTS),
)
