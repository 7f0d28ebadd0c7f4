"""Tables of one case's results at nodes, and for the structure as a whole."""

from collections.abc import Mapping

import numpy as np

from structural_workbench.report.quantities import MOVEMENTS, REACTIONS, Described
from structural_workbench.report.tables.table import Column, Table, counts, numbers, places, texts
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult, Model
from structural_workbench.solver.arrays import Floats, Ints

RESULTANTS = {
    **{f"F{axis}": Described(f"F{axis}", "Force", "force") for axis in "xyz"},
    **{f"M{axis}": Described(f"M{axis}", "Moment", "moment") for axis in "xyz"},
}


def node_names(model: Model, rows: Ints) -> Column:
    return texts("Node", (model.nodes.names[row] for row in rows.tolist()))


def six_columns(
    kinds: Mapping[str, Described], values: Floats, units: Units, role: str = "result"
) -> list[Column]:
    pairs = zip(kinds.values(), np.reshape(values, (-1, 6)).T, strict=True)
    return [numbers(one.symbol, column, one.dimension, units, role) for one, column in pairs]


def grounded_nodes(model: Model) -> Ints:
    """Those with a support or on a bed."""
    bedded = model.plates.nodes[model.plates.bed.any(axis=1)]
    return np.union1d(model.supports.node, bedded[bedded >= 0]).astype(np.intp)


def reactions(case: CaseResult, units: Units) -> Table:
    model, rows = case.model, grounded_nodes(case.model)
    columns = [node_names(model, rows), *places(model.nodes.positions[rows], units)]
    columns += six_columns(REACTIONS, case.reactions[rows], units)
    remark = "What the supports exert on the structure, in global axes."
    return Table("reactions", "Reactions", columns, "node", rows, remark)


def displacements(case: CaseResult, units: Units) -> Table:
    model, rows = case.model, np.arange(len(case.model.nodes))
    columns = [node_names(model, rows), *places(model.nodes.positions, units)]
    columns += six_columns(MOVEMENTS, case.displacements, units)
    return Table("displacements", "Displacements of nodes", columns, "node", rows)


def balance(case: CaseResult, units: Units) -> Table:
    found = case.balance
    columns = [texts("Sum of", ("loads", "reactions"))]
    columns += six_columns(RESULTANTS, np.array([found.loads, found.reactions]), units)
    remark = f"Moments are about {units.place(found.origin)}."
    return Table("balance", "Balance of loads and reactions", columns, remark=remark)


def critical_factors(case: CaseResult, units: Units) -> Table:
    factors = case.buckling.factors if case.buckling else np.zeros(0)
    columns = [counts("Mode", np.arange(len(factors)) + 1)]
    columns.append(numbers("Critical factor", factors, "ratio", units))
    return Table("critical-factors", "Critical load factors", columns)
