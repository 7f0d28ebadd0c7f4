"""Load tables. Each row is one load, and its `case` is a row number in `Loads.cases`."""

from dataclasses import dataclass

from structural_workbench.solver.arrays import Floats, Ints, Table

LOAD_AXES = ("global", "local", "projected")
GLOBAL, LOCAL, PROJECTED = range(3)


@dataclass(frozen=True, eq=False)
class NodalLoads(Table):
    case: Ints
    node: Ints
    values: Floats  # n × 6


@dataclass(frozen=True, eq=False)
class Settlements(Table):
    case: Ints
    node: Ints
    values: Floats  # n × 6, in the support's own axes


@dataclass(frozen=True, eq=False)
class PointLoads(Table):
    case: Ints
    member: Ints
    at: Floats
    values: Floats  # n × 6
    axes: Ints
    height: Floats  # of the point of application above the shear centre, against the load


@dataclass(frozen=True, eq=False)
class LineLoads(Table):
    case: Ints
    member: Ints
    extent: Floats  # n × 2: distances from the member's start
    values: Floats  # n × 2 × 6: force and moment per length at both ends of the extent
    axes: Ints
    height: Floats


@dataclass(frozen=True, eq=False)
class MemberTemperatures(Table):
    case: Ints
    member: Ints
    values: Floats  # n × 3: uniform, and the gradients along y and z


@dataclass(frozen=True, eq=False)
class Pressures(Table):
    """One row for each loaded element. The pressure at point p is `values` × (level @ [1, *p])."""

    case: Ints
    plate: Ints
    values: Floats  # n × 3
    axes: Ints
    level: Floats  # n × 4; negative levels count as zero, as above a water table
    patch: Ints  # row in `patches` of the polygon that bounds the load, or -1
    patches: tuple[Floats, ...]  # each k × 3


@dataclass(frozen=True, eq=False)
class PlatePointLoads(Table):
    case: Ints
    position: Floats  # n × 3
    values: Floats  # n × 6, global


@dataclass(frozen=True, eq=False)
class PlateLineLoads(Table):
    case: Ints
    ends: Floats  # n × 2 × 3
    values: Floats  # n × 2 × 6: global force and moment per length at both ends


@dataclass(frozen=True, eq=False)
class PlateTemperatures(Table):
    case: Ints
    plate: Ints
    values: Floats  # n × 2: uniform, and the gradient along z


@dataclass(frozen=True, eq=False)
class PanelLoads(Table):
    """Pressure on a face without stiffness, which hands it to the members along its outline."""

    case: Ints
    outlines: tuple[Floats, ...]  # each k × 3
    values: Floats  # n × 3
    axes: Ints
    span: Floats  # n × 3: the direction of a one-way panel; zero for a two-way one


@dataclass(frozen=True, eq=False)
class Loads:
    cases: tuple[str, ...]
    gravity: Floats  # cases × 3
    nodal: NodalLoads
    settlements: Settlements
    points: PointLoads
    lines: LineLoads
    member_temperatures: MemberTemperatures
    pressures: Pressures
    plate_points: PlatePointLoads
    plate_lines: PlateLineLoads
    plate_temperatures: PlateTemperatures
    panels: PanelLoads
