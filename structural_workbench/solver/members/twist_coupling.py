"""How the forces in thin-walled pieces couple their twist φ with their deflections v and w.

Per length, beyond the beam-column's own, the second-order energy is

    ½ My (v'φ' − v''φ) + ½ Vz v'φ + N zs v'φ'  −  ½ Mz (w'φ' − w''φ) − ½ Vy w'φ − N ys w'φ'
    + ½ Mx (w'v'' − v'w'') + ½ (N r² − My βy − Mz βz) φ'²

which takes the end moments as semitangential, so that joints at an angle stay in balance.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, dot, outer, sum_rows
from structural_workbench.solver.elements.beam import PLANE_FREEDOMS, PLANE_SIGNS, TWIST_FREEDOMS
from structural_workbench.solver.elements.beam_column import BeamColumn
from structural_workbench.solver.members.interior import Interior
from structural_workbench.solver.members.load_terms import POINT, RAMP, LoadTerms
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.members.stiffness import MemberStiffness

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_SHARES, _SHARE_WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
# Both in lengths over which warping falls by the factor e.
_SMOOTH = 3.0
_END_LAYERS = np.array([0.0, 2.5, 10.0])


def twist_coupling(pieces: Pieces, state: Interior, terms: LoadTerms) -> Floats:
    """thin-walled pieces × 14 × 14, from a state on any pieces and the load terms on these."""
    thin, unloaded = pieces.thin_walled, MemberStiffness.first_order(pieces)
    places, weights = _quadrature(unloaded.torsion.take(thin))
    piece, x = np.repeat(thin, places.shape[1]), places.ravel()
    source = state.loading.stiffness.pieces
    along, right = pieces.start[piece] + x, np.ones(len(piece), bool)
    found = source.locate(pieces.member[piece], along)
    axial, vy, vz, mx, my, mz = state.at(found, along - source.start[found], right)[0].T[:, :, None]

    _, v1, v2 = _bending_shapes(unloaded, piece, x, 0)
    _, w1, w2 = _bending_shapes(unloaded, piece, x, 1)
    twist, rate, _ = _shapes(unloaded.torsion.take(piece), x, TWIST_FREEDOMS, np.ones(4))
    sections, section = pieces.model.sections, pieces.section[piece]
    centre, wagner = pieces.shear_centre[piece], sections.wagner[section]
    polar = ((sections.inertia_y + sections.inertia_z) / sections.area)[section] + dot(
        centre, centre
    )
    spiral = axial * polar[:, None] - my * wagner[:, :1] - mz * wagner[:, 1:]
    with_rate = (my / 2 + axial * centre[:, 1:]) * v1 - (mz / 2 + axial * centre[:, :1]) * w1
    half = outer(with_rate + spiral * rate / 2, rate)
    half += outer(vz * v1 - my * v2 - vy * w1 + mz * w2, twist / 2)
    half += outer(mx * w1, v2 / 2) - outer(mx * v1, w2 / 2)
    half *= weights.reshape(-1, 1, 1)
    half = half.reshape(len(thin), -1, 14, 14).sum(axis=1)
    coupling = half + half.transpose(0, 2, 1) + _from_load_heights(unloaded, terms)
    coupling[:, [3, 9], [3, 9]] += _from_end_shears(pieces, state)
    return coupling


def _quadrature(torsion: BeamColumn) -> tuple[Floats, Floats]:
    """Places along each piece and their weights, crowded at the ends if warping dies out there."""
    length = torsion.length[:, None]
    reach = 1 / np.sqrt(torsion.wave_number_squared)[:, None]
    near = np.zeros_like(length)
    if (length > _SMOOTH * reach).any():
        near = _END_LAYERS * np.minimum(reach, length / (3 * _END_LAYERS[-1]))
    bounds = np.hstack([near, length - near[:, ::-1]])
    widths = np.diff(bounds)[:, :, None]
    places = bounds[:, :-1, None] + widths * _SHARES
    return places.reshape(len(length), -1), (widths * _SHARE_WEIGHTS).reshape(len(length), -1)


def _shapes(plane: BeamColumn, x: Floats, freedoms: Ints, signs: Floats) -> Floats:
    """3 × places × 14: deflection, rotation and curvature for each unit end movement."""
    shapes = np.zeros((3, len(x), 14))
    for freedom, ends in zip(freedoms, np.diag(signs), strict=True):
        shapes[:, :, freedom] = plane.unloaded(np.tile(ends, (len(x), 1)), x)[:, :3].T
    shapes[2] /= plane.rigidity[:, None]
    return shapes


def _bending_shapes(stiffness: MemberStiffness, piece: Ints, x: Floats, plane: int) -> Floats:
    both = stiffness.planes.take(piece)
    arrays = both.length, both.rigidity, both.shear_flexibility, both.axial
    one = BeamColumn(*(array[:, plane] for array in arrays))
    return _shapes(one, x, PLANE_FREEDOMS[plane], PLANE_SIGNS[plane])


def _from_load_heights(stiffness: MemberStiffness, terms: LoadTerms) -> Floats:
    pieces = stiffness.pieces
    terms = terms.take(np.isin(terms.piece, pieces.thin_walled) & (terms.values[:, 6] != 0))
    width = ((pieces.length[terms.piece] - terms.position) * (terms.order != POINT))[:, None]
    weights = np.where(terms.order[:, None] == POINT, 1.0, width) * _SHARE_WEIGHTS
    weights *= np.where(terms.order[:, None] == RAMP, width * _SHARES, 1.0) * terms.values[:, 6:]
    piece, x = np.repeat(terms.piece, len(_SHARES)), terms.position[:, None] + width * _SHARES
    twist = _shapes(stiffness.torsion.take(piece), x.ravel(), TWIST_FREEDOMS, np.ones(4))[0]
    rows = np.searchsorted(pieces.thin_walled, piece)
    return sum_rows(rows, outer(twist * weights.reshape(-1, 1), twist), len(pieces.thin_walled))


def _from_end_shears(pieces: Pieces, state: Interior) -> Floats:
    """Nodes act at the centroid, which swings about the shear centre."""
    thin, source = pieces.thin_walled, state.loading.stiffness.pieces
    segment, every = pieces.subdivision.segment[thin], source.subdivision.segment
    first, last = np.searchsorted(every, segment), np.searchsorted(every, segment, "right") - 1
    shears = np.stack([state.ends[1][first, 1:3], state.ends[1][last, 7:9]], axis=1)
    return -dot(shears, pieces.shear_centre[thin, None]) * pieces.at_node[thin]
