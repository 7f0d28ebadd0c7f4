"""Changes to a document: each is one undo step, and a macro records it as a call to `api`."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any

import FreeCAD
import FreeCADGui

from structural_workbench import api
from structural_workbench.document import macro
from structural_workbench.gui import compat

_IMPORT = "from structural_workbench import api"


@contextlib.contextmanager
def undo_step(title: str) -> Iterator[None]:
    """All that happens inside is one step, or is taken back if it raises.

    While a task panel has a step under way, this becomes part of that one.
    """
    if FreeCAD.getActiveTransaction() and FreeCADGui.Control.activeDialog():
        yield
        return
    FreeCAD.setActiveTransaction(title, True)
    try:
        yield
    except BaseException:
        FreeCAD.closeActiveTransaction(True)
        raise
    FreeCAD.closeActiveTransaction()


def record(line: str) -> None:
    """Put a line that has had its effect into the macro and the Python console."""
    FreeCADGui.doCommand(_IMPORT)
    compat.record_only(line)


def call(function: str, target: Any, arguments: Mapping[str, Any] | None = None) -> Any:
    """Run `api.function(target, **arguments)`, record it if it succeeds, and return its result."""
    line = macro.call_text(function, target, arguments or {})
    result = getattr(api, function)(target, **(arguments or {}))
    record(line)
    return result
