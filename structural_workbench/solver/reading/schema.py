"""The JSON Schema of a model file, from the same declarations that the reader follows.

`python -m structural_workbench.solver.reading.schema` prints it.
"""

import json
from collections.abc import Mapping

from structural_workbench.solver.reading import format as fields
from structural_workbench.solver.reading.records import Record
from structural_workbench.solver.reading.values import Schema

_LONGEST_LINE = 110


def model_schema() -> Schema:
    parts = {
        "material": _with_shorthands(fields.MATERIAL, fields.MATERIAL_SHORTHANDS, "grade"),
        "section": _with_shorthands(
            fields.SECTION, fields.SECTION_SHORTHANDS, "catalogue", "shape"
        ),
        "member": fields.MEMBER_ENTRY.schema(),
        "plate": fields.PLATE.schema(),
        "support": fields.SUPPORT.schema(),
        "link": fields.LINK.schema(),
        "diaphragm": fields.DIAPHRAGM.schema(),
        "load": _by_type(fields.LOADS),
        "imperfection": _by_type(fields.IMPERFECTIONS),
        "spectrum": _by_type(fields.SPECTRA),
        "history": _with(fields.HISTORY, excitations=_listed(_part("excitation"))),
        "excitation": _by_type(fields.EXCITATIONS),
    }
    tables = ("material", "section", "member", "plate", "support", "link", "diaphragm")
    model = _with(
        fields.MODEL,
        format={"const": fields.FORMAT_VERSION},
        units=fields.UNITS.schema(),
        nodes=_named(fields.VECTOR.schema()) | {"minProperties": 1},
        hinges=_listed(fields.NODE.schema()),
        masses=_named(fields.NOT_NEGATIVE.schema()),
        load_cases=_named(_listed(_part("load"))),
        combinations=_named(fields.COMBINATION.schema()),
        analysis=_with(
            fields.ANALYSIS,
            imperfections=_listed(_part("imperfection")),
            spectra=_named(_part("spectrum")),
            histories=_named(_part("history")),
        ),
        **{f"{table}s": _named(_part(table)) for table in tables},
    )
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"Structural Workbench model file, format {fields.FORMAT_VERSION}",
        **model,
        "required": ["nodes"],
        "$defs": parts,
    }


def schema_text() -> str:
    return _layout(model_schema()) + "\n"


def _layout(value: object, indent: str = "") -> str:
    """JSON with a short field on one line, so that a change to the format reads well as a diff."""
    flat, inner = json.dumps(value), indent + "  "
    if isinstance(value, dict) and len(flat) > _LONGEST_LINE:
        rows = (f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    if isinstance(value, list) and len(flat) > _LONGEST_LINE:
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    return flat


def _part(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _named(entry: Schema) -> Schema:
    return {"type": "object", "additionalProperties": entry}


def _listed(entry: Schema) -> Schema:
    return {"type": "array", "items": entry}


def _with(record: Record, **properties: Schema) -> Schema:
    schema = record.schema()
    schema["properties"] |= properties
    return schema


def _with_shorthands(record: Record, shorthands: Record, *sufficient: str) -> Schema:
    schema = Record({**record.fields, **shorthands.fields}).schema()
    choices = [list(record.required), *([field] for field in sufficient)]
    return schema | {"anyOf": [{"required": choice} for choice in choices]}


def _by_type(records: Mapping[str, Record]) -> Schema:
    """With if and then, an editor names the field that is wrong; with oneOf it cannot."""
    return {
        "type": "object",
        "properties": {"type": {"enum": list(records)}},
        "required": ["type"],
        "allOf": [
            {
                "if": {"properties": {"type": {"const": name}}, "required": ["type"]},
                "then": _with(record, type={"const": name}),
            }
            for name, record in records.items()
        ],
    }


if __name__ == "__main__":
    print(schema_text(), end="")
