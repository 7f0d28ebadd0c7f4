"""Joins lines and meshes faces: a Drawing goes in, a Mesh comes out. Lengths are in mm."""

from structural_workbench.meshing.drawing import Drawing, Line, Point, Refinement, Surface
from structural_workbench.meshing.hinges import split_along
from structural_workbench.meshing.mesh import Hinges, Mesh, Remark
from structural_workbench.meshing.pipeline import discretise
from structural_workbench.meshing.shapes import (
    line_from_edge,
    point_from_vertex,
    refinement_from_shape,
    surface_from_face,
)

__all__ = [
    "Drawing",
    "Hinges",
    "Line",
    "Mesh",
    "Point",
    "Refinement",
    "Remark",
    "Surface",
    "discretise",
    "line_from_edge",
    "point_from_vertex",
    "refinement_from_shape",
    "split_along",
    "surface_from_face",
]
