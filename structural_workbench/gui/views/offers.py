"""The quantities that a set of results can show, and the one to begin with."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from structural_workbench.gui.views.choice import DEFORMED, REACTIONS, Subject
from structural_workbench.report.quantities import MEMBER_QUANTITIES, MOVEMENTS
from structural_workbench.solver.model import BARS, FORCES, THIN_WALLED, Model
from structural_workbench.solver.plates import PLATE_FORCES, PLATE_QUANTITIES
from structural_workbench.solver.results.stations import WARPING_FORCES

BED_PRESSURE = "bed_pressure"
EFFECTIVE_LENGTHS = ("effective_length_y", "effective_length_z")
GLOBAL_MOVEMENTS = ("ux", "uy", "uz")


class Offer(NamedTuple):
    family: str
    title: str


def offers_for(subject: Subject, model: Model) -> dict[str, Offer]:
    return dict(_offers(subject, model))


def _offers(subject: Subject, model: Model) -> Iterator[tuple[str, Offer]]:
    if subject.shape is not None:
        yield DEFORMED, Offer("Deformation", "Mode shape" if subject.is_mode else "Deformed shape")
    if not subject.is_mode:
        for name in GLOBAL_MOVEMENTS:
            yield name, Offer("Deformation", f"{name} – {MOVEMENTS[name].description}, global")
        yield REACTIONS, Offer("Supports", "Reactions")
        if model.plates.bed.any():
            yield BED_PRESSURE, Offer("Supports", "Bed pressure")
        yield from _of_members(subject, model)
        yield from _of_plates(subject, model)
    cases = list(subject.cases.values())
    if subject.shape is not None and cases and cases[0].buckling and len(model.members):
        for name, axis in zip(EFFECTIVE_LENGTHS, "yz", strict=True):
            yield name, Offer("Buckling", f"Lcr,{axis} – Effective length about {axis}")


def _of_members(subject: Subject, model: Model) -> Iterator[tuple[str, Offer]]:
    kinds = model.members.kind
    for name, (symbol, description, dimension) in MEMBER_QUANTITIES.items():
        if name in (*WARPING_FORCES, "sigma_warping"):
            family, is_there = "Warping", (kinds == THIN_WALLED).any()
        else:
            family = "Member stresses" if dimension == "stress" else "Member forces"
            is_axial = name in ("N", "sigma_max", "sigma_min")
            is_there = len(kinds) and (is_axial or not np.isin(kinds, BARS).all())
        if is_there:
            yield name, Offer(family, f"{symbol} – {description}")


def _of_plates(subject: Subject, model: Model) -> Iterator[tuple[str, Offer]]:
    known = getattr(subject.bounds, "plate_quantities", PLATE_QUANTITIES)
    has_strength = np.isfinite(model.materials.yield_strength[model.plates.material]).any()
    for name in known if len(model.plates) else ():
        quantity = PLATE_QUANTITIES[name]
        if subject.shape is None and quantity.dimension == "angle":
            continue
        if name != "utilisation" or has_strength:
            family = f"Plate {quantity.family.lower()}"
            yield name, Offer(family, f"{name} – {quantity.description}")


def leading(subject: Subject, model: Model, names: tuple[str, ...]) -> str:
    """Of some member or plate forces, the one that is largest."""

    def size(name: str) -> float:
        if name in FORCES:
            columns = [FORCES.index(name), 6 + FORCES.index(name)]
            if subject.shape is not None and len(model.members) < 500:
                return np.abs(subject.shape.members.diagram(intervals=2)[name]).max()
            if subject.shape is not None:
                return np.abs(subject.shape.members.end_forces[:, columns]).max()
            bounds = subject.bounds.extremes(name)
        elif subject.shape is not None:
            return np.abs(subject.shape.plates.centre_forces[:, PLATE_FORCES.index(name)]).max()
        else:
            bounds = subject.bounds.of(lambda shape: shape.plates.centres[name])
        return max(bounds.maximum.max(), -bounds.minimum.min())

    return max(names, key=size)


def leading_plate_force(subject: Subject, model: Model) -> str:
    """A moment if the plates bend more than they stretch, and otherwise a membrane force."""
    moment, force = leading(subject, model, ("mx", "my")), leading(subject, model, ("nx", "ny"))
    shape = subject.shape or next(iter(subject.cases.values()), None)
    if shape is None:
        return force if model.plane else moment
    values = shape.plates.centres
    bending = np.abs(6 * values[moment] / model.plates.thickness).max()
    return moment if bending > 0.2 * np.abs(values[force]).max() else force


def first_quantity(subject: Subject, model: Model) -> str:
    """What an engineer would look at first."""
    if subject.is_mode:
        return DEFORMED
    if not len(model.members):
        return leading_plate_force(subject, model)
    return "N" if np.isin(model.members.kind, BARS).all() else leading(subject, model, ("My", "Mz"))
