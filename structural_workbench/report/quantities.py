"""What the results of members are called, and their dimensions."""

from typing import NamedTuple

from structural_workbench.solver.plates import PLATE_QUANTITIES


class Described(NamedTuple):
    symbol: str
    description: str
    dimension: str  # a key of `units.DIMENSIONS`


MEMBER_QUANTITIES = {
    "N": Described("N", "Axial force", "force"),
    "Vy": Described("Vy", "Shear force", "force"),
    "Vz": Described("Vz", "Shear force", "force"),
    "Mx": Described("Mx", "Torsion", "moment"),
    "My": Described("My", "Bending moment", "moment"),
    "Mz": Described("Mz", "Bending moment", "moment"),
    "sigma_max": Described("σ max", "Greatest normal stress", "stress"),
    "sigma_min": Described("σ min", "Least normal stress", "stress"),
    "tau": Described("τ", "Shear stress", "stress"),
    "B": Described("B", "Bimoment", "bimoment"),
    "Mx_uniform": Described("Mx uniform", "Uniform torsion", "moment"),
    "Mx_warping": Described("Mx warping", "Warping torsion", "moment"),
    "sigma_warping": Described("σ warping", "Warping stress", "stress"),
}
# Both in global axes, in the order of a node's six freedoms.
MOVEMENTS = {
    **{f"u{axis}": Described(f"u{axis}", "Displacement", "displacement") for axis in "xyz"},
    **{f"r{axis}": Described(f"r{axis}", "Rotation", "rotation") for axis in "xyz"},
}
REACTIONS = {
    **{f"R{axis}": Described(f"R{axis}", "Reaction", "force") for axis in "xyz"},
    **{f"RM{axis}": Described(f"RM{axis}", "Reaction moment", "moment") for axis in "xyz"},
}
PLATE_RESULTS = {
    name: Described(name, one.description, one.dimension) for name, one in PLATE_QUANTITIES.items()
}
QUANTITIES = {
    "u": Described("u", "Displacement", "displacement"),
    **MOVEMENTS,
    **REACTIONS,
    **MEMBER_QUANTITIES,
    **PLATE_RESULTS,
}
