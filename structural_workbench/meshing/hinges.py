"""Cuts a mesh open along line hinges."""

from collections.abc import Sequence

from structural_workbench.meshing.mesh import Hinges, Mesh


def split_along(mesh: Mesh, markers: Sequence[str]) -> tuple[Mesh, Hinges]:
    """Give the cells on each side of the markers their own nodes. New nodes go at the end."""
    raise NotImplementedError
