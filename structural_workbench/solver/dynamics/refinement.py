"""Gives each member as many freedoms as the highest frequency needs, and no more.

What the freedoms of a piece cannot show is its vibration between held ends. If the lowest
eigenvalue of that is λ₀, no eigenvalue λ of the structure errs by more than about λ/λ₀ through it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.dynamics.inertia import turning_inertia
from structural_workbench.solver.dynamics.masses import sampled_masses
from structural_workbench.solver.dynamics.samples import Samples
from structural_workbench.solver.members.load_terms import POINT, LoadTerms
from structural_workbench.solver.members.pieces import Pieces, Subdivision
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.model import CABLE, OUT_OF_PLANE, THIN_WALLED

_EIGENVALUE_ERROR = 1.8e-3  # twice that of a frequency
_CLAMPED_BEAM = 4.730**4
_SHORTEST_PIECE = 2e-3  # of its segment; shorter ones would cost more digits than they gain
_MOST_GROWTH = 4  # in one round, since a coarse model's highest frequency can be far too high


def cut_at_masses(pieces: Pieces, terms: LoadTerms) -> Subdivision:
    """With a node under each concentrated mass. Bars stay straight, and so stay whole."""
    parts = pieces.subdivision
    points = terms.take((terms.order == POINT) & _can_be_cut(pieces)[terms.piece])
    first, last = parts.share[points.piece].T
    share = first + (last - first) * points.position / pieces.length[points.piece]
    clear = np.minimum(share - first, last - share) > _SHORTEST_PIECE
    segment, share = parts.segment[points.piece[clear]], share[clear]
    order = np.lexsort((share, segment))
    segment, share = segment[order], share[order]
    # Of masses close together the first gets a node, and a long row of them gets one now and then.
    place = 2 * segment + share
    new = np.diff(place, prepend=-1) > _SHORTEST_PIECE
    beyond = place - place[new][np.cumsum(new) - 1]
    new |= np.diff(beyond // (4 * _SHORTEST_PIECE), prepend=0) > 0
    segment = np.append(parts.segment, segment[new])
    start = np.append(parts.share[:, 0], share[new])
    order = np.lexsort((start, segment))
    segment, start = segment[order], start[order]
    end = np.where(np.diff(segment, append=-1) == 0, np.roll(start, -1), 1.0)
    return Subdivision(segment, np.column_stack([start, end]))


def _can_be_cut(pieces: Pieces) -> Bools:
    return ~pieces.is_bar | (pieces.kind == CABLE)


@dataclass(frozen=True, eq=False)
class Fineness:
    """For each of the coarsest pieces: into how many it is cut, and the polynomials of each."""

    counts: Ints
    polynomials: Ints  # n × 2: in stretch and in twist

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fineness) and all(
            map(np.array_equal, vars(self).values(), vars(other).values())
        )


class Refinement:
    """Built on the coarsest pieces. `tension` is that of cables, zero in other pieces."""

    def __init__(
        self, stiffness: MemberStiffness, terms: LoadTerms, spinning: Bools, tension: Floats
    ) -> None:
        pieces = stiffness.pieces
        samples = Samples.of(pieces, terms.take(terms.order != POINT), np.ones(len(pieces), int))
        mass = np.zeros(len(pieces))
        np.maximum.at(mass, samples.piece, sampled_masses(samples) / samples.lengths)
        turning = turning_inertia(pieces, spinning)
        self._length = pieces.length[:, None]
        thin, hangs = pieces.kind == THIN_WALLED, pieces.kind == CABLE
        sways = mass[:, None] * pieces.may_deflect * _can_be_cut(pieces)[:, None]
        twists = turning[:, 0] + mass * (pieces.shear_centre**2).sum(axis=1)
        twists *= thin & (pieces.model.plane is None)

        # Three planes: bending along y and z, and warping torsion. A cable has only its tension.
        planes, torsion = stiffness.planes, stiffness.torsion
        self._mass = np.column_stack([sways, twists])
        self._rotary = np.column_stack([turning[:, :0:-1] * pieces.may_deflect, 0 * mass])
        self._rigidity = np.column_stack([planes.rigidity, torsion.rigidity])
        self._shear = np.column_stack([planes.shear_flexibility, 0 * mass])
        self._axial = np.column_stack([planes.axial, torsion.axial])
        self._axial[hangs, :2] = tension[hangs, None]
        self._hangs = hangs[:, None]

        rigidity = np.column_stack([stiffness.axial_rigidity, pieces.torsional_rigidity * ~thin])
        carried = np.column_stack([mass * _may_stretch(pieces), turning[:, 0]])
        self._slowness = np.divide(carried, rigidity, out=0 * carried, where=rigidity > 0)
        self.coarsest = Fineness(np.ones(len(pieces), np.intp), np.zeros((len(pieces), 2), np.intp))

    def doubled(self, fineness: Fineness) -> Fineness:
        """For when there are too few modes to tell how high the last one is."""
        counts = fineness.counts * np.where(self._mass.any(axis=1), 2, 1)
        return Fineness(counts, np.where(self._slowness > 0, 2 * fineness.polynomials + 1, 0))

    def suffices(self, fineness: Fineness, eigenvalue: float) -> bool:
        waves = self._waves(fineness.counts, eigenvalue)
        bends = eigenvalue * self._softness(fineness.counts) <= _EIGENVALUE_ERROR
        return bool(bends.all()) and not _too_few(fineness.polynomials + 1, waves).any()

    def towards(self, fineness: Fineness, eigenvalue: float) -> Fineness:
        """The least that suffices, or a step on the way there."""
        counts, most = self.coarsest.counts.copy(), _MOST_GROWTH * fineness.counts
        while (
            short := (eigenvalue * self._softness(counts) > _EIGENVALUE_ERROR) & (counts < most)
        ).any():
            counts[short] += 1 + counts[short] // 16
        waves, polynomials = self._waves(counts, eigenvalue), self.coarsest.polynomials.copy()
        most = _MOST_GROWTH * (fineness.polynomials + 1)
        while (short := _too_few(polynomials + 1, waves) & (polynomials < most)).any():
            polynomials[short] += 1
        return Fineness(counts, polynomials)

    def _waves(self, counts: Ints, eigenvalue: float) -> Floats:
        """(kL)², in stretch and in twist."""
        return eigenvalue * self._slowness * (self._length / counts[:, None]) ** 2

    def _softness(self, counts: Ints) -> Floats:
        """1/λ₀, for each piece cut into so many."""
        length = self._length / counts[:, None]
        wave = (length / np.pi) ** 2
        bending = length**4 / (_CLAMPED_BEAM * self._rigidity) + wave * self._shear
        stiffness = np.where(self._hangs, 0, 1 / bending)
        # Compression takes away more than tension adds, since the ends are clamped.
        stiffened = stiffness + self._axial / wave * np.where(self._axial < 0, 1.3, 1)
        stiffened = np.maximum(stiffened, 0.01 * stiffness)
        swaying = np.divide(self._mass, stiffened, out=0 * stiffened, where=stiffened > 0)
        return (swaying + self._rotary * wave / self._rigidity).max(axis=1)


def _may_stretch(pieces: Pieces) -> Bools:
    if pieces.model.plane is None:
        return np.ones(len(pieces), bool)
    return np.abs(pieces.axes[:, 0, OUT_OF_PLANE[pieces.model.plane][0]]) < 1 - 1e-9


def _too_few(degree: Ints, waves: Floats) -> Bools:
    """A rod of degree p errs by (p!/(2p)!)² (kL)²ᵖ / (2p + 1) in λ. `waves` is (kL)²."""
    error = 2 * (gammaln(degree + 1) - gammaln(2 * degree + 1)) - np.log(2 * degree + 1)
    return error + degree * np.log(np.maximum(waves, 1e-300)) > np.log(0.8 * _EIGENVALUE_ERROR)
