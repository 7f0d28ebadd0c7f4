"""The structure with all parts about equally stiff, so that only geometry can make it soft."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Floats, outer
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.elements.beam import Beams
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.system.assembly import assemble, nodal_block
from structural_workbench.solver.system.constraints import both_triads
from structural_workbench.solver.system.holds import stiffness_scale
from structural_workbench.solver.system.structure import Structure


@dataclass(frozen=True, eq=False)
class _EqualMembers(MemberStiffness):
    @cached_property
    def beams(self) -> Beams:
        pieces, thin = self.pieces, self.pieces.thin_walled
        natural = np.zeros((len(pieces), 11 if len(thin) else 8))
        square = pieces.length**2 * ~pieces.is_bar
        typical = np.maximum(square, np.median(pieces.length) ** 2) * ~pieces.is_bar
        natural[:, 0] = 1
        natural[:, [1, 2, 5]] = typical[:, None]
        # A hanging cable holds its ends sideways too, by its tension.
        natural[:, [3, 6]] = square[:, None]
        natural[:, [4, 7]] = (pieces.length**2 * (pieces.kind == CABLE))[:, None]
        if len(thin):
            natural[thin, 8:10] = (typical * square)[thin, None]
        return Beams(pieces.length, natural)

    @cached_property
    def springs(self) -> Floats:
        springs = np.full((len(self.pieces), self.beams.width), np.inf)
        springs[:, :12][self.pieces.end_springs == 0] = 0
        return springs


class Equalised:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        pieces = structure.pieces
        self.unheld: csr_matrix = assemble(self._blocks(), pieces.size)
        self.scale = stiffness_scale(
            self.unheld.diagonal(), len(pieces.positions), structure.extent
        )

    def strain(self, movement: Floats) -> float:
        """How much a movement deforms the parts: about the square of a relative deformation.

        Unlike an energy from the assembled matrix, it is not drowned by rounding at 10⁻¹⁶.
        """
        total = 0.0
        for block in self._blocks():
            forces = np.einsum("nij,nj->ni", block.matrices, movement[block.freedoms])
            total += float((forces**2 / self.scale[block.freedoms]).sum())
        return total / float(self.scale @ movement**2)

    def _blocks(self) -> Iterator[Block]:
        structure, model, pieces = self.structure, self.structure.model, self.structure.pieces
        lengths = [pieces.length]
        if len(pieces):
            yield from _EqualMembers.first_order(pieces).blocks()
        if len(model.plates):
            yield from structure.plates.equalised_stiffness()
            lengths.append(np.sqrt(structure.plates.mesh.geometry.areas))
            plate, corner, axis = np.nonzero(
                (model.plates.nodes >= 0)[:, :, None] & (model.plates.bed > 0)[:, None]
            )
            along = structure.plates.axes[plate, axis]
            yield nodal_block(model.plates.nodes[plate, corner], outer(along, along))
        every = np.concatenate(lengths)
        typical = np.median(every) if len(every) else structure.extent
        springs = (model.supports.springs > 0) * np.repeat([1, typical**2], 3)
        axes = both_triads(model.supports.axes)
        yield nodal_block(
            model.supports.node, axes.transpose(0, 2, 1) @ (springs[:, :, None] * axes)
        )
