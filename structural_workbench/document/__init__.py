"""The analysis as FreeCAD document objects, and its way to stored results. Needs no GUI."""

from structural_workbench.host import load_freecad

# Importing Part before FreeCAD crashes, so every module below relies on this having run.
load_freecad()
