"""Load cases, their combinations, and imperfections."""

from collections.abc import Iterator

from structural_workbench.document import units
from structural_workbench.document.declaration import Declaration, Field, Values, When
from structural_workbench.document.kinds import (
    Choice,
    Count,
    Factors,
    Flag,
    Links,
    Number,
    Physical,
)
from structural_workbench.document.objects.common import per_axis
from structural_workbench.solver.settings import IMPERFECTION_KINDS

CASE_TYPES = ("LoadCase", "Combination")
_SWAY, _BOW, _MODE = (When("kind", (kind,)) for kind in ("sway", "bow", "mode"))

LOAD_CASE = Declaration(
    "LoadCase",
    "Load case",
    "Loads that act together",
    "add_load_case",
    folder="Load cases",
    is_group=True,
    fields=(
        Field("self_weight", "SelfWeight", Flag(), "Include the structure's own weight"),
        *per_axis(
            "a{}",
            "Acceleration{}",
            Physical(units.ACCELERATION),
            "A further load of mass times this along {}, as for an equivalent earthquake",
            group="Acceleration",
        ),
    ),
)

COMBINATION = Declaration(
    "Combination",
    "Combination",
    "Load cases that act together, each with a factor",
    "add_combination",
    folder="Combinations",
    fields=(
        Field("factors", "Factors", Factors(), "The factor on each load case", None, "Factors"),
    ),
)


def _check_imperfection(values: Values) -> Iterator[str]:
    sizes = {"sway": ("lean_x", "lean_y"), "bow": ("bow_y", "bow_z"), "mode": ("amplitude",)}
    keywords = sizes[values["kind"]]
    if not any(values[keyword] for keyword in keywords):
        yield f"it has no size. Give {' or '.join(keywords)}."


IMPERFECTION = Declaration(
    "Imperfection",
    "Imperfection",
    "A lean, a bow or a buckling shape that second order amplifies",
    "add_imperfection",
    folder="Imperfections",
    geometry=("Edge",),
    geometry_when=_BOW,
    starter={"kind": "sway", "lean_x": 1 / 200},
    check=_check_imperfection,
    title=lambda values: f"{values['kind'].capitalize()} imperfection",
    fields=(
        Field("kind", "Kind", Choice(IMPERFECTION_KINDS), "The shape of the imperfection"),
        Field("lean_x", "LeanX", Number(), "Lean per height along X, such as 1/200", visible=_SWAY),
        Field("lean_y", "LeanY", Number(), "Lean per height along Y", visible=_SWAY),
        Field("bow_y", "BowY", Number(), "Offset at mid-length per length, along y", visible=_BOW),
        Field("bow_z", "BowZ", Number(), "Offset at mid-length per length, along z", visible=_BOW),
        Field("mode", "Mode", Count(), "1 is the lowest buckling mode", visible=_MODE),
        Field(
            "amplitude", "Amplitude", Physical(units.SIZE), "Its largest movement", visible=_MODE
        ),
        Field("cases", "Cases", Links(CASE_TYPES), "Only these have it; all if empty"),
    ),
)
