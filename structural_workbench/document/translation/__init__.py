"""From a job to the content of a model file, in metres and newtons."""

from structural_workbench.document.translation.description import Translation, mesh_of, translate

__all__ = ["Translation", "mesh_of", "translate"]
