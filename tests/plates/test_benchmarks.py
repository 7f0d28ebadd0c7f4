"""Standard shell problems, buckling and vibration."""

import numpy as np
import pytest
from scipy.sparse.linalg import eigsh

from tests.plates import standard_problems as problems
from tests.plates.models import Sheet, assemble, free_freedoms, rectangle

WITHIN_3_PER_CENT = pytest.approx(1, abs=0.03)
STANDARD = "MacNeal and Harder's standard set, quoted from memory"
THIN = "a thin variant of MacNeal and Harder's problem: quoted from memory, or scaled by t³"
RIGIDITY = 1e7 * 0.01**3 / 10.92
both_shapes = pytest.mark.parametrize("triangles", [False, True])


@pytest.mark.parametrize("form", ["rectangles", "parallelograms", "trapezoids"])
@pytest.mark.parametrize("direction", range(3))
def test_straight_beam(form, direction):
    assert problems.straight_beam(form, direction) == WITHIN_3_PER_CENT


def test_curved_beam(verify):
    verify(
        "Curved beam in its plane, 6 × 1, as a ratio", STANDARD, 1, problems.curved_beam(1), 0.03
    )


@pytest.mark.parametrize("thickness", [0.32, 0.0032])
@pytest.mark.parametrize("direction", [1, 2])
def test_twisted_beam(direction, thickness, verify):
    name = f"Twisted beam {thickness} thick, load along {'XYZ'[direction]}, 12 × 2, as a ratio"
    source = STANDARD if thickness == 0.32 else THIN
    verify(name, source, 1, problems.twisted_beam(direction, thickness), 0.03)


@pytest.mark.parametrize(
    "options", [{}, {"thickness": 0.004}, {"jitter": 0.25}, {"triangles": True}]
)
def test_hemisphere(options, verify):
    variant = "".join(f", {name} = {value}" for name, value in options.items())
    ratio = problems.hemisphere(16, **options)
    source = THIN if "thickness" in options else STANDARD
    verify(f"Hemisphere, 16 × 16{variant}, as a ratio", source, 1, ratio, 0.03)


@both_shapes
def test_roof_cylinder_and_tapered_panel(triangles):
    assert problems.scordelis_lo_roof(8, triangles=triangles) == WITHIN_3_PER_CENT
    assert problems.pinched_cylinder(24, triangles=triangles) == WITHIN_3_PER_CENT
    assert problems.cook_membrane(16 if triangles else 4, triangles=triangles) == WITHIN_3_PER_CENT


def largest_eigenvalues(family, blocks, count):
    free = free_freedoms(family.model)
    other, stiffness = (assemble(family, b)[free][:, free] for b in (blocks, family.stiffness()))
    start = np.random.default_rng(1).random(free.sum())
    values = eigsh(other.tocsc(), count, stiffness.tocsc(), v0=start, return_eigenvectors=False)
    return np.sort(np.abs(values))[::-1]


@both_shapes
@pytest.mark.parametrize(
    ("length", "across", "shear", "factor"),
    [(1, 0, 0, 4.0), (1.5, 0, 0, (2 / 1.5 + 1.5 / 2) ** 2), (1, 1, 0, 2.0), (1, 0, 1, 9.325)],
)
def test_buckling_of_a_simply_supported_plate(triangles, length, across, shear, factor):
    sheet = Sheet(rectangle(length, 1), 16, 16, thickness=0.01, triangles=triangles)
    sheet.simply_support()
    along = 1 - shear
    sheet.line_load([0, 0, 0], [0, 1, 0], [along, -shear, 0])
    sheet.line_load([length, 0, 0], [length, 1, 0], [-along, shear, 0])
    sheet.line_load([0, 0, 0], [length, 0, 0], [-shear, across, 0])
    sheet.line_load([0, 1, 0], [length, 1, 0], [shear, -across, 0])
    plates = sheet.solve().plates
    geometric = plates.family.geometric_stiffness(plates.displacements, plates.factors)
    critical = 1 / largest_eigenvalues(plates.family, geometric, 1)[0]
    assert critical == pytest.approx(factor * np.pi**2 * RIGIDITY, rel=0.01)


@both_shapes
def test_frequencies_of_a_simply_supported_plate(triangles):
    sheet = Sheet(rectangle(1, 1), 16, 16, thickness=0.01, triangles=triangles)
    family = sheet.simply_support().family()
    circular = largest_eigenvalues(family, family.mass(), 6) ** -0.5
    exact = np.pi**2 * np.array([2, 5, 5, 8, 10, 10]) * np.sqrt(RIGIDITY / 0.02)
    assert circular == pytest.approx(exact, rel=0.01)
