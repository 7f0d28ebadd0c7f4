"""Section cuts, pinned notes and effective lengths: figures written at their places."""

from typing import Any

import numpy as np

from structural_workbench.document import locating, notes, tree
from structural_workbench.gui.views.arrows import circle
from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.offers import EFFECTIVE_LENGTHS
from structural_workbench.gui.views.picture import Labels, Picture, Spots
from structural_workbench.gui.views.solved import cables
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.report.units import format_number
from structural_workbench.solver import ModelError
from structural_workbench.solver.plates import PLATE_QUANTITIES, SectionCut, section_cut

# What a cut carries of each family, in axes with x across the cut.
_ACROSS = {"Moments": "mx", "Design moments": "mx", "Transverse shear": "vx"}
_NAMES = {"mx": "m", "mxy": "twist", "vx": "v", "nx": "n", "nxy": "shear"}
_RESULTANTS = ("N", "V along", "V across", "T", "M along", "M in plane")


def _visible(setting: Setting, type_name: str) -> list[Any]:
    found = tree.contents(setting.results.analysis, type_name)
    return [obj for obj in found if obj.Name not in setting.hidden]


def draw_cuts(picture: Picture, setting: Setting) -> None:
    shape, units = setting.subject.shape, setting.units
    for obj in _visible(setting, "SectionCut"):
        try:
            cut = section_cut(shape.plates, shape.members, locating.cut_points(obj))
        except ModelError:
            picture.caption.append(f"{obj.Label} crosses nothing")
            continue
        picture.lines(cut.points[None], "cut", 2.5, on_top=True)
        picture.faces(Spots(cut.points[[0, -1], None], flat=circle(4)[:-1]), "cut", on_top=True)
        if setting.choice.quantity in PLATE_QUANTITIES and len(cut.distances):
            _draw_along(picture, setting, cut)
        forces = cut.local_resultant
        lines = [
            f"{name} = {units.text(value, 'force' if row < 3 else 'moment')}"
            for row, (name, value) in enumerate(zip(_RESULTANTS, forces, strict=True))
            if abs(value) > max(1e-4 * np.abs(forces).max(), 1e-6)
        ]
        text, out = ["\n".join([obj.Label, *lines])], (cut.points[-1] - cut.points[-2])[None]
        picture.label(Labels(Spots(cut.points[-1:]), text.__getitem__, "cut", 2.5, out, True))


def _draw_along(picture: Picture, setting: Setting, cut: SectionCut) -> None:
    chosen = setting.choice.quantity
    quantity = chosen if chosen in _NAMES and chosen[-2:] == "xy" else None
    quantity = quantity or _ACROSS.get(PLATE_QUANTITIES[chosen].family, "nx")
    values, at = cut.values[quantity], cut.values.positions
    if not (largest := np.abs(values).max()) > 1e-6:
        return
    # Membrane forces lie in the plate; moments hang on its tension side.
    directions = cut.values.axes[:, 0] if quantity[0] == "n" else -cut.values.axes[:, 2]
    height = setting.choice.size * min(0.08 * setting.structure.extent, 0.3 * cut.length)
    tips = at + (height * values / largest)[:, None] * directions
    feet, heads = at.reshape(-1, 2, 3), tips.reshape(-1, 2, 3)
    picture.faces(np.hstack([feet, heads[:, ::-1]]), "paper", opacity=0.6, on_top=True)
    picture.lines(heads, "cut", 2.0, on_top=True)
    picture.lines(np.stack([at, tips], axis=1), "cut", 1.0, on_top=True)
    rows = [row for row in {values.argmin(), values.argmax()} if abs(values[row]) > 0.02 * largest]
    dimension = PLATE_QUANTITIES[quantity].dimension
    texts = [f"{_NAMES[quantity]} {setting.units.text(values[row], dimension)}" for row in rows]
    picture.label(Labels(Spots(tips[rows]), texts.__getitem__, "cut", 2.0, (tips - at)[rows]))


def draw_notes(picture: Picture, setting: Setting) -> None:
    """Each note's value in the case on show, or its range in an envelope."""
    subject = setting.subject
    for note in _visible(setting, "Note") if subject.cases or subject.shape else ():
        try:
            pinned = notes.pinned_note(note, setting.results.solution)
            text = pinned.reading(list(subject.cases.values()) or [subject.shape], setting.units)
        except ModelError as error:
            picture.caption.append(str(error))
            continue
        at = pinned.position[None]
        leader = np.array([[0.0, 0], [22, 30]])
        picture.lines(Spots(at[:, None], flat=leader), "note", 1.5, on_top=True)
        picture.faces(Spots(at[:, None], flat=circle(4)[:-1]), "note", on_top=True)
        picture.label(
            Labels(Spots(at, flat=leader[1]), [text].__getitem__, "note", 5.0, boxed=True)
        )


def draw_effective_lengths(picture: Picture, setting: Setting) -> None:
    structure, units = setting.structure, setting.units
    case: Any = next(iter(setting.subject.cases.values()))
    axis = EFFECTIVE_LENGTHS.index(setting.choice.quantity)
    found, lengths = case.buckling.effective_lengths[:, axis], structure.pieces.member_lengths
    is_known = ~np.isnan(found) & setting.members
    picture.caption.append(f"Effective length about {'yz'[axis]}, from the first mode")
    if not is_known.any():
        picture.caption.append("No member is in compression")
    cables.draw_frame(picture, setting, ~is_known)
    picture.lines(parts.piece_ends(structure)[is_known[structure.pieces.member]], "negative", 3.5)
    rows = np.flatnonzero(is_known)
    at, _ = parts.along_members(structure, rows, lengths[rows] / 2)
    ratio = found[rows] / lengths[rows]

    def text(row: int) -> str:
        return f"{units.text(found[rows[row]], 'length')} = {format_number(ratio[row])} L"

    picture.label(Labels(Spots(at), text, "negative", 1 / ratio))
