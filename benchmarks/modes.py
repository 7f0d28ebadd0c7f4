"""Twenty modes of the 6,820-member frame, here and in OpenSees: `python -m benchmarks.modes`.

Each run has a process of its own, and is timed from the built model to frequencies and shapes.
"""

import argparse
import json
import subprocess
import sys
import time
from typing import Any

import numpy as np

from benchmarks.models import Description, frame

MODES = 20
DENSITY = 2.5


def heavy_frame() -> Description:
    model = frame(cases=1) | {"load_cases": {}, "analysis": {"type": "modal", "modes": MODES}}
    model["materials"]["concrete"]["density"] = DENSITY
    return model


def workbench() -> tuple[float, Any]:
    """With members refined to 0.1 %, and the count of modes certified."""
    from structural_workbench.solver import build_model, solve

    model = build_model(heavy_frame())
    start = time.process_time()
    modes = solve(model).modes
    np.array([mode.displacements for mode in modes])
    return time.process_time() - start, modes.frequencies


def opensees(elements: int) -> tuple[float, Any]:
    """ARPACK on MUMPS with consistent mass, and so many elements for each beam."""
    import openseespy.opensees as ops

    model = heavy_frame()
    material = model["materials"]["concrete"]
    moduli = material["E"], material["E"] / (2 + 2 * material["nu"])
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    tags = {name: tag for tag, name in enumerate(model["nodes"], 1)}
    for name, position in model["nodes"].items():
        ops.node(tags[name], *position)
    for name in model["supports"]:
        ops.fix(tags[name], *[1] * 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("Linear", 2, -1.0, 0.0, 0.0)
    last = len(tags)
    for member in model["members"].values():
        section, is_beam = model["sections"][member["section"]], member["section"] == "beam"
        count = elements if is_beam else 1
        places = np.linspace(*(model["nodes"][node] for node in member["nodes"]), count + 1)
        chain = [tags[member["nodes"][0]], *range(last + 1, last + count), tags[member["nodes"][1]]]
        for tag, place in zip(chain[1:-1], places[1:-1].tolist(), strict=True):
            ops.node(tag, *place)
        properties = section["A"], *moduli, *(section[key] for key in ("J", "Iy", "Iz"))
        options = 1 if is_beam else 2, "-mass", DENSITY * section["A"], "-cMass"
        for n in range(count):
            ops.element("elasticBeamColumn", last + n, *chain[n : n + 2], *properties, *options)
        last += count
    start = time.process_time()
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("Mumps", "-matrixType", 1)
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    eigenvalues = ops.eigen(MODES)
    np.array([[ops.nodeEigenvector(tag, n + 1) for tag in tags.values()] for n in range(MODES)])
    return time.process_time() - start, np.sqrt(eigenvalues) / (2 * np.pi)


RUNS = {
    "Structural Workbench": workbench,
    "OpenSees, one element a member": lambda: opensees(1),
    "OpenSees, two elements a beam": lambda: opensees(2),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="the best of so many counts")
    parser.add_argument("--only", choices=RUNS, help="run one program once, and print JSON")
    arguments = parser.parse_args()
    if arguments.only:
        seconds, frequencies = RUNS[arguments.only]()
        print(json.dumps([seconds, frequencies.tolist()]))
        return
    print(f"{'Program':32}{'CPU s':>8}{'f1 Hz':>10}{'f20 Hz':>10}")
    for name in RUNS:
        command = [sys.executable, "-m", "benchmarks.modes", "--only", name]
        runs = (
            subprocess.run(command, capture_output=True, check=True, text=True)
            for _ in range(arguments.repeats)
        )
        seconds, frequencies = min(json.loads(run.stdout.splitlines()[-1]) for run in runs)
        print(f"{name:32}{seconds:8.2f}{frequencies[0]:10.5f}{frequencies[-1]:10.5f}", flush=True)


if __name__ == "__main__":
    main()
