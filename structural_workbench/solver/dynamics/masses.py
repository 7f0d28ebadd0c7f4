"""Where the mass is: in materials, at nodes, and in the loads of chosen load cases."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix, diags

from structural_workbench.solver.arrays import Floats, dot
from structural_workbench.solver.dynamics.samples import Samples
from structural_workbench.solver.dynamics.settings import STANDARD_GRAVITY
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.loads import PROJECTED
from structural_workbench.solver.members.load_terms import (
    NO_TERMS,
    STEP,
    LoadTerms,
    joined,
    line_terms,
    point_terms,
    weight_terms,
)
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.model import CABLE, Model
from structural_workbench.solver.places import member_finding, node_finding
from structural_workbench.solver.reading.format import METRES
from structural_workbench.solver.reading.unit_names import size_of
from structural_workbench.solver.system.assembly import assemble
from structural_workbench.solver.system.structure import Structure

_ROUNDING = 1e-9


def vertical_axis(model: Model) -> int:
    gravity = model.settings.dynamics.gravity
    if gravity is not None:
        return int(np.argmax(np.abs(gravity)))
    return 1 if model.plane == "XY" else 2


def gravity_of(model: Model) -> Floats:
    if model.settings.dynamics.gravity is not None:
        return np.array(model.settings.dynamics.gravity)
    metres = size_of(model.units, "length")
    if metres is None:
        raise ModelError(
            "analysis: mass_cases need gravity to turn loads into mass. Give analysis.gravity, or "
            f"units.length as one of {', '.join(METRES)}."
        )
    return -STANDARD_GRAVITY / metres * np.eye(3)[vertical_axis(model)]


def _true_lengths(structure: Structure) -> Floats:
    """For each member: its unstretched length per drawn length, which only a cable's is not 1."""
    pieces = structure.pieces
    lengths, hangs = pieces.length.copy(), pieces.kind == CABLE
    if hangs.any():
        lengths[hangs] = structure.cable_lengths
    return np.bincount(pieces.member, lengths, len(pieces.member_lengths)) / pieces.member_lengths


def chord_terms(
    structure: Structure, pieces: Pieces, factors: Floats, weight: bool = True
) -> LoadTerms:
    """The loads on members, with those of cables on their drawn chords."""
    (given, *from_panels), ratio = structure.line_loads, _true_lengths(structure)
    scale = np.where(given.axes == PROJECTED, 1.0, ratio[given.member])[:, None, None]
    lines = [replace(given, values=given.values * scale), *from_panels]
    parts = []
    for case in np.flatnonzero(factors).tolist():
        parts.append(point_terms(pieces, structure.model.loads.points, case).times(factors[case]))
        parts += [line_terms(pieces, table, case).times(factors[case]) for table in lines]
    own = weight_terms(pieces, weight * factors @ structure.model.loads.gravity)
    return joined(*parts, replace(own, values=own.values * ratio[pieces.member[own.piece], None]))


def sampled_masses(samples: Samples) -> Floats:
    """From samples of the terms that `Masses.on_members` gives."""
    return np.maximum(samples.amounts[:, 0], 0) + samples.amounts[:, 1]


class Masses:
    """A load's mass is its part along gravity, over gravity. Upward loads are left out."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self._model = structure, structure.model
        chosen = dict(self._model.settings.dynamics.mass_cases)
        self._factors = np.array([chosen.get(name, 0.0) for name in self._model.loads.cases])

    @cached_property
    def _per_force(self) -> Floats:
        gravity = gravity_of(self._model)
        return gravity / dot(gravity, gravity)

    @cached_property
    def _weightless(self) -> Structure:
        """Self-weight would count twice, and heat has no mass."""
        loads = self._model.loads
        heat = replace(loads.plate_temperatures, values=0 * loads.plate_temperatures.values)
        loads = replace(loads, gravity=0 * loads.gravity, plate_temperatures=heat)
        return Structure(replace(self._model, loads=loads))

    @cached_property
    def _from_nodal_loads(self) -> Floats:
        if not self._factors.any():
            return np.zeros(len(self._model.nodes))
        forces = np.tensordot(self._factors, self._weightless.nodal_loads[:, :, :3], 1)
        return forces @ self._per_force

    @property
    def at_nodes(self) -> Floats:
        return self._model.nodes.masses + np.maximum(self._from_nodal_loads, 0)

    @cached_property
    def nodal_matrix(self) -> csr_matrix:
        """Of the nodes and plates, at the freedoms of the model's nodes."""
        matrix = diags(np.outer(self.at_nodes, [1, 1, 1, 0, 0, 0]).ravel(), format="csr")
        if len(self._model.plates):
            matrix = matrix + assemble(self.structure.plates.mass(), matrix.shape[0])
        return matrix

    def on_members(self, pieces: Pieces) -> LoadTerms:
        """Terms whose first value is the mass from loads, and whose second is their own."""
        per_length = pieces.mass_per_length * _true_lengths(self.structure)[pieces.member]
        heavy = np.flatnonzero(per_length)
        values = np.outer(per_length[heavy], np.eye(7)[1])
        own = LoadTerms(heavy, np.zeros(len(heavy)), np.full(len(heavy), STEP), values)
        return joined(own, self._from_member_loads(pieces))

    def _from_member_loads(self, pieces: Pieces) -> LoadTerms:
        if not self._factors.any():
            return NO_TERMS
        terms = chord_terms(self.structure, pieces, self._factors, weight=False)
        mass = dot(terms.values[:, :3], pieces.axes[terms.piece] @ self._per_force)
        noise = _ROUNDING * np.abs(terms.values[:, :3]).max(axis=1) * np.abs(self._per_force).max()
        counts = np.abs(mass) > noise
        return replace(terms, values=np.outer(mass, np.eye(7)[0])).take(counts)

    def warnings(self) -> list[Finding]:
        if not self._factors.any():
            return []
        model, pieces = self._model, self.structure.pieces
        samples = Samples.of(pieces, self._from_member_loads(pieces), np.ones(len(pieces), int))
        on_members, at_nodes = samples.amounts[:, 0], self._from_nodal_loads
        largest = np.abs(np.append(on_members, at_nodes)).max()
        if not largest:
            if (self._factors @ model.loads.gravity).any():
                return []
            cause = "its mass cases have no load along gravity, so they add no mass."
            return [Finding(f"analysis: {cause} Check the cases and the direction of gravity.")]
        cause = "the mass cases load it upwards, which gives no mass. Choose cases of weights only."
        if on_members.min(initial=0) < -_ROUNDING * largest:
            return [member_finding(model, pieces.member[samples.piece[on_members.argmin()]], cause)]
        if at_nodes.min() < -_ROUNDING * largest:
            return [node_finding(model, int(at_nodes.argmin()), cause)]
        return []
