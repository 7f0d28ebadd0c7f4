"""FreeCAD runs this when its GUI starts."""

from structural_workbench.gui import register

register()
