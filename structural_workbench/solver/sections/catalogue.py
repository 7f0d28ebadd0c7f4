"""Rolled and hollow steel sections by name."""

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections.properties import SectionProperties


def catalogue_names() -> tuple[str, ...]:
    return ()


def catalogue_section(name: str) -> SectionProperties:
    raise ModelError(f"{name!r} is not in the catalogue. Give a shape or the properties.")
