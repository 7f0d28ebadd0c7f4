"""Pinned notes in drawings."""

from collections.abc import Sequence

from structural_workbench.report.canvas import AMBER
from structural_workbench.report.figures.model import is_in_view
from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import Sheet
from structural_workbench.solver import CaseResult


def draw_notes(scene: Scene, sheet: Sheet, cases: Sequence[CaseResult]) -> None:
    for note in scene.subject.notes if cases else ():
        if is_in_view(scene, sheet.view, note.position):
            point = sheet.paper(note.position)
            sheet.canvas.discs(point, 1.6, stroke=None, fill=AMBER)
            inwards = sheet.middle - point + [0, -1]
            sheet.label(point, note.reading(cases, scene.units), inwards, rings=8, frame=AMBER)
