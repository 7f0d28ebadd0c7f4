"""Warnings about what an analysis has not examined."""

import numpy as np

from structural_workbench.solver.cables.family import Cables, CableState
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.model import THIN_WALLED
from structural_workbench.solver.places import members_finding
from structural_workbench.solver.system.prestress import Stresses

_TANGENT_ERROR = 0.05


def buckling_scope(pieces: Pieces, stresses: Stresses) -> list[Finding]:
    model, found = pieces.model, []
    unchecked = (stresses.compression > 0) & ~(pieces.section_rigidity > 0).all(axis=1)
    if unchecked.any():
        cause = (
            "this bar is in compression, but its section has no Iy and Iz, so buckling between "
            "its nodes was not examined. Give both."
        )
        found.append(members_finding(model, np.unique(pieces.member[unchecked]), cause))
    if model.plane is not None:
        found.append(
            Finding(
                f"Buckling out of the {model.plane} plane was not examined, nor were torsional "
                "modes. Analyse in space, with thin-walled members, to include them."
            )
        )
    elif (~pieces.is_bar & (pieces.kind != THIN_WALLED)).any():
        found.append(
            Finding(
                "Torsional and lateral-torsional modes were not examined for ordinary beams. They "
                "matter for open sections: make those thin-walled members to include them."
            )
        )
    return found


def tangent_warnings(linearised: CableState, title: str) -> list[Finding]:
    """Cables whose true pull, at the same movement, is far from the tangent's."""
    structure = linearised.cables.structure
    true = Cables(structure, linearised.cables.factors).at(linearised.displacements)
    misfit = np.linalg.norm(true.pull - linearised.pull, axis=1)
    off = misfit > _TANGENT_ERROR * np.linalg.norm(true.end_forces, axis=2).max(axis=1)
    if not off.any():
        return []
    cause = (
        f"{title} changes this cable's tension or shape too much for the tangent stiffness, and "
        f"its force may be more than {_TANGENT_ERROR:.0%} off. Run a second-order analysis."
    )
    members = np.unique(structure.pieces.member[linearised.cables.rows[off]])
    return [members_finding(structure.model, members, cause)]
