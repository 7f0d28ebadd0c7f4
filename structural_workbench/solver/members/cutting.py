"""Where to cut members whose axial force varies along them.

The beam-column solution needs a constant force. A stretch where it varies is cut into pairs of
pieces, and the two of a pair take forces that match both its mean and its first moment. The
error in stiffness then falls with the fourth power of the pieces' length.
"""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, ranges
from structural_workbench.solver.members.load_terms import POINT, LoadTerms
from structural_workbench.solver.members.loading import MemberLoads
from structural_workbench.solver.members.pieces import Pieces, Subdivision

# Variation is measured as ΔN·L²/EI.
_NEGLIGIBLE_VARIATION = 1e-4
_SHORTEST = 1e-3  # of a segment; a shorter piece would cost more in rounding than it gains
_MOST_PAIRS = 32
_THIN_WALLED_PIECES = 32


@dataclass(frozen=True, eq=False)
class Cuts:
    subdivision: Subdivision
    partner: Ints  # the other piece of each one's pair, or itself

    def steady(self, means: Floats) -> Floats:
        """The constant force for each piece, from the mean of the true one over it."""
        return means + (means - means[self.partner]) / 6


def axial_cuts(pieces: Pieces, terms: LoadTerms, for_moments: bool) -> Cuts:
    """For uncut pieces. Moments between the cuts need more of them than stiffness does."""
    slender = np.where(pieces.may_deflect & pieces.bends[:, None], pieces.section_rigidity, np.inf)
    softness = pieces.length**2 / slender.min(axis=1)
    reach = pieces.length[terms.piece] ** terms.order
    size = np.bincount(terms.piece, np.abs(terms.values[:, 0]) * reach, len(pieces))
    varies = size * softness > _NEGLIGIBLE_VARIATION
    # The shear, which jumps at a point load, takes part in the twisting of thin-walled members.
    jumps = (terms.order == POINT) & np.isin(terms.piece, pieces.thin_walled)
    terms = terms.take(jumps | (varies[terms.piece] & (terms.values[:, 0] != 0)))
    stretches = _between_loads(pieces, terms)

    segment, share = stretches.segment, stretches.share
    loads = MemberLoads(pieces, terms, np.zeros((len(pieces), 3)))
    places = (share[:, :1] + np.diff(share) * [0, 0.5, 1]) * pieces.length[segment, None]
    sides = np.tile([True, True, False], len(segment))
    carried = loads.accumulated(np.repeat(segment, 3), places.ravel(), sides)[:, 0, 0].reshape(
        -1, 3
    )
    width = np.diff(share)[:, 0]
    variation = np.abs(np.diff(carried)).sum(axis=1) * softness[segment] * width
    wanted = 20 * np.sqrt(variation) if for_moments else 6 * variation**0.25
    pairs = np.ceil(np.minimum(wanted, _MOST_PAIRS * width)).astype(np.intp)
    pairs *= (variation > _NEGLIGIBLE_VARIATION) & (width > 2 * _SHORTEST)

    counts = np.maximum(2 * pairs, 1)
    stretch, index = ranges(np.zeros_like(counts), counts)
    partner = np.arange(len(index)) + np.where(pairs[stretch] > 0, 1 - 2 * (index % 2), 0)
    return Cuts(stretches.split(counts), partner)


def twisting_counts(pieces: Pieces, modes: int = 1) -> Ints:
    """Into how many to split each piece, so that thin-walled members can buckle by twisting."""
    counts, thin = np.ones(len(pieces), np.intp), pieces.thin_walled
    if pieces.model.plane is None:
        share = pieces.length[thin] / pieces.member_lengths[pieces.member[thin]]
        counts[thin] = np.ceil(share * (_THIN_WALLED_PIECES + 4 * (modes - 1)) - 1e-9).clip(1)
    return counts


def _between_loads(pieces: Pieces, terms: LoadTerms) -> Subdivision:
    share = terms.position / pieces.length[terms.piece]
    inside = share < 1 - _SHORTEST
    segment = np.append(np.arange(len(pieces)), terms.piece[inside])
    start = np.append(np.zeros(len(pieces)), share[inside])
    order = np.lexsort((start, segment))
    segment, start = segment[order], start[order]
    kept = (np.diff(segment, prepend=-1) > 0) | (np.diff(start, prepend=0) > _SHORTEST)
    segment, start = segment[kept], start[kept]
    end = np.where(np.diff(segment, append=-1), 1.0, np.roll(start, -1))
    return Subdivision(segment, np.column_stack([start, end]))
