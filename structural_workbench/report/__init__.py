"""Results as tables, figures and files. Needs no FreeCAD."""

from structural_workbench.report.exporting import export

__all__ = ["export"]
