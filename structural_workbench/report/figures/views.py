"""Where a structure is seen from, and which part of it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from structural_workbench.report.subject import Subject
from structural_workbench.report.units import format_coordinate
from structural_workbench.solver import ModelError
from structural_workbench.solver.arrays import Bools, Floats, unit
from structural_workbench.solver.model import OUT_OF_PLANE, THIN_WALLED

_SQUARE_ON = {  # by the axis that is looked along: the name, and the paper's right and up
    0: ("side", (0, 1, 0), (0, 0, 1)),
    1: ("front", (1, 0, 0), (0, 0, 1)),
    2: ("plan", (1, 0, 0), (0, 1, 0)),
}
_TITLES = {"side": "side elevation", "front": "front elevation"}
# At no simple angle, so that the columns of a regular grid do not hide each other.
_AXONOMETRIC = np.array([0.47, -0.79, 0.40])
_MOST_FACES = 24  # elements without a group that lie in more planes form a curved surface


@dataclass(frozen=True, eq=False)
class View:
    name: str
    axes: Floats  # rows: right, up, and towards the viewer
    nodes: Bools
    members: Bools
    plates: Bools
    is_square_on: bool = True

    @property
    def towards(self) -> Floats:
        return self.axes[2]


def _axes(towards: Floats) -> Floats:
    along = int(np.argmax(np.abs(towards)))
    if abs(towards[along]) > 1 - 1e-9:
        right, up = np.array(_SQUARE_ON[along][1:], float)
    else:
        right = unit(np.cross([0, 0, 1], towards))
        up = np.cross(towards, right)
    return np.array([right, up, np.cross(right, up)])


class Views:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._model = subject, subject.model
        self._positions = self._model.nodes.positions
        self._tolerance = 1e-5 * subject.results.structure.extent
        corners = self._model.plates.nodes
        self._corners = np.where(corners < 0, corners[:, :1], corners)

    def _part(self, name: str, towards: Floats, nodes: Bools) -> View:
        members = self._model.members
        outside = np.concatenate([[0], np.cumsum(~nodes[members.path])])[members.path_start]
        within = np.diff(outside) == 0
        return View(name, _axes(towards), nodes, within, nodes[self._corners].all(axis=1))

    def along(self, axis: int) -> View:
        name = _SQUARE_ON[axis][0]
        every = np.ones(len(self._positions), bool)
        return self._part(_TITLES.get(name, name), np.eye(3)[axis], every)

    @cached_property
    def axonometric(self) -> View:
        axes = _axes(unit(_AXONOMETRIC))
        return replace(self.along(2), name="axonometric", axes=axes, is_square_on=False)

    def plane(self, axis: int, level: float) -> View:
        units = self._subject.units
        at = f"{format_coordinate(units.convert(level, 'length'))} {units.symbol('length')}"
        name = f"{'storey' if axis == 2 else 'frame'} at {'XYZ'[axis]} = {at}"
        nodes = np.abs(self._positions[:, axis] - level) <= self._tolerance
        return self._part(name, np.eye(3)[axis], nodes)

    @cached_property
    def flat_axis(self) -> int | None:
        """The axis along which the structure has no depth."""
        flat = np.ptp(self._positions, axis=0) <= self._tolerance
        moved = self._movement
        order = sorted((1, 2, 0), key=lambda axis: moved[axis] > 1e-6 * moved.max())
        first = [OUT_OF_PLANE[self._model.plane][0]] if self._model.plane else []
        return next((axis for axis in (*first, *order) if flat[axis]), None)

    @cached_property
    def _movement(self) -> Floats:
        """The most that anything moves along each axis."""
        results, most = self._subject.results, np.zeros(3)
        if self._model.plane or np.ptp(self._positions, axis=0).min() > self._tolerance:
            return most
        buckled = [m for case in results.values() if case.buckling for m in case.buckling.modes]
        for shape in (*results.values(), *buckled, *self._subject.modes):
            for moved in shape.displacements, shape.members.diagram(intervals=4).displacements:
                most = np.maximum(most, np.abs(moved[:, :3]).max(axis=0, initial=0))
        return most

    @cached_property
    def is_plane(self) -> bool:
        """Whether one view shows the structure and all that it does."""
        axis, twists = self.flat_axis, THIN_WALLED in self._model.members.kind
        if twists and not self._model.plane:
            return False
        return axis is not None and self._movement[axis] <= 1e-6 * self._movement.max()

    @cached_property
    def main(self) -> View:
        return self.along(self.flat_axis or 0) if self.is_plane else self.axonometric

    @cached_property
    def square_on(self) -> list[View]:
        """The plan and both elevations; of a flat structure only the one that shows it."""
        return [self.along(one) for one in (2, 1, 0) if self.flat_axis in (None, one)]

    def planes(self, axis: int) -> list[View]:
        """The storeys or frames across an axis: planes with plates, or members that are not all
        parallel. Frames need something that is not level."""
        if self.flat_axis is not None:
            return []
        ends = self._positions[self._model.members.ends]
        found = []
        for places in ends, self._positions[self._corners]:
            flat = np.ptp(places[:, :, axis], axis=1) <= self._tolerance
            found.append(places[flat, 0, axis])
        every = np.concatenate(found)
        _, firsts = np.unique(np.round(every / (4 * self._tolerance)), return_index=True)
        directions = unit(ends[:, 1] - ends[:, 0])
        views = []
        for view in (self.plane(axis, level) for level in every[firsts].tolist()):
            along = directions[view.members]
            if view.plates.sum() > 0 or np.abs(np.cross(along[:1], along)).max(initial=0) > 0.1:
                views.append(view)
        return views

    @cached_property
    def chosen_planes(self) -> list[View]:
        options = self._subject.options
        axes = (2,) * options.storeys + (1, 0) * options.frames
        return [view for axis in axes for view in self.planes(axis)]

    @cached_property
    def _every_plane(self) -> list[View]:
        return [view for axis in (1, 0, 2) for view in self.planes(axis)]

    def plane_of(self, member: int, direction: Floats) -> View | None:
        """The frame or storey in which a member's diagram lies."""
        views = (view for view in self._every_plane if view.members[member])
        return next((view for view in views if abs(view.towards @ direction) < 0.5), None)

    @cached_property
    def surface_numbers(self) -> np.ndarray:
        """For each plate element, its surface: a flat slab or wall, or a curved shell."""
        plates, geometry = self._model.plates, self._subject.results.structure.plates.mesh.geometry
        normals = geometry.axes[:, 2] * np.sign(geometry.axes[:, 2] @ [0.31, 0.57, 0.76])[:, None]
        offsets = (normals * (geometry.centres - self._positions.mean(axis=0))).sum(axis=1)
        keys = np.column_stack([normals * 500, offsets / (100 * self._tolerance)])
        planes = np.unique(np.floor(keys + 0.37), axis=0, return_inverse=True)[1].ravel()
        for group in np.unique(plates.group).tolist():
            rows = plates.group == group
            count = len(np.unique(planes[rows]))
            if count > 1 and (group >= 0 or count > _MOST_FACES or rows.sum() < 16 * count):
                planes[rows] = -1
        return np.unique(planes, return_inverse=True)[1]

    @cached_property
    def surfaces(self) -> list[View]:
        """Each seen square on, or axonometrically if it is curved."""
        if not len(self._model.plates):
            return []
        plates, normals = self._model.plates, self._subject.results.structure.plates.axes[:, 2]
        views = []
        for number in range(self.surface_numbers.max() + 1):
            rows = self.surface_numbers == number
            normal, nodes = normals[rows][0], np.zeros(len(self._positions), bool)
            nodes[self._corners[rows]] = True
            is_flat = bool(np.abs(normals[rows] @ normal).min() > 0.9999)
            towards = normal * np.sign(normal @ _AXONOMETRIC or 1) if is_flat else _AXONOMETRIC
            groups = [plates.group_names[g] for g in np.unique(plates.group[rows]) if g >= 0]
            name = ", ".join(groups[:2]) + (" and others" if len(groups) > 2 else "")
            if not name and abs(towards).max() > 1 - 1e-9:
                axis = int(np.argmax(np.abs(normal)))
                place = self.plane(axis, self._positions[nodes][0, axis]).name
                name = f"plate {place.partition(' ')[2]}"
            view = self._part(name or f"surface {number + 1}", unit(towards), nodes)
            views.append(replace(view, plates=rows, is_square_on=is_flat))
        return views

    def named(self, name: str) -> View:
        """One of `options.VIEWS`, or a plane such as "Z=3.5", in the units of the report."""
        if name in ("auto", "axonometric"):
            return self.main if name == "auto" else self.axonometric
        for axis, (known, _, _) in _SQUARE_ON.items():
            if name == known:
                return self.along(axis)
        axis, units = "XYZ".index(name[0]), self._subject.units
        try:
            level = float(name[2:].replace(",", "."))
        except ValueError:
            raise ModelError(f"The view {name!r} has no level. Give one like 'Z=3.5'.") from None
        levels = self._positions[:, axis]
        nearest = levels[np.argmin(np.abs(units.convert(levels, "length") - level))]
        view = self.plane(axis, float(nearest))
        is_there = abs(units.convert(nearest, "length") - level) <= 0.006
        if not (is_there and (view.members.any() or view.plates.any())):
            known = "; ".join(one.name for one in self.planes(axis)) or "the view 'auto'"
            raise ModelError(f"Nothing lies in the plane {name}. Try {known}.")
        return view
