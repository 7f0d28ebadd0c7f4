"""The TechDraw page inside a drawing page object."""

import contextlib
from pathlib import Path
from typing import Any

from structural_workbench.document import tree
from structural_workbench.report import drawing
from structural_workbench.report.canvas import RED, Canvas
from structural_workbench.report.canvas.svg import svg_text
from structural_workbench.report.options import MM_PER_POINT, PAPERS
from structural_workbench.report.subject import Subject, title_block

_TEMPLATE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg" '
    'width="{0:.1f}mm" height="{1:.1f}mm" viewBox="0 0 {0:.1f} {1:.1f}"/>\n'
)


def show(output: Any, subject: Subject) -> None:
    _put(output, *drawing.drawing_sheet(subject))


def show_message(output: Any, message: str) -> None:
    analysis = tree.analysis_of(output)
    block = title_block(analysis.Project, tree.name_of(analysis), analysis.Author)
    sheet = drawing.blank_sheet(output.Paper, block)
    drawing.write_caption(sheet, message, RED)
    _put(output, sheet, message)


def _put(output: Any, sheet: Canvas, caption: str) -> None:
    """The page and its view are kept, and with them whatever the user has added."""
    document = output.Document
    page = next((obj for obj in output.Group if obj.isDerivedFrom("TechDraw::DrawPage")), None)
    symbol = next((v for v in getattr(page, "Views", ()) if v.Name.startswith("ResultView")), None)
    if symbol is None and document.Recomputing:  # no object may be added now
        return
    if page is None:
        page = document.addObject("TechDraw::DrawPage", "ResultPage")
        output.addObject(page)
    height, width = (side * MM_PER_POINT for side in PAPERS[output.Paper])
    if page.Template is None:
        page.Template = document.addObject("TechDraw::DrawSVGTemplate", "ResultTemplate")
    # A template of the user's own choice stays.
    is_ours = not page.Template.Template or Path(page.Template.Template).stem.startswith("result-")
    is_resized = is_ours and abs(float(page.Template.Width) - width) > 1
    if is_resized:
        path = Path(document.TransientDir, f"result-{output.Paper}.svg")
        with contextlib.suppress(OSError):  # the view still shows without its paper
            path.write_text(_TEMPLATE.format(width, height), "utf-8")
            page.Template.Template = path.as_posix()
            # The template has taken a copy. The path would put the user's name into the file.
            page.Template.Template = ""
    is_new = symbol is None
    if symbol is None:
        symbol = document.addObject("TechDraw::DrawViewSymbol", "ResultView")
        page.addView(symbol)
    symbol.Symbol = svg_text(sheet, caption, width)
    if is_new or is_resized:
        symbol.X, symbol.Y = width / 2, height / 2
    if hasattr(page, "requestPaint"):  # not on every host
        page.requestPaint()
    for obj in symbol, page.Template, page:
        obj.purgeTouched()
