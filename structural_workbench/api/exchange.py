"""Between documents and model files. See docs/model-file.md."""

import os
from pathlib import Path
from typing import Any

from structural_workbench.document import exporting, importing


def export_model(analysis: Any, path: str | os.PathLike[str]) -> Path:
    """Write the meshed analysis as a model file, in metres and newtons. It needs no results."""
    exporting.export_model(analysis, Path(path))
    return Path(path)


def import_model(
    document: Any, path: str | os.PathLike[str], length: str | None = None, force: str | None = None
) -> Any:
    """Draw a model file and return its analysis. `length` and `force` are units that it lacks."""
    return importing.import_model(document, Path(path), {"length": length, "force": force})
