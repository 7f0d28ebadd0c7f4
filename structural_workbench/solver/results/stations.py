"""Values at places along members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.model import FORCES, FREEDOMS, THIN_WALLED, Model

WARPING_FORCES = ("B", "Mx_uniform", "Mx_warping")
STRESSES = ("sigma_max", "sigma_min", "tau", "sigma_warping")
MEMBER_QUANTITIES = (*FORCES, *FREEDOMS, *STRESSES, *WARPING_FORCES)


@dataclass(frozen=True, eq=False)
class Stations:
    """Index it by the name of a quantity. A stress is NaN where the section does not tell it."""

    model: Model
    member: Ints
    x: Floats
    forces: Floats  # n × 6
    local_displacements: Floats  # n × 6
    warping: Floats  # n × 3, in the order of WARPING_FORCES
    positions: Floats  # n × 3, undeformed
    axes: Floats  # n × 3 × 3; the rows are x, y and z

    def __len__(self) -> int:
        return len(self.x)

    @property
    def displacements(self) -> Floats:
        """In global axes."""
        return (self.local_displacements.reshape(-1, 2, 3) @ self.axes).reshape(-1, 6)

    def __getitem__(self, quantity: str) -> Floats:
        if quantity in FORCES:
            return self.forces[:, FORCES.index(quantity)]
        if quantity in FREEDOMS:
            return self.local_displacements[:, FREEDOMS.index(quantity)]
        if quantity in WARPING_FORCES:
            return self.warping[:, WARPING_FORCES.index(quantity)]
        if quantity == "tau":
            return self._shear_stress()
        if quantity in STRESSES:
            return self._normal_stresses[quantity]
        raise KeyError(f"Members have no {quantity!r}. Choose from {', '.join(MEMBER_QUANTITIES)}.")

    @property
    def _section(self) -> Ints:
        return self.model.members.section[self.member]

    def _shear_stress(self) -> Floats:
        """An upper bound: the peaks from shear and from torsion are added."""
        carried = np.abs(np.column_stack([self.forces[:, 1:3], self.warping[:, 1]]))
        peaks = np.where(carried > 0, carried * self.model.sections.shear_stress[self._section], 0)
        return np.hypot(peaks[:, 0], peaks[:, 1]) + peaks[:, 2]

    @cached_property
    def _normal_stresses(self) -> dict[str, Floats]:
        sections, section = self.model.sections, self._section
        inertia = np.column_stack(
            [sections.inertia_z, sections.inertia_y, sections.warping_constant]
        )
        moments = np.column_stack([-self.forces[:, 5], -self.forces[:, 4], self.warping[:, 0]])
        slopes = moments / np.where(inertia > 0, inertia, np.inf)[section]
        most = np.where(moments.any(axis=1), np.nan, 0.0)
        least = most.copy()
        warping = np.where(self.model.members.kind[self.member] == THIN_WALLED, np.nan, 0.0)
        for used in np.unique(section):
            if len(points := sections.stress_points[used]):
                rows = section == used
                bending = slopes[rows] @ points.T
                most[rows], least[rows] = bending.max(axis=1), bending.min(axis=1)
                warping[rows] = np.abs(slopes[rows, 2]) * np.abs(points[:, 2]).max()
        direct = self.forces[:, 0] / sections.area[section]
        return {"sigma_max": direct + most, "sigma_min": direct + least, "sigma_warping": warping}
