"""What a document holds, and which names are public, as plain data that can be frozen."""

import json
import re
from pathlib import Path

from structural_workbench import api, solver
from structural_workbench.command_line import arguments
from structural_workbench.document import properties, references, tree
from structural_workbench.document.objects import DECLARATIONS

FIXTURES = Path(__file__).parent / "fixtures"
DOCUMENTS = sorted(FIXTURES.glob("*/*.FCStd"))


def inventory(document):
    """By each object's name: its type and label, and the inputs and contents of ours."""
    found = {}
    for obj in document.Objects:
        found[obj.Name] = entry = {"type": tree.type_of(obj) or obj.TypeId, "label": obj.Label}
        if tree.type_of(obj):
            declaration, values = tree.declaration_of(obj), properties.read_values(obj)
            inputs = (field for field in declaration.fields if field.is_input(values))
            entry |= {field.name: values[field.keyword] for field in inputs}
            entry["holds"] = getattr(obj, "Group", [])
            if declaration.geometry:
                entry["references"] = references.get_references(obj)
    return json.loads(json.dumps(found, default=lambda linked: linked.Name))


def assert_whole(document, fixture):
    """A later release may add objects and fields."""
    saved = json.loads(fixture.with_name("objects.json").read_text("utf-8"))
    found = inventory(document)
    for name, entry in saved.items():
        assert {key: found[name][key] for key in entry} == entry, name


def public_names():
    names = [f"{module.__name__}.{name}" for module in (api, solver) for name in module.__all__]
    for one in DECLARATIONS.values():
        names += (f"{one.type}.{field.name} is {field.keyword}" for field in one.fields)
        for field in one.fields:
            options = getattr(field.kind, "options", ())
            names += (f"{one.type}.{field.name} takes {option}" for option in options)
    (commands,) = arguments.parser()._subparsers._group_actions
    for command, parser in commands.choices.items():
        names += (f"{command} {flag}" for flag in re.findall(r"--[\w-]+", parser.format_usage()))
    return sorted(set(names))
