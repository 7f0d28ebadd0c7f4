"""A report as one HTML file that needs no other, and holds no script."""

import html
from collections.abc import Iterator
from importlib import resources
from itertools import count

from structural_workbench.report.blocks import HALF_WIDTH, Block, Figure, Heading, Paragraph, Report
from structural_workbench.report.canvas import printable
from structural_workbench.report.canvas.svg import svg_text
from structural_workbench.report.tables import Table

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def _escaped(text: str) -> str:
    return html.escape(printable(text))


def report_html(report: Report, paper: str) -> str:
    style = resources.files(__package__).joinpath("web_page.css").read_text("utf-8")
    entries = {**report.title_block, "Checked by": "", "Signature, date": ""}
    chapters, figures = list(enumerate(report.chapters, 1)), count(1)
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_escaped(report.title)}</title>",
        f"<style>\n{style}@page {{ size: {paper}; }}\n</style></head><body>",
        f"<header><p>Structural analysis</p><h1>{_escaped(report.title)}</h1><dl>",
        *(f"<dt>{name}</dt><dd>{_escaped(value)}</dd>" for name, value in entries.items()),
        f"</dl><figure>{svg_text(report.cover, report.title)}</figure></header>",
        "<nav><h2>Contents</h2><ol>",
        *(f'<li><a href="#chapter-{n}">{_escaped(one.title)}</a></li>' for n, one in chapters),
        "</ol></nav>",
    ]
    for number, chapter in chapters:
        parts.append(f'<section id="chapter-{number}"><h2>{number} {_escaped(chapter.title)}</h2>')
        parts += [_block(block, figures) for block in chapter.blocks]
        parts.append("</section>")
    return "\n".join([*parts, "</body></html>\n"])


def _block(block: Block, figures: Iterator[int]) -> str:
    if isinstance(block, Heading):
        return f"<h3>{_escaped(block.text)}</h3>"
    if isinstance(block, Paragraph):
        opening = '<p class="warning">' if block.is_warning else "<p>"
        return f"{opening}{_escaped(block.text)}</p>"
    if isinstance(block, Figure):
        opening = '<figure class="half">' if block.canvas.width <= HALF_WIDTH else "<figure>"
        caption = f"<figcaption>Figure {next(figures)}. {_escaped(block.caption)}</figcaption>"
        return f"{opening}{svg_text(block.canvas, block.caption)}{caption}</figure>"
    return "\n".join(_table(block))


def _table(table: Table) -> Iterator[str]:
    kinds = [' class="text"' if column.is_text else "" for column in table.columns]
    yield f"<h4>{_escaped(table.title)}</h4>"
    if table.remark:
        yield f'<p class="remark">{_escaped(table.remark)}</p>'
    yield f'<div class="table"><table class="{table.key}"><thead><tr>'
    for kind, column in zip(kinds, table.columns, strict=True):
        unit = f" <span>[{_escaped(column.unit)}]</span>" if column.unit else ""
        yield f"<th{kind}>{_escaped(column.name)}{unit}</th>"
    yield "</tr></thead><tbody>"
    for row in table.text_rows():
        cells = (f"<td{kind}>{_escaped(cell)}</td>" for kind, cell in zip(kinds, row, strict=True))
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</tbody></table></div>"
