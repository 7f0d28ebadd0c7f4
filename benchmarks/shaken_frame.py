"""A three-storey frame in an earthquake, and the OpenSees answer that the tests compare with.

`python -m benchmarks.shaken_frame > tests/dynamics/opensees_frame.json` needs openseespy.
"""

import json
from collections import defaultdict
from itertools import pairwise

import numpy as np

from benchmarks.models import Description, frame

STEP, STEPS, EVERY = 0.0025, 1600, 10
ELEMENTS_PER_MEMBER = 32
DAMPING, FREQUENCIES = 0.04, (1.0, 6.0)


def shaken_frame() -> Description:
    """Masses on one side make it twist, and the ground moves along X and Y."""
    model = frame(bays=1, storeys=3, cases=1) | {"load_cases": {}}
    model["materials"]["concrete"]["density"] = 2.5
    model["masses"] = {f"1.{j}.{level}": 15.0 * (1 + j) for j in (0, 1) for level in (1, 2, 3)}
    t = STEP * np.arange(STEPS + 1)
    sweeps = 3 * np.sin(4 * t + 3 * t**2), 2 * np.sin(25 * t - 2.5 * t**2)
    excitations = [
        {"type": "table", "ground": axis, "points": np.c_[t, t * np.exp(1 - t) * sweep].tolist()}
        for axis, sweep in zip(([1, 0, 0], [0, 1, 0]), sweeps, strict=True)
    ]
    damping = {"damping": DAMPING, "damping_frequencies": FREQUENCIES}
    quake = {"excitations": excitations, "step": STEP, **damping}
    return model | {"analysis": {"type": "modal", "modes": 12, "histories": {"Quake": quake}}}


def main() -> None:
    import openseespy.opensees as ops

    model = shaken_frame()
    material = model["materials"]["concrete"]
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    tags = {name: tag for tag, name in enumerate(model["nodes"], 1)}
    lumped: dict[int, np.ndarray] = defaultdict(lambda: np.zeros(6))
    for name, position in model["nodes"].items():
        ops.node(tags[name], *position)
        lumped[tags[name]][:3] = model["masses"].get(name, 0.0)
        if name in model["supports"]:
            ops.fix(tags[name], *[1] * 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("Linear", 2, -1.0, 0.0, 0.0)
    for number, member in enumerate(model["members"].values(), 1):
        section = model["sections"][member["section"]]
        places = np.linspace(*(model["nodes"][n] for n in member["nodes"]), ELEMENTS_PER_MEMBER + 1)
        inner = range(100 * number + 1, 100 * number + ELEMENTS_PER_MEMBER)
        for tag, place in zip(inner, places[1:-1].tolist(), strict=True):
            ops.node(tag, *place)
        chain = [tags[member["nodes"][0]], *inner, tags[member["nodes"][1]]]
        properties = section["A"], material["E"], material["E"] / (2 + 2 * material["nu"])
        inertias = [section[key] for key in ("J", "Iy", "Iz")]
        axes = 2 if member["section"] == "column" else 1
        # Its beams have no inertia about their own axis, so the nodes get that.
        twisting = material["density"] * sum(inertias[1:]) * np.abs(places[1] - places[0]) / 2
        mass = "-mass", material["density"] * section["A"]
        for tag, ends in enumerate(pairwise(chain), 100 * number):
            ops.element("elasticBeamColumn", tag, *ends, *properties, *inertias, axes, *mass)
            for end in ends:
                lumped[end][3:] += twisting
    for tag, masses in lumped.items():
        ops.mass(tag, *masses.tolist())
    frequencies = np.sqrt(ops.eigen(model["analysis"]["modes"])) / (2 * np.pi)
    low, high = 2 * np.pi * np.array(FREQUENCIES)
    ops.rayleigh(2 * DAMPING * low * high / (low + high), 2 * DAMPING / (low + high), 0.0, 0.0)
    for axis, one in enumerate(model["analysis"]["histories"]["Quake"]["excitations"], 1):
        values = [value for _, value in one["points"]]
        ops.timeSeries("Path", axis, "-dt", STEP, "-values", *values, values[-1])
        ops.pattern("UniformExcitation", axis, axis, "-accel", axis)
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD")
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    roof, moment = [[0.0, 0.0]], [0.0]
    for _ in range(STEPS // EVERY):
        ops.analyze(EVERY, STEP)
        roof.append(ops.nodeDisp(tags["1.1.3"])[:2])
        moment.append(ops.eleResponse(100, "localForce")[4])
    answer = {
        "source": f"OpenSees {ops.version()}, by benchmarks/shaken_frame.py",
        "every": EVERY,
        "frequencies": frequencies.round(6).tolist(),
        "roof": np.round(roof, 8).tolist(),
        "base_moment": np.round(moment, 4).tolist(),
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
