"""Places along the pieces at which masses and loads are integrated."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, ranges, sum_rows
from structural_workbench.solver.members.load_terms import (
    POINT,
    RAMP,
    LoadTerms,
    joined,
    trapezoid_terms,
)
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.results.members import stretches_from

# Four points integrate the square of a cubic, times a linear mass, exactly.
_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
# From amounts at those points to the end values of the straight line with the same resultant.
_TO_ENDS = 1 + 3 * np.outer([-1, 1], _PLACES)


@dataclass(frozen=True, eq=False)
class Samples:
    """First four for each span, then one for each concentrated term."""

    pieces: Pieces
    span_piece: Ints
    spans: Floats  # n × 2: where each starts and ends on its piece
    piece: Ints
    x: Floats
    lengths: Floats  # of the piece that each stands for; zero if concentrated
    amounts: Floats  # n × 7: each one's share of the terms' values

    @classmethod
    def of(cls, pieces: Pieces, terms: LoadTerms, counts: Ints) -> "Samples":
        """A piece with terms on it gets `counts` spans, and one more where each term starts."""
        points, spread = terms.take(terms.order == POINT), terms.take(terms.order != POINT)
        per_piece = np.bincount(spread.piece, minlength=len(pieces))
        even, index = ranges(np.zeros_like(counts), counts * (per_piece > 0))
        starts = np.append(pieces.length[even] * index / counts[even], spread.position)
        spans = stretches_from(np.append(even, spread.piece), starts, pieces.length)
        half = (spans.end - spans.start)[:, None] / 2
        piece, x = np.repeat(spans.member, 4), (spans.start[:, None] + half * (1 + _PLACES)).ravel()
        place, term = ranges((np.cumsum(per_piece) - per_piece)[piece], per_piece[piece])
        distance = x[place] - spread.position[term]
        growth = np.where(spread.order[term] == RAMP, distance, 1.0) * (distance > 0)
        lengths = (half * _WEIGHTS).ravel()
        amounts = sum_rows(place, spread.values[term] * growth[:, None], len(x)) * lengths[:, None]
        return cls(
            pieces,
            spans.member,
            np.column_stack([spans.start, spans.end]),
            np.append(piece, points.piece),
            np.append(x, points.position),
            np.append(lengths, np.zeros(len(points))),
            np.vstack([amounts, points.values]),
        )

    def as_terms(self, amounts: Floats) -> LoadTerms:
        """Loads with the same resultant on each span as these six amounts at each sample."""
        values, spread = np.pad(amounts, ((0, 0), (0, 1))), 4 * len(self.spans)
        ends = _TO_ENDS @ values[:spread].reshape(-1, 4, 7) / np.diff(self.spans)[:, :, None]
        piece, x = self.piece[spread:], self.x[spread:]
        return joined(
            trapezoid_terms(self.pieces, self.span_piece, self.spans, ends),
            LoadTerms(piece, x, np.full(len(x), POINT), values[spread:]),
        )
