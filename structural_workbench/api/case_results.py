"""The results of one load case or combination, and the shapes of its modes."""

from typing import Any, NamedTuple

import numpy as np

from structural_workbench.api.member_results import MemberResults, Values, known_quantity
from structural_workbench.document import locating, tree, units
from structural_workbench.document.kinds import Direction
from structural_workbench.document.running import Solution
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.plates import PLATE_QUANTITIES, section_cut


class Shape:
    """A deformed shape. `raw` is the solver's own object, with arrays over the whole model.

    A position is a FreeCAD vector in mm, three lengths with units, or a reference to a vertex.
    """

    def __init__(self, name: str, raw: Any, solution: Solution) -> None:
        self.name, self.raw, self._solution = name, raw, solution

    def displacement(self, position: Any) -> Floats:
        """ux uy uz rx ry rz in global axes, anywhere on a member or a plate."""
        return locating.displacement(self._solution, self.raw, locating.position_of(position))


class Buckling(NamedTuple):
    """The critical load factors, lowest first, and the shape of each."""

    factors: Floats
    modes: tuple[Shape, ...]


class CaseResults(Shape):
    def __repr__(self) -> str:
        return f"<Results of {self.name}>"

    @property
    def balance(self) -> Any:
        """`.loads` and `.reactions`, six numbers each about `.origin`, and their `.error`."""
        return self.raw.balance

    @property
    def iterations(self) -> int:
        return self.raw.iterations

    @property
    def first_order(self) -> "CaseResults | None":
        """The same loads without second-order effects, after a second-order analysis."""
        first = self.raw.first_order
        return None if first is None else CaseResults(self.name, first, self._solution)

    @property
    def buckling(self) -> Buckling | None:
        found = self.raw.buckling
        if found is None:
            return None
        modes = enumerate(found.modes, 1)
        shapes = (Shape(f"{self.name}, mode {n}", mode, self._solution) for n, mode in modes)
        return Buckling(found.factors, tuple(shapes))

    def reaction(self, where: Any) -> Floats:
        """What the support at a position exerts: three forces and three moments, in global axes.

        Given a support object, the sum over all its nodes, with moments about their middle.
        """
        if tree.type_of(where) == "Support":
            nodes = locating.support_nodes(self._solution, where)
            positions, each = (
                self._solution.results.model.nodes.positions[nodes],
                self.raw.reactions[nodes],
            )
            arms = positions - (positions.min(axis=0) + positions.max(axis=0)) / 2
            return each.sum(axis=0) + np.r_[0, 0, 0, np.cross(arms, each[:, :3]).sum(axis=0)]
        return locating.reaction(self._solution, self.raw, locating.position_of(where))

    def member(self, member: Any) -> MemberResults:
        """By a reference to its line, such as (sketch, "Edge2"), or by its name."""
        solution = self._solution
        row = locating.member_row(solution, member)
        return MemberResults(self.raw, solution.results.model, row, solution.tolerance)

    def plate(self, position: Any, averaged: bool = True, angle: Any = None) -> Values:
        """Forces per length, stresses, strains and design moments at a place on a plate.

        `angle`, such as "30 deg", turns the axes about the plate's z.
        """
        place = locating.position_of(position)
        values = locating.plate_values(self._solution, self.raw, place, averaged)
        if angle is not None:
            values = values.turned(units.parse(angle, units.ANGLE))
        return Values(values, tuple(PLATE_QUANTITIES))

    def plate_peaks(self, quantity: str, averaged: bool = True) -> Any:
        """The lowest and the highest: `.value`, `.position`, and `.singular` if it only grows."""
        return self.raw.plates.peaks(known_quantity(quantity, tuple(PLATE_QUANTITIES)), averaged)

    def column_faces(self) -> Any:
        """Slab moments at the faces of columns: `.positions`, `.directions` and `.moments`."""
        return self.raw.plates.column_faces()

    def cut(self, cut: Any, about: Any = None, normal: Any = None) -> Any:
        """Along a section cut object, a line or a list of positions: `.resultant`, the diagram in
        `.distances` and `.values`, and the crossed `.members` with their moments `about` a place.
        """
        pivot = None if about is None else locating.position_of(about)
        across = None if normal is None else Direction().parse(normal)
        points, reach = locating.cut_points(cut), self._solution.tolerance
        try:
            return section_cut(
                self.raw.plates, self.raw.members, points, pivot, across, None, reach
            )
        except ModelError as error:
            if tree.type_of(cut) and cut.Label not in str(error):
                raise ModelError(tree.fault(cut, str(error))) from None
            raise
