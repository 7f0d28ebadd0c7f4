"""Fields that several objects have."""

from typing import Any

from structural_workbench.document.declaration import Field
from structural_workbench.document.kinds import Direction, Kind, Positions

POINTS = Field(
    "points", "Points", Positions(), "Further places, by their coordinates", group="Geometry"
)
OWN_AXES = (
    Field("x_axis", "AxisX", Direction(), "The direction of its own x", (1, 0, 0), "Axes"),
    Field("y_axis", "AxisY", Direction(), "Its own y leans this way", (0, 1, 0), "Axes"),
)


def per_axis(keyword: str, name: str, kind: Kind, tooltip: str, **rest: Any) -> tuple[Field, ...]:
    """Three fields, with x, y and z in place of the {} in the keyword, name and tooltip."""
    return tuple(
        Field(keyword.format(axis), name.format(axis.upper()), kind, tooltip.format(axis), **rest)
        for axis in "xyz"
    )


def parallel_axes(values: Any) -> list[str]:
    """The fault in OWN_AXES, if there is one."""
    (a, b, c), (d, e, f) = values["x_axis"], values["y_axis"]
    cross = (b * f - c * e) ** 2 + (c * d - a * f) ** 2 + (a * e - b * d) ** 2
    if cross > 1e-12 * (a * a + b * b + c * c) * (d * d + e * e + f * f):
        return []
    return ["x_axis and y_axis are parallel. Give a y_axis across the x_axis."]
