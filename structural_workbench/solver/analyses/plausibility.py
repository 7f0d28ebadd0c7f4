"""Warnings about input that is legal but probably not what was meant."""

from collections.abc import Iterator, Sequence

import numpy as np

from structural_workbench.solver.errors import Finding
from structural_workbench.solver.model import BARS, CABLE, Model
from structural_workbench.solver.places import members_finding, model_size, node_finding
from structural_workbench.solver.results.case import CaseResult

_SMALL_MOVEMENT = 0.1  # of the model's size


def input_warnings(model: Model) -> Iterator[Finding]:
    loads, members, plates = model.loads, model.members, model.plates
    materials, sections = model.materials, model.sections

    def about(kind: str, name: str, cause: str) -> Finding:
        return Finding(f"{kind} {name}: {cause}", kind, name)

    yield from model.remarks
    heated = np.append(
        members.material[loads.member_temperatures.member],
        plates.material[loads.plate_temperatures.plate],
    )
    for row in np.unique(heated[materials.thermal_expansion[heated] == 0]):
        cause = "it has no thermal expansion, so temperature loads do nothing. Give its alpha."
        yield about("material", materials.names[row], cause)
    temperatures = loads.member_temperatures
    curved = temperatures.member[temperatures.values[:, 1:].any(axis=1)]
    if len(bars := np.unique(curved[np.isin(members.kind[curved], BARS)])):
        cause = (
            "it carries axial force only, so its temperature gradient has no effect. "
            "Make it a beam to see it curve."
        )
        yield members_finding(model, bars, cause)
    used = np.unique(np.append(members.material, plates.material))
    for row in used[(materials.density[used] == 0) & loads.gravity.any()]:
        cause = "it has no density, so it adds nothing to the self-weight. Give one if it should."
        yield about("material", materials.names[row], cause)
    bending = np.unique(members.section[~np.isin(members.kind, BARS)])
    lacking = (sections.shear_area_y[bending] == 0) | (sections.shear_area_z[bending] == 0)
    for row in bending[lacking & model.settings.shear_deformation]:
        cause = "it lacks a shear area, and is rigid in that shear. Give both Avy and Avz."
        yield about("section", sections.names[row], cause)
    if model.settings.imperfections and model.settings.kind != "second_order":
        yield Finding("The imperfections are left out, since only second order uses them.")


def movement_warnings(model: Model, cases: Sequence[CaseResult]) -> Iterator[Finding]:
    if not cases or len(model.nodes) < 2:
        return
    # Cables are exact however far they move.
    members = model.members
    stiff = members.path[np.repeat(members.kind != CABLE, np.diff(members.path_start))]
    hanging = ~np.isin(np.arange(len(model.nodes)), np.append(stiff, model.plates.nodes))
    moved = np.abs([case.displacements.T[:3] for case in cases]).max(axis=1)
    moved[:, hanging] = 0
    case, node = np.unravel_index(np.argmax(moved), moved.shape)
    if (share := moved[case, node] / model_size(model)) > _SMALL_MOVEMENT:
        cause = (
            f"in {cases[int(case)].name} it moves by {share:.2g} times the size of the model, "
            "but the theory holds for small movements only. Check the units, supports and "
            "stiffnesses."
        )
        yield node_finding(model, int(node), cause)
