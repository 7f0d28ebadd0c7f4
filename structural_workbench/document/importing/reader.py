"""Imports a model file whole, or not at all."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import FreeCAD

from structural_workbench.document import editing
from structural_workbench.document.importing import loads, restraints, structure
from structural_workbench.document.importing.comparison import require_same_joints
from structural_workbench.document.importing.geometry import Geometry
from structural_workbench.document.importing.maker import Maker
from structural_workbench.document.importing.source import Scale, Source
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.reading.format import METRES, NEWTONS
from structural_workbench.solver.reading.model_file import read_model


def import_model(document: Any, path: str | Path, units: Mapping[str, str | None]) -> Any:
    """Returns the new analysis. `units` gives the length and force where the file names none."""
    if not isinstance(document, FreeCAD.Document):
        raise ModelError(f"import_model: {document!r} is no FreeCAD document. Give one first.")
    model = read_model(path)
    before = {obj.Name for obj in document.Objects}
    try:
        return _build(document, Source(model, _scale(model, units)), Path(path).stem)
    except BaseException as error:
        for name in [obj.Name for obj in document.Objects[::-1] if obj.Name not in before]:
            if document.getObject(name):
                document.removeObject(name)
        if isinstance(error, ModelError):
            prefixed = (Finding(f"{path}: {one}", position=one.position) for one in error.findings)
            raise ModelError(prefixed) from None
        raise


def _scale(model: Model, units: Mapping[str, str | None]) -> Scale:
    sizes = []
    for dimension, known in (("length", METRES), ("force", NEWTONS)):
        name = model.units.get(dimension) or units[dimension] or ""
        size = next((known[unit] for unit in known if unit.lower() == name.lower()), None)
        if size is None:
            fault = f"the unit {name!r} is unknown" if name else f"it has no unit of {dimension}"
            raise ModelError(f"{fault}. Give {dimension} as one of {', '.join(known)}.")
        sizes.append(size)
    return Scale(*sizes)


def _build(document: Any, source: Source, name: str) -> Any:
    geometry = Geometry(document, source, name)
    analysis = editing.create("Analysis", document, {"name": name})
    maker = Maker(analysis, source, geometry)
    structure.add_structure(maker)
    restraints.add_restraints(maker)
    loads.add_loads_and_settings(maker)
    document.recompute()
    require_same_joints(analysis, source)
    return analysis
