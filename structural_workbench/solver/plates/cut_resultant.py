"""The force and moment that plates carry across a cut, from equilibrium rather than from stresses.

The part of a crossed element that lies beyond the cut is a free body: what the cut carries balances
its load and what its nodes there exert. That is exact on any mesh. Only where the cut ends inside a
plate do stresses come in, to take off what the nodes pass across the element's other sides.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, dot
from structural_workbench.solver.elements.plates.shapes import following
from structural_workbench.solver.model import SHELL
from structural_workbench.solver.plates.corner_actions import corner_actions
from structural_workbench.solver.plates.cut_legs import Leg
from structural_workbench.solver.plates.field import PlateField
from structural_workbench.solver.plates.load_points import Plane, point_and_line_loads
from structural_workbench.solver.plates.polygons import clip, quadrature

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def plate_resultant(field: PlateField, legs: list[Leg], about: Floats) -> Floats:
    """Six global numbers: what the far side exerts on the near side."""
    legs = [leg for leg in legs if len(leg.pieces.plate)]
    total = np.zeros(6)
    joints, counted = field.family.beam_joints, np.zeros(0, dtype=int)
    for leg, loose_sides in zip(legs, _loose_sides(field, legs), strict=True):
        crossed = np.isin(joints.patches[:, 1], leg.pieces.plate[leg.pieces.whole])
        new = np.setdiff1d(joints.patches[crossed, 0], counted)
        counted = np.r_[counted, new]
        parts = [
            _from_beam_joints(field, leg, new),
            _from_nodes(field, leg),
            *_loads_beyond(field, leg),
            _bed_beyond(field, leg),
            _partly_crossed(field, leg),
            *_through_sides(field, leg, *loose_sides),
        ]
        for positions, actions in parts:
            total += leg.sense * moved_to(about, positions, actions).sum(axis=0)
    return total


def moved_to(point: Floats, positions: Floats, actions: Floats) -> Floats:
    """Forces and moments (n × 6) that act at these positions, with the moments about a point."""
    moments = actions[:, 3:] + np.cross(positions - point, actions[:, :3])
    return np.hstack([actions[:, :3], moments])


_Actions = tuple[Floats, Floats]  # positions (n × 3) with the force and moment at each (n × 6)


def _from_nodes(field: PlateField, leg: Leg) -> _Actions:
    geometry, plates = field.mesh.geometry, leg.pieces.plate[leg.pieces.whole]
    beyond = leg.pieces.ahead[leg.pieces.whole] & geometry.real[plates]
    positions = field.mesh.model.nodes.positions[geometry.nodes[plates][beyond]]
    return positions, corner_actions(field, plates)[beyond]


def _from_beam_joints(field: PlateField, leg: Leg, crossed: Ints) -> _Actions:
    joints = field.family.beam_joints
    positions = field.mesh.model.nodes.positions[joints.node]
    beyond = np.isin(joints.joint, crossed) & (leg.levels(positions) >= -leg.slack)
    return positions[beyond], joints.actions(field.displacements)[beyond]


def _loads_beyond(field: PlateField, leg: Leg) -> list[_Actions]:
    mesh, plates = field.mesh, leg.pieces.plate[leg.pieces.whole]
    plane, area_loads = Plane(leg.points[0], leg.sense * leg.across), field.family.area_loads
    chosen = np.isin(area_loads.plate, plates) & (field.factors[area_loads.case] != 0)
    parts = []
    for points in *area_loads.points(chosen, plane), *point_and_line_loads(mesh, plane):
        positions = mesh.geometry.to_global(points.plate, points.place)
        beyond = np.isin(points.plate, plates) & (leg.levels(positions) >= -1e-3 * leg.slack)
        values = points.values * field.factors[points.case, None]
        parts.append((positions[beyond], values[beyond]))
    return parts


def _bed_beyond(field: PlateField, leg: Leg) -> _Actions:
    geometry, plates = field.mesh.geometry, leg.pieces.plate[leg.pieces.whole]
    plates = plates[field.mesh.model.plates.bed[plates].any(axis=1)]
    corners = geometry.corners[plates]
    levels = leg.levels(geometry.centres[plates, None] + corners @ geometry.axes[plates, :2])
    rows, places, areas = quadrature(clip(corners, levels))
    plates = plates[rows]
    weights = field.mesh.corner_weights(plates, places) * areas[:, None]
    forces = np.einsum("nc,nci->ni", weights, field.bed_tractions(plates))
    return geometry.to_global(plates, places), _global(field, plates, forces, 0 * forces)


def _partly_crossed(field: PlateField, leg: Leg) -> _Actions:
    pieces, geometry = leg.pieces, field.mesh.geometry
    plates, ends = np.repeat(pieces.plate[~pieces.whole], 2), pieces.ends[~pieces.whole]
    places = (ends[:, :1] + _GAUSS[:, None] * np.diff(ends, axis=1)).reshape(-1, 2)
    outward = np.repeat(np.diff(ends, axis=1)[:, 0, ::-1] * [0.5, -0.5], 2, axis=0)
    outward *= np.sign(dot(outward, geometry.axes[plates, :2] @ leg.across))[:, None] * leg.sense
    tractions = _tractions(field.forces_on(plates, places), outward)
    return geometry.to_global(plates, places), _global(field, plates, *tractions)


def _loose_sides(field: PlateField, legs: list[Leg]) -> list[tuple[Ints, Floats]]:
    """For each leg, the crossed sides at which the cut does not carry on, each with a sign.

    What passes into a member along such a side is in that member's own force, so there it is the
    plate on the member's other side that has to be allowed for.
    """
    if not legs:
        return []
    sides, crossed = field.mesh.sides, []
    for leg in legs:
        ahead = leg.pieces.ahead[leg.pieces.whole]
        row, side = np.nonzero(ahead != following(ahead))
        crossed.append(4 * leg.pieces.plate[leg.pieces.whole][row] + side)
    every = np.concatenate(crossed)
    uncut = np.setdiff1d(np.flatnonzero(np.isin(sides.keys, sides.keys[every])), every)
    loose = []
    for own in crossed:
        open_ended = np.isin(sides.keys[own], sides.keys[uncut]) | sides.along_support[own]
        behind_members = sides.along_member[uncut] & np.isin(sides.keys[uncut], sides.keys[own])
        taken, added = own[open_ended & ~sides.along_member[own]], uncut[behind_members]
        loose.append((np.r_[taken, added], np.repeat([-1.0, 1.0], [len(taken), len(added)])))
    return loose


def _through_sides(field: PlateField, leg: Leg, sides: Ints, signs: Floats) -> list[_Actions]:
    """What each side hands to its node beyond the cut, less what acts on its length there."""
    mesh, geometry, plates = field.mesh, field.mesh.geometry, sides // 4
    ends = mesh.model.nodes.positions[np.column_stack([mesh.sides.starts, mesh.sides.ends])[sides]]
    shares, crossings = leg.crossings(ends)
    at_end = leg.levels(ends[:, 1]) >= -leg.slack
    nodes, way = ends[np.arange(len(sides)), 1 * at_end], np.where(at_end, 1.0, -1.0)
    beyond = np.where(at_end, 1 - shares, shares)[:, None]
    outward = geometry.outward.reshape(-1, 2)[sides]
    places = geometry.to_local(plates, crossings)[:, :2]
    force, moment = _tractions(field.forces_on(plates, places), outward)
    on_length = _global(field, plates, beyond * force, beyond * moment)
    # The element's own interpolation: its sides bow, and a thin one takes twist as corner forces.
    squares, (_, bending, shear) = dot(outward, outward), mesh.rigidities[plates].T
    bends = mesh.model.plates.kind[plates] == SHELL
    thin = bends * shear * squares / (12 * bending + shear * squares)
    twist = thin * dot(moment[:, :2], outward) / squares
    bow = way * mesh.sides.bowing.ravel()[sides] * dot(force[:, :2], outward) / 12
    force, moment = force / 2, moment / 2
    force[:, 2] += way * twist
    moment[:, :2] -= twist[:, None] * outward / 2
    moment[:, 2] += bow
    on_node = _global(field, plates, force, moment)
    signs = signs[:, None]
    return [(nodes, signs * on_node), ((nodes + crossings) / 2, -signs * on_length)]


def _tractions(forces: Floats, outward: Floats) -> tuple[Floats, Floats]:
    """The force and moment, in the plate's axes, on edges as long as their outward normals."""
    (nx, ny, nxy, mx, my, mxy, vx, vy), (x, y) = forces.T, outward.T
    force = np.column_stack([nx * x + nxy * y, nxy * x + ny * y, -vx * x - vy * y])
    return force, np.column_stack([mxy * x + my * y, -mx * x - mxy * y, 0 * x])


def _global(field: PlateField, plates: Ints, force: Floats, moment: Floats) -> Floats:
    return (np.stack([force, moment], axis=1) @ field.mesh.geometry.axes[plates]).reshape(-1, 6)
