"""From a model file to geometry and objects that can be edited, and that give the same results."""

from structural_workbench.document.importing.reader import import_model

__all__ = ["import_model"]
