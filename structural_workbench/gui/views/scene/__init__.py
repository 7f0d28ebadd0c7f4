"""Puts pictures into FreeCAD's 3D view, with Coin."""
