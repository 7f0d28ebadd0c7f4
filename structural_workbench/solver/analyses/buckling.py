"""Critical load factors and modes on the exact stiffness.

Members are cut so short that none can buckle between its own ends. Every mode then shows at the
nodes, those in which only one member bends included.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.analyses.critical_factors import Pencil
from structural_workbench.solver.analyses.free_play import Arrest
from structural_workbench.solver.analyses.run import Run
from structural_workbench.solver.arrays import Floats, Ints, dot
from structural_workbench.solver.cables.family import CableState, chord_springs
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.members.cutting import Cuts, axial_cuts, twisting_counts
from structural_workbench.solver.members.load_terms import joined
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.places import largest_movement, member_finding, node_finding
from structural_workbench.solver.results.case import Shape
from structural_workbench.solver.results.state import BucklingState, Deformation
from structural_workbench.solver.system.assembly import enlarged
from structural_workbench.solver.system.contact import Contact
from structural_workbench.solver.system.equations import System
from structural_workbench.solver.system.prestress import Prestress, Stresses

# The longest kL of a piece: well short of 2π when clamped, and of π/2 when one end is free.
_LONGEST_RIGID, _LONGEST_RELEASED = 2.8, 1.3


@dataclass(frozen=True, eq=False)
class BucklingProblem:
    """The factor acts on `loaded`, or on its difference from `base` if there is one."""

    run: Run
    loaded: Stresses
    contact: Contact
    arrest: Arrest
    base: Stresses | None = None
    cables: CableState | None = None  # whose tangent stiffness holds at every factor
    loaded_cables: CableState | None = None

    def solve(self, wanted: int) -> BucklingState:
        structure = self.run.structure
        roots = self._roots(wanted)
        modes = []
        for _, system, shape in roots:
            mode = Deformation.of(system.members, shape, 0 * self.loaded.factors)
            modes.append(replace(mode, displacements=shape / peak_movement(Shape(structure, mode))))
        factors = np.array([factor for factor, _, _ in roots])
        pieces, compression = structure.pieces, self.loaded.compression
        if self.base is not None and len(factors):
            compression = compression + self.base.compression * (1 / factors[0] - 1)
        largest = np.zeros(len(pieces.model.members))
        np.maximum.at(largest, pieces.member, compression)
        return BucklingState(factors, tuple(modes), largest)

    def _roots(self, wanted: int) -> list[tuple[float, System, Floats]]:
        bound = self._euler_bound(wanted)
        for _ in range(40):
            cuts, pieces = self._pieces(bound, wanted)
            pencil = self._pencil(cuts, pieces)
            guesses = pencil.linearised(wanted)
            top = 1.02 * guesses[-1] if len(guesses) == wanted else np.inf
            if top <= bound and np.isfinite(top):
                return pencil.roots(wanted, guesses, top)
            if not bound < pencil.highest_factor:
                break
            if top > 16 * bound and pencil.count(bound) >= wanted:
                return pencil.roots(wanted, guesses, bound)
            bound = min(1.02 * top, 16 * bound)
        if np.isinf(top := pencil.highest_factor):
            return []
        return pencil.roots(min(wanted, pencil.count(top)), guesses, top)

    def _euler_bound(self, wanted: int) -> float:
        """A first idea of the highest factor needed: that of pinned columns, or infinite."""
        whole = self.run.structure.pieces
        bars = whole.subdivided(whole.subdivision, bars_bend=True)
        pushing = self.loaded.compression
        if self.base is not None:
            pushing = pushing - self.base.compression
        can = (pushing > 0)[:, None] & bars.bends[:, None] & bars.may_deflect
        segment, _ = np.nonzero(can)
        euler = np.pi**2 * bars.section_rigidity[can] / (pushing * whole.length**2)[segment]
        loads = np.sort(np.outer(np.sort(euler)[:wanted], np.arange(1, wanted + 1) ** 2), axis=None)
        return 1.1 * float(loads[wanted - 1]) if len(loads) else np.inf

    def _pieces(self, bound: float, wanted: int) -> tuple[Cuts, Pieces]:
        whole = self.run.structure.pieces
        whole = whole.subdivided(whole.subdivision, bars_bend=True)
        factor = bound if np.isfinite(bound) else 1.0
        terms = self.loaded.loads.terms.times(factor)
        if self.base is not None:
            terms = joined(terms, self.base.loads.terms.times(1 - factor))
        # A slack tie has no force to vary, and no stiffness to hold a cut.
        terms = terms.take(self.contact.engaged[terms.piece])
        cuts = axial_cuts(whole, terms, for_moments=False)
        coarse = whole.subdivided(cuts.subdivision, bars_bend=True)
        axial = factor * self.loaded.axial(cuts)
        if self.base is not None:
            axial += (1 - factor) * self.base.axial(cuts)
        counts = np.maximum(_short_enough(coarse, axial, wanted), twisting_counts(coarse, wanted))
        return cuts, whole.subdivided(cuts.subdivision.split(counts), bars_bend=True)

    def _pencil(self, cuts: Cuts, pieces: Pieces) -> Pencil:
        base = Prestress.none(pieces) if self.base is None else self.base.on(pieces, cuts)
        live = self.loaded.on(pieces, cuts).plus(base, -1.0)
        fixed, gaps = csr_matrix((pieces.size, pieces.size)), self.contact.gaps
        if len(self.arrest.gap):
            fixed = enlarged(gaps.matrix(self.arrest.chosen(gaps)), pieces.size)
        if self.cables is not None:
            fixed = fixed + self.cables.tangent(pieces)
        if self.cables is not None and self.loaded_cables is not None:
            pulled = self.loaded_cables.sideways_stiffness() - self.cables.sideways_stiffness()
            live = replace(live, matrix=live.matrix + chord_springs(pieces, pulled))
        holds = self.run.first_order.holds

        def system_at(factor: float) -> System:
            state = base.plus(live, factor)
            members = state.members(self.contact.engaged)
            return System(members, self.contact, holds, fixed + state.matrix)

        return Pencil(system_at)


def _short_enough(pieces: Pieces, axial: Floats, wanted: int) -> Ints:
    members = replace(Prestress.none(pieces), axial=axial).members(np.ones(len(pieces), bool))
    waves = np.sqrt(np.maximum(-members.planes.wave_number_squared, 0).max(axis=1)) * pieces.length
    sways = np.isfinite(pieces.end_springs[:, [1, 2, 7, 8]]).any(axis=1)
    pinned = np.isfinite(pieces.end_springs[:, [4, 5, 10, 11]]).any(axis=1)
    longest = np.where(sways | pinned, _LONGEST_RELEASED, _LONGEST_RIGID)
    # With so many pieces, a member has all the wanted modes before any piece has one.
    return np.ceil(waves / longest).clip(1, 4 * wanted + 4).astype(np.intp)


def peak_movement(shape: Shape) -> float:
    """The largest translation with its sign, or the twist of a mode that hardly has any."""
    moved = np.vstack([shape.displacements, shape.members.diagram(intervals=8).displacements])
    turns, moves = np.abs(moved[:, 3:]).max(), np.abs(moved[:, :3]).max()
    part = moved[:, :3] if moves > 1e-6 * turns * shape.structure.extent else moved[:, 3:]
    peak = part[np.argmax(dot(part, part) >= (1 - 1e-6) * dot(part, part).max())]
    return float(np.linalg.norm(peak) * np.sign(peak[np.argmax(np.abs(peak))]))


def buckling_place(shape: Shape, cause: str) -> Finding:
    """The member whose compression works most in a mode, or else the node that moves most."""
    model, interior = shape.model, shape.members.interior
    members = interior.loading.stiffness
    pieces, own = members.pieces, interior.ends[0]
    sway = (own[:, 7:9] - own[:, 1:3]) / pieces.length[:, None]
    slopes = dot(sway, sway) + (own[:, [4, 5, 10, 11]] ** 2).sum(axis=1) / 8 * pieces.bends
    work = -members.axial * pieces.length * slopes
    if members.coupling is not None:
        twisted = own[pieces.thin_walled]
        work[pieces.thin_walled] -= np.einsum("ni,nij,nj->n", twisted, members.coupling, twisted)
    node, _ = largest_movement(model, shape.displacements)
    in_a_plate = node in model.plates.nodes and node not in model.members.path
    still = np.abs(shape.displacements[node, :3]).max() < 0.5
    if work.max(initial=0) > 0 and (still or not in_a_plate):
        return member_finding(model, int(np.argmax(np.bincount(pieces.member, work))), cause)
    return node_finding(model, node, cause)
