"""The properties of any outline with holes."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections.profiles import Profile
from structural_workbench.solver.sections.properties import SectionProperties


def outline_section(loops: Sequence[ArrayLike]) -> SectionProperties:
    raise ModelError("only rectangles, circles and tubes can be computed. Give the properties.")


def profile_section(profile: Profile) -> SectionProperties:
    return outline_section(profile)
