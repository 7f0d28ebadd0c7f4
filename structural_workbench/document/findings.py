"""Findings that lead back to the document, and their way through a file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from structural_workbench.solver.errors import Finding


@dataclass(frozen=True)
class PlacedFinding(Finding):
    """`owner` is the internal name of the object concerned, and `element` the key of the vertex,
    edge or face among its references. `position` is in metres. The model check sets `topic`,
    and `is_fault` on what keeps the analysis from being solved."""

    owner: str = ""
    element: str = ""
    topic: str = ""
    is_fault: bool = False


def placed(finding: Finding) -> PlacedFinding:
    """A finding of any sort as a placed one."""
    if isinstance(finding, PlacedFinding):
        return finding
    owner = finding.name if finding.kind == "object" else ""
    return PlacedFinding(finding.message, finding.kind, finding.name, finding.position, owner)


def to_plain(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    """As JSON takes them."""
    return [dict(vars(placed(finding))) for finding in findings]


def from_plain(entries: Iterable[Mapping[str, Any]]) -> tuple[PlacedFinding, ...]:
    return tuple(
        PlacedFinding(**{**entry, "position": entry["position"] and tuple(entry["position"])})
        for entry in entries
    )


def place_text(position: Iterable[float]) -> str:
    return f"({', '.join(f'{round(part, 3) + 0.0:.10g}' for part in position)}) m"
