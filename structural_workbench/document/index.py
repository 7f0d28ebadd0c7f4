"""Which document object, and which edge or face of it, each name in a model stands for."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from structural_workbench.document.findings import PlacedFinding, place_text
from structural_workbench.solver.errors import Finding

Source = Sequence[str]  # the internal name of an object, and the key of one of its elements


@dataclass(frozen=True)
class Index:
    """Each table is keyed by the name in the model. A plate element is "<its face>/<number>"."""

    members: Mapping[str, Source]
    plates: Mapping[str, Source]
    supports: Mapping[str, Source]  # by node
    objects: Mapping[str, Mapping[str, str]]  # "material", "load case"... → name → internal name
    held: Mapping[str, Sequence[str]]  # the nodes of each support object, by its internal name

    def source(self, kind: str, name: str) -> Source:
        """Where a thing of the model came from; two empty strings if from nothing in particular."""
        if kind == "member":
            return self.members.get(name, ("", ""))
        if kind == "plate":
            return self.plates.get(name) or self.plates.get(name.rpartition("/")[0], ("", ""))
        if kind in ("node", "support at node"):
            return self.supports.get(name, ("", ""))
        return self.objects.get(kind, {}).get(name, ""), ""

    def placed(
        self, findings: Iterable[Finding], nodes: Mapping[str, Sequence[float]]
    ) -> tuple[PlacedFinding, ...]:
        """The solver's findings, tied to the document. Nodes are not drawn, so each is located."""

        def locate(match: re.Match[str]) -> str:
            return f"{match[0]} at {place_text(nodes[match[1]])}" if match[1] in nodes else match[0]

        placed = []
        for finding in findings:
            owner, element = self.source(finding.kind, finding.name)
            position = finding.position
            if position is None and finding.kind.endswith("node") and finding.name in nodes:
                x, y, z = nodes[finding.name]
                position = (x, y, z)
            message = re.sub(r"\b[Nn]ode (\d+)\b(?! at \(| \()", locate, finding.message)
            placed.append(
                PlacedFinding(message, finding.kind, finding.name, position, owner, element)
            )
        return tuple(placed)
