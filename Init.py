"""FreeCAD runs this at start-up. Scripts import `structural_workbench.api` when they need it."""
