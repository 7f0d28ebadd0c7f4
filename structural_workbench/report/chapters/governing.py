"""The governing values over several cases, each with its case and place."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from structural_workbench.report.chapters.editor import Editor
from structural_workbench.report.maxima import largest_displacement
from structural_workbench.report.quantities import MEMBER_QUANTITIES, PLATE_RESULTS, REACTIONS
from structural_workbench.report.subject import Cases
from structural_workbench.report.tables.nodes import grounded_nodes
from structural_workbench.report.tables.table import Column, Table, texts
from structural_workbench.report.units import format_number
from structural_workbench.solver import CaseResult
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import BARS, FORCES

_PLATE_QUANTITIES = ("mx", "my", "v_max", "nx", "ny", "von_mises")


class Governing(NamedTuple):
    name: str
    value: float
    dimension: str
    case: str
    place: str


def governing_values(editor: Editor, cases: Cases) -> list[Governing]:
    """For each quantity the value of greatest size; for N and Rz, that of each sign."""
    best: dict[str, Governing] = {}
    for name, case in cases.items():
        for found in _of_case(editor, name, case):
            if found.name not in best or abs(found.value) > abs(best[found.name].value) * (
                1 + 1e-9
            ):
                best[found.name] = found
    lever = {"moment": 1, "bimoment": 2, "force_per_length": -1}
    forces = {
        one.name: abs(one.value) / editor.scene.extent ** lever.get(one.dimension, 0)
        for one in best.values()
        if one.dimension in (*lever, "force", "moment_per_length")
    }
    noise = 1e-7 * max(forces.values(), default=0)
    return [
        one
        for one in best.values()
        if forces.get(one.name, np.inf) > noise
        and editor.units.number(one.value, one.dimension) not in ("0", "–")
    ]


def governing_table(editor: Editor, values: Sequence[Governing]) -> Table:
    units = editor.units
    shown = np.array([units.convert(one.value, one.dimension) for one in values])
    columns = [
        texts("Quantity", (units.heading(one.name, one.dimension) for one in values)),
        Column("Value", shown, "mixed"),
        texts("Case", (one.case for one in values)),
        texts("Place", (one.place for one in values)),
    ]
    return Table("governing", "Governing values", columns)


def _of_case(editor: Editor, name: str, case: CaseResult) -> Iterator[Governing]:
    if len(editor.model.members):
        yield from _in_members(editor, name, case)
    for quantity in _PLATE_QUANTITIES if len(editor.model.plates) else ():
        if peaks := case.plates.peaks(quantity):
            peak = max(peaks, key=lambda one: abs(one.value))
            place = editor.units.place(peak.position)
            place += f"; grows with refinement ({peak.singular})" if peak.singular else ""
            dimension = PLATE_RESULTS[quantity].dimension
            yield Governing(f"Plates: {quantity}", peak.value, dimension, name, place)
    most = largest_displacement(case)
    place = (
        editor.node_text(most.node or 0)
        if most.member is None
        else editor.member_text(most.member, most.x)
    )
    yield Governing("Displacement", most.value, "displacement", name, place)
    beams = ~np.isin(editor.model.members.kind, BARS)
    if beams.any():
        found, lengths = case.members.deflections, case.members.lengths
        row = int(np.argmax(found.maximum * beams))
        ratio = format_number(lengths[row] / (found.maximum[row] or np.nan), trim=True)
        place = f"{editor.member_text(row, found.maximum_at[row])}; L/{ratio}"
        yield Governing(
            "Deflection from the chord", found.maximum[row], "displacement", name, place
        )
    nodes = grounded_nodes(editor.model)
    for (symbol, _, dimension), values in zip(
        REACTIONS.values(), case.reactions[nodes].T, strict=True
    ):
        for title, at, value in _peaks(f"Reaction {symbol}", values, values, symbol == "Rz"):
            yield Governing(title, value, dimension, name, editor.node_text(nodes[at]))


def _in_members(editor: Editor, name: str, case: CaseResult) -> Iterator[Governing]:
    warps = ("B", "sigma_warping") if len(editor.scene.pieces.thin_walled) else ()
    for quantity in (*FORCES, *warps):
        symbol, description, dimension = MEMBER_QUANTITIES[quantity]
        found = case.members.extremes(quantity)
        title = description if quantity in warps else f"{description} {symbol}"
        for text, row, value in _peaks(title, found.minimum, found.maximum, quantity == "N"):
            x = (found.maximum_at if value > 0 else found.minimum_at)[row]
            yield Governing(text, value, dimension, name, editor.member_text(row, x))
    least, most = (case.members.extremes(one) for one in ("sigma_min", "sigma_max"))
    # A stress from only some of the members would pass for the greatest of all.
    if not np.isnan(most.maximum).any():
        for text, row, value in _peaks("Normal stress", least.minimum, most.maximum, False):
            x = (most.maximum_at if value > 0 else least.minimum_at)[row]
            yield Governing(text, value, "stress", name, editor.member_text(row, x))


def _peaks(
    title: str, least: Floats, most: Floats, by_sign: bool
) -> Iterator[tuple[str, int, float]]:
    if not len(most):
        return
    least, most = np.nan_to_num(least), np.nan_to_num(most)
    low, high = int(np.argmin(least)), int(np.argmax(most))
    if by_sign:
        yield f"{title} > 0", high, max(float(most[high]), 0.0)
        yield f"{title} < 0", low, min(float(least[low]), 0.0)
    elif most[high] >= -least[low]:
        yield title, high, float(most[high])
    else:
        yield title, low, float(least[low])
