"""The analysis, and the objects that hold or show its results."""

from structural_workbench.document import units
from structural_workbench.document.declaration import NEVER, Declaration, Field, When
from structural_workbench.document.kinds import (
    Choice,
    Count,
    Factors,
    Flag,
    Link,
    Links,
    Number,
    Physical,
    Text,
)
from structural_workbench.document.objects.common import POINTS
from structural_workbench.document.objects.outputs import refresh_outputs
from structural_workbench.solver.reading.format import MOST_MODES
from structural_workbench.solver.settings import ANALYSIS_KINDS

ANALYSIS = Declaration(
    "Analysis",
    "Analysis",
    "A structure with its loads and results",
    "add_analysis",
    parent=None,
    is_group=True,
    fields=(
        Field("kind", "Kind", Choice(ANALYSIS_KINDS), "What to compute"),
        Field(
            "plane",
            "Plane",
            Choice(("space", "XY", "XZ", "YZ")),
            "Hold every node out of this plane",
        ),
        Field(
            "modes",
            "Modes",
            Count(most=MOST_MODES),
            "How many modes to find",
            3,
            visible=When("kind", ("buckling", "modal")),
        ),
        Field("shear_deformation", "ShearDeformation", Flag(), "Let members deform in shear"),
        Field(
            "cases",
            "Cases",
            Links(("LoadCase", "Combination")),
            "Solve only these load cases and combinations; all if empty",
        ),
        Field(
            "state",
            "BaseState",
            Link(("LoadCase", "Combination")),
            "The permanent loads, from whose equilibrium other loads, buckling and modes start",
        ),
        Field(
            "mass_cases",
            "Masses",
            Factors(),
            "Load cases whose weight moves as mass, each with its share",
            group="Masses",
            visible=When("kind", ("modal",)),
        ),
        Field(
            "rotary_inertia",
            "RotaryInertia",
            Flag(),
            "Count the inertia of the sections' turning in bending",
            group="Masses",
            visible=When("kind", ("modal",)),
        ),
        Field(
            "gravity",
            "Gravity",
            Physical(units.ACCELERATION, "positive"),
            "The acceleration that gives self-weight",
            "9.80665 m/s²",
            "Gravity",
        ),
        Field(
            "down",
            "Down",
            Choice(("auto", "-Z", "-Y", "-X")),
            "The direction of gravity; auto is −Y in the XY plane and otherwise −Z",
            group="Gravity",
        ),
        Field(
            "join_tolerance",
            "JoinTolerance",
            Physical(units.SIZE, "positive"),
            "Ends closer than this are joined",
            "1 mm",
            "Tolerances",
        ),
        Field(
            "tolerance",
            "IterationTolerance",
            Number("positive"),
            "Iteration ends when axial forces change by less than this fraction",
            1e-6,
            "Tolerances",
        ),
        Field(
            "max_iterations",
            "IterationLimit",
            Count(),
            "Give up after this many iterations",
            50,
            "Tolerances",
        ),
        Field("project", "Project", Text(), "For reports", group="Report", affects_results=False),
        Field("author", "Author", Text(), "For reports", group="Report", affects_results=False),
    ),
)

SECTION_CUT = Declaration(
    "SectionCut",
    "Section cut",
    "A straight line along which plate and member forces are summed",
    "add_section_cut",
    folder="Section cuts",
    geometry=("Edge", "Vertex"),
    affects_results=False,
    fields=(POINTS,),
)

RESULTS = Declaration(
    "Results",
    "Results",
    "The stored results of the last solve",
    "",
    after_edit=refresh_outputs,
    is_group=True,
    affects_results=False,
    fields=(
        Field("shown", "ShownCase", Text(), "The case in the FEM result views", editable=NEVER),
        Field(
            "out_of_date",
            "OutOfDate",
            Flag(),
            "The model has changed since it was solved",
            editable=NEVER,
        ),
    ),
)

FOLDER = Declaration(
    "Folder",
    "Folder",
    "Holds objects of one sort",
    "",
    is_group=True,
    affects_results=False,
    fields=(Field("holds", "Holds", Text(), "The sort of object", visible=NEVER),),
)
