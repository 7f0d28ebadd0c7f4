"""Finds where a note is pinned in a solution, and what it reads there."""

from typing import Any

import numpy as np

from structural_workbench.document import locating, properties, references, tree
from structural_workbench.document.running import Solution
from structural_workbench.document.units import MM
from structural_workbench.report.notes import Note
from structural_workbench.report.units import Units
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.results.envelope import Envelope


def read_note(note: Any, solution: Solution, case: Any, units: Units) -> tuple[Floats, str]:
    """Its position in metres, and its text for a solver's case or envelope."""
    pinned = pinned_note(note, solution)
    cases = case.cases if isinstance(case, Envelope) else [case]
    return pinned.position, pinned.reading(cases, units)


def pinned_note(note: Any, solution: Solution) -> Note:
    values = properties.read_values(note)
    picked = references.resolve_picked(note) if note.References else []
    if len(picked) + len(values["points"]) + bool(values["member"]) != 1:
        raise ModelError(tree.fault(note, "it needs exactly one place. Pick one point or line."))
    pieces, member, x = solution.results.structure.pieces, None, 0.0
    if values["points"]:
        position = np.array(values["points"][0])
    elif picked and picked[0].shape.ShapeType == "Vertex":
        position = np.array(picked[0].shape.Point) * MM
    elif picked and (member := _member_on(solution, picked[0].key)) is None:
        edge = picked[0].shape
        position = np.array(edge.valueAt(edge.getParameterByLength(values["along"] * edge.Length)))
        position *= MM
    else:
        try:
            member = locating.member_row(solution, values["member"]) if member is None else member
        except ModelError as error:
            raise ModelError(tree.fault(note, str(error))) from None
        x = values["along"] * float(pieces.member_lengths[member])
        (piece,) = pieces.locate(np.array([member]), np.array([x]))
        position = pieces.origin[piece] + (x - pieces.start[piece]) * pieces.axes[piece, 0]
    name = note.Label
    return Note(name, values["quantity"], position, solution.tolerance, member, x, values["text"])


def _member_on(solution: Solution, key: str) -> int | None:
    """The member that was made from a line, if there is one."""
    sources, names = solution.index.members, solution.results.model.members.names
    return next((row for row, name in enumerate(names) if sources[name][1] == key), None)
