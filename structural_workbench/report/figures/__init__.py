"""Annotated drawings of the structure and its results."""
