"""Cross-sections: by dimensions, from the catalogue or from any outline."""

from structural_workbench.solver.sections.catalogue import catalogue_names, catalogue_section
from structural_workbench.solver.sections.entries import expand_section
from structural_workbench.solver.sections.outlines import outline_section
from structural_workbench.solver.sections.properties import SectionProperties
from structural_workbench.solver.sections.shapes import SHAPES, Dimension, Shape, shape_section

__all__ = [
    "SHAPES",
    "Dimension",
    "SectionProperties",
    "Shape",
    "catalogue_names",
    "catalogue_section",
    "expand_section",
    "outline_section",
    "shape_section",
]
