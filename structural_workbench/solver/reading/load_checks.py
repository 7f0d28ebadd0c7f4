"""Checks that each load fits the object it stands on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import FREEDOMS, Supports
from structural_workbench.solver.reading.records import Entry

END_TOLERANCE = 1e-6  # of the length: what rounding in a file may put a load past the end


@dataclass(frozen=True)
class LoadTargets:
    member_names: tuple[str, ...]
    member_lengths: Floats  # NaN where the member has a fault of its own
    node_names: tuple[str, ...]
    supports: Supports

    def fault_of(self, load: Entry) -> str | None:
        """Why the load cannot be applied, if so. Distances are fitted to the member on the way."""
        match load["type"]:
            case "point":
                return self._off_member(load, "at")
            case "line":
                return _no_intensity(load) or self._line_fault(load)
            case "plate_line":
                same = load["from"] == load["to"]
                return "from and to are one position. Move one." if same else _no_intensity(load)
            case "settlement":
                return self._settlement_fault(load)
            case "temperature":
                return self._temperature_fault(load)
            case "pressure":
                return _level_fault(load)
            case "panel" if not any(load.get("span", [1])):
                return "span has no length. Give a direction, or leave it out for a two-way panel."
        return None

    def _off_member(self, load: Entry, field: str) -> str | None:
        length, distance = float(self.member_lengths[load["member"]]), load[field]
        if distance < -END_TOLERANCE * length or distance > (1 + END_TOLERANCE) * length:
            return (
                f"{field} is {distance:g}, past the end of member "
                f"{self.member_names[load['member']]}, whose length is {length:.9g}. "
                "Give a distance from its start within that."
            )
        load[field] = min(max(distance, 0.0), length)
        return None

    def _line_fault(self, load: Entry) -> str | None:
        load.setdefault("from", 0.0)
        load.setdefault("to", float(self.member_lengths[load["member"]]))
        fault = self._off_member(load, "from") or self._off_member(load, "to")
        if fault is None and load["from"] >= load["to"]:
            name = self.member_names[load["member"]]
            return f"on member {name}, from is not less than to. Give the nearer distance first."
        return fault

    @cached_property
    def _held(self) -> dict[int, np.ndarray]:
        held = self.supports.fixed | (self.supports.springs > 0)
        return dict(zip(map(int, self.supports.node), held, strict=True))

    def _settlement_fault(self, load: Entry) -> str | None:
        held = self._held.get(load["node"], np.zeros(6, bool))
        free = [
            name for name, holds in zip(FREEDOMS, held, strict=True) if load.get(name) and not holds
        ]
        if not free:
            return None
        return (
            f"node {self.node_names[load['node']]} is not held in {', '.join(free)}, so it cannot "
            "settle that way. Hold it with a support."
        )

    def _temperature_fault(self, load: Entry) -> str | None:
        if ("member" in load) == ("plates" in load):
            return "a temperature acts on a member or on plates. Give one of the two."
        if "plates" in load:
            return "a plate has no gradient_y. Use gradient_z." if load.get("gradient_y") else None
        return None


def _no_intensity(load: Entry) -> str | None:
    if load.keys().isdisjoint(("q", "q_end", "m", "m_end")):
        return "q is missing. Add it, or m for a distributed moment."
    return None


def _level_fault(load: Entry) -> str | None:
    if ("zero_at" in load) != ("full_at" in load):
        return "a varying pressure needs both zero_at and full_at. Add the other."
    if "zero_at" in load and load["zero_at"] == load["full_at"]:
        return "zero_at and full_at are one position. Move one."
    return None
