"""What there is to say about a type of document object.

Its properties, their restoring, the out-of-date hash, its task panel and its macro text all follow
from one `Declaration`.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from structural_workbench.document.kinds import Kind

Values = Mapping[str, Any]  # api keyword → plain value


@dataclass(frozen=True)
class When:
    """A condition: the field with this keyword has one of these values."""

    keyword: str
    among: tuple[Any, ...] = (True,)

    def holds(self, values: Values) -> bool:
        return values.get(self.keyword) in self.among


NEVER = When("", ())


@dataclass(frozen=True)
class Field:
    """One value of an object: `keyword` in `api`, and the property `name` in the document.

    `default` is given as it would be to `api`. A field that is hidden, or that is shown but not
    `editable` because it is computed, is no input and plays no part in the analysis.
    """

    keyword: str
    name: str
    kind: Kind
    tooltip: str
    default: Any = None
    group: str = ""  # the heading above it; the object's label if empty
    visible: When | None = None
    editable: When | None = None
    affects_results: bool = True
    is_preset: bool = False  # setting it fills in other fields, in the property editor too

    @property
    def label(self) -> str:
        first, *rest = re.findall(r"[A-Z][a-z]*", self.name)
        return " ".join([first, *(word.lower() if len(word) > 2 else word for word in rest)])

    @property
    def initial(self) -> Any:
        """The plain value in a new object."""
        return self.kind.empty if self.default is None else self.kind.parse(self.default)

    def is_visible(self, values: Values) -> bool:
        return self.visible is None or self.visible.holds(values)

    def is_input(self, values: Values) -> bool:
        return self.is_visible(values) and (self.editable is None or self.editable.holds(values))


def _no_faults(values: Values) -> Iterable[str]:
    return ()


def _nothing_implied(given: Values, current: Values) -> Values:
    return {}


@dataclass(frozen=True, eq=False)
class Declaration:
    """A type of document object. Saved files hold `type` and the fields' names: never rename them.

    - `function`: the name in `api` that makes one, from its `parent` and the fields' keywords.
    - `parent`: the type that it belongs to, and `folder` the folder that holds it there.
    - `geometry`: the kinds of element that its `references` may be, and `geometry_when` the
      condition under which it has any.
    - `starter`: arguments with which a command begins, where the defaults make no valid object.
    - `check`: yields what is wrong with a set of values, each with its remedy.
    - `imply`: further values that follow from those just given and the current ones.
    - `derive`: the values of computed fields, from the object and its inputs.
    - `title`: the name of an object that the user has not named.
    - `after_edit`: called with the object once it is made, and after each change to its fields.
    - `migrations`: entry n brings an object from format n + 1 to n + 2. New fields need none.
    """

    type: str
    label: str
    tooltip: str
    function: str
    fields: tuple[Field, ...] = ()
    parent: str | None = "Analysis"
    folder: str | None = None
    geometry: tuple[str, ...] = ()
    geometry_when: When | None = None
    is_group: bool = False
    affects_results: bool = True
    starter: Values = field(default_factory=dict)
    check: Callable[[Values], Iterable[str]] = _no_faults
    imply: Callable[[Values, Values], Values] = _nothing_implied
    derive: Callable[[Any, Values], Values] | None = None
    title: Callable[[Values], str] | None = None
    after_edit: Callable[[Any], None] | None = None
    migrations: tuple[Callable[[Any], None], ...] = ()

    @property
    def icon(self) -> str:
        """The name of its icon, which is also that of its command."""
        return f"Structural_{self.type}"

    @property
    def version(self) -> int:
        return len(self.migrations) + 1

    @cached_property
    def by_keyword(self) -> Mapping[str, Field]:
        return {one.keyword: one for one in self.fields}

    @cached_property
    def initial_values(self) -> Values:
        return {one.keyword: one.initial for one in self.fields}

    @cached_property
    def switches(self) -> tuple[Field, ...]:
        """The fields that decide which others are shown."""
        conditions = [when for one in self.fields for when in (one.visible, one.editable)]
        keywords = {when.keyword for when in (*conditions, self.geometry_when) if when}
        return tuple(one for one in self.fields if one.keyword in keywords)

    def takes_geometry(self, values: Values) -> bool:
        when = self.geometry_when
        return bool(self.geometry) and (when is None or when.holds(values))
