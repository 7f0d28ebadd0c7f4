"""The loads of a load case."""

from collections.abc import Iterator
from functools import partial

from structural_workbench.document import units
from structural_workbench.document.declaration import Declaration, Field, Values, When
from structural_workbench.document.kinds import (
    Choice,
    Direction,
    Flag,
    Number,
    Physical,
    Position,
    Positions,
)
from structural_workbench.document.objects.common import POINTS, per_axis
from structural_workbench.solver.loads import LOAD_AXES

_load = partial(Declaration, parent="LoadCase")

_FORCES = (
    *per_axis("f{}", "Force{}", Physical(units.FORCE), "The force along {}", group="Force"),
    *per_axis("m{}", "Moment{}", Physical(units.MOMENT), "The moment about {}", group="Moment"),
)
_PRESSURES = per_axis("q{}", "Pressure{}", Physical(units.PRESSURE), "Force per area along {}")
_AXES = Field(
    "axes",
    "Axes",
    Choice(LOAD_AXES),
    "Projected is global, per length or area as seen along the load, as for snow",
)
_HEIGHT = Field(
    "height",
    "Height",
    Physical(units.SIZE),
    "Of the load above the shear centre of a thin-walled member",
    group="Place",
)
_PER_LENGTH = ("qx", "qy", "qz", "mx", "my", "mz")
_VARIES = When("varying")

NODAL_LOAD = _load(
    "NodalLoad",
    "Nodal load",
    "A force or moment at each selected point, anywhere on a member or plate",
    "add_nodal_load",
    (*_FORCES, POINTS),
    geometry=("Vertex",),
    starter={"fz": "-10 kN"},
)


def _imply_point(given: Values, current: Values) -> Values:
    return {"relative": "fraction" in given} if given.keys() & {"at", "fraction"} else {}


def _check_point(values: Values) -> Iterator[str]:
    if values["relative"] and values["fraction"] > 1:
        yield f"the fraction {values['fraction']:g} is past the member's end. Give 0 to 1."


POINT_LOAD = _load(
    "PointLoad",
    "Member point load",
    "A force or moment at a distance along each selected member",
    "add_point_load",
    (
        *_FORCES,
        Field("axes", "Axes", Choice(LOAD_AXES[:2]), "Global axes, or the member's own"),
        Field(
            "relative", "Relative", Flag(), "Place it by a fraction of the length", True, "Place"
        ),
        Field(
            "fraction",
            "Fraction",
            Number("not negative"),
            "0 is the member's start and 1 its end",
            0.5,
            "Place",
            When("relative"),
        ),
        Field(
            "at",
            "Distance",
            Physical(units.LENGTH, "not negative"),
            "From the member's start",
            group="Place",
            visible=When("relative", (False,)),
        ),
        _HEIGHT,
    ),
    geometry=("Edge",),
    starter={"fz": "-10 kN"},
    check=_check_point,
    imply=_imply_point,
)


def _imply_line(given: Values, current: Values) -> Values:
    """A load that begins to vary keeps, at its end, each component that is not given there."""
    varies = given.get("varying", any(f"{key}_end" in given for key in _PER_LENGTH))
    if not varies or current["varying"]:
        return {}
    return {"varying": True} | {f"{key}_end": given.get(key, current[key]) for key in _PER_LENGTH}


def _check_line(values: Values) -> Iterator[str]:
    if 0 < values["end"] <= values["start"]:
        yield "it ends before it starts. Give an end beyond the start, or zero for the line's end."


_FORCE, _MOMENT = Physical(units.FORCE_PER_LENGTH), Physical(units.MOMENT_PER_LENGTH)
_DISTANCE = Physical(units.LENGTH, "not negative")

LINE_LOAD = _load(
    "LineLoad",
    "Line load",
    "A uniform, partial or trapezoidal load along each selected member or line on a plate",
    "add_line_load",
    (
        *per_axis("q{}", "Load{}", _FORCE, "Force per length along {}"),
        _AXES,
        Field("varying", "Varying", Flag(), "Vary linearly to other values at the end"),
        *per_axis("q{}_end", "EndLoad{}", _FORCE, "Along {}, at the end", visible=_VARIES),
        *per_axis("m{}", "Moment{}", _MOMENT, "Moment per length about {}", group="Moment"),
        *per_axis(
            "m{}_end",
            "EndMoment{}",
            _MOMENT,
            "About {}, at the end",
            group="Moment",
            visible=_VARIES,
        ),
        Field("start", "Start", _DISTANCE, "Where it begins, from the line's start", group="Place"),
        Field("end", "End", _DISTANCE, "Where it ends; zero for the line's end", group="Place"),
        _HEIGHT,
    ),
    geometry=("Edge",),
    starter={"qz": "-10 kN/m"},
    check=_check_line,
    imply=_imply_line,
)


def _check_area(values: Values) -> Iterator[str]:
    zero, full = values["zero_at"], values["full_at"]
    if (zero is None) != (full is None) or (zero is not None and zero == full):
        yield "a pressure that varies needs zero_at and full_at, at two places. Give both."
    if 0 < len(values["patch"]) < 3:
        yield "its patch has fewer than three corners. Give a polygon."


AREA_LOAD = _load(
    "AreaLoad",
    "Area load",
    "A pressure on the selected plates, or on faces drawn on plates",
    "add_area_load",
    (
        *_PRESSURES,
        _AXES,
        Field(
            "zero_at",
            "ZeroAt",
            Position(),
            "Where a pressure that grows with depth begins, such as a water table",
            group="Varying",
        ),
        Field("full_at", "FullAt", Position(), "Where it has the given value", group="Varying"),
        Field("patch", "Patch", Positions(), "Load only the inside of this polygon", group="Patch"),
    ),
    geometry=("Face",),
    starter={"qz": "-5 kN/m²"},
    check=_check_area,
)

LOAD_PANEL = _load(
    "LoadPanel",
    "Load panel",
    "A pressure on faces without stiffness, handed to the members around them",
    "add_load_panel",
    (
        *_PRESSURES,
        _AXES,
        Field("span", "Span", Direction(optional=True), "The way it spans; zero for two-way"),
    ),
    geometry=("Face",),
    starter={"qz": "-5 kN/m²"},
)

TEMPERATURE = _load(
    "Temperature",
    "Temperature",
    "Warm or cool the selected members or plates",
    "add_temperature",
    (
        Field("uniform", "Uniform", Physical(units.TEMPERATURE), "The change at the centre"),
        *per_axis(
            "gradient_{}",
            "Gradient{}",
            Physical(units.GRADIENT),
            "The change per length along its own {}; positive when the + side is warmer",
        )[1:],
    ),
    geometry=("Edge", "Face"),
    starter={"uniform": "20 K"},
)

SETTLEMENT = _load(
    "Settlement",
    "Settlement",
    "Move the selected supports, along their own axes",
    "add_settlement",
    (
        *per_axis("u{}", "Movement{}", Physical(units.SIZE), "The movement along {}"),
        *per_axis("r{}", "Rotation{}", Physical(units.ROTATION), "The rotation about {}"),
        POINTS,
    ),
    geometry=("Vertex", "Edge", "Face"),
    starter={"uz": "-10 mm"},
)
