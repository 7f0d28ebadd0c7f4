"""The structure to analyse: immutable arrays, one table for each family of things.

Tables refer to each other by row number. `read_model` and `build_model` make and check them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, Table
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.loads import Loads
from structural_workbench.solver.settings import Settings

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("N", "Vy", "Vz", "Mx", "My", "Mz")
MEMBER_KINDS = ("beam", "truss", "tie", "strut", "cable", "thin_walled")
BEAM, TRUSS, TIE, STRUT, CABLE, THIN_WALLED = range(6)
BARS = (TRUSS, TIE, STRUT, CABLE)  # kinds that carry axial force only
PLATE_KINDS = ("shell", "plane_stress")
SHELL, PLANE_STRESS = range(2)
MEMBER_MODIFIERS = ("A", "Avy", "Avz", "J", "Iy", "Iz")
PLATE_MODIFIERS = ("membrane", "bending", "shear")
OUT_OF_PLANE = {"XY": (2, 3, 4), "XZ": (1, 3, 5), "YZ": (0, 4, 5)}


@dataclass(frozen=True, eq=False)
class Nodes(Table):
    names: tuple[str, ...]
    positions: Floats  # n × 3
    masses: Floats
    hinged: Bools


@dataclass(frozen=True, eq=False)
class Materials(Table):
    names: tuple[str, ...]
    elastic_modulus: Floats
    shear_modulus: Floats
    poisson_ratio: Floats
    density: Floats
    thermal_expansion: Floats
    yield_strength: Floats  # NaN where not given


@dataclass(frozen=True, eq=False)
class Sections(Table):
    """Properties about the principal axes. Those that were not given are zero."""

    names: tuple[str, ...]
    area: Floats
    inertia_y: Floats
    inertia_z: Floats
    torsion_constant: Floats
    shear_area_y: Floats
    shear_area_z: Floats
    warping_constant: Floats
    principal_angle: Floats  # degrees from the axes in which the section is drawn
    shear_centre: Floats  # n × 2: y and z from the centroid
    wagner: Floats  # n × 2: the monosymmetry constants for bending about y and about z
    shear_stress: Floats  # n × 3: the peak stress from a unit Vy, Vz and Mx; NaN where not given
    stress_points: tuple[Floats, ...]  # each k × 3: y, z and the warping ordinate
    outlines: tuple[tuple[Floats, ...], ...]  # loops of y and z, the outer one first


@dataclass(frozen=True, eq=False)
class Members(Table):
    """Physical members. Member m runs through `path[path_start[m]:path_start[m + 1]]`."""

    names: tuple[str, ...]
    path: Ints
    path_start: Ints
    kind: Ints
    material: Ints
    section: Ints
    roll: Floats  # degrees
    reference_point: Floats  # n × 3; NaN where not given
    end_stiffness: Floats  # n × 12: infinite where rigid, zero where released
    modifiers: Floats  # n × 6, in the order of MEMBER_MODIFIERS
    offsets: Floats  # n × 2 × 3: global arms from the end nodes to the member's own ends
    eccentricity: Floats  # n × 2
    unstretched_length: Floats  # these three are NaN where not given
    sag: Floats
    pretension: Floats

    @property
    def ends(self) -> Ints:
        """The start and end node of each member."""
        return self.path[np.column_stack([self.path_start[:-1], self.path_start[1:] - 1])]


@dataclass(frozen=True, eq=False)
class Plates(Table):
    names: tuple[str, ...]
    nodes: Ints  # n × 4; the last is -1 for a triangle
    kind: Ints
    material: Ints
    thickness: Floats
    modifiers: Floats  # n × 3, in the order of PLATE_MODIFIERS
    bed: Floats  # n × 3: pressure per displacement along the plate's x, y and z
    bed_lifts: Bools  # the bed, which lies on the −z side, takes no tension
    group: Ints  # the slab or wall that the element is part of, or -1
    group_names: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Supports(Table):
    node: Ints
    fixed: Bools  # n × 6, in the support's own axes
    springs: Floats  # n × 6
    axes: Floats  # n × 3 × 3; the rows are the support's x, y and z
    holds_warping: Bools
    one_way: Ints  # n × 3: +1 or -1 where it only pushes that way along an axis, otherwise 0


@dataclass(frozen=True, eq=False)
class Links(Table):
    """Pairs of nodes in which the follower moves with the leader as one rigid body."""

    names: tuple[str, ...]  # such as "link 2" or "diaphragm Roof"
    leader: Ints
    follower: Ints
    freedoms: Bools  # n × 6: those that are tied, in the link's own axes
    axes: Floats  # n × 3 × 3


@dataclass(frozen=True, eq=False)
class Model:
    nodes: Nodes
    materials: Materials
    sections: Sections
    members: Members
    plates: Plates
    supports: Supports
    links: Links
    loads: Loads
    combinations: Mapping[str, Floats]  # name → the factor on each load case
    settings: Settings
    plane: str | None
    units: Mapping[str, str]
    description: Mapping[str, Any]  # the model file's content, from which all of this was built
    remarks: tuple[Finding, ...] = ()  # warnings about the file that it was read from
