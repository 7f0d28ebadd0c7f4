"""Figures that follow from the model alone: lengths, volumes, masses and slenderness."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.model import Model
from structural_workbench.solver.plates import PlateFamily


@dataclass(frozen=True)
class TakeOff:
    """All members of one section and material, or all plates of one thickness and material."""

    section: str  # empty for plates
    material: str
    count: int
    volume: float
    mass: float
    length: float = 0.0
    thickness: float = 0.0
    area: float = 0.0


def take_off(model: Model) -> list[TakeOff]:
    members, plates, materials = model.members, model.plates, model.materials
    rows, lengths = [], Pieces(model).member_lengths
    for section, material in np.unique(
        np.column_stack([members.section, members.material]), axis=0
    ):
        chosen = (members.section == section) & (members.material == material)
        length = float(lengths[chosen].sum())
        volume = length * float(model.sections.area[section])
        mass = volume * float(materials.density[material])
        names = model.sections.names[section], materials.names[material]
        rows.append(TakeOff(*names, int(chosen.sum()), volume, mass, length=length))
    areas = PlateFamily(model).mesh.geometry.areas if len(plates) else np.zeros(0)
    for thickness, used in np.unique(np.column_stack([plates.thickness, plates.material]), axis=0):
        chosen = (plates.thickness == thickness) & (plates.material == used)
        area = float(areas[chosen].sum())
        volume = area * float(thickness)
        mass = volume * float(materials.density[int(used)])
        name, count = materials.names[int(used)], int(chosen.sum())
        rows.append(TakeOff("", name, count, volume, mass, thickness=float(thickness), area=area))
    return rows


def slenderness(model: Model) -> Floats:
    """members × 2: the length over the radius of gyration about y and z; NaN without one."""
    sections, section = model.sections, model.members.section
    inertia = np.column_stack([sections.inertia_y, sections.inertia_z])[section]
    radius = np.sqrt(np.where(inertia > 0, inertia, np.nan) / sections.area[section, None])
    return Pieces(model).member_lengths[:, None] / radius
