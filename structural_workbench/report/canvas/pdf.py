"""Canvases as the pages of a PDF, with bookmarks and links."""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from structural_workbench.report.canvas import Canvas, Inset, Path, Text, printable
from structural_workbench.report.canvas.fonts import text_width
from structural_workbench.report.canvas.pdf_fonts import EmbeddedFont


class Bookmark(NamedTuple):
    title: str
    page: int  # from 0
    y: float


class Link(NamedTuple):
    page: int
    box: tuple[float, float, float, float]  # left, top, right, bottom
    target: Bookmark


def pdf_bytes(
    pages: Sequence[Canvas],
    information: Mapping[str, str],
    bookmarks: Sequence[Bookmark] = (),
    links: Sequence[Link] = (),
) -> bytes:
    file, painter = _File(), _Painter()
    root, resources, *references = (file.reserve() for _ in range(len(pages) + 2))

    def destination(to: Bookmark) -> str:
        return f"/Dest[{references[to.page]}/XYZ 0 {pages[to.page].height - to.y:.1f} null]"

    for number, page in enumerate(pages):
        start = f"1 0 0 -1 0 {page.height} cm 1 j 1 J"
        content = file.add("", "\n".join([start, *painter.operators(page)]).encode())
        annotations = "".join(
            f"<</Subtype/Link/Border[0 0 0]{destination(target)}"
            f"/Rect[{left:.1f} {page.height - bottom:.1f} {right:.1f} {page.height - top:.1f}]>>"
            for on_page, (left, top, right, bottom), target in links
            if on_page == number
        )
        file.add(
            f"/Type/Page/Parent {root}/MediaBox[0 0 {page.width} {page.height}]"
            f"/Resources {resources}/Contents {content}/Annots[{annotations}]",
            at=references[number],
        )
    file.add(painter.resources(file), at=resources)
    file.add(f"/Type/Pages/Count {len(pages)}/Kids[{' '.join(references)}]", at=root)
    outline = _outline(file, [f"/Title{_string(b.title)}{destination(b)}" for b in bookmarks])
    catalogue = file.add(f"/Type/Catalog/Pages {root}/Lang(en){outline}")
    about = file.add("".join(f"/{key}{_string(text)}" for key, text in information.items()))
    return file.finished(f"/Root {catalogue}/Info {about}")


def _string(text: str) -> str:
    return f"<FEFF{printable(text).encode('utf-16-be').hex()}>"


def _outline(file: "_File", entries: list[str]) -> str:
    if not entries:
        return ""
    root, *items = (file.reserve() for _ in range(len(entries) + 1))
    for number, entry in enumerate(entries):
        entry += f"/Prev {items[number - 1]}" if number else ""
        entry += f"/Next {items[number + 1]}" if number + 1 < len(items) else ""
        file.add(f"{entry}/Parent {root}", at=items[number])
    file.add(f"/Type/Outlines/First {items[0]}/Last {items[-1]}/Count {len(items)}", at=root)
    return f"/Outlines {root}"


class _File:
    def __init__(self) -> None:
        self._objects: dict[str, bytes] = {}

    def reserve(self) -> str:
        reference = f"{len(self._objects) + 1} 0 R"
        self._objects[reference] = b""
        return reference

    def add(self, entries: str, stream: bytes | None = None, at: str = "") -> str:
        reference, tail = at or self.reserve(), b""
        if stream is not None:
            packed = zlib.compress(stream, 4)
            entries += f"/Filter/FlateDecode/Length {len(packed)}"
            tail = b"\nstream\n" + packed + b"\nendstream"
        self._objects[reference] = f"<<{entries}>>".encode() + tail
        return reference

    def finished(self, trailer: str) -> bytes:
        data, count = bytearray(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"), len(self._objects) + 1
        table = f"xref\n0 {count}\n0000000000 65535 f \n"
        for number, body in enumerate(self._objects.values(), 1):
            table += f"{len(data):010d} 00000 n \n"
            data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        table += f"trailer\n<</Size {count}{trailer}>>\nstartxref\n{len(data)}\n%%EOF\n"
        return bytes(data) + table.encode()


class _Painter:
    def __init__(self) -> None:
        self._fonts = EmbeddedFont(False), EmbeddedFont(True)
        self._opacities: set[int] = set()

    def resources(self, file: _File) -> str:
        fonts = "".join(f"/F{n} {font.write(file.add)}" for n, font in enumerate(self._fonts))
        states = "".join(f"/A{share}<</ca {share / 100}>>" for share in sorted(self._opacities))
        return f"/Font<<{fonts}>>/ExtGState<<{states}>>"

    def operators(self, canvas: Canvas) -> Iterator[str]:
        for mark in canvas.marks:
            if isinstance(mark, Inset):
                yield f"q 1 0 0 1 {mark.x:.2f} {mark.y:.2f} cm"
                yield from self.operators(mark.canvas)
                yield "Q"
            else:
                yield self._text(mark) if isinstance(mark, Text) else self._path(mark)

    def _text(self, text: Text) -> str:
        x = text.x - (text.align and text.align * text_width(text.text, text.size, text.bold))
        return (
            f"BT {_colour(text.colour)} rg /F{text.bold:d} {text.size:g} Tf 1 0 0 -1 {x:.2f} "
            f"{text.y:.2f} Tm <{self._fonts[text.bold].encode(text.text)}> Tj ET"
        )

    def _path(self, path: Path) -> str:
        style = f"{_colour(path.fill)} rg " if path.fill else ""
        if path.stroke:
            dash = " ".join(map(str, path.dash))
            style += f"{_colour(path.stroke)} RG {path.width:.2f} w [{dash}] 0 d "
        if path.opacity < 1:
            self._opacities.add(share := round(100 * path.opacity))
            style += f"/A{share} gs "
        paint = "B" if path.fill and path.stroke else "f" if path.fill else "S"
        return f"q {style}{path.commands('%.2f %.2f m ', '%.2f %.2f l ', 'h ')}{paint} Q"


def _colour(code: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(code[1:]))
