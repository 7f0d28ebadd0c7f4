"""Refusals and warnings, each tied to the place that causes it."""

from collections.abc import Iterable
from dataclasses import dataclass

from structural_workbench.solver.arrays import Floats, Ints


@dataclass(frozen=True)
class Finding:
    """One fault or warning. The message names the object, the cause and the remedy.

    `kind` and `name` identify the object (such as "member" and "7"), and `position` is its place
    in model coordinates, so that an interface can select it and zoom to it.
    """

    message: str
    kind: str = ""
    name: str = ""
    position: tuple[float, float, float] | None = None

    def __str__(self) -> str:
        return self.message


class ModelError(ValueError):
    """The model is refused. `findings` lists every fault that was found."""

    def __init__(self, findings: str | Finding | Iterable[Finding]) -> None:
        if isinstance(findings, str):
            findings = Finding(findings)
        self.findings = (findings,) if isinstance(findings, Finding) else tuple(findings)
        super().__init__("\n".join(finding.message for finding in self.findings))


class MechanismError(ModelError):
    """Part of the structure moves freely.

    `shape` holds that movement (nodes × 6), `positions` the nodes (nodes × 3) and `edges` the pairs
    of nodes that members and plate sides join: all that it takes to draw the mechanism.
    """

    def __init__(self, finding: Finding, shape: Floats, positions: Floats, edges: Ints) -> None:
        super().__init__(finding)
        self.shape = shape
        self.positions = positions
        self.edges = edges
