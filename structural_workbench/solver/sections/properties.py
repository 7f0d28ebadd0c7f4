"""Everything that is known about one cross-section."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

Point = tuple[float, float]
Loop = tuple[Point, ...]

_LENGTH_POWERS = {
    "area": 2,
    "inertia_y": 4,
    "inertia_z": 4,
    "torsion_constant": 4,
    "shear_area_y": 2,
    "shear_area_z": 2,
    "warping_constant": 6,
    "elastic_modulus_y": 3,
    "elastic_modulus_z": 3,
    "plastic_modulus_y": 3,
    "plastic_modulus_z": 3,
}


@dataclass(frozen=True)
class SectionProperties:
    """All but `centroid` refer to the principal axes through the centroid."""

    area: float
    inertia_y: float
    inertia_z: float
    torsion_constant: float
    shear_area_y: float
    shear_area_z: float
    warping_constant: float
    elastic_modulus_y: float  # to the farther extreme fibre
    elastic_modulus_z: float
    plastic_modulus_y: float
    plastic_modulus_z: float
    shear_stress: tuple[float, float, float]  # the peak from a unit Vy, Vz and Mx
    stress_points: tuple[tuple[float, float, float], ...] = field(repr=False)  # y, z and ω
    outline: tuple[Loop, ...] = field(repr=False)  # the outer loop anticlockwise, holes clockwise
    principal_angle: float = 0.0  # degrees from the drawn y towards the drawn z
    centroid: Point = (0.0, 0.0)  # in the axes in which the section is drawn
    shear_centre: Point = (0.0, 0.0)
    wagner: Point = (0.0, 0.0)

    @property
    def radius_of_gyration_y(self) -> float:
        return math.sqrt(self.inertia_y / self.area)

    @property
    def radius_of_gyration_z(self) -> float:
        return math.sqrt(self.inertia_z / self.area)

    def scaled(self, factor: float) -> "SectionProperties":
        """The same section with every length multiplied by `factor`."""

        def times(point: Point) -> Point:
            return point[0] * factor, point[1] * factor

        from_y, from_z, from_torque = self.shear_stress
        return replace(
            self,
            **{name: getattr(self, name) * factor**n for name, n in _LENGTH_POWERS.items()},
            shear_stress=(from_y / factor**2, from_z / factor**2, from_torque / factor**3),
            stress_points=tuple((*times((y, z)), w * factor**2) for y, z, w in self.stress_points),
            outline=tuple(tuple(map(times, loop)) for loop in self.outline),
            centroid=times(self.centroid),
            shear_centre=times(self.shear_centre),
            wagner=times(self.wagner),
        )

    def entry(self) -> dict[str, Any]:
        """The section as a model file gives it."""
        return {
            "A": self.area,
            "Iy": self.inertia_y,
            "Iz": self.inertia_z,
            "J": self.torsion_constant,
            "Avy": self.shear_area_y,
            "Avz": self.shear_area_z,
            "angle": self.principal_angle,
            "Iw": self.warping_constant,
            "shear_centre": list(self.shear_centre),
            "wagner": list(self.wagner),
            "stress_points": [_short(point, 12) for point in self.stress_points],
            "shear_stress": list(self.shear_stress),
            "outline": [[_short(point, 7) for point in loop] for loop in self.outline],
        }


def _short(values: tuple[float, ...], digits: int) -> list[float]:
    return [float(f"{value:.{digits}g}") + 0.0 for value in values]
