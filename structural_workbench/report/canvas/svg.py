"""A canvas as SVG, in the small subset that TechDraw understands too."""

from collections.abc import Iterator
from html import escape

from structural_workbench.report.canvas import Canvas, Inset, Path, Text, printable

FONT_FAMILY = "DejaVu Sans, Verdana, Arial, sans-serif"
_ANCHORS = {0.0: "", 0.5: ' text-anchor="middle"', 1.0: ' text-anchor="end"'}


def svg_text(canvas: Canvas, title: str, millimetres: float | None = None) -> str:
    """With a width in `millimetres`, its inner unit is one too, as TechDraw assumes."""
    scale, unit = (1.0, "pt") if millimetres is None else (millimetres / canvas.width, "mm")
    width, height = f"{scale * canvas.width:.1f}", f"{scale * canvas.height:.1f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}{unit}" '
        f'height="{height}{unit}" viewBox="0 0 {width} {height}">'
        f"<title>{escape(printable(title))}</title>"
        f'<g font-family="{FONT_FAMILY}" stroke-linejoin="round" stroke-linecap="round" '
        f'transform="scale({scale:.5g})">\n' + "\n".join(_elements(canvas)) + "\n</g></svg>"
    )


def _elements(canvas: Canvas) -> Iterator[str]:
    for mark in canvas.marks:
        if isinstance(mark, Inset):
            yield f'<g transform="translate({mark.x:.1f} {mark.y:.1f})">'
            yield from _elements(mark.canvas)
            yield "</g>"
        else:
            yield _text(mark) if isinstance(mark, Text) else _path(mark)


def _path(path: Path) -> str:
    style = f'fill="{path.fill}" fill-rule="nonzero"' if path.fill else 'fill="none"'
    if path.opacity < 1:
        style += f' fill-opacity="{path.opacity:g}"'
    if path.stroke:
        style += f' stroke="{path.stroke}" stroke-width="{path.width:.2f}"'
    if path.dash:
        style += f' stroke-dasharray="{" ".join(map(str, path.dash))}"'
    return f'<path {style} d="{path.commands("M%.1f %.1f", " %.1f %.1f", "Z")}"/>'


def _text(text: Text) -> str:
    style = f'font-size="{text.size:g}" fill="{text.colour}"{_ANCHORS[text.align]}'
    style += ' font-weight="bold"' if text.bold else ""
    return f'<text x="{text.x:.1f}" y="{text.y:.1f}" {style}>{escape(text.text)}</text>'
