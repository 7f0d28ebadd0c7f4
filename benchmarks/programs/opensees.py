"""OpenSees with MUMPS, set up as fast as we know how: one symmetric factorisation for all cases."""

from collections import defaultdict
from typing import Any

import numpy as np
import openseespy.opensees as ops

from benchmarks.models import Description

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
SHELLS = {3: "ShellDKGT", 4: "ShellMITC4"}


def build(description: Description) -> tuple[int, range, range, range]:
    """Fill the domain. Returns the number of cases and the tags of nodes, members and plates."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    nodes = {name: tag for tag, name in enumerate(description["nodes"], 1)}
    members = {name: tag for tag, name in enumerate(description["members"], 1)}
    for name, position in description["nodes"].items():
        ops.node(nodes[name], *position)
    for name, support in description["supports"].items():
        ops.fix(nodes[name], *(int(freedom in support["fixed"]) for freedom in FREEDOMS))
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("Linear", 2, -1.0, 0.0, 0.0)
    for name, member in description["members"].items():
        material = description["materials"][member["material"]]
        section = description["sections"][member["section"]]
        start, end = (description["nodes"][node] for node in member["nodes"])
        ops.element(
            "elasticBeamColumn",
            members[name],
            *(nodes[node] for node in member["nodes"]),
            section["A"],
            material["E"],
            material["E"] / (2 + 2 * material["nu"]),
            *(section[key] for key in ("J", "Iy", "Iz")),
            2 if start[:2] == end[:2] else 1,
        )
    plates = range(len(members) + 1, len(members) + len(description["plates"]) + 1)
    sections: dict[tuple[str, float], int] = {}
    for tag, plate in zip(plates, description["plates"].values(), strict=True):
        key = plate["material"], plate["thickness"]
        if key not in sections:
            sections[key] = len(sections) + 1
            elastic = (description["materials"][key[0]][name] for name in ("E", "nu"))
            ops.section("ElasticMembranePlateSection", sections[key], *elastic, key[1], 0.0)
        corners = [nodes[node] for node in plate["nodes"]]
        ops.element(SHELLS[len(corners)], tag, *corners, sections[key])
    for case, loads in enumerate(description["load_cases"].values(), 1):
        # Each case acts in its own time step, so the domain never changes between them.
        ops.timeSeries("Rectangular", case, case - 0.5, case + 0.5)
        ops.pattern("Plain", case, case)
        for load in loads:
            if load["type"] == "line":  # on level beams only, whose local z is up
                ops.eleLoad(
                    "-ele", members[load["member"]], "-type", "-beamUniform", 0, load["q"][2]
                )
            else:
                for node, force in _nodal_forces(description, load).items():
                    ops.load(nodes[node], *map(float, force), 0.0, 0.0, 0.0)
    cases = len(description["load_cases"])
    return cases, range(1, len(nodes) + 1), range(1, len(members) + 1), plates


def analyse(model: tuple[int, range, range, range], ordering: int = 7) -> list[Any]:
    """`ordering` is ICNTL(7) of MUMPS."""
    cases, nodes, members, plates = model
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("Mumps", "-matrixType", 1, "-ICNTL7", ordering)
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    output = []
    for _ in range(cases):
        if ops.analyze(1):
            raise RuntimeError("OpenSees could not solve the model.")
        if plates:
            ops.reactions()  # shells find their stresses only when asked for forces
        output.append(
            (
                np.array([ops.nodeDisp(node) for node in nodes]),
                np.array([ops.eleResponse(member, "localForce") for member in members]),
                np.array([ops.eleResponse(plate, "stresses") for plate in plates]),
            )
        )
    return output


def answers(output: list[Any]) -> dict[str, np.ndarray]:
    displacements, end_forces, stresses = map(np.array, zip(*output, strict=True))
    at_centres = stresses.reshape(len(output), -1, 4, 8).mean(axis=2)
    return {
        "displacements": displacements,
        "end_forces": end_forces,
        "plate_moments": at_centres[..., 3] + at_centres[..., 4],
    }


def _nodal_forces(description: Description, load: Description) -> dict[str, Any]:
    """A nodal load as it is, or a pressure on level plates shared among their corners."""
    if load["type"] == "nodal":
        return {load["node"]: load["force"]}
    areas: dict[str, float] = defaultdict(float)
    for name in load["plates"]:
        corners = description["plates"][name]["nodes"]
        points = [description["nodes"][node] for node in corners]
        twice = sum(
            points[i - 1][0] * y - points[i - 1][1] * x for i, (x, y, _) in enumerate(points)
        )
        for node in corners:
            areas[node] += abs(twice) / 2 / len(corners)
    return {node: [area * q for q in load["q"]] for node, area in areas.items()}
