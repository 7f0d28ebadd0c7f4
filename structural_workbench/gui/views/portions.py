"""The parts of a structure that results can be limited to: objects, faces, storeys and frames."""

from typing import NamedTuple

import numpy as np

from structural_workbench.api import AnalysisResults
from structural_workbench.gui.views.model.parts import plate_cells
from structural_workbench.report.units import Units, format_coordinate
from structural_workbench.solver.arrays import Bools, Floats

_MOST = 60  # faces of one object, or planes across one axis


class Portion(NamedTuple):
    heading: str
    title: str
    members: Bools
    plates: Bools


def portions_of(results: AnalysisResults, units: Units) -> dict[str, Portion]:
    """By the name of an object or a face, or by a plane such as "Z=3.5". The whole is ""."""
    model, index = results.model, results.index
    owners = np.array([index.members[name][0] for name in model.members.names], object)
    faces, group = model.plates.group_names, model.plates.group
    face_owners = np.array([index.source("plate", name)[0] for name in faces], object)
    no_members = np.zeros(len(owners), bool)
    found = {"": Portion("", "Whole structure", ~no_members, np.ones(len(group), bool))}
    for name in dict.fromkeys((*owners, *face_owners)):
        own = np.flatnonzero(face_owners == name)
        if obj := results.analysis.Document.getObject(name):
            found[name] = Portion("Objects", obj.Label, owners == name, np.isin(group, own))
        for face in own if 1 < len(own) <= _MOST else ():
            found[faces[face]] = Portion("Objects", f"    {faces[face]}", no_members, group == face)
    for axis in 2, 0, 1:
        found |= _planes(results, axis, units)
    return {
        key: one
        for key, one in found.items()
        if not key or not (one.members.all() and one.plates.all())
    }


def _planes(results: AnalysisResults, axis: int, units: Units) -> dict[str, Portion]:
    model, name = results.model, "XYZ"[axis]
    if model.plane is not None:
        return {}
    along = model.nodes.positions[:, axis].round(3) + 0.0

    def level(low: Floats, high: Floats) -> Floats:
        return np.where(low == high, low, np.nan)

    path, starts = along[model.members.path], model.members.path_start[:-1]
    members = level(np.minimum.reduceat(path, starts), np.maximum.reduceat(path, starts))
    corners = along[plate_cells(results.raw.structure)]
    plates = level(corners.min(axis=1), corners.max(axis=1))
    every = np.append(members, plates)
    levels, counts = np.unique(every[~np.isnan(every)], return_counts=True)
    levels = levels[counts >= 3]
    return {
        f"{name}={one:g}": Portion(
            "Levels" if axis == 2 else "Frames",
            f"{name} = {format_coordinate(units.convert(one, 'length'))} {units.symbol('length')}",
            members == one,
            plates == one,
        )
        for one in (levels if len(levels) <= _MOST else ())
    }
