"""The end of a reference's path, looked up once for all the references that share it."""

from functools import cached_property
from typing import Any

from structural_workbench.document.references import bim
from structural_workbench.document.references.places import (
    LostError,
    Place,
    layout_of,
    place_of,
    steps_of,
)
from structural_workbench.document.references.survey import Survey, alike, survey_of

Slots = list[list[Any]]


class Site:
    """`slots` has the layout of each array on the `path`, and the matrix of the item taken from it.

    `internal` stands for a sketch's regions in place of its shape.
    """

    def __init__(self, source: Any, path: str, slots: Slots, internal: bool) -> None:
        self.source_name, self.internal = source.Name, internal
        self.place, self.path = place_of(source), ""
        self.slots: Slots = []
        earlier = iter(slots)
        for step in steps_of(path):
            size = self.place.array_size()
            if size and (slot := next(earlier, None)):
                step = _same_item(self.place, step, *slot)
            item = self.place.child(step)
            if size:
                self.slots.append([_layout(self.place), _slot(self.place, step)])
            self.place, self.path = item, f"{self.path}{step}."
        self.original = self.place.original

    @cached_property
    def survey(self) -> Survey:
        return survey_of(self.original, self.internal)

    @cached_property
    def placed(self) -> Survey:
        return self.survey.placed(self.place.matrix())

    @cached_property
    def leaves(self) -> dict[str, Place]:
        return self.place.leaves()

    @cached_property
    def is_structure(self) -> bool:
        return bim.is_structure(self.original)

    def watch_structures(self) -> None:
        for leaf in self.leaves.values():
            if bim.is_structure(leaf.original):
                bim.keep_nodes_current(leaf.original)


class Sites:
    """Good for as long as the document does not change."""

    def __init__(self) -> None:
        self._known: dict[tuple[Any, ...], Site] = {}

    def get(self, source: Any, path: str, slots: Slots, internal: bool = False) -> Site:
        """Raises LostError."""
        key = (source, path, str(slots), internal)
        if key not in self._known:
            self._known[key] = Site(source, path, slots, internal)
        return self._known[key]


def require_valid(obj: Any) -> None:
    """An object that failed to recompute still shows its last good shape."""
    if not obj.isValid():
        raise LostError(f"is out of date, because {obj.Label} has an error")


def _layout(array: Place) -> str:
    return f"{array.array_size()} {layout_of(array.original)}"


def _slot(array: Place, step: str) -> list[float]:
    return list(array.obj.getSubObject(f"{step}.", retType=4, transform=False).A[:12])


def _same_item(array: Place, step: str, layout: str, slot: list[float]) -> str:
    """An array that gains or loses items numbers them anew."""
    if _layout(array) == layout:
        return step
    for number in range(array.array_size()):
        if alike(_slot(array, str(number)), slot):
            return str(number)
    raise LostError(f"is no longer among the items of {array.label}")
