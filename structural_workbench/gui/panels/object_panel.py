"""The task panel of an object. All that happens in it is one undo step."""

from collections.abc import Callable
from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench.document import tree
from structural_workbench.document.declaration import Declaration
from structural_workbench.gui import active, recording, results, views
from structural_workbench.gui.compat import QtCore
from structural_workbench.gui.panels.draft import Draft
from structural_workbench.gui.panels.form import Form
from structural_workbench.gui.panels.task import TaskPanel
from structural_workbench.gui.solving import live
from structural_workbench.gui.solving.runner import say
from structural_workbench.solver.errors import ModelError


class ObjectPanel(TaskPanel):
    """`begin` makes the first changes to the draft."""

    def __init__(self, draft: Draft, begin: Callable[[Draft], None] | None = None) -> None:
        declaration, self._draft = draft.declaration, draft
        self._title = f"{'Add' if draft.is_new else 'Edit'} {declaration.label.lower()}"
        self._steps: list[int] = []
        self._keep_step_open()
        try:
            if begin:
                begin(draft)
            self._form = Form(draft, self._keep_step_open)
        except BaseException:
            FreeCAD.closeActiveTransaction(True)
            raise
        super().__init__(declaration.label, declaration.icon, draft.document, self._form.widget)

    def show(self) -> None:
        super().show()
        draft = self._draft
        if draft.analysis:
            active.activate(draft.analysis)
            if case := tree.enclosing(draft.obj or draft.parent, "LoadCase"):
                views.set_active_load_case(case)
            if draft.declaration.affects_results and not live.is_on():
                views.show_model(draft.analysis)
        QtCore.QTimer.singleShot(0, lambda: self._form.focus() if self.is_open else None)

    def accept(self) -> bool:
        if not self._form.confirm():
            return False
        lines = self._draft.macro_lines()
        if not lines:
            return self.reject()
        self.close()
        FreeCAD.closeActiveTransaction()
        for line in lines:
            recording.record(line)
        if self._draft.is_new:
            _reveal(self._draft.obj)
        return True

    def reject(self) -> bool:
        self.close()
        if self._steps == [self._current_step()]:
            FreeCAD.closeActiveTransaction(True)
            self.document.recompute()
        else:
            # Something else, such as hiding an object, has ended our step and made it final.
            self._keep_step_open()
            self._draft.restore()
            FreeCAD.closeActiveTransaction()
        return True

    def abandon(self) -> None:
        self.close()
        QtCore.QTimer.singleShot(0, self._end_step)

    def close(self) -> None:
        if self.is_open:
            self._form.close()
        super().close()

    def depends_on(self, obj: Any) -> bool:
        return obj in (self._draft.obj, self._draft.parent)

    def _current_step(self) -> int:
        return (FreeCAD.getActiveTransaction() or ("", 0))[1]

    def _keep_step_open(self) -> None:
        if self._current_step() not in self._steps:
            self._steps.append(FreeCAD.setActiveTransaction(self._title, True))

    def _end_step(self) -> None:
        if self._current_step() in self._steps:
            FreeCAD.closeActiveTransaction()


def _reveal(obj: Any) -> None:
    """Unfold the tree down to a new object, and open its page or its spreadsheet."""
    shown = FreeCADGui.getDocument(obj.Document.Name)
    workbench = FreeCADGui.activeWorkbench().name()
    for held in getattr(obj, "Group", ()):
        if held.TypeId == "Spreadsheet::Sheet":
            shown.setEdit(held)
        elif held.TypeId == "TechDraw::DrawPage":
            held.ViewObject.doubleClicked()
    # Opening those may have changed it.
    if FreeCADGui.activeWorkbench().name() != workbench:
        FreeCADGui.activateWorkbench(workbench)
    group = obj if tree.type_of(obj) == "Analysis" else obj.getParentGroup()
    groups: list[Any] = []
    while group is not None:
        groups.insert(0, group)
        group = group.getParentGroup()
    for group in groups:
        shown.toggleTreeItem(group, 2)


def add(declaration: Declaration, parent: Any, begin: Callable[[Draft], None]) -> None:
    ObjectPanel(Draft(declaration, parent), begin).show()


def edit(obj: Any) -> None:
    ObjectPanel(Draft.of(obj)).show()


def open_for(obj: Any) -> bool:
    """What a double-click does. False leaves it to FreeCAD, which folds or unfolds a folder."""
    if tree.type_of(obj) == "Folder":
        return False
    if tree.type_of(obj) == "Results":
        results.open_panel(tree.analysis_of(obj))
    elif FreeCADGui.Control.activeDialog():
        say("Close the task panel that is open first.")
    else:
        try:
            edit(obj)
        except ModelError as error:
            FreeCAD.Console.PrintError(f"{error}\n")
    return True
