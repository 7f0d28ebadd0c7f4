"""Where a shape really is: inside parts, links and arrays, each with its own placement."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import FreeCAD

# The properties by which a feature uses up another, as a pad does its sketch.
_INGREDIENTS = (
    *("Base", "Tool", "Shapes", "Links", "Sources", "Sections", "Spine", "Profile"),
    *("Curve1", "Curve2", "Additions", "Subtractions"),
)
_LAYOUT = ("ArrayType", "NumberX", "NumberY", "NumberZ", "NumberPolar", "NumberCircles", "Symmetry")


class LostError(Exception):
    """What became of some geometry, in words that follow its name."""


@dataclass(frozen=True)
class Place:
    """One appearance of an object: `head` itself, or what `path` reaches through a link.

    `key` is the same however the appearance was reached.
    """

    head: Any
    path: str
    obj: Any
    key: str
    label: str

    @property
    def original(self) -> Any:
        """The object that holds the shape."""
        return self.obj.getLinkedObject(True)

    def matrix(self) -> Any:
        """From the original's own axes to the global ones."""
        container = self.head.getParentGeoFeatureGroup()
        matrix = self.head.getSubObject(self.path, 4)
        linked = self.obj.getLinkedObject(recursive=True, matrix=matrix, transform=False)[1]
        return place_of(container).matrix().multiply(linked) if container else linked

    def array_size(self) -> int:
        names = self.obj.getSubObjects()
        return len(names) if names[:1] == ("0.",) else 0

    def child(self, step: str) -> "Place":
        original = self.original
        if _is_folder(original) and original is self.obj and not self.path:
            named = (one for one in original.Group if step in (one.Name, f"${one.Label}"))
            found = next(named, None)
        else:
            found = self.obj.getSubObject(f"{step}.", 1)
        if found is None:
            raise LostError(f"is no longer in {self.label}")
        if not (self.path or hasattr(self.obj, "ElementList")):
            return place_of(found)
        if self.array_size():
            number = step if step.isdigit() else str(original.ElementList.index(found))
            step, key, label = number, f"{number}.", f"{self.label}.{number}"
        elif _is_folder(found):
            step, key, label = found.Name, "", self.label
        else:
            step, key, label = found.Name, f"{found.Name}.", f"{self.label}.{found.Label}"
        return Place(self.head, f"{self.path}{step}.", found, self.key + key, label)

    def leaves(self) -> dict[str, "Place"]:
        """The shapes in it by their paths: hidden ones too, but not what others are made from."""
        original = self.original
        if original.isDerivedFrom("PartDesign::Body"):
            steps = []
        elif _is_folder(original):
            steps = [one.Name for one in original.Group]
        else:
            steps = [name[:-1] for name in self.obj.getSubObjects()]
        if not steps and original.isDerivedFrom("Part::Feature"):
            return {} if original.isDerivedFrom("Part::Datum") else {"": self}
        children = {step: self.child(step) for step in steps}
        inside = {
            f"{step}.{path}": leaf
            for step, child in children.items()
            for path, leaf in child.leaves().items()
        }
        if self.array_size():
            return inside
        used = {part for child in children.values() for part in _ingredients(child.obj)}
        spent = tuple(f"{step}." for step, child in children.items() if child.obj in used)
        return {path: leaf for path, leaf in inside.items() if not path.startswith(spent)}


def place_of(source: Any, path: str = "") -> Place:
    owners = [one for one in source.InList if source in getattr(one, "ElementList", ())]
    if len(set(owners)) == 1:
        place = place_of(owners[0]).child(source.Name)
    else:
        place = Place(source, "", source, f"{source.Name}.", source.Label)
    for step in steps_of(path):
        place = place.child(step)
    return place


def layout_of(array: Any) -> str:
    """What decides how a Draft array numbers its items: 2 × 3 is not 3 × 2."""
    return " ".join(str(getattr(array, name)) for name in _LAYOUT if hasattr(array, name))


def steps_of(path: str) -> list[str]:
    return path.split(".")[:-1]


def split_name(name: str) -> tuple[str, str]:
    """The path through objects, and the element. FreeCAD 1.0's long element names are dropped."""
    *steps, element = name.split(".")
    return "".join(f"{step}." for step in steps if not step.startswith(";")), element


def _is_folder(obj: Any) -> bool:
    """A group, layer or storey: it has members, but does not place them."""
    placing = obj.hasExtension("App::GeoFeatureGroupExtension")
    return not placing and "Group" in obj.PropertiesList and isinstance(obj.Group, list)


def _ingredients(obj: Any) -> Iterator[Any]:
    used = set(obj.OutList)
    for name in set(_INGREDIENTS).intersection(obj.PropertiesList) if used else ():
        value = getattr(obj, name)
        for entry in value if isinstance(value, list) else [value]:
            linked = entry[0] if isinstance(entry, tuple) else entry
            if isinstance(linked, FreeCAD.DocumentObject):
                yield linked
