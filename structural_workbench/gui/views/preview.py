"""The model as the solver would get it, made from whatever part of an analysis is sound."""

from dataclasses import dataclass, replace
from typing import Any

from structural_workbench import solver
from structural_workbench.document import snapshot, translation, tree
from structural_workbench.document.index import Index
from structural_workbench.document.job import Job
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.system.structure import Structure

_NEVER_HIDDEN = ("Section", "Members", "Plate", "MeshRefinement", "SectionCut", "Note")
# What is given up, step by step, while the rest cannot be built.
_SPARED = (("analysis", "combinations"), ("load_cases",), ("supports", "links", "diaphragms"))


@dataclass(frozen=True)
class Preview:
    structure: Structure
    index: Index
    is_whole: bool


def left_out(analysis: Any, hidden: frozenset[str]) -> frozenset[str]:
    """The supports, hinges and loads among the hidden objects."""
    return frozenset(
        obj.Name
        for obj in tree.contents(analysis)
        if obj.Name in hidden and hasattr(obj, "References")
        if obj.StructuralType not in _NEVER_HIDDEN
    )


def make_preview(analysis: Any, hidden: frozenset[str], true_mesh: bool) -> Preview | None:
    """None while there is nothing to draw. Unless its nodes are asked for, the mesh is coarse."""
    try:
        job, is_whole = snapshot.take_sound_part(analysis)
        if not job.of_type("Members", "Plate"):
            return None
        job = replace(job, items=[item for item in job.items if item.id not in hidden])
        found = translation.translate(job, translation.mesh_of(job if true_mesh else _coarse(job)))
    except ModelError:
        return None
    description, is_whole = dict(found.description), is_whole and not found.faults
    for step, spared in enumerate(_SPARED):
        for table in spared:
            description.pop(table, None)
        try:
            structure = Structure(solver.build_model(description))
            if len(structure.model.plates):
                structure.plates  # noqa: B018 (it refuses elements that have no shape)
        except ModelError:
            continue
        return Preview(structure, found.index, is_whole and step == 0)
    return None


def _coarse(job: Job) -> Job:
    """Each face at the size that suits it, since the user waits for this mesh after each edit."""
    surfaces = tuple(replace(surface, size=0.0) for surface in job.drawing.surfaces)
    return replace(job, drawing=replace(job.drawing, surfaces=surfaces, refinements=()))
