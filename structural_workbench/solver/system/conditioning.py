"""Names the part to blame when rounding spoils an answer."""

import numpy as np

from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.places import member_finding, node_finding, plate_finding
from structural_workbench.solver.system.equations import System

_REMEDY = (
    "If it is meant to be rigid, use a rigid link or an offset in its place; otherwise check its "
    "length, section and material, and any soft spring."
)


def ill_conditioned(system: System) -> ModelError:
    cause = "the model is ill-conditioned: rounding would make the answer wrong, since"
    return ModelError(stiffest_part(system, cause))


def stiffest_part(system: System, cause: str) -> Finding:
    """The member or plate that is stiffest beside what meets it at a node."""
    model, pieces = system.structure.model, system.pieces
    nodes = len(pieces.positions)
    owner, node, stiffness = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], [np.zeros(0)]
    if len(pieces):
        matrices = system.members.local_matrices(np.arange(len(pieces)))
        moves = np.einsum("nii->ni", matrices)[:, :3]
        owner.append(np.repeat(pieces.member, 2))
        node.append(pieces.nodes.ravel())
        stiffness.append(np.repeat(np.abs(moves).max(axis=1), 2))
    plate, corner = np.nonzero(model.plates.nodes >= 0)
    membrane = model.materials.elastic_modulus[model.plates.material] * model.plates.thickness
    owners = np.concatenate([*owner, len(model.members) + plate])
    at = np.concatenate([*node, model.plates.nodes[plate, corner]])
    values = np.concatenate([*stiffness, membrane[plate]])
    text = f"{cause} this is far stiffer than what holds it. {_REMEDY}"
    if not len(values):
        return node_finding(model, 0, text)
    softest = np.full(nodes, np.inf)
    np.minimum.at(softest, at, np.where(values > 0, values, np.inf))
    # A part between two full supports cannot move, so its stiffness does no harm.
    free = np.isin(np.arange(nodes), pieces.freedom_nodes[system.constraints.basis.tocoo().row])
    contrast = values / softest[at] * free[at]
    worst = owners[np.argmax(contrast if contrast.max() > 1e4 else values * free[at])]
    if worst < len(model.members):
        return member_finding(model, worst, text)
    return plate_finding(model, worst - len(model.members), text)
