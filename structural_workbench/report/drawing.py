"""One annotated drawing of a chosen view and quantity, on a sheet with a title block."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from structural_workbench.report.blocks import Figure
from structural_workbench.report.canvas import GREY, INK, PAPER, Canvas
from structural_workbench.report.canvas.fonts import shortened, wrap
from structural_workbench.report.chapters.dynamics import mode_title
from structural_workbench.report.chapters.editor import Editor, in_view
from structural_workbench.report.chapters.fields import member_figure, plate_figure, source_of
from structural_workbench.report.chapters.results import deformed_figure
from structural_workbench.report.chapters.summary import listing
from structural_workbench.report.figures.forces import reaction_drawing
from structural_workbench.report.figures.loads import load_drawing
from structural_workbench.report.figures.model import model_drawing, numberings
from structural_workbench.report.figures.sheet import Size
from structural_workbench.report.figures.views import View
from structural_workbench.report.options import PAPERS
from structural_workbench.report.quantities import MEMBER_QUANTITIES
from structural_workbench.report.subject import Subject
from structural_workbench.report.units import format_number
from structural_workbench.solver import ModelError
from structural_workbench.solver.model import BARS

_MARGIN, _BLOCK_HEIGHT = 22.0, 30.0
_ENLARGED = 1.25  # a sheet is read from farther away than a page
_SHARES = {"Project": 0.27, "Analysis": 0.25, "Author": 0.16, "Date": 0.11, "Program": 0.21}


def drawing_sheet(subject: Subject) -> tuple[Canvas, str]:
    """The sheet, in the proportions of the paper on its side, and its caption."""
    sheet = blank_sheet(subject.options.paper, subject.title_block)
    width, bottom = sheet.width - 2 * _MARGIN - 16, sheet.height - _MARGIN - _BLOCK_HEIGHT
    figure = _figure(Editor(subject, stands_alone=True), (width, bottom - _MARGIN - 48))
    sheet.inset(_MARGIN + 8, (_MARGIN + bottom - 32 - figure.canvas.height) / 2, figure.canvas)
    write_caption(sheet, figure.caption)
    return sheet, figure.caption


def blank_sheet(paper: str, title_block: dict[str, str]) -> Canvas:
    height, width = (side / _ENLARGED for side in PAPERS[paper])
    sheet, inner = Canvas(width, height), width - 2 * _MARGIN
    sheet.box(0, 0, width, height, fill=PAPER)
    sheet.box(_MARGIN, _MARGIN, inner, height - 2 * _MARGIN, stroke=INK, width=0.8)
    x, top = _MARGIN, height - _MARGIN - _BLOCK_HEIGHT
    for name, share in _SHARES.items():
        sheet.box(x, top, share * inner, _BLOCK_HEIGHT, stroke=INK, width=0.4)
        sheet.text(x + 4, top + 8, name, 6, colour=GREY)
        first, *rest = wrap(title_block[name], 7.5, share * inner - 8)
        sheet.text(x + 4, top + 17.5, first, 7.5)
        sheet.text(x + 4, top + 26.5, shortened(" ".join(rest), 7.5, share * inner - 8), 7.5)
        x += share * inner
    return sheet


def write_caption(sheet: Canvas, caption: str, colour: str = INK) -> None:
    lines = wrap(caption, 8, sheet.width - 2 * _MARGIN - 12, bold=True)[:3]
    for number, line in enumerate(reversed(lines)):
        y = sheet.height - _MARGIN - _BLOCK_HEIGHT - 6 - 10 * number
        sheet.text(_MARGIN + 6, y, line, 8, colour=colour, bold=True)


def _figure(editor: Editor, size: Size) -> Figure:
    subject, options = editor.subject, editor.subject.options
    view, cases = editor.views.named(options.view), subject.design_cases
    quantity = _usual(editor) if options.quantity == "auto" else options.quantity
    if quantity == "model":
        canvas, remark = model_drawing(
            editor.scene, view, size, numberings(editor.scene, view, size)[0]
        )
        return Figure(canvas, f"{in_view('The structure', view, editor)} {remark}".strip())
    if quantity == "vibration":
        mode = _mode(subject.modes, options.mode, "The analysis", "vibration")
        return deformed_figure(editor, mode_title(mode), mode, view, size)
    if quantity == "loads":
        return _loads(editor, view, size)
    if not cases:
        raise ModelError(f"There is no load case to draw {quantity} for. Add one, and solve.")
    name, case = next(iter(cases.items()))
    if quantity == "deformed" or (quantity == "u" and not view.plates.any()):
        return deformed_figure(editor, name, case, view, size)
    if quantity == "reactions":
        symbols = f"{editor.units.symbol('force')}, {editor.units.symbol('moment')}"
        caption = in_view(f"Reactions [{symbols}], {name}", view, editor)
        return Figure(reaction_drawing(editor.scene, view, size, case), caption)
    if quantity == "buckling":
        mode = _mode(case.buckling.modes if case.buckling else (), options.mode, name, "buckling")
        factor = format_number(case.buckling.factors[options.mode - 1]) if case.buckling else ""
        title = f"Buckling mode {options.mode}, factor {factor}, {name}"
        return deformed_figure(editor, title, mode, view, size)
    source = source_of(cases)
    if source.is_range:
        source = replace(source, title=f"envelope of {listing(list(cases), 4)}")
    if quantity in MEMBER_QUANTITIES and view.members.any():
        return member_figure(editor, source, quantity, view, size)
    if quantity in MEMBER_QUANTITIES or not view.plates.any():
        parts = "members" if quantity in MEMBER_QUANTITIES else "plates"
        raise ModelError(f"{quantity} is drawn on {parts}, and this view has none. Choose another.")
    if options.view == "auto" and len(editor.views.surfaces) == 1:
        view = editor.views.surfaces[0]
    return plate_figure(editor, source, quantity, view, size)


def _usual(editor: Editor) -> str:
    model, cases = editor.model, list(editor.subject.design_cases.values())
    if not cases:
        return "vibration" if editor.subject.modes else "model"
    if not len(model.members):
        return "deformed"
    if np.isin(model.members.kind, BARS).all():
        return "N"
    stations = cases[0].members.diagram(intervals=2)
    return "Mz" if np.abs(stations["Mz"]).max() > np.abs(stations["My"]).max() else "My"


def _mode(found: Sequence[Any], number: int, owner: str, kind: str) -> Any:
    if number > len(found):
        raise ModelError(f"{owner} has {len(found)} {kind} modes. Solve for {number} or more.")
    return found[number - 1]


def _loads(editor: Editor, view: View, size: Size) -> Figure:
    names = editor.subject.names("case", editor.model.loads.cases)
    name = next(iter(editor.subject.options.cases or names), "")
    if name not in names:
        raise ModelError(f"Loads are drawn for a load case. Choose one of: {', '.join(names)}.")
    canvas = load_drawing(editor.scene, view, size, names.index(name))
    return Figure(canvas, in_view(f"Load case {name}", view, editor))
