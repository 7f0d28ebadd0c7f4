"""What a report is made of, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass

from structural_workbench.report.canvas import Canvas
from structural_workbench.report.tables import Table

TEXT_WIDTH = 500.0  # points; fits both papers
GUTTER = 12.0
HALF_WIDTH = (TEXT_WIDTH - GUTTER) / 2


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    is_warning: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """Two of half width that follow each other stand side by side."""

    canvas: Canvas
    caption: str


Block = Heading | Paragraph | Figure | Table


@dataclass(frozen=True, eq=False)
class Chapter:
    title: str
    blocks: Sequence[Block]
    has_own_page: bool = False


@dataclass(frozen=True, eq=False)
class Report:
    title: str
    title_block: dict[str, str]
    cover: Canvas
    chapters: Sequence[Chapter]
