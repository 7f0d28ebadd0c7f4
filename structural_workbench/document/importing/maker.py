"""Makes document objects from numbers in SI, one object for all that share their values."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from structural_workbench.document import editing, kinds
from structural_workbench.document.importing.geometry import Geometry
from structural_workbench.document.importing.source import Source
from structural_workbench.document.objects import DECLARATIONS

Values = dict[str, Any]


class Maker:
    def __init__(self, analysis: Any, source: Source, geometry: Geometry) -> None:
        self.analysis, self.source, self.geometry = analysis, source, geometry
        self.model, self.scale = source.model, source.scale

    def add(self, type_name: str, values: Values, parent: Any = None) -> Any:
        return editing.create(type_name, parent or self.analysis, _arguments(type_name, values))

    def update_analysis(self, values: Values) -> None:
        editing.update(self.analysis, _arguments("Analysis", values))

    def add_grouped(
        self, type_name: str, rows: Iterable[tuple[Any, Values]], parent: Any = None
    ) -> None:
        """Each row is a reference and its values. A row given twice goes into a second object."""
        groups: dict[tuple[str, int], tuple[Values, list[Any]]] = {}
        seen: dict[tuple[str, str], int] = defaultdict(int)
        for reference, values in rows:
            text = repr({key: getattr(value, "Name", value) for key, value in values.items()})
            place = (reference[0].Name, reference[1]) if isinstance(reference, tuple) else reference
            seen[text, repr(place)] += 1
            groups.setdefault((text, seen[text, repr(place)]), (values, []))[1].append(reference)
        for values, references in groups.values():
            self.add(type_name, {"references": _shortened(references), **values}, parent)


def _shortened(references: Sequence[Any]) -> list[Any]:
    """All the edges or faces of an object are the object itself, with any that are drawn later."""
    names: dict[Any, list[str]] = defaultdict(list)
    for reference in references:
        if isinstance(reference, tuple):
            names[reference[0]].append(reference[1])
    places = [reference for reference in references if not isinstance(reference, tuple)]
    return [*(obj if _is_all(obj, subs) else (obj, subs) for obj, subs in names.items()), *places]


def _is_all(obj: Any, names: Sequence[str]) -> bool:
    kind = names[0].rstrip("0123456789")
    return kind != "Vertex" and len(names) == obj.Shape.countElement(kind)


def named(keywords: Iterable[str], numbers: Any) -> Values:
    """Those of the numbers that are given and not zero, by keyword."""
    pairs = zip(keywords, np.nan_to_num(numbers).tolist(), strict=True)
    return {keyword: number for keyword, number in pairs if number}


def _arguments(type_name: str, values: Mapping[str, Any]) -> Values:
    fields, arguments = DECLARATIONS[type_name].by_keyword, {}
    for keyword, value in values.items():
        kind = fields[keyword].kind if keyword in fields else None
        if isinstance(kind, kinds.Physical):
            arguments[keyword] = f"{float(value)!r} {kind.dimension.si}"
        elif isinstance(kind, kinds.Offset | kinds.Position | kinds.Positions):
            arguments[keyword] = kind.argument(value)
        else:
            arguments[keyword] = value
    return arguments
