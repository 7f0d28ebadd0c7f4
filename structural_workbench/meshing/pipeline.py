"""From a drawing to its mesh."""

from collections.abc import Callable

from structural_workbench.meshing.drawing import Drawing
from structural_workbench.meshing.mesh import Mesh


def discretise(drawing: Drawing, progress: Callable[[str], None] | None = None) -> Mesh:
    """Join the drawing's lines and mesh its faces. Raises ModelError if that cannot be done.

    `progress` is told each stage as it begins, and may raise to cancel.
    """
    raise NotImplementedError
