"""An object while its panel is open: edits reach it at once, and can all be taken back."""

import contextlib
from collections.abc import Mapping
from typing import Any

import FreeCAD

from structural_workbench import api
from structural_workbench.document import editing, kinds, macro, properties, references, tree
from structural_workbench.document.declaration import Declaration, Field, Values
from structural_workbench.gui import removal, selection
from structural_workbench.solver.errors import ModelError


class Draft:
    """Edits that the object refuses stay `pending`, with their `error`, until others mend them.

    A new object exists from the first moment at which its values are valid.
    """

    def __init__(self, declaration: Declaration, parent: Any, obj: Any = None) -> None:
        self.declaration, self.parent, self.obj = declaration, parent, obj
        self.document = parent if isinstance(parent, FreeCAD.Document) else parent.Document
        self.is_new = obj is None
        self.pending: dict[str, Any] = {}
        self.error = ""
        self.helpers: list[Draft] = []  # the objects that were made or edited on the way
        self._is_named = False  # by the user
        self._first_parent = parent
        self._first_name = tree.name_of(obj) if obj else ""
        self._first_references = self.references
        self._first_values = self.values

    @classmethod
    def of(cls, obj: Any) -> "Draft":
        declaration = tree.declaration_of(obj)
        parent = tree.enclosing(obj, declaration.parent) if declaration.parent else None
        return cls(declaration, parent or tree.analysis_of(obj) or obj.Document, obj)

    @property
    def analysis(self) -> Any:
        return tree.analysis_of(self.obj or self.parent) if self.declaration.parent else self.obj

    @property
    def values(self) -> dict[str, Any]:
        """The plain values as the user has given them, be they accepted or not."""
        declaration = self.declaration
        stored = properties.read_values(self.obj, strict=False) if self.obj else {}
        values = {**declaration.initial_values, **stored}
        for keyword in self.pending.keys() & declaration.by_keyword.keys():
            with contextlib.suppress(ModelError):
                values[keyword] = declaration.by_keyword[keyword].kind.parse(self.pending[keyword])
        return values

    @property
    def references(self) -> list[selection.Reference]:
        if "references" in self.pending:
            return list(self.pending["references"])
        return references.get_references(self.obj) if self.obj and self.declaration.geometry else []

    @property
    def name(self) -> str:
        return self.pending.get("name") or (tree.name_of(self.obj) if self.obj else "")

    def is_unreadable(self, field: Field) -> bool:
        """Whether what the user gave for it has no value yet, as with half a number."""
        try:
            if field.keyword in self.pending:
                field.kind.parse(self.pending[field.keyword])
        except ModelError:
            return True
        return False

    def change(self, arguments: Mapping[str, Any]) -> None:
        self.pending |= arguments
        self._is_named |= bool(arguments.get("name"))
        values, fields = self.values, self.declaration.by_keyword
        self.pending = {
            keyword: argument
            for keyword, argument in self.pending.items()
            if keyword not in fields or fields[keyword].is_input(values)
        }
        given = dict(self.pending)
        if self.declaration.geometry and not self.declaration.takes_geometry(values):
            given["references"] = []
        if "references" in given and "points" in fields and self.obj:
            given.setdefault("points", fields["points"].kind.argument(values["points"]))
        try:
            if self.obj is None:
                self.obj = editing.create(self.declaration.type, self.parent, given)
            else:
                api.update(self.obj, **given)
        except ModelError as error:
            self.error = "\n".join(self._for_panel(one.message) for one in error.findings)
        else:
            self.pending, self.error = {}, ""
            self.document.recompute()

    def begin_in(self, case: Any) -> None:
        self.parent = self._first_parent = case

    def move_to(self, case: Any) -> None:
        if self.obj and case is not self.parent:
            case.addObject(self.obj)
            self.document.recompute()
        self.parent = case

    def add(self, declaration: Declaration, arguments: Mapping[str, Any]) -> Any:
        """Make another object, which stays or goes with this one."""
        helper = Draft(declaration, self.analysis)
        helper.change(arguments)
        self.helpers.append(helper)
        return helper.obj

    def lack(self) -> str:
        """What is still to be given before the object is of any use."""
        values = self.values
        if self.declaration.takes_geometry(values) and not (
            self.references or values.get("points") or values.get("member")
        ):
            return f"Click {wanted_geometry(self.declaration)} in the 3D view."
        for keyword in ("section", "material"):
            if keyword in values and values[keyword] is None:
                return f"Choose a {keyword}, or add one."
        if self.declaration.type == "Combination" and not values["factors"]:
            return "Give at least one load case a factor."
        return ""

    def advice(self) -> str:
        """Why the object would have no effect as the analysis stands."""
        needed = "modal" if self.declaration.folder == "Dynamics" else ""
        needed = "second_order" if self.declaration.type == "Imperfection" else needed
        if needed and self.analysis.Kind != needed:
            return f"It acts only in a {needed.replace('_', '-')} analysis: see Analysis settings."
        if self.declaration.type == "Analysis" and self.is_new:
            plane = self.values["plane"]
            flat = f"Your drawing lies in {plane}, so this is a plane frame. " * (plane != "space")
            return f"{flat}Next, select lines and click Members, or faces and click Plate."
        return ""

    def restore(self) -> None:
        """Take everything back by hand, where no transaction can."""
        if self.obj and self.is_new:
            folder = self.obj.getParentGroup()
            removal.remove_contents(self.obj)
            self.document.removeObject(self.obj.Name)
            if tree.type_of(folder) == "Folder" and not folder.Group:
                self.document.removeObject(folder.Name)
        elif self.obj:
            self.move_to(self._first_parent)
            properties.write_values(self.obj, self._first_values)
            if self.declaration.geometry:
                references.set_references(self.obj, self._first_references)
            tree.rename(self.obj, self._first_name)
        if not (self.is_new and self.declaration.type == "Analysis"):
            for helper in self.helpers[::-1]:
                helper.restore()
        self.document.recompute()

    def macro_lines(self) -> list[str]:
        """The calls that lead from the document as it was to the document as it is."""
        helped = [line for helper in self.helpers for line in helper.macro_lines()]
        arguments = self._changed_arguments()
        if self.is_new:
            own = [macro.call_text(self.declaration.function, self.parent, arguments)]
        else:
            own = [macro.call_text("update", self.obj, arguments)] if arguments else []
            if self.parent is not self._first_parent:
                own.append(
                    f"{macro.source_text(self.parent)}.addObject({macro.source_text(self.obj)})"
                )
        return [*helped, *own] if self.declaration.parent else [*own, *helped]

    def _changed_arguments(self) -> dict[str, Any]:
        values, before = self.values, self._first_values
        inputs = [field for field in self.declaration.fields if field.is_input(values)]
        changed = {
            f.keyword: values[f.keyword] for f in inputs if values[f.keyword] != before[f.keyword]
        }
        presets = {
            f.keyword: changed[f.keyword] for f in inputs if f.is_preset and f.keyword in changed
        }
        # What a grade fills in goes without saying, and what was changed after that must be said.
        filled = self._implied(presets)
        given = {
            key: value for key, value in changed.items() if (key, value) not in filled.items()
        } | presets
        implied = self._implied(given)
        arguments = {
            field.keyword: field.kind.argument(values[field.keyword])
            for field in inputs
            if field.keyword in given
            or implied.get(field.keyword, values[field.keyword]) != values[field.keyword]
        }
        if self.references != self._first_references:
            arguments = {"references": selection.as_arguments(self.references)} | arguments
            if values.get("points"):
                arguments["points"] = list(map(kinds.vector, values["points"]))
        if self._is_named and self.name != self._first_name:
            arguments["name"] = self.name
        return arguments

    def _implied(self, given: Values) -> Values:
        try:
            return self.declaration.imply(given, self._first_values)
        except ModelError:
            return {}

    def _for_panel(self, message: str) -> str:
        """Without the object's name, and with the panel's label for a keyword."""
        label = self.declaration.label
        for name in (self.obj.Label if self.obj else label, f"{label} {self.name}"):
            message = message.removeprefix(f"{name}: ")
        keyword, _, rest = message.partition(": ")
        if field := self.declaration.by_keyword.get(keyword):
            return f"{field.label}: {rest}"
        first = message.partition(" ")[0]
        is_word = (
            first.isalpha() and first not in self.declaration.by_keyword and first[0] not in "ur"
        )
        return message[0].upper() + message[1:] if is_word else message


def wanted_geometry(declaration: Declaration) -> str:
    """Such as "points, lines or faces"."""
    names = {"Vertex": "points", "Edge": "lines", "Face": "faces"}
    *others, last = (names[kind] for kind in declaration.geometry)
    if declaration.geometry == ("Face",):
        return "faces, or the edges of closed outlines,"
    return f"{', '.join(others)} or {last}" if others else last
