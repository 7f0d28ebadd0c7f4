"""The scripting reference is true and complete."""

import re
from pathlib import Path

from structural_workbench import api
from structural_workbench.document.declaration import NEVER
from structural_workbench.document.objects import DECLARATIONS

DOCS = Path(__file__).parents[2] / "docs"


def test_the_samples_run_and_hold(doc):
    samples = re.findall(r"```python\n(.*?)```", (DOCS / "scripting.md").read_text("utf-8"), re.S)
    names = {}
    exec("\n".join(samples), names)
    assert names["study"].elements == [24, 96, 384]


def test_every_function_and_keyword_is_in_the_manual():
    pages = "".join(page.read_text("utf-8") for page in DOCS.glob("*.md"))
    known = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", pages))))
    fields = (field for one in DECLARATIONS.values() if one.function for field in one.fields)
    keywords = {field.keyword for field in fields if field.editable is not NEVER}
    assert (keywords | {name for name in api.__all__ if name.islower()}) - known == set()
