"""Says what is wrong with text that is not JSON, in the terms of whoever typed it."""

import json
import re

# What stands before the fault, what stands at it, and the remedy. The first that fits counts.
_REMEDIES = (
    (r"", r"//|/\*|#", "JSON has no comments: remove this one."),
    (r"\A\s*\Z", r"[^{]", "A model file starts with '{': remove any title or text above it."),
    (r"\d,\Z", r"\d", "JSON needs a decimal point, not a decimal comma."),
    (r"", r";", "JSON separates values with commas, not semicolons."),
    # Python points either at such a comma or at the bracket after it.
    (r",\s*\Z", r"[\]}]", "Remove the comma before the closing bracket."),
    (r"", r",\s*[\]}]", "Remove the comma before the closing bracket."),
    (r"", r"['‘’“”„]", 'JSON needs straight double quotes, as in "name".'),
    (r"", r"[−–—]", "Write a minus sign as the plain -."),
    (r"", r"[\xa0\u2000-\u200f\u202f\u3000\ufeff]", "Retype the unusual space there."),
    (r"", r"-?\.", "Put a digit on both sides of the decimal point."),
    (r"", r"True|False|None", "Write true, false and null in small letters."),
    (r"", r"\s*\Z", "The file ends too early: it is cut off, or lacks a closing bracket."),
)
_NEARBY = 200  # characters


def syntax_fault(error: json.JSONDecodeError) -> str:
    if not error.doc.strip():
        return "the file is empty. Give a model file in JSON."
    before = error.doc[max(error.pos - _NEARBY, 0) : error.pos]
    after = error.doc[error.pos : error.pos + _NEARBY]
    fitting = (
        remedy
        for left, right, remedy in _REMEDIES
        if re.search(left, before) and re.match(right, after)
    )
    return (
        f"this is not valid JSON at line {error.lineno}, column {error.colno} ({error.msg}). "
        f"{next(fitting, 'Correct the JSON there.')}"
    )
