"""Lays a report out on pages and writes it as PDF."""

from collections.abc import Sequence

from structural_workbench.report import table_layout
from structural_workbench.report.blocks import (
    GUTTER,
    HALF_WIDTH,
    TEXT_WIDTH,
    Block,
    Chapter,
    Figure,
    Heading,
    Paragraph,
    Report,
)
from structural_workbench.report.canvas import ACCENT, AMBER, FAINT, GREY, INK, Canvas
from structural_workbench.report.canvas.fonts import shortened, text_width, wrap
from structural_workbench.report.canvas.pdf import Bookmark, Link, pdf_bytes
from structural_workbench.report.table_layout import Strip
from structural_workbench.report.tables import Table

_TOP, _BOTTOM = 56.0, 48.0
_BODY, _CAPTION = 8.5, 7.5
_CONTENTS_LINE = 14.0


def report_pdf(report: Report, paper: tuple[float, float]) -> bytes:
    body = _Pages(paper)
    marks = [body.chapter(number, chapter) for number, chapter in enumerate(report.chapters, 1)]
    # The contents take as many pages whatever numbers they show.
    before = len(_front_matter(report, paper, marks)[0].pages)
    marks = [mark._replace(page=mark.page + before) for mark in marks]
    front, links = _front_matter(report, paper, marks)
    pages = front.pages + body.pages
    for number, page in enumerate(pages, 1):
        _frame(page, report, number, len(pages))
    block = report.title_block
    information = {"Title": report.title, "Author": block["Author"], "Producer": block["Program"]}
    return pdf_bytes(pages, information, marks, links)


def _text(text: str, size: float, width: float = TEXT_WIDTH, **style: object) -> list[Strip]:
    strips = []
    for line in wrap(text, size, width, bool(style.get("bold"))):
        canvas = Canvas(width, 1.38 * size)
        canvas.text(0, size, line, size, **style)
        strips.append(Strip(canvas))
    return strips


def _kept(strips: Sequence[Strip]) -> list[Strip]:
    return [strip._replace(keep_with_next=True) for strip in strips]


def _space(height: float, keep: bool = False) -> Strip:
    return Strip(Canvas(TEXT_WIDTH, height), keep)


class _Pages:
    def __init__(self, paper: tuple[float, float]) -> None:
        self.pages: list[Canvas] = []
        self._paper = paper
        self.left, self._bottom = (paper[0] - TEXT_WIDTH) / 2 + 6, paper[1] - _BOTTOM
        self.y = self._bottom
        self._figures = 0

    @property
    def room(self) -> float:
        return self._bottom - self.y

    def flow(self, strips: Sequence[Strip]) -> list[tuple[int, float]]:
        """Put strips below each other. Gives the page and height at which each stands."""
        needed = [0.0] * (len(strips) + 1)
        for at, strip in reversed(list(enumerate(strips))):
            needed[at] = strip.canvas.height + needed[at + 1] * strip.keep_with_next
        places = []
        for strip, height in zip(strips, needed, strict=False):
            height = height if height <= self._bottom - _TOP else strip.canvas.height
            is_space = not strip.canvas.marks
            if height > self.room and not (is_space and self.pages):
                self.pages.append(Canvas(*self._paper))
                self.y = _TOP
                if strip.heading:
                    self._put(strip.heading)
            places.append((len(self.pages) - 1, self.y))
            self._put(strip.canvas)
        return places

    def _put(self, canvas: Canvas) -> None:
        self.pages[-1].inset(self.left, self.y, canvas)
        self.y += canvas.height

    def chapter(self, number: int, chapter: Chapter) -> Bookmark:
        title = f"{number}  {chapter.title}"
        self.y += 16 if self.room > 260 and not chapter.has_own_page else self.room
        rule = Canvas(TEXT_WIDTH, 9)
        rule.line((0, 2), (TEXT_WIDTH, 2), stroke=ACCENT, width=0.9)
        strips = _kept([*_text(title, 13, colour=ACCENT, bold=True), Strip(rule)])
        blocks = list(chapter.blocks)
        if isinstance(blocks[0], Paragraph) and len(blocks) > 1:
            strips += _kept(self._strips([blocks.pop(0)]))
        while blocks:
            pair = [one for one in blocks[:2] if _is_half(one)] if _is_half(blocks[0]) else []
            strips += self._strips(pair or blocks[:1])
            del blocks[: len(pair) or 1]
        page, y = self.flow(strips)[0]
        self.y += self.room * chapter.has_own_page
        return Bookmark(title, page, y - 10)

    def _strips(self, blocks: Sequence[Block]) -> list[Strip]:
        block = blocks[0]
        if isinstance(block, Heading):
            return [_space(5), *_kept([*_text(block.text, 10, bold=True), _space(4)])]
        if isinstance(block, Paragraph):
            return [*_text(block.text, _BODY, colour=AMBER if block.is_warning else INK), _space(6)]
        if isinstance(block, Table):
            title = _kept(_text(block.title, 8, bold=True))
            remark = _kept(_text(block.remark, 7, colour=GREY)) if block.remark else []
            return [*title, *remark, _space(2, True), *table_layout.strips(block), _space(11)]
        return [self._figure_row([one for one in blocks if isinstance(one, Figure)]), _space(10)]

    def _figure_row(self, figures: Sequence[Figure]) -> Strip:
        row, tallest = Canvas(TEXT_WIDTH, 0), max(figure.canvas.height for figure in figures)
        for place, figure in enumerate(figures):
            self._figures += 1
            x, y = place * (HALF_WIDTH + GUTTER), tallest + 2
            row.inset(x, (tallest - figure.canvas.height) / 2, figure.canvas)
            caption = f"Figure {self._figures}. {figure.caption}"
            for line in _text(caption, _CAPTION, figure.canvas.width, colour=GREY):
                row.inset(x, y, line.canvas)
                y += line.canvas.height
            row.height = max(row.height, y)
        return Strip(row)


def _is_half(block: Block) -> bool:
    return isinstance(block, Figure) and block.canvas.width <= HALF_WIDTH


def _front_matter(
    report: Report, paper: tuple[float, float], marks: Sequence[Bookmark]
) -> tuple[_Pages, list[Link]]:
    pages = _Pages(paper)
    pages.flow(_text("STRUCTURAL ANALYSIS", 9, colour=GREY))
    pages.flow([*_text(report.title, 20, colour=ACCENT, bold=True), _space(10)])
    for name, value in (*report.title_block.items(), ("Checked by", ""), ("Signature, date", "")):
        lines = wrap(value, 9, TEXT_WIDTH - 110)
        row = Canvas(TEXT_WIDTH, 12 * len(lines) + (6 if name in report.title_block else 16))
        row.text(0, row.height - 12 * len(lines) + 6.5, name, 8, colour=GREY)
        for number, line in enumerate(lines):
            row.text(110, 12.5 + 12 * number, line, 9)
        row.line((0, row.height), (TEXT_WIDTH, row.height), stroke=FAINT, width=0.4)
        pages.flow([Strip(row)])
    pages.flow([_space(12), Strip(report.cover), _space(6)])
    pages.flow(_kept([*_text("Contents", 13, colour=ACCENT, bold=True), _space(4)]))
    links = []
    for mark in marks:
        row, title = Canvas(TEXT_WIDTH, _CONTENTS_LINE), shortened(mark.title, 9, TEXT_WIDTH - 50)
        row.text(0, 10, title, 9)
        row.text(TEXT_WIDTH, 10, str(mark.page + 1), 9, align=1.0)
        start = text_width(title, 9) + 6
        row.line((start, 10), (TEXT_WIDTH - 22, 10), stroke=FAINT, dash=(0.1, 3), width=0.8)
        ((page, y),) = pages.flow([Strip(row)])
        links.append(Link(page, (pages.left, y, pages.left + TEXT_WIDTH, y + row.height), mark))
    return pages, links


def _frame(page: Canvas, report: Report, number: int, count: int) -> None:
    left, block = (page.width - TEXT_WIDTH) / 2 + 6, report.title_block
    right, foot = left + TEXT_WIDTH, page.height - 28
    if number > 1:
        page.text(left, 36, shortened(report.title, 7.5, 245), 7.5, colour=GREY)
        page.text(right, 36, shortened(block["Project"], 7.5, 245), 7.5, colour=GREY, align=1.0)
        page.line((left, 41), (right, 41), stroke=FAINT, width=0.4)
    page.text(left, foot, f"{block['Program']} · {block['Date']}", 7.5, colour=GREY)
    page.text(right, foot, f"Page {number} of {count}", 7.5, colour=GREY, align=1.0)
