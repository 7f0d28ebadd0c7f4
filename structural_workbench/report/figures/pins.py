"""Pinned notes in drawings."""

from collections.abc import Collection, Sequence

from structural_workbench.report.canvas import AMBER
from structural_workbench.report.figures.model import is_in_view
from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import Sheet
from structural_workbench.solver import CaseResult


def draw_notes(
    scene: Scene, sheet: Sheet, cases: Sequence[CaseResult], quantities: Collection[str]
) -> None:
    """In a report, those of these quantities. A drawing that stands alone has them all."""
    notes = [
        note
        for note in (scene.subject.notes if cases else ())
        if (scene.stands_alone or note.quantity in quantities)
        and is_in_view(scene, sheet.view, note.position)
    ]
    points = [sheet.paper(note.position) for note in notes]
    sheet.canvas.discs(points, 1.8, stroke=None, fill=AMBER)
    for point in points:
        sheet.reserve(point, 5)
    for note, point in zip(notes, points, strict=True):
        inwards = sheet.middle - point + [0, -1]
        sheet.label(point, note.reading(cases, scene.units), inwards, rings=8, frame=AMBER)
