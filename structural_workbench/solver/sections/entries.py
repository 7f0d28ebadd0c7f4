"""Turns a model file's catalogue names and shapes into plain properties."""

from collections.abc import Mapping
from typing import Any

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections.catalogue import catalogue_section
from structural_workbench.solver.sections.outlines import outline_section
from structural_workbench.solver.sections.shapes import SHAPES, shape_name, shape_section

DIMENSIONS = tuple(dict.fromkeys(one.name for shape in SHAPES.values() for one in shape.dimensions))


def expand_section(entry: Mapping[str, Any], metres_per_unit: float | None) -> dict[str, Any]:
    """The entry with `catalogue`, or `shape` and its dimensions, replaced by what they give."""
    given = dict(entry)
    if "catalogue" in given and "shape" in given:
        raise ModelError("both catalogue and shape are given. Keep one of them.")
    sizes = [key for key in given if key in (*DIMENSIONS, "loops")]
    if sizes and "shape" not in given:
        raise ModelError(f"it has {', '.join(sizes)} but no shape. Add a shape, such as rectangle.")
    if "catalogue" in given:
        section = catalogue_section(given.pop("catalogue"))
        if metres_per_unit is None:
            raise ModelError(
                "a catalogue section needs the model's units. "
                'Add "units": {"length": "m", "force": "kN"}, or those that you use.'
            )
        return section.scaled(1 / metres_per_unit).entry() | given
    if "shape" not in given:
        return given
    shape = given.pop("shape")
    if str(shape).strip().lower() == "outline":
        if "loops" not in given:
            raise ModelError("the shape outline needs loops. Add lists of [y, z], the outer first.")
        section = outline_section(given.pop("loops"))
    else:
        dimensions = {key: given.pop(key) for key in entry if key in DIMENSIONS}
        section = shape_section(shape_name(shape), **dimensions)
    return section.entry() | given
