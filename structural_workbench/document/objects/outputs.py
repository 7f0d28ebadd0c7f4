"""The objects that present results inside the document: notes, drawing pages and spreadsheets."""

from collections.abc import Iterator
from typing import Any

from structural_workbench.document.declaration import Declaration, Field, Values, When
from structural_workbench.document.kinds import Choice, Count, Link, Number, Text
from structural_workbench.document.objects.cases import CASE_TYPES
from structural_workbench.document.objects.common import POINTS
from structural_workbench.report.options import DRAWN_QUANTITIES, PAPERS, VIEWS
from structural_workbench.report.quantities import QUANTITIES
from structural_workbench.report.tables import RESULT_TABLES
from structural_workbench.report.units import SYSTEMS

_FOLDER = "Notes and drawings"
_CASE = Field(
    "case",
    "Case",
    Link(CASE_TYPES),
    "The load case or combination; if empty, the envelope of the combinations",
)
_UNITS = Field("units", "Units", Choice(SYSTEMS), "The system of units")


def refresh_outputs(obj: Any) -> None:
    # That module needs these declarations, and matplotlib's fonts, which take time to load.
    from structural_workbench.document import outputs

    outputs.refresh_after(obj)


def _note_faults(values: Values) -> Iterator[str]:
    if values["along"] > 1:
        yield f"along is {values['along']:g}, which is past the end. Give a share from 0 to 1."


NOTE = Declaration(
    "Note",
    "Note",
    "Shows the current value of a result at a point or on a member",
    "add_note",
    folder=_FOLDER,
    geometry=("Vertex", "Edge"),
    affects_results=False,
    check=_note_faults,
    after_edit=refresh_outputs,
    fields=(
        Field("quantity", "Quantity", Choice(tuple(QUANTITIES)), "The result to show"),
        Field("text", "Text", Text(), "Words to put before the value"),
        Field(
            "along",
            "Along",
            Number("not negative"),
            "On a line or a member: the share of its length, from 0 to 1",
            0.5,
        ),
        Field("member", "Member", Text(), "A member's name, in place of picked geometry"),
        POINTS,
    ),
)

DRAWING_PAGE = Declaration(
    "DrawingPage",
    "Drawing page",
    "A TechDraw page with an annotated view, which follows each solve",
    "add_drawing_page",
    folder=_FOLDER,
    is_group=True,
    affects_results=False,
    after_edit=refresh_outputs,
    fields=(
        Field("quantity", "Quantity", Choice(DRAWN_QUANTITIES), "What to draw"),
        _CASE,
        Field(
            "view",
            "View",
            Text(lambda: VIEWS),
            "auto, axonometric, plan, front, side, or a plane such as Z=3.5",
            "auto",
        ),
        Field(
            "mode",
            "Mode",
            Count(),
            "The number of the mode",
            visible=When("quantity", ("buckling", "vibration")),
        ),
        Field(
            "magnification",
            "Magnification",
            Number("not negative"),
            "Of the deformed shape; 0 chooses one",
            visible=When("quantity", ("deformed",)),
        ),
        Field("paper", "Paper", Choice(tuple(PAPERS)), "The size of the page"),
        _UNITS,
    ),
)

RESULT_SHEET = Declaration(
    "ResultSheet",
    "Result spreadsheet",
    "A spreadsheet with a table of results, which follows each solve",
    "add_result_sheet",
    folder=_FOLDER,
    is_group=True,
    affects_results=False,
    after_edit=refresh_outputs,
    fields=(
        Field("table", "Table", Choice(tuple(RESULT_TABLES)), "The table to show"),
        _CASE,
        Field("rows", "Rows", Count(), "Of a longer table, so many governing rows", 500),
        _UNITS,
    ),
)
