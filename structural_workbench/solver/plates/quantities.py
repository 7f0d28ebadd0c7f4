"""Every result that plates give, by name, and how it follows from the eight forces per length."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.plates.averaging import turn_forces
from structural_workbench.solver.plates.mesh import Mesh

PLATE_FORCES = ("nx", "ny", "nxy", "mx", "my", "mxy", "vx", "vy")
MEMBRANE, BENDING = 1, 2  # bits of `Quantity.actions`
_FACES = {"top": 1, "bottom": -1}  # the sign of z


@dataclass(frozen=True, eq=False)
class PlateValues:
    """Results at places on plates. `values["mx"]` has the shape of `plate`.

    Where `plate` is -1 the place is on no plate, and every value is NaN.
    """

    mesh: Mesh
    plate: Ints
    positions: Floats  # … × 3
    forces: Floats  # … × 8, in the order of PLATE_FORCES
    turn: Floats | float = 0.0  # degrees from the plates' own axes to those of the values

    def __getitem__(self, quantity: str) -> Floats:
        return plate_quantity(quantity).evaluate(self)

    def turned(self, degrees: Floats | float) -> "PlateValues":
        """The same in axes turned about each plate's z, as for reinforcement laid at an angle."""
        forces = turn_forces(self.forces, np.radians(degrees))
        return PlateValues(self.mesh, self.plate, self.positions, forces, self.turn + degrees)

    @cached_property
    def axes(self) -> Floats:
        """… × 3 × 3: the rows are the x, y and z to which the values refer."""
        x, y, z = np.moveaxis(self.mesh.geometry.axes[self.plate], -2, 0)
        angle = np.radians(np.asarray(self.turn))[..., None]
        cos, sin = np.cos(angle), np.sin(angle)
        return np.stack([cos * x + sin * y, cos * y - sin * x, z], axis=-2)

    def directions(self, quantity: str) -> Floats:
        """Global unit vectors (… × 3) along an angle such as `m_angle`."""
        return self.turned(self[quantity]).axes[..., 0, :]


@dataclass(frozen=True)
class Quantity:
    name: str
    dimension: str  # force_per_length, moment_per_length, stress, strain, angle (degrees) or ratio
    family: str  # a heading under which to list it
    description: str
    actions: int  # MEMBRANE, BENDING or both: what it depends on
    evaluate: Callable[[PlateValues], Floats]


def plate_quantity(name: str) -> Quantity:
    if name not in PLATE_QUANTITIES:
        raise KeyError(f"Plates have no result {name!r}. Use one of: {' '.join(PLATE_QUANTITIES)}.")
    return PLATE_QUANTITIES[name]


_Tensor = Callable[[PlateValues], Floats]  # gives the x, y and xy parts along the last axis


def _membrane(values: PlateValues) -> Floats:
    return values.forces[..., :3]


def _moments(values: PlateValues) -> Floats:
    return values.forces[..., 3:6]


def _stresses(side: int, values: PlateValues) -> Floats:
    thickness = values.mesh.model.plates.thickness[values.plate][..., None]
    return (_membrane(values) - 6 * side * _moments(values) / thickness) / thickness


def _strains(side: int, values: PlateValues) -> Floats:
    """Tensor strains, so half of γxy. A cracked plate strains more under the same forces."""
    model, plate = values.mesh.model, values.plate
    rigidities = values.mesh.rigidities[plate]
    flexibility = 1 / np.where(rigidities > 0, rigidities, np.inf)
    height = side * model.plates.thickness[plate][..., None] / 2
    stretched = _membrane(values) * flexibility[..., :1]
    x, y, xy = np.moveaxis(stretched - height * _moments(values) * flexibility[..., 1:2], -1, 0)
    nu = model.materials.poisson_ratio[model.plates.material[plate]]
    return np.stack([x - nu * y, y - nu * x, (1 + nu) * xy], axis=-1) / (1 - nu**2)[..., None]


def _part(tensor: _Tensor, index: int, values: PlateValues, scale: float = 1.0) -> Floats:
    return scale * tensor(values)[..., index]


def _mohr(tensor: _Tensor, centre: int, radius: int, values: PlateValues) -> Floats:
    """So many times the centre of Mohr's circle, plus so many times its radius."""
    x, y, xy = np.moveaxis(tensor(values), -1, 0)
    return centre * (x + y) / 2 + radius * np.hypot((x - y) / 2, xy)


def _angle(tensor: _Tensor, values: PlateValues) -> Floats:
    x, y, xy = np.moveaxis(tensor(values), -1, 0)
    return np.degrees(np.arctan2(2 * xy, x - y)) / 2


def _von_mises(side: int, values: PlateValues) -> Floats:
    x, y, xy = np.moveaxis(_stresses(side, values), -1, 0)
    return np.sqrt(x * x - x * y + y * y + 3 * xy * xy)


def _larger_von_mises(values: PlateValues) -> Floats:
    return np.maximum(_von_mises(1, values), _von_mises(-1, values))


def _utilisation(values: PlateValues) -> Floats:
    model = values.mesh.model
    strength = model.materials.yield_strength[model.plates.material[values.plate]]
    return _larger_von_mises(values) / strength


def _wood_armer(side: int, axis: int, values: PlateValues) -> Floats:
    moments = -side * _moments(values)
    own, other, twist = moments[..., axis], moments[..., 1 - axis], np.abs(moments[..., 2])
    # Where the other direction needs no steel, its compression carries some of the twist.
    relieved = other < -twist
    needed = own + twist * np.where(relieved, twist / np.where(relieved, -other, 1.0), 1.0)
    return -side * np.maximum(needed, 0.0) + 0.0


_Row = tuple[str, str, Callable[[PlateValues], Floats]]


def _tensor_rows(tensor: _Tensor, names: str, noun: str, shear: float = 1.0) -> Iterator[_Row]:
    x, y, xy, first, second = names.split()
    twisted = "twisting moment" if noun == "moment" else f"shear {noun}"
    yield x, f"{noun} along x", partial(_part, tensor, 0)
    yield y, f"{noun} along y", partial(_part, tensor, 1)
    yield xy, twisted, partial(_part, tensor, 2, scale=shear)
    yield first, f"larger principal {noun}", partial(_mohr, tensor, 1, 1)
    yield second, f"smaller principal {noun}", partial(_mohr, tensor, 1, -1)


def _quantities() -> Iterator[Quantity]:
    def family(
        heading: str, dimension: str, actions: int, rows: list[_Row], face: str = ""
    ) -> Iterator[Quantity]:
        for name, text, evaluate in rows:
            yield Quantity(
                f"{name}_{face}" if face else name,
                "angle" if name.endswith("_angle") else dimension,
                heading,
                text[0].upper() + text[1:] + (f", {face} face" if face else ""),
                actions,
                evaluate,
            )

    both = MEMBRANE | BENDING
    rows = [*_tensor_rows(_moments, "mx my mxy m1 m2", "moment")]
    rows += [("m_angle", "angle from x to m1", partial(_angle, _moments))]
    yield from family("Moments", "moment_per_length", BENDING, rows)
    rows = [
        ("vx", "transverse shear on a cut across x", lambda v: v.forces[..., 6]),
        ("vy", "transverse shear on a cut across y", lambda v: v.forces[..., 7]),
        ("v_max", "largest transverse shear", lambda v: np.hypot(v["vx"], v["vy"])),
        ("v_angle", "angle from x to v_max", lambda v: np.degrees(np.arctan2(v["vy"], v["vx"]))),
    ]
    yield from family("Transverse shear", "force_per_length", BENDING, rows)
    rows = [*_tensor_rows(_membrane, "nx ny nxy n1 n2", "membrane force")]
    rows += [("n_angle", "angle from x to n1", partial(_angle, _membrane))]
    yield from family("Membrane forces", "force_per_length", MEMBRANE, rows)
    for face, side in reversed(_FACES.items()):
        rows = [
            (f"m{name}", f"Wood–Armer moment for bars along {name}", partial(_wood_armer, side, i))
            for i, name in enumerate("xy")
        ]
        yield from family("Design moments", "moment_per_length", BENDING, rows, face)
    rows = [("von_mises", "von Mises stress, the larger of both faces", _larger_von_mises)]
    yield from family("Stresses", "stress", both, rows)
    rows = [("utilisation", "von Mises stress over the yield strength", _utilisation)]
    yield from family("Stresses", "ratio", both, rows)
    for face, side in _FACES.items():
        tensor = partial(_stresses, side)
        rows = [
            *_tensor_rows(tensor, "sigma_x sigma_y tau_xy sigma_1 sigma_2", "stress"),
            ("sigma_angle", "angle from x to σ1", partial(_angle, tensor)),
            ("tau_max", "largest shear stress in the plane", partial(_mohr, tensor, 0, 1)),
            ("von_mises", "von Mises stress", partial(_von_mises, side)),
        ]
        yield from family("Stresses", "stress", both, rows, face)
    for face, side in _FACES.items():
        tensor = partial(_strains, side)
        rows = [
            *_tensor_rows(tensor, "epsilon_x epsilon_y gamma_xy epsilon_1 epsilon_2", "strain", 2),
            ("epsilon_angle", "angle from x to ε1", partial(_angle, tensor)),
            ("gamma_max", "largest shear strain in the plane", partial(_mohr, tensor, 0, 2)),
        ]
        yield from family("Strains", "strain", both, rows, face)


PLATE_QUANTITIES = {quantity.name: quantity for quantity in _quantities()}
