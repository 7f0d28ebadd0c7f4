"""The third step of solving: keep a solution in the document, and read it back."""

import shutil
import uuid
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from structural_workbench.document import (
    editing,
    fem_views,
    freshness,
    hooks,
    outputs,
    properties,
    tree,
)
from structural_workbench.document.running import Solution
from structural_workbench.solver.errors import ModelError

# By proxy: the solution last read or stored, with the stamp that undo and redo would change.
_at_hand: WeakKeyDictionary[Any, tuple[str, Solution]] = WeakKeyDictionary()


def store(analysis: Any, solved: Solution | str | Path) -> Any:
    """Keep a solution, or the file that `Solution.write` wrote, and return the results object."""
    solution = solved if isinstance(solved, Solution) else Solution.read(solved)
    stamp = uuid.uuid4().hex
    # FreeCAD drops the old file before it takes the new one, which from here it only renames.
    draft = Path(analysis.Document.TransientDir, f"draft-{stamp}.zip")
    try:
        if isinstance(solved, Solution):
            solved.write(draft)
        else:
            shutil.copyfile(solved, draft)
        stored = freshness.results_object(analysis) or _new_results_object(analysis)
        stored.Data = (draft.as_posix(), f"results-{stamp}.zip")
    except OSError as error:
        raise _no_room(analysis, "the results cannot be stored", error) from None
    finally:
        draft.unlink(missing_ok=True)
    stored.InputDigest, stored.Stamp = solution.digest, stamp
    _at_hand[stored.Proxy] = (stamp, solution)
    names = case_names(analysis, solution)
    show(analysis, stored.ShownCase if stored.ShownCase in names else None)
    freshness.refresh(analysis)
    outputs.refresh_after(stored)
    return stored


def _no_room(analysis: Any, what: str, error: OSError) -> ModelError:
    remedy = "Make room in the temporary folder, and solve again."
    return ModelError(tree.fault(analysis, f"{what} ({error.strerror}). {remedy}"))


def _new_results_object(analysis: Any) -> Any:
    stored = editing.create("Results", analysis, {})
    properties.add_hidden(stored, "App::PropertyFileIncluded", "Data")
    for name in ("InputDigest", "Stamp"):
        properties.add_hidden(stored, "App::PropertyString", name)
    return stored


def load(analysis: Any) -> Solution:
    """The stored solution, be it out of date or not."""
    stored = freshness.results_object(analysis)
    if stored is None:
        raise ModelError(tree.fault(analysis, "it has no results. Solve it first."))
    tree.declaration_of(stored)
    stamp, solution = _at_hand.get(stored.Proxy, ("", None))
    if solution is None or stamp != stored.Stamp:
        solution = Solution.read(stored.Data)
        _at_hand[stored.Proxy] = (stored.Stamp, solution)
    return solution


def case_names(analysis: Any, solution: Solution) -> dict[str, str]:
    """Today's name of each solved case → its name when it was solved."""
    objects = solution.index.objects
    owners = {**objects["load case"], **objects["combination"]}
    names = {}
    for name in solution.results:
        owner = analysis.Document.getObject(owners.get(name, ""))
        names[tree.name_of(owner) if tree.type_of(owner) else name] = name
    return names


def show(analysis: Any, case: str | None = None, mode: int | None = None) -> None:
    """Fill FreeCAD's result object and pipeline with a case, or with one of its buckling modes.

    The first combination is the default. A mode without a case is a mode of vibration.
    """
    solution, stored = load(analysis), freshness.results_object(analysis)
    names = case_names(analysis, solution)
    combinations = [
        new for new, old in names.items() if old in solution.index.objects["combination"]
    ]
    vibrations = solution.results.modes
    shape: Any = None
    if vibrations and not case and (mode is not None or not names):
        mode = 1 if mode is None else mode
        if mode not in range(1, len(vibrations) + 1):
            raise ModelError(f"There are {len(vibrations)} modes, so no mode {mode!r}.")
        shape, title = vibrations[mode - 1], f"Mode {mode}"
    elif (case := case or next(iter(combinations or names), None)) is not None:
        if case not in names:
            raise ModelError(f"No results are called {case!r}. Use one of {', '.join(names)}.")
        shape = solution.results[names[case]]
        title = case
        if mode is not None:
            modes = shape.buckling.modes if shape.buckling else ()
            if mode not in range(1, len(modes) + 1):
                raise ModelError(f"{case} has {len(modes)} buckling modes, so no mode {mode!r}.")
            shape, title = modes[mode - 1], f"{case}, mode {mode}"
    if shape is not None:
        try:
            fem_views.rebuild(stored, solution.results.model, shape, title)
        except OSError as error:
            raise _no_room(analysis, "its results are stored but cannot be shown", error) from None
        stored.ShownCase = case or ""
    for hook in hooks.on_results:
        hook(analysis)
