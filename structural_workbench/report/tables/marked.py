"""Tables of results at the places that the user has named: notes, supports and section cuts."""

from collections.abc import Mapping

import numpy as np

from structural_workbench.report.quantities import QUANTITIES, REACTIONS
from structural_workbench.report.subject import Subject
from structural_workbench.report.tables.nodes import RESULTANTS, six_columns
from structural_workbench.report.tables.table import Column, Table, numbers, places, texts
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult, ModelError
from structural_workbench.solver.plates import SectionCut


def note_table(subject: Subject, case: CaseResult) -> Table:
    notes, units = subject.notes, subject.units
    kinds = [QUANTITIES[note.quantity] for note in notes]
    values = [units.convert(n.value(case), k.dimension) for n, k in zip(notes, kinds, strict=True)]
    columns = [
        texts("Note", (note.name for note in notes)),
        texts("Text", (note.text for note in notes)),
        *places(np.array([note.position for note in notes]), units),
        texts("Quantity", (units.heading(kind.symbol, kind.dimension) for kind in kinds)),
        Column("Value", np.array(values), "mixed"),
    ]
    return Table("notes", "Notes", columns)


def support_table(subject: Subject, case: CaseResult) -> Table:
    """The sums over supports of many nodes, such as one along an edge."""
    supports = {name: nodes for name, nodes in subject.supports.items() if len(nodes) > 4}
    middles, sums = np.zeros((len(supports), 3)), np.zeros((len(supports), 6))
    for row, nodes in enumerate(supports.values()):
        positions, each = subject.model.nodes.positions[nodes], case.reactions[nodes]
        middles[row] = (positions.min(axis=0) + positions.max(axis=0)) / 2
        sums[row] = each.sum(axis=0)
        sums[row, 3:] += np.cross(positions - middles[row], each[:, :3]).sum(axis=0)
    columns = [texts("Support", supports), *places(middles, subject.units)]
    columns += six_columns(REACTIONS, sums, subject.units)
    remark = "With moments about X, Y, Z. A node that two supports share counts in both."
    return Table("support-reactions", "Sums of reactions", columns, remark=remark)


def section_cuts(subject: Subject, case: CaseResult) -> dict[str, SectionCut]:
    cuts = {}
    for name, points in subject.cuts.items():
        try:
            cuts[name] = case.section_cut(points)
        except ModelError as error:
            raise ModelError(f"{name}: {error}") from None
    return cuts


def cut_table(cuts: Mapping[str, SectionCut], units: Units) -> Table:
    columns = [
        texts("Cut", cuts),
        numbers("Length", [cut.length for cut in cuts.values()], "length", units, "place"),
        texts("Far side", (_direction(cut) for cut in cuts.values())),
        texts("Moments about", (units.place(cut.about) for cut in cuts.values())),
        *six_columns(RESULTANTS, np.array([cut.resultant for cut in cuts.values()]), units),
    ]
    remark = "What the far side exerts on the near one through plates and members, in global axes."
    return Table("section-cuts", "Resultants of section cuts", columns, remark=remark)


def _direction(cut: SectionCut) -> str:
    return f"({', '.join(f'{round(part, 3):zg}' for part in cut.axes[0].tolist())})"
