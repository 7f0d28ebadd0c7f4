"""Results as tables, figures and files. Needs no FreeCAD."""
