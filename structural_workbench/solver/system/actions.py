"""All that acts on the structure in one load case or combination."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats, sum_rows
from structural_workbench.solver.loads import LineLoads
from structural_workbench.solver.members.load_terms import (
    LoadTerms,
    joined,
    line_terms,
    point_terms,
    weight_terms,
)
from structural_workbench.solver.members.loading import MemberLoads
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.model import BARS, CABLE, Model
from structural_workbench.solver.system.structure import Structure


@dataclass(frozen=True, eq=False)
class Actions:
    name: str
    factors: Floats  # on each load case
    nodal: Floats  # at each freedom
    members: MemberLoads
    settlements: Floats  # supports × 6, in their own axes


def actions_of(structure: Structure, pieces: Pieces, name: str, factors: Floats) -> Actions:
    model, used = structure.model, np.flatnonzero(factors)
    nodal = np.zeros(pieces.size)
    nodal[: 6 * len(model.nodes)] = np.tensordot(
        factors[used], structure.nodal_loads[used], 1
    ).ravel()
    moved = model.loads.settlements
    by_node = sum_rows(moved.node, moved.values * factors[moved.case, None], len(model.nodes))
    members = member_loads(structure, pieces, factors)
    return Actions(name, factors, nodal, members, by_node[model.supports.node])


def member_loads(structure: Structure, pieces: Pieces, factors: Floats) -> MemberLoads:
    """Cables are left out, since their loads follow them as they move."""
    terms = load_terms(pieces, structure.line_loads, factors)
    if (pieces.kind == CABLE).any():
        terms = terms.take(pieces.kind[terms.piece] != CABLE)
    return MemberLoads(pieces, terms, thermal_strains(structure.model, factors)[pieces.member])


def load_terms(pieces: Pieces, line_loads: Sequence[LineLoads], factors: Floats) -> LoadTerms:
    loads = pieces.model.loads
    parts = [weight_terms(pieces, factors @ loads.gravity)]
    for case in np.flatnonzero(factors).tolist():
        if (loads.points.case == case).any():
            parts.append(point_terms(pieces, loads.points, case).times(factors[case]))
        parts += [
            line_terms(pieces, lines, case).times(factors[case])
            for lines in line_loads
            if (lines.case == case).any()
        ]
    return joined(*parts)


def thermal_strains(model: Model, factors: Floats) -> Floats:
    """members × 3: the stretch, and the curvature along y and z. The warmer side is convex."""
    heated, members = model.loads.member_temperatures, model.members
    change = sum_rows(heated.member, heated.values * factors[heated.case, None], len(members))
    # Between its pins a bar curves freely, which causes no force and moves no node.
    change[np.isin(members.kind, BARS), 1:] = 0
    return model.materials.thermal_expansion[members.material, None] * change * [1, -1, -1]
