"""Builds and checks the table of members."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.members.segments import Segments, member_segments
from structural_workbench.solver.model import (
    BARS,
    BEAM,
    CABLE,
    FORCES,
    THIN_WALLED,
    Members,
    Nodes,
    Sections,
)
from structural_workbench.solver.reading.format import MEMBER_ENTRY
from structural_workbench.solver.reading.records import Checker, Entry, Owner, floats, ints, spread

SHORTEST = 1e-9  # of the model's size
LONGEST_ARM = 1e3  # of the model's size
_CABLE_FIELDS = ("unstretched_length", "sag", "pretension")


class MemberReader:
    """Reads the members. Those with faults stay out of the table, which is then only of use for
    finding more faults."""

    def __init__(
        self, raw: Mapping[str, Any], nodes: Nodes, sections: Sections, checker: Checker
    ) -> None:
        self._checker = checker
        self._nodes = nodes
        self._sections = sections
        self.rigid_zones: list[Entry] = []
        self.lengths = np.full(len(raw), np.nan)
        placed = np.isfinite(nodes.positions.sum(axis=1)).tolist()
        sound: list[Entry] = []
        for row, (name, fields) in enumerate(raw.items()):
            entry = checker.entry(Owner("member", name), MEMBER_ENTRY, fields)
            if entry["nodes"] is not None and all(placed[node] for node in entry["nodes"]):
                sound.append(self._prepared({**entry, "name": name, "row": row}))
        self.table = _table(sound)
        with np.errstate(invalid="ignore", divide="ignore"):
            segments = member_segments(nodes, self.table, np.zeros(len(sound)))
        rows = ints(sound, "row")
        self.lengths[rows] = np.where(
            self._check_geometry(segments), np.nan, segments.member_lengths
        )
        self._check_releases()

    def check_sections(self, faulty: set[int], without_warping: set[int]) -> None:
        members, sections = self.table, self._sections
        bending = ~np.isin(members.kind, BARS) & (members.section >= 0)
        used, first = np.unique(members.section[bending], return_index=True)
        needs = {"Iy": sections.inertia_y, "Iz": sections.inertia_z, "J": sections.torsion_constant}
        for section, member in zip(used, np.flatnonzero(bending)[first], strict=True):
            lacking = [field for field, values in needs.items() if values[section] <= 0]
            if lacking and section not in faulty:
                self._checker.fault(
                    Owner("section", sections.names[section]),
                    f"member {members.names[member]} is a beam, so {', '.join(lacking)} must be "
                    "positive. Give them, or make the member a truss bar.",
                )
        warping = (members.kind == THIN_WALLED) & (members.section >= 0)
        used, first = np.unique(members.section[warping], return_index=True)
        for section, member in zip(used, np.flatnonzero(warping)[first], strict=True):
            if section in without_warping and section not in faulty:
                self._checker.fault(
                    Owner("section", sections.names[section]),
                    f"member {members.names[member]} is thin-walled, so it needs Iw. Give the "
                    "warping constant, or make the member a beam if it does not warp.",
                )

    def _prepared(self, entry: Entry) -> Entry:
        owner = Owner("member", entry["name"])
        shapes = [field for field in _CABLE_FIELDS if field in entry]
        if entry.get("kind") == CABLE and len(shapes) > 1:
            self._checker.fault(owner, f"it has {' and '.join(shapes)}. Give only one of them.")
        if entry.get("kind") != CABLE and shapes:
            self._checker.fault(
                owner, f"{shapes[0]} is for cables. Remove it, or set the kind to cable."
            )
        for end in ("start", "end"):
            if f"release_{end}" in entry:
                springs = entry.get(f"springs_{end}") or {}
                released = entry[f"release_{end}"] or []
                entry[f"springs_{end}"] = {**dict.fromkeys(released, 0.0), **springs}
        if len(entry["nodes"]) > 2:
            self._free_rigid_zone(entry, "offset_start", 1)
            self._free_rigid_zone(entry, "offset_end", -1)
        return entry

    def _free_rigid_zone(self, entry: Entry, field: str, step: int) -> None:
        """Nodes that an end offset reaches past belong to its rigid arm, not to the member."""
        if entry.get(field) is None:
            return
        path = entry["nodes"][::step]
        reach = self._nodes.positions[path] - self._nodes.positions[path[0]]
        inside = 1
        while inside < len(path) - 1:
            arm = reach[inside]
            if arm @ entry[field] < 0.99 * (arm @ arm) or not arm.any():
                break
            inside += 1
        if inside > 1:
            self.rigid_zones.append({"name": f"member {entry['name']}", "nodes": path[:inside]})
            entry["nodes"] = [path[0], *path[inside:]][::step]

    def _refuse(self, members: Bools, cause: str) -> None:
        for member in np.flatnonzero(members):
            self._checker.fault(Owner("member", self.table.names[member]), cause)

    def _check_geometry(self, segments: Segments) -> Bools:
        def members_with(faulty: Bools) -> Bools:
            return np.bincount(segments.member[faulty], minlength=len(self.table)) > 0

        ends = self._nodes.positions[segments.nodes]
        drawn = ends[:, 1] - ends[:, 0]
        size = np.ptp(ends.reshape(-1, 3), axis=0).max() if len(ends) else 0.0
        shortest = max(SHORTEST * size, 1e-30)
        empty = members_with(np.linalg.norm(drawn, axis=1) <= shortest)
        self._refuse(empty, "it has zero length, since its nodes coincide. Move one, or remove it.")
        along = np.einsum("ni,ni->n", segments.axes[:, 0], drawn)
        used_up = members_with(~((segments.length > shortest) & (along > 0))) & ~empty
        self._refuse(used_up, "its offsets leave it no length. Shorten them.")
        unturned = members_with(np.isnan(segments.axes.sum(axis=(1, 2)))) & ~empty & ~used_up
        self._refuse(unturned, "its reference point lies on its axis. Move it to one side.")
        arms = np.hstack([self.table.offsets.reshape(-1, 6), self.table.eccentricity])
        far = (np.abs(arms).max(axis=1) > LONGEST_ARM * size) & ~empty & ~used_up
        self._refuse(
            far, "its offset or eccentricity is far larger than the model. Check its unit."
        )
        return empty | used_up

    def _check_releases(self) -> None:
        members = self.table
        released = (members.end_stiffness == 0).reshape(-1, 2, 6)
        released[:, :, 4:] |= self._nodes.hinged[members.ends][:, :, None]
        alone = np.diff(members.path_start) == 2
        beams = alone & ~np.isin(members.kind, BARS)
        self._refuse(
            alone & released[:, :, 0].all(axis=1),
            "with N released at both ends it slides along itself, as a mechanism. "
            "Remove one release.",
        )
        for shear, moment in ((1, 5), (2, 4)):
            slides = released[:, :, shear].all(axis=1)
            self._refuse(
                beams & slides,
                f"with {FORCES[shear]} released at both ends it slides sideways, as a mechanism. "
                "Remove one release.",
            )
            self._refuse(
                beams & ~slides & (released[:, :, [shear, moment]].sum(axis=(1, 2)) > 2),
                f"with {FORCES[moment]} released at both ends and {FORCES[shear]} at one, it "
                "swings about the other as a mechanism. Remove one of these releases.",
            )


def _table(entries: list[Entry]) -> Members:
    def both_ends(field: str) -> Floats:
        return np.hstack([spread(entries, f"{field}_{end}", 6, np.inf) for end in ("start", "end")])

    return Members(
        names=tuple(entry["name"] for entry in entries),
        path=np.array([node for entry in entries for node in entry["nodes"]], dtype=np.intp),
        path_start=np.cumsum([0, *(len(entry["nodes"]) for entry in entries)]),
        kind=ints(entries, "kind", BEAM),
        material=ints(entries, "material", -1),
        section=ints(entries, "section", -1),
        roll=floats(entries, "roll"),
        reference_point=floats(entries, "reference_point", (np.nan,) * 3),
        end_stiffness=both_ends("springs"),
        modifiers=spread(entries, "modifiers", 6, 1.0),
        offsets=np.stack(
            [floats(entries, field, (0, 0, 0)) for field in ("offset_start", "offset_end")], axis=1
        ),
        eccentricity=floats(entries, "eccentricity", (0, 0)),
        unstretched_length=floats(entries, "unstretched_length", np.nan),
        sag=floats(entries, "sag", np.nan),
        pretension=floats(entries, "pretension", np.nan),
    )
