"""Reads users' text files, whatever program saved them."""

import codecs
import locale
import os
from pathlib import Path

from structural_workbench.solver.errors import ModelError

LARGEST_FILE = 500_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: str | os.PathLike[str]) -> str:
    return read_text_and_encoding(path)[0]


def read_text_and_encoding(path: str | os.PathLike[str]) -> tuple[str, str]:
    """An encoding that starts with "cp" is a guess, since no file says which code page it has."""
    file = Path(path)
    too_large = ModelError(
        f"{file}: the file is larger than the limit of {LARGEST_FILE // 10**6} MB. "
        "Check that it is the right one, or split the model."
    )
    try:
        if file.stat().st_size > LARGEST_FILE:
            raise too_large
        with file.open("rb") as stream:
            # A pipe or device has no size to ask for.
            data = stream.read() if file.is_file() else stream.read(LARGEST_FILE + 1)
    except OSError as error:
        raise ModelError(f"{file}: {error.strerror}. Check the path.") from None
    if len(data) > LARGEST_FILE:
        raise too_large
    if data.startswith(b"PK\x03\x04"):
        raise ModelError(
            f"{file}: this is a zip archive, such as a FreeCAD document or a spreadsheet, not "
            "text. Export it as text, or end a document's name in .FCStd."
        )
    for encoding in _likely_encodings(data):
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError:
            continue
    raise ModelError(f"{file}: this is not a text file in a known encoding. Save it as UTF-8.")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if b"\0" in data[:2]:
        return ("utf-16-be" if data[0] == 0 else "utf-16-le",)
    own = locale.getencoding().lower()
    return ("utf-8", *([own] if own.startswith("cp") else []), "cp1252", "cp1250")
