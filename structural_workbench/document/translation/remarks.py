"""The mesher's model check, tied to the objects that own the geometry."""

from collections.abc import Iterable

from structural_workbench.document.findings import PlacedFinding
from structural_workbench.document.job import Job
from structural_workbench.document.units import MM
from structural_workbench.solver.errors import Finding


def placed_remarks(job: Job, remarks: Iterable[Finding]) -> list[PlacedFinding]:
    """Remarks name keys of the drawing, and give positions in millimetres."""
    # Reversed, so that members and plates, which come first, own their geometry.
    owners = {
        key: item
        for item in reversed(job.items)
        for key in (*item.points, *item.lines, *item.faces)
    }
    placed = []
    for remark in remarks:
        owner, at = owners.get(remark.name), remark.position
        position = None if at is None else (at[0] * MM, at[1] * MM, at[2] * MM)
        topic = getattr(remark, "topic", "")
        if owner is None:
            placed.append(PlacedFinding(remark.message, position=position, topic=topic))
        else:
            message = f"{owner.name}: {remark.message}"
            placed.append(
                PlacedFinding(message, "object", owner.id, position, owner.id, remark.name, topic)
            )
    return placed
