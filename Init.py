"""FreeCAD runs this at start-up. Scripts import `structural_workbench.api` when they need it."""

from structural_workbench.document.orphans import watch_openings

watch_openings()
