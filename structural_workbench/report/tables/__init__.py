"""Results as tables of plain data, for reports, files and the screen."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from structural_workbench.report.tables import members, nodes, plates
from structural_workbench.report.tables.table import Column, Table, stacked
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult
from structural_workbench.solver.model import BEAM, CABLE, STRUT, THIN_WALLED, TIE

__all__ = ["RESULT_TABLES", "Column", "Table", "result_table", "stacked", "tables_of"]


class ResultTable(NamedTuple):
    title: str
    build: Callable[[CaseResult, Units], Table]
    applies: Callable[[CaseResult], object] = lambda case: True
    has_envelope: bool = True


def _has(*kinds: int) -> Callable[[CaseResult], object]:
    return lambda case: np.isin(case.model.members.kind, kinds).any()


def _has_members(case: CaseResult) -> object:
    return len(case.model.members)


def _has_plates(case: CaseResult) -> object:
    return len(case.model.plates)


RESULT_TABLES: Mapping[str, ResultTable] = {
    "reactions": ResultTable("Reactions", nodes.reactions),
    "displacements": ResultTable("Displacements", nodes.displacements),
    "member-forces": ResultTable("Member forces", members.member_forces, _has_members),
    "deflections": ResultTable("Deflections", members.deflections, _has(BEAM, THIN_WALLED)),
    "member-stresses": ResultTable("Member stresses", members.stresses, _has_members),
    "warping": ResultTable("Warping torsion", members.warping, _has(THIN_WALLED)),
    "ties": ResultTable("Ties and struts", members.ties, _has(TIE, STRUT), False),
    "cables": ResultTable("Cables", members.cables, _has(CABLE)),
    "plate-peaks": ResultTable("Plate peaks", plates.plate_peaks, _has_plates, False),
    "plate-forces": ResultTable("Plate forces", plates.plate_forces, _has_plates),
    "column-faces": ResultTable(
        "Column faces", plates.column_faces, lambda case: _has_plates(case) and _has_members(case)
    ),
    "second-order": ResultTable(
        "Second order",
        members.second_order,
        lambda case: case.first_order and _has_members(case),
        False,
    ),
    "critical-factors": ResultTable(
        "Critical factors", nodes.critical_factors, lambda case: case.buckling, False
    ),
    "effective-lengths": ResultTable(
        "Effective lengths",
        members.effective_lengths,
        lambda case: case.buckling and _has_members(case),
        False,
    ),
    "balance": ResultTable("Balance", nodes.balance, has_envelope=False),
}


def tables_of(case: CaseResult) -> list[str]:
    """The keys of the tables that this case has."""
    return [key for key, table in RESULT_TABLES.items() if table.applies(case)]


def result_table(key: str, cases: Mapping[str, CaseResult], units: Units) -> Table:
    """Of one case, or the envelope of several: for each object the rows that govern, with their
    case. A table that has no envelope lists the cases one after another."""
    kind = RESULT_TABLES[key]
    tables = {name: kind.build(case, units) for name, case in cases.items()}
    if len(tables) == 1:
        return next(iter(tables.values()))
    return replace(stacked(tables).extremes(), remark="") if kind.has_envelope else stacked(tables)
