"""Pynite, by its linear analysis with the sparse solver and no stability check."""

from typing import Any

import numpy as np
from Pynite import FEModel3D

from benchmarks.models import Description

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
# Pynite has Y up: its X, Y and Z are our Y, Z and X.
TO_PYNITE = [1, 2, 0, 4, 5, 3]


def build(description: Description) -> FEModel3D:
    model = FEModel3D()
    for name, material in description["materials"].items():
        modulus, poisson = material["E"], material["nu"]
        model.add_material(name, modulus, modulus / (2 + 2 * poisson), poisson, 0.0)
    for name, section in description["sections"].items():
        model.add_section(name, section["A"], section["Iz"], section["Iy"], section["J"])
    for name, (x, y, z) in description["nodes"].items():
        model.add_node(name, y, z, x)
    for name, support in description["supports"].items():
        model.def_support(name, *(FREEDOMS[index] in support["fixed"] for index in TO_PYNITE))
    for name, member in description["members"].items():
        model.add_member(name, *member["nodes"], member["material"], member["section"])
    for name, plate in description["plates"].items():
        model.add_quad(name, *plate["nodes"], plate["thickness"], plate["material"])
    for case, loads in description["load_cases"].items():
        model.add_load_combo(case, {case: 1.0})
        for load in loads:
            if load["type"] == "nodal":
                for direction, force in zip(("FZ", "FX", "FY"), load["force"], strict=True):
                    model.add_node_load(load["node"], direction, force, case)
            elif load["type"] == "line":
                model.add_member_dist_load(load["member"], "FY", *[load["q"][2]] * 2, case=case)
            else:
                for plate in load["plates"]:
                    model.add_quad_surface_pressure(plate, load["q"][2], case)
    return model


def analyse(model: FEModel3D) -> list[Any]:
    model.analyze_linear(check_stability=False)
    return [
        (
            [
                [n.DZ[case], n.DX[case], n.DY[case], n.RZ[case], n.RX[case], n.RY[case]]
                for n in model.nodes.values()
            ],
            [member.f(case).ravel() for member in model.members.values()],
            [quad.moment(0, 0, combo_name=case).ravel()[:2].sum() for quad in model.quads.values()],
        )
        for case in model.load_combos
    ]


def answers(output: list[Any]) -> dict[str, np.ndarray]:
    arrays = map(np.array, zip(*output, strict=True))
    return dict(zip(("displacements", "end_forces", "plate_moments"), arrays, strict=True))
