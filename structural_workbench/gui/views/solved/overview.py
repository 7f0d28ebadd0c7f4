"""The picture of a choice of results."""

from typing import Any

import numpy as np

from structural_workbench.gui.views.choice import DEFORMED, REACTIONS
from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.model.loads import draw_loads
from structural_workbench.gui.views.model.overview import draw_symbols
from structural_workbench.gui.views.model.solids import draw_solids
from structural_workbench.gui.views.offers import EFFECTIVE_LENGTHS, GLOBAL_MOVEMENTS
from structural_workbench.gui.views.picture import Picture
from structural_workbench.gui.views.solved import cables, contours, deformation, diagrams, marks
from structural_workbench.gui.views.solved.reactions import draw_reactions
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.report.quantities import MEMBER_QUANTITIES


def results_picture(setting: Setting) -> Picture:
    choice, subject, structure = setting.choice, setting.subject, setting.structure
    picture = Picture(caption=[_title(setting)])
    picture.caption += [f"Only {setting.portion.title.strip()}"] * bool(choice.part)
    picture.caption += _about_the_state(setting)
    moves = choice.quantity in (DEFORMED, *GLOBAL_MOVEMENTS)
    if moves and subject.shape is not None:
        deformation.draw_deformed(picture, setting)
    elif moves:
        deformation.draw_movement_bounds(picture, setting)
    elif choice.quantity in (REACTIONS, *MEMBER_QUANTITIES, *EFFECTIVE_LENGTHS):
        _draw_on_the_frame(picture, setting)
    else:
        cables.draw_frame(picture, setting, np.ones_like(setting.members))
        contours.draw_contours(picture, setting)
    draw_symbols(picture, structure, setting.switches, hinges=not picture.moves)
    if subject.is_mode:
        return picture
    if choice.reactions or choice.quantity == REACTIONS:
        draw_reactions(picture, setting, is_main=choice.quantity == REACTIONS)
    if choice.loads and subject.case is not None:
        draw_loads(picture, structure, subject.case.factors, setting.units)
    if choice.cuts and subject.shape is not None and not moves:
        marks.draw_cuts(picture, setting)
    marks.draw_notes(picture, setting)
    return picture


def _title(setting: Setting) -> str:
    subject, case = setting.subject, setting.subject.case
    sides: dict[Any, str] = {"min": ", least", "max": ", greatest"}
    if subject.shape is None and len(setting.model.plates) and has_sides(setting.choice.quantity):
        return subject.title + sides.get(setting.choice.side, ", farthest from zero")
    return subject.title + ", second order" * bool(case and case.first_order)


def _about_the_state(setting: Setting) -> list[str]:
    """From a staged state, static results are totals and dynamic ones are changes."""
    state, subject = setting.model.settings.state, setting.subject
    if not state or subject.is_mode or (subject.case and subject.case.name == state):
        return []
    return [f"Total, from the state {state}" if subject.cases else f"Change from the state {state}"]


def has_sides(quantity: str) -> bool:
    """Whether it is shown as contours, which can give only one side of an envelope."""
    return quantity not in (REACTIONS, *MEMBER_QUANTITIES, *EFFECTIVE_LENGTHS)


def _draw_on_the_frame(picture: Picture, setting: Setting) -> None:
    quantity = setting.choice.quantity
    if quantity == REACTIONS and "Sections" in setting.switches:
        draw_solids(picture, setting.structure)
    else:
        parts.draw_plates(picture, setting.structure, filled=not setting.choice.part, mesh=False)
    if quantity == REACTIONS:
        picture.caption.append("Reactions")
        cables.draw_frame(picture, setting, np.ones_like(setting.members))
    elif quantity in EFFECTIVE_LENGTHS:
        marks.draw_effective_lengths(picture, setting)
    else:
        diagrams.draw_diagram(picture, setting)
