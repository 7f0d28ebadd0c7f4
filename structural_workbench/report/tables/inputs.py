"""Tables that describe the structure."""

from collections.abc import Iterator

import numpy as np

from structural_workbench.report.subject import Subject
from structural_workbench.report.tables.loads import plate_group
from structural_workbench.report.tables.members import member_names
from structural_workbench.report.tables.nodes import node_names
from structural_workbench.report.tables.table import Column, Table, counts, numbers, places, texts
from structural_workbench.solver import slenderness, take_off
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.model import (
    CABLE,
    FORCES,
    FREEDOMS,
    MEMBER_KINDS,
    MEMBER_MODIFIERS,
    PLATE_KINDS,
    PLATE_MODIFIERS,
)


def input_tables(subject: Subject, nodes: Ints | None = None) -> Iterator[Table]:
    """Those that have rows. `nodes` limits the table of nodes."""
    tables = _Inputs(subject)
    rows = np.arange(len(subject.model.nodes)) if nodes is None else nodes
    every = (
        tables.materials(),
        tables.sections(),
        tables.nodes(rows),
        tables.members(),
        tables.member_details(),
        tables.plates(),
        tables.supports(),
        tables.releases(),
        tables.links(),
        tables.masses(),
    )
    return (table for table in every if len(table))


def _listed(names: tuple[str, ...], chosen: Bools) -> str:
    return " ".join(name for name, is_chosen in zip(names, chosen, strict=True) if is_chosen)


def _factors(names: tuple[str, ...], factors: Floats) -> str:
    return ", ".join(f"{n} × {f:g}" for n, f in zip(names, factors, strict=True) if f != 1)


class _Inputs:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._model, self._units = subject, subject.model, subject.units
        self._materials = np.array(subject.names("material", self._model.materials.names), object)
        self._sections = np.array(subject.names("section", self._model.sections.names), object)

    def _given(self, name: str, values: object, dimension: str) -> Column:
        """Zero stands for a value that was not given."""
        array = np.asarray(values, float)
        return numbers(name, np.where(array == 0, np.nan, array), dimension, self._units, "input")

    def _vector(self, values: Floats, dimension: str) -> str:
        parts = (self._units.number(value, dimension, trim=True) for value in values)
        return f"({', '.join(parts)}) {self._units.symbol(dimension)}".rstrip()

    def _springs(self, names: tuple[str, ...], springs: Floats) -> str:
        kinds = ("force_per_length",) * 3 + ("rotational_spring",) * 3
        return ", ".join(
            f"{name} {self._units.text(value, kind, trim=True)}"
            for name, value, kind in zip(names, springs.tolist(), kinds, strict=True)
            if 0 < value < np.inf
        )

    def materials(self) -> Table:
        materials = self._model.materials
        columns = [
            texts("Material", self._materials),
            self._given("E", materials.elastic_modulus, "stress"),
            self._given("G", materials.shear_modulus, "stress"),
            numbers("ν", materials.poisson_ratio, "ratio", self._units, "input"),
            self._given("Density", materials.density, "density"),
            self._given("α", materials.thermal_expansion, "expansion"),
            self._given("fy", materials.yield_strength, "stress"),
        ]
        return Table("materials", "Materials", columns)

    def sections(self) -> Table:
        sections, sheared = self._model.sections, self._model.settings.shear_deformation
        columns = [
            texts("Section", self._sections),
            self._given("A", sections.area, "section_area"),
            self._given("Iy", sections.inertia_y, "inertia"),
            self._given("Iz", sections.inertia_z, "inertia"),
            self._given("J", sections.torsion_constant, "inertia"),
            self._given("Avy", sections.shear_area_y * sheared, "section_area"),
            self._given("Avz", sections.shear_area_z * sheared, "section_area"),
            self._given("Principal angle", sections.principal_angle, "angle"),
        ]
        if len(self._subject.results.structure.pieces.thin_walled):
            columns.append(self._given("Iw", sections.warping_constant, "warping_constant"))
            for axis, offsets in zip("yz", sections.shear_centre.T, strict=True):
                columns.append(self._given(f"Shear centre {axis}", offsets, "size"))
        return Table("sections", "Sections", columns)

    def nodes(self, rows: Ints) -> Table:
        nodes = self._model.nodes
        columns = [node_names(self._model, rows), *places(nodes.positions[rows], self._units)]
        columns.append(texts("Hinge", ("yes" if hinged else "" for hinged in nodes.hinged[rows])))
        columns.append(self._given("Mass", nodes.masses[rows], "mass"))
        remark = "Without the nodes of the mesh." if len(rows) < len(nodes) else ""
        return Table("nodes", "Nodes", columns, "node", rows, remark)

    def members(self) -> Table:
        model, members = self._model, self._model.members
        rows, names, ratios = np.arange(len(members)), model.nodes.names, slenderness(model)
        ratios[members.kind == CABLE] = np.nan
        lengths = self._subject.results.structure.pieces.member_lengths
        columns = [
            member_names(model, rows),
            texts("Start", (names[node] for node in members.ends[:, 0].tolist())),
            texts("End", (names[node] for node in members.ends[:, 1].tolist())),
            texts("Kind", (MEMBER_KINDS[kind].replace("_", "-") for kind in members.kind.tolist())),
            texts("Section", self._sections[members.section]),
            texts("Material", self._materials[members.material]),
            numbers("Length", lengths, "length", self._units, "place"),
            self._given("Roll", members.roll, "angle"),
            self._given("L/iy", ratios[:, 0], "ratio"),
            self._given("L/iz", ratios[:, 1], "ratio"),
        ]
        remark = "L/i is the slenderness: the length over the radius of gyration."
        return Table("members", "Members", columns, "member", rows, remark)

    def member_details(self) -> Table:
        members = self._model.members
        special = (members.modifiers != 1).any(axis=1) | members.offsets.any(axis=(1, 2))
        special |= members.eccentricity.any(axis=1) | ~np.isnan(members.reference_point[:, 0])
        rows = np.flatnonzero(special | (members.kind == CABLE))

        def vectors(name: str, values: Floats, dimension: str) -> Column:
            shown = (self._vector(v, dimension) if np.nan_to_num(v).any() else "" for v in values)
            return texts(name, shown)

        columns = [
            member_names(self._model, rows),
            texts("Stiffness", (_factors(MEMBER_MODIFIERS, f) for f in members.modifiers[rows])),
            vectors("Offset at start", members.offsets[rows, 0], "size"),
            vectors("Offset at end", members.offsets[rows, 1], "size"),
            vectors("Eccentricity", members.eccentricity[rows], "size"),
            vectors("Local z towards", members.reference_point[rows], "length"),
            numbers(
                "Unstretched", members.unstretched_length[rows], "length", self._units, "place"
            ),
            self._given("Sag", members.sag[rows], "length"),
            self._given("Pretension", members.pretension[rows], "force"),
        ]
        return Table("member-details", "Further properties of members", columns, "member", rows)

    def plates(self) -> Table:
        plates = self._model.plates
        keys = [plates.group, plates.kind, plates.material, plates.thickness, plates.bed_lifts]
        table = np.column_stack([*keys, plates.modifiers, plates.bed])
        _, rows, sizes = np.unique(table, axis=0, return_index=True, return_counts=True)
        beds = (
            self._vector(bed, "bed") + ", lifts" * bool(lifts) if bed.any() else ""
            for bed, lifts in zip(plates.bed[rows], plates.bed_lifts[rows], strict=True)
        )
        columns = [
            texts("Plate", (plate_group(self._model, row) for row in rows)),
            texts("Kind", (PLATE_KINDS[kind].replace("_", " ") for kind in plates.kind[rows])),
            texts("Material", self._materials[plates.material[rows]]),
            self._given("Thickness", plates.thickness[rows], "size"),
            counts("Elements", sizes),
            texts("Stiffness", (_factors(PLATE_MODIFIERS, f) for f in plates.modifiers[rows])),
            texts("Bed", beds),
        ]
        return Table("plates", "Plates", columns, "plate", rows)

    def supports(self) -> Table:
        supports = self._model.supports
        held = np.column_stack([supports.fixed, supports.holds_warping])
        one_way = (
            " ".join(f"{'+' if s > 0 else '−'}{n}" for n, s in zip("xyz", signs, strict=True) if s)
            for signs in supports.one_way
        )
        turned = (
            ""
            if np.allclose(axes, np.eye(3))
            else f"x {self._vector(axes[0], 'ratio')}, y {self._vector(axes[1], 'ratio')}"
            for axes in supports.axes
        )
        columns = [
            node_names(self._model, supports.node),
            *places(self._model.nodes.positions[supports.node], self._units),
            texts("Held", (_listed((*FREEDOMS, "warping"), one) for one in held)),
            texts("Springs", (self._springs(FREEDOMS, one) for one in supports.springs)),
            texts("Pushes only along", one_way),
            texts("Own axes", turned),
        ]
        return Table("supports", "Supports", columns, "node", supports.node)

    def releases(self) -> Table:
        stiffness = self._model.members.end_stiffness.reshape(-1, 2, 6)
        member, end = np.nonzero(np.isfinite(stiffness).any(axis=2))
        columns = [
            member_names(self._model, member),
            texts("End", (("start", "end")[one] for one in end)),
            texts("Released", (_listed(FORCES, one == 0) for one in stiffness[member, end])),
            texts("Springs", (self._springs(FORCES, one) for one in stiffness[member, end])),
        ]
        return Table("releases", "Releases", columns, "member", member)

    def links(self) -> Table:
        links, names = self._model.links, self._model.nodes.names
        _, rows, sizes = np.unique(
            np.array(links.names, str), return_index=True, return_counts=True
        )
        rows, sizes = np.sort(rows), sizes[np.argsort(rows)]
        columns = [
            texts("Name", (links.names[row] for row in rows)),
            texts("Leading node", (names[node] for node in links.leader[rows])),
            texts("First follower", (names[node] for node in links.follower[rows])),
            counts("Followers", sizes),
            texts("Tied", (_listed(FREEDOMS, one) for one in links.freedoms[rows])),
        ]
        return Table("links", "Rigid links and diaphragms", columns)

    def masses(self) -> Table:
        rows, subject = take_off(self._model), self._subject
        parts = [
            subject.names("section", [row.section])[0]
            or f"plates, {self._units.text(row.thickness, 'size', trim=True)}"
            for row in rows
        ]
        columns = [
            texts("Part", parts),
            texts("Material", subject.names("material", (row.material for row in rows))),
            counts("Count", [row.count for row in rows]),
            self._given("Length", [row.length for row in rows], "length"),
            self._given("Area", [row.area for row in rows], "area"),
            self._given("Volume", [row.volume for row in rows], "volume"),
            self._given("Mass", [row.mass for row in rows], "mass"),
        ]
        total = self._units.text(sum(row.mass for row in rows), "mass")
        remark = f"In all {total}." if any(row.mass for row in rows) else ""
        return Table("mass", "Quantities and mass", columns, remark=remark)
