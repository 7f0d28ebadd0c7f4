"""Structural analysis of frames, trusses, slabs and shells in FreeCAD."""

__version__ = "0.1.0"
