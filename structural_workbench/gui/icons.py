"""Where the icons are: one SVG for each command, under the command's name."""

from pathlib import Path
from typing import Any

import FreeCADGui

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folder inside the package; a clone has it beside the package.
FOLDER = next(
    (folder for folder in (_PACKAGE / "icons",) if folder.is_dir()), _PACKAGE.parent / "icons"
)


def path(name: str) -> str:
    """The file of an icon such as "Structural_Solve", or the workbench's own if it has none."""
    file = FOLDER / f"{name}.svg"
    return str(file if file.is_file() else FOLDER / "StructuralWorkbench.svg")


def icon(name: str) -> Any:
    """As a QIcon. FreeCAD draws it, since Qt's own reader of SVG icons is not always installed."""
    return FreeCADGui.getIcon(path(name))
