"""What each side of a plate meets: a neighbour, a fold, a member, a support or nothing.

Side k of plate p has the number 4p + k, and so has the corner at which it starts.
"""

from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.elements.plates.shell_triangle import OPTIMAL_BOWING
from structural_workbench.solver.model import BEAM, SHELL, THIN_WALLED, Model
from structural_workbench.solver.plates.geometry import Geometry
from structural_workbench.solver.plates.orientation import side_keys

_FLAT = np.radians(1.0)
_SHARP = np.radians(35.0)
_FADING = 1.0
_ACROSS = 0.01  # the least cosine at which a force or a support counts as acting across a side


class Sides:
    def __init__(self, model: Model, geometry: Geometry) -> None:
        self._model, self._geometry = model, geometry
        self.starts = geometry.nodes.ravel()
        self.ends = np.roll(geometry.nodes, -1, axis=1).ravel()
        self.keys = side_keys(self.starts, self.ends)
        real = np.flatnonzero(geometry.real)
        order = real[np.argsort(self.keys[real], kind="stable")]
        first = np.flatnonzero(np.diff(self.keys[order], prepend=-1))
        counts = np.diff(first, append=len(order))
        self.free = np.zeros(len(self.starts), dtype=bool)
        self.free[order[first[counts == 1]]] = True
        one, other = order[first[counts == 2]], order[first[counts == 2] + 1]
        normals = geometry.axes[:, 2]
        facing = np.where(self.starts[one] == self.starts[other], -1.0, 1.0)
        cosines = facing * np.einsum("ni,ni->n", normals[one // 4], normals[other // 4])
        kinks = np.arccos(np.clip(cosines, -1, 1))
        smooth = self._smooth(one, other, kinks)
        # Pairs of sides across which the surface carries on, flat or curved.
        self.one, self.other, self._facing = one[smooth], other[smooth], facing[smooth]
        self.kinks = np.zeros(len(self.starts))
        self.kinks[self.one] = self.kinks[self.other] = kinks[smooth]

    @cached_property
    def normals(self) -> Floats:
        """plates × 4 × 3: the surface's normal at each side."""
        normals = np.repeat(self._geometry.axes[:, 2], 4, axis=0)
        bent = self.kinks[self.one] > 0
        one, other, facing = self.one[bent], self.other[bent], self._facing[bent, None]
        shared = normals[one] + facing * normals[other]
        shared /= np.linalg.norm(shared, axis=1, keepdims=True)
        normals[one], normals[other] = shared, facing * shared
        return normals.reshape(-1, 4, 3)

    @cached_property
    def bowing(self) -> Floats:
        """plates × 4: how far drilling rotations bow each side.

        A bowed side needs end moments to carry an even stress. Neighbouring shells, beams and
        loads on the plate supply them. Wherever only forces arrive, the side stays straight.
        """
        shell = np.repeat(self._model.plates.kind == SHELL, 4)
        own = shell * np.repeat(np.where(self._geometry.triangular, OPTIMAL_BOWING, 1.0), 4)
        own = np.where(self.along_beam, np.minimum(own, 1.0), own)
        bowing = own * self.free * np.repeat(self.drilling, 4)
        bowing[self.one] = bowing[self.other] = np.minimum(own[self.one], own[self.other])
        straight = self.held_across | (self.free & (self.linked | self._pushed_across()))
        straight[self.one] = straight[self.other] = straight[self.one] | straight[self.other]
        return np.where(straight, 0.0, bowing).reshape(-1, 4)

    @cached_property
    def drilling(self) -> Floats:
        """1 for a flat plate. Where facets depart from a curved surface by more than its thickness,
        full drilling stiffness would resist plain bending, so it fades."""
        departure = self.kinks.reshape(-1, 4).max(axis=1) * np.sqrt(self._geometry.areas)
        return 1 / np.hypot(1, _FADING * departure / self._model.plates.thickness)

    @cached_property
    def along_beam(self) -> Bools:
        members = self._model.members
        return self._along(np.isin(members.kind, (BEAM, THIN_WALLED)))

    @cached_property
    def along_member(self) -> Bools:
        return self._along(np.ones(len(self._model.members), dtype=bool))

    @cached_property
    def held(self) -> Ints:
        """For each node, a bit for each freedom that a support holds."""
        supports = self._model.supports
        held = np.zeros(len(self._model.nodes), dtype=int)
        held[supports.node] = (supports.fixed | (supports.springs != 0)) @ (1 << np.arange(6))
        return held

    @cached_property
    def along_support(self) -> Bools:
        """Sides held at both ends in a freedom that is not held all over the plate."""
        held = self.held
        all_over = np.bitwise_and.reduce(held[self._geometry.nodes], axis=1)
        return (held[self.starts] & held[self.ends] & ~np.repeat(all_over, 4)) != 0

    def end_corner(self, sides: Ints) -> Ints:
        last = np.where(self._geometry.triangular[sides // 4], 2, 3)
        return np.where(sides % 4 == last, sides - last, sides + 1)

    def _smooth(self, one: Ints, other: Ints, kinks: Floats) -> Bools:
        """A slight kink is curvature, unless it parts two groups or two flat regions."""
        kinked = kinks > _FLAT
        on_kink = np.zeros(len(self._model.nodes), dtype=bool)
        on_kink[self.starts[one[kinked]]] = on_kink[self.ends[one[kinked]]] = True
        flat = ~np.all(on_kink[self._geometry.nodes], axis=1)
        groups, here, there = self._model.plates.group, one // 4, other // 4
        between_groups = (groups[here] != groups[there]) & (kinks > _SHARP / 2)
        return ~(kinked & ((kinks > _SHARP) | between_groups | (flat[here] & flat[there])))

    def _along(self, chosen: Bools) -> Bools:
        members = self._model.members
        owner = np.repeat(np.arange(len(members)), np.diff(members.path_start))
        piece = np.flatnonzero((owner[:-1] == owner[1:]) & chosen[owner[:-1]])
        return np.isin(self.keys, side_keys(members.path[piece], members.path[piece + 1]))

    @cached_property
    def linked(self) -> Bools:
        linked = np.zeros(len(self._model.nodes), dtype=bool)
        linked[self._model.links.leader] = linked[self._model.links.follower] = True
        return linked[self.starts] & linked[self.ends]

    @cached_property
    def held_across(self) -> Bools:
        supports = self._model.supports
        held = (supports.fixed | (supports.springs != 0))[:, :3, None] * supports.axes
        return self._across_at_both_ends(np.repeat(supports.node, 3), held.reshape(-1, 3))

    def _pushed_across(self) -> Bools:
        nodal = self._model.loads.nodal
        return self._across_at_both_ends(nodal.node, nodal.values[:, :3])

    def _across_at_both_ends(self, nodes: Ints, vectors: Floats) -> Bools:
        sizes = np.linalg.norm(vectors, axis=1)
        nodes, directions = nodes[sizes > 0], vectors[sizes > 0] / sizes[sizes > 0, None]
        spread = np.zeros((len(self._model.nodes), 3, 3))
        np.add.at(spread, nodes, directions[:, :, None] * directions[:, None])
        touched = np.any(spread, axis=(1, 2))
        found = touched[self.starts] & touched[self.ends]
        sides = np.flatnonzero(found)
        outward = self._geometry.outward.reshape(-1, 2)[sides]
        across = np.einsum("ni,nij->nj", outward, self._geometry.axes[sides // 4, :2])
        for at in self.starts[sides], self.ends[sides]:
            share = np.einsum("ni,nij,nj->n", across, spread[at], across)
            found[sides] &= share > _ACROSS**2 * (outward**2).sum(axis=1)
        return found
