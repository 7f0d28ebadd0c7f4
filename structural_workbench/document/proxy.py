"""The Python side of every document object. Saved files name this module and class: keep both."""

import contextlib
from collections.abc import Iterator
from typing import Any

import FreeCAD

from structural_workbench.document import (
    fem_views,
    freshness,
    hooks,
    properties,
    references,
    saving,
    tree,
)
from structural_workbench.solver.errors import ModelError


class StructuralObject:
    """Keeps no state: the property `StructuralType` says which declaration applies."""

    _listening = False

    def adopt(self, obj: Any) -> None:
        """Start to follow the edits of an object whose properties are complete."""
        self._listening = True
        freshness.watch_recomputes()
        saving.watch_saves()
        for hook in hooks.on_attach:
            hook(obj)

    @contextlib.contextmanager
    def quiet(self) -> Iterator[None]:
        """Writes made meanwhile are complete in themselves, and imply no others."""
        before, self._listening = self._listening, False
        try:
            yield
        finally:
            self._listening = before

    def onDocumentRestored(self, obj: Any) -> None:
        try:
            declaration = tree.declaration_of(obj)
        except ModelError as error:
            FreeCAD.Console.PrintWarning(f"{error}\n")
            return
        touched = "Touched" in obj.State
        with self.quiet():
            for migrate in declaration.migrations[obj.FormatVersion - 1 :]:
                migrate(obj)
            properties.add_properties(obj, declaration)
        if declaration.type == "Results":
            fem_views.after_opening(obj)
        if not touched:
            obj.purgeTouched()
        self.adopt(obj)

    def onChanged(self, obj: Any, name: str) -> None:
        if "Restore" in obj.State or not getattr(obj, "FormatVersion", 0) or tree.is_newer(obj):
            return
        declaration = tree.declaration_of(obj)
        if declaration.geometry:
            references.references_changed(obj, name)
        field = next((field for field in declaration.fields if field.name == name), None)
        if field in declaration.switches:
            properties.show_relevant(obj, declaration)
        # Undo brings back every value by itself.
        if field and self._listening and not obj.Document.Transacting:
            if field.is_preset:
                self._apply_implied(obj, field.keyword)
            # An object that is being deleted has its links cleared, which is no edit.
            if declaration.after_edit and not obj.Removing:
                declaration.after_edit(obj)

    def _apply_implied(self, obj: Any, keyword: str) -> None:
        """A grade typed into the property editor fills in its values, as it does through api."""
        declaration = tree.declaration_of(obj)
        values = properties.read_values(obj, strict=False)
        try:
            implied = declaration.imply({keyword: values[keyword]}, values)
        except ModelError as error:
            FreeCAD.Console.PrintError(f"{obj.Label}: {error}\n")
        else:
            properties.write_values(obj, implied)

    def execute(self, obj: Any) -> None:
        if tree.is_newer(obj):
            return
        if tree.declaration_of(obj).geometry:
            references.follow_references(obj)
        # Solving reports the fault, with all the others.
        with contextlib.suppress(ModelError):
            properties.refresh(obj)

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__ = dumps
    __setstate__ = loads
