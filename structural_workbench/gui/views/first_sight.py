"""A document that was saved without a GUI opens with no camera, and its shapes hidden."""

import zipfile
from typing import Any

from structural_workbench.gui.views.scene.veil import covering_objects


def was_saved_without_gui(document: Any) -> bool:
    try:
        with zipfile.ZipFile(document.FileName) as archive:
            return "GuiDocument.xml" not in archive.namelist()
    except (OSError, zipfile.BadZipFile):
        return False


def show_geometry(analysis: Any) -> None:
    """So that it can be picked."""
    for obj in covering_objects(analysis, for_results=True):
        obj.ViewObject.Visibility = True
