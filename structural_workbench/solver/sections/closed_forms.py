"""Sections whose elasticity solution is known exactly."""

import math

import numpy as np

from structural_workbench.solver.sections.properties import Loop, SectionProperties

_ODD = np.arange(1.0, 4000.0, 2.0)


def rectangle(b: float, h: float) -> SectionProperties:
    """A solid rectangle, by Saint-Venant's series."""
    long, short = max(b, h), min(b, h)
    x = _ODD * math.pi * long / (2 * short)
    tanh, sech = np.tanh(x), 2 * np.exp(-x) / (1 + np.exp(-2 * x))
    torsion = long * short**3 / 3 - 64 * short**4 / math.pi**5 * float(np.sum(tanh / _ODD**5))
    peak = short * (1 - 8 / math.pi**2 * float(np.sum(sech / _ODD**2)))
    corners = ((-b / 2, -h / 2), (b / 2, -h / 2), (b / 2, h / 2), (-b / 2, h / 2))
    # ω = yz − Σ 8s²/(nπ)³ · sin(nπ/2) sin(nπy/s) sinh(nπz/s)/cosh(x), s being the short side.
    corner = b * h / 4 - 8 * short**2 / math.pi**3 * float(np.sum(tanh / _ODD**3))
    corner = 0.0 if b == h else math.copysign(corner, b - h)
    series = float(np.sum((3 * tanh - 2 * x - x * sech**2) / _ODD**7))
    return SectionProperties(
        area=b * h,
        inertia_y=b * h**3 / 12,
        inertia_z=h * b**3 / 12,
        torsion_constant=torsion,
        shear_area_y=b * h * 5 / 6,
        shear_area_z=b * h * 5 / 6,
        warping_constant=(b * h) ** 3 / 144 + 32 * short**6 / math.pi**7 * series,
        elastic_modulus_y=b * h**2 / 6,
        elastic_modulus_z=h * b**2 / 6,
        plastic_modulus_y=b * h**2 / 4,
        plastic_modulus_z=h * b**2 / 4,
        shear_stress=(1.5 / (b * h), 1.5 / (b * h), peak / torsion),
        stress_points=tuple((y, z, corner if y * z > 0 else -corner) for y, z in corners),
        outline=(corners,),
    )


def tube(d: float, t: float) -> SectionProperties:
    """A round tube of any thickness."""
    bore = d - 2 * t
    area = math.pi * t * (d - t)
    inertia = area * (d**2 + bore**2) / 16
    ratio = (bore / d) ** 2
    shear_area = area * 6 * (1 + ratio) ** 2 / (7 * (1 + ratio) ** 2 + 20 * ratio)
    # The peak is at the bore, however small: twice what the centre of a solid bar takes.
    peak = (3 * d**2 + bore**2) / (16 * inertia) if bore else 1.5 / area
    return SectionProperties(
        area=area,
        inertia_y=inertia,
        inertia_z=inertia,
        torsion_constant=2 * inertia,
        shear_area_y=shear_area,
        shear_area_z=shear_area,
        warping_constant=0.0,
        elastic_modulus_y=2 * inertia / d,
        elastic_modulus_z=2 * inertia / d,
        plastic_modulus_y=(d**3 - bore**3) / 6,
        plastic_modulus_z=(d**3 - bore**3) / 6,
        shear_stress=(peak, peak, d / (4 * inertia)),
        stress_points=tuple((y, z, 0.0) for y, z in _ring(d, 48)),
        outline=(_ring(d, 24), _ring(bore, 24)[::-1]) if bore else (_ring(d, 24),),
    )


def circle(d: float) -> SectionProperties:
    return tube(d, d / 2)


def _ring(diameter: float, count: int) -> Loop:
    angles = np.arange(count) * 2 * math.pi / count
    points = np.round([np.cos(angles), np.sin(angles)], 15).T * diameter / 2
    return tuple((y, z) for y, z in points.tolist())
