"""An analysis as a model file."""

import json
from pathlib import Path
from typing import Any

from structural_workbench.document import running, snapshot
from structural_workbench.document.job import Item
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.report.files import write_files
from structural_workbench.solver.sections import SHAPES


def model_description(analysis: Any) -> dict[str, Any]:
    """In metres and newtons. Sections keep their catalogue names, dimensions and outlines."""
    job = snapshot.take_job(analysis)
    translation = translate(job, mesh_of(job))
    running.build(translation)
    description = dict(translation.description)
    if sections := job.of_type("Section"):
        computed = description["sections"]
        description["sections"] = {
            one.name: _shorthand(one) or computed[one.name] for one in sections
        }
    return description


def _shorthand(section: Item) -> dict[str, Any]:
    values, shape = section.values, section.values["shape"]
    if shape in SHAPES:
        return {"shape": shape} | {one.name: values[one.name] for one in SHAPES[shape].dimensions}
    if shape == "outline":
        return {"shape": shape, "loops": json.loads(json.dumps(values["loops"]))}
    return {"catalogue": values["catalogue"]} if shape == "catalogue" else {}


def export_model(analysis: Any, path: Path) -> None:
    """A file that is already there stays whole until the new one is."""
    write_files({path: _as_text(model_description(analysis)).encode()})


def _as_text(value: Any, depth: int = 0) -> str:
    """JSON with one line for each node, member or load."""
    is_loads = isinstance(value, list) and bool(value) and isinstance(value[0], dict)
    if not (is_loads or (isinstance(value, dict) and depth < 2)):
        return json.dumps(value, ensure_ascii=False)
    indent = "\n" + "  " * depth
    if is_loads:
        return f"[{','.join(f'{indent}  {_as_text(load, 2)}' for load in value)}{indent}]"
    rows = (
        f"{indent}  {_as_text(key)}: {_as_text(item, depth + 1)}" for key, item in value.items()
    )
    return f"{{{','.join(rows)}{indent}}}" + "\n" * (depth == 0)
