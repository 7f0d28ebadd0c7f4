"""Embeds the characters that a PDF uses, so that it looks the same everywhere and can be copied."""

import io
from collections.abc import Callable

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen

from structural_workbench.report.canvas.fonts import glyph

_EM = 2048
AddObject = Callable[..., str]  # a dictionary's entries and an optional stream → its reference


class EmbeddedFont:
    """Characters are numbered as they are met, from 1."""

    def __init__(self, bold: bool) -> None:
        self._bold = bold
        self._name = "SWBOLD+ReportSans-Bold" if bold else "SWTEXT+ReportSans"
        self._codes: dict[str, str] = {}

    def encode(self, text: str) -> str:
        codes = self._codes
        return "".join(codes.get(c) or codes.setdefault(c, f"{len(codes) + 1:04X}") for c in text)

    def write(self, add: AddObject) -> str:
        self.encode(" ")
        program = self._program()
        widths = " ".join(f"{1000 * glyph(c, self._bold).advance:.1f}" for c in self._codes)
        descriptor = add(
            f"/Type/FontDescriptor/FontName/{self._name}/Flags 4/FontBBox[-1021 -463 1794 1233]"
            "/ItalicAngle 0/Ascent 760/Descent -240/CapHeight 729/StemV 80"
            f"/FontFile2 {add(f'/Length1 {len(program)}', program)}"
        )
        glyphs = add(
            f"/Type/Font/Subtype/CIDFontType2/BaseFont/{self._name}/FontDescriptor {descriptor}"
            "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
            f"/CIDToGIDMap/Identity/W[1[{widths}]]"
        )
        return add(
            f"/Type/Font/Subtype/Type0/BaseFont/{self._name}/Encoding/Identity-H"
            f"/DescendantFonts[{glyphs}]/ToUnicode {add('', self._to_unicode().encode())}"
        )

    def _program(self) -> bytes:
        """One TrueType font, whichever fonts the outlines come from."""
        outlines, metrics = {".notdef": TTGlyphPen(None).glyph()}, {".notdef": (_EM, 0)}
        sets: dict[int, object] = {}
        for character, code in self._codes.items():
            font, name, advance = glyph(character, self._bold)
            if id(font) not in sets:
                sets[id(font)] = font.getGlyphSet()
            recording, pen = DecomposingRecordingPen(sets[id(font)]), TTGlyphPen(None)
            recording.glyphSet[name].draw(recording)
            scale = _EM / font["head"].unitsPerEm
            recording.replay(TransformPen(Cu2QuPen(pen, 1.0), (scale, 0, 0, scale, 0, 0)))
            outlines[f"c{code}"] = outline = pen.glyph()
            left = min((x for x, _ in outline.coordinates), default=0)
            metrics[f"c{code}"] = round(advance * _EM), round(left)
        builder = FontBuilder(_EM, isTTF=True)
        builder.setupGlyphOrder(list(outlines))
        builder.setupCharacterMap({})
        builder.setupGlyf(outlines)
        builder.setupHorizontalMetrics(metrics)
        builder.setupHorizontalHeader(ascent=1901, descent=-483)
        builder.setupNameTable({"familyName": "ReportSans", "styleName": "Regular"})
        builder.setupPost(keepGlyphNames=False)
        builder.save(file := io.BytesIO())
        return file.getvalue()

    def _to_unicode(self) -> str:
        pairs = [f"<{code}> <{c.encode('utf-16-be').hex()}>" for c, code in self._codes.items()]
        batches = (pairs[start : start + 100] for start in range(0, len(pairs), 100))
        return "\n".join(
            [
                "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
                "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
                "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
                "1 begincodespacerange <0000> <FFFF> endcodespacerange",
                *("\n".join([f"{len(one)} beginbfchar", *one, "endbfchar"]) for one in batches),
                "endcmap CMapName currentdict /CMap defineresource pop end end",
            ]
        )
