"""Cables as they hang, and ties and struts that have gone slack."""

from typing import Any

import numpy as np

from structural_workbench.gui.views.model import parts
from structural_workbench.gui.views.picture import Labels, Picture, Spots, steps_within
from structural_workbench.gui.views.solved.setting import Setting
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.model import CABLE


def sag(setting: Setting, member: Ints, x: Floats) -> Floats:
    """How far places on members hang off their chords. True to scale, and 0 but for cables."""
    found = np.zeros((len(member), 3))
    hangs = setting.model.members.kind[member] == CABLE
    state = hanging_state(setting)
    if state is not None and hangs.any():
        cable, results = member[hangs], state.members
        length = results.lengths[cable]
        here, start, end = (
            results.at(cable, at).displacements[:, :3] for at in (x[hangs], 0 * length, length)
        )
        found[hangs] = here - start - (x[hangs] / length)[:, None] * (end - start)
    return found


def hanging_state(setting: Setting) -> Any:
    """The static case that gives the cables their shape."""
    raw, state = setting.results.raw, setting.model.settings.state
    bases = [raw[state]] if state and state in raw else raw.values()
    return setting.subject.case or next(iter((*bases, *setting.subject.cases.values())), None)


def slack_members(setting: Setting) -> Bools:
    case = setting.subject.case
    return np.zeros(len(setting.model.members), bool) if case is None else case.slack


def draw_frame(picture: Picture, setting: Setting, members: Bools) -> None:
    """The chosen members, undeformed. Those outside the part on show are faint."""
    outside = ~setting.members[setting.structure.pieces.member]
    faint = parts.piece_ends(setting.structure)[outside]
    picture.lines(faint, "ghost", 1.0, opacity=0.8 if len(faint) < 1000 else 0.12)
    members = members & setting.members
    structure, slack = setting.structure, slack_members(setting) & members
    parts.draw_members(picture, structure, members & ~slack)
    ends = parts.piece_ends(structure)[slack[structure.pieces.member]]
    picture.lines(ends, "ghost", 1.5, dashed=True)
    label_slack(picture, setting)
    cables = np.flatnonzero((setting.model.members.kind == CABLE) & members)
    share = np.linspace(0, 1, 25)
    member = np.repeat(cables, len(share))
    x = np.outer(structure.pieces.member_lengths[cables], share).ravel()
    at = parts.along_members(structure, member, x)[0] + sag(setting, member, x)
    picture.lines(at, "bar", 2.0, cells=steps_within(member))


def label_slack(picture: Picture, setting: Setting) -> None:
    rows = np.flatnonzero(slack_members(setting) & setting.members)
    lengths = setting.structure.pieces.member_lengths[rows]
    at, _ = parts.along_members(setting.structure, rows, 0.3 * lengths)
    picture.label(Labels(Spots(at), lambda _: "slack", "text", 0.9, boxed=True))
