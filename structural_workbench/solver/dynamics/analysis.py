"""A modal analysis: the modes, and then the response spectra and time histories."""

import numpy as np

from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.dynamics.cautions import linearity_warnings, spectrum_warnings
from structural_workbench.solver.dynamics.discretisation import Discretisation
from structural_workbench.solver.dynamics.equations import Equations
from structural_workbench.solver.dynamics.results.state import DynamicState, ModalState
from structural_workbench.solver.dynamics.time_history import run_history
from structural_workbench.solver.dynamics.vibration import lowest_modes
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.model import Model
from structural_workbench.solver.results.state import Deformation

_PLACES_INSIDE = np.arange(1, 8) / 8


def share_of_statics(model: Model) -> float:
    """In the progress of the whole analysis."""
    return 0.2 if model.settings.kind == "modal" else 1.0


def solve_dynamics(run: Run) -> DynamicState | None:
    """None unless the analysis is modal."""
    dynamics = run.model.settings.dynamics
    if run.model.settings.kind != "modal":
        if dynamics.spectra or dynamics.histories:
            cause = (
                "spectra and time histories are left out, since only a modal analysis runs them."
            )
            run.warnings.append(Finding(f"analysis: {cause}"))
        return None
    discretisation = Discretisation(run)
    run.warnings += discretisation.masses.warnings()
    equations, eigenvalues, shapes = lowest_modes(run, discretisation)
    modal = _modal_state(equations, eigenvalues, shapes)
    run.warnings += linearity_warnings(run)
    for spectrum in dynamics.spectra:
        run.warnings += spectrum_warnings(spectrum, modal)
    histories = [run_history(run, one, equations, modal, shapes) for one in dynamics.histories]
    inertia, factors = equations.inertia, np.zeros(len(run.model.loads.cases))
    return DynamicState(
        Deformation.of(inertia.interpolation.stiffness, np.zeros(0), factors),
        inertia.interpolation.polynomials,
        inertia.spinning,
        *discretisation.cables(inertia.pieces),
        modal,
        tuple(histories),
    )


def _modal_state(equations: Equations, eigenvalues: Floats, shapes: Floats) -> ModalState:
    inertia, moved = equations.inertia, equations.expanded(shapes)
    peaks = _peaks(equations, moved)
    moved /= peaks[:, None]
    forces = equations.inertia_forces(-eigenvalues[:, None] * moved)
    modal_masses = np.einsum("ij,ij->i", moved, forces) / eigenvalues
    participation = forces @ inertia.translations.T / (eigenvalues * modal_masses)[:, None]
    total = float(inertia.translations[0] @ (inertia.matrix @ inertia.translations[0]))
    # A mass on a rigid support takes part in no mode.
    nodes = len(inertia.masses.at_nodes)
    held = np.diff(equations.basis.indptr[: 6 * nodes + 1]).reshape(-1, 6)[:, :3] == 0
    moving = total - inertia.masses.at_nodes @ held
    if (plane := inertia.pieces.model.plane) is not None:
        moving *= [axis in plane for axis in "XYZ"]
    moving[moving < 1e-12 * total] = 0
    reactions = equations.reactions(moved, forces)
    return ModalState(eigenvalues, moved, reactions, modal_masses, participation, total, moving)


def _peaks(equations: Equations, moved: Floats) -> Floats:
    """Each shape's largest translation, with its sign; for a pure twist its largest rotation."""
    interpolation, pieces = equations.inertia.interpolation, equations.system.pieces
    nodal = moved[:, : 6 * len(pieces.positions)].reshape(len(moved), -1, 6)
    peaks = np.zeros(len(moved))
    for row, (shape, local) in enumerate(
        zip(nodal, (interpolation.to_local @ moved.T).T, strict=True)
    ):
        # Only a piece whose ends move or turn much can hold the peak, unless it has own freedoms.
        size = np.linalg.norm(shape[:, :3], axis=1)
        reach = size[pieces.nodes].max(axis=1)
        reach += np.linalg.norm(shape[:, 3:], axis=1)[pieces.nodes].max(axis=1) * pieces.length / 2
        own = np.abs(moved[row, pieces.size :])
        reach[interpolation.own_pieces[own > 0.1 * own.max(initial=0)][:20]] = np.inf
        piece = np.repeat(np.argsort(-reach)[:60], len(_PLACES_INSIDE))
        x = pieces.length[piece] * np.resize(_PLACES_INSIDE, len(piece))
        inside = (interpolation.at(piece, x) @ local).reshape(-1, 2, 3) @ pieces.axes[piece]
        vectors = np.vstack([shape.reshape(-1, 2, 3), inside])
        sizes = np.linalg.norm(vectors, axis=2)
        sort = int(sizes[:, 0].max() < 1e-6 * equations.system.structure.extent * sizes[:, 1].max())
        place = np.argmax(sizes[:, sort] > (1 - 1e-6) * sizes[:, sort].max())
        largest = vectors[place, sort]
        peaks[row] = np.copysign(sizes[place, sort], largest[np.argmax(np.abs(largest))])
    return peaks
