"""One program on one model, in a process of its own: `python -m benchmarks.measure --help`."""

import argparse
import importlib
import json
import resource
import sys
import time
from pathlib import Path

import numpy as np


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="a module of benchmarks.programs")
    parser.add_argument("model", type=Path, help="a model file")
    parser.add_argument("output", type=Path, help="the .npz file for the figures and the answers")
    parser.add_argument("--ordering", type=int, help="of MUMPS, for OpenSees")
    parser.add_argument("--cpu", action="store_true", help="processor time, not the clock's")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter
    options = {} if arguments.ordering is None else {"ordering": arguments.ordering}
    program = importlib.import_module(f"benchmarks.programs.{arguments.program}")
    description = json.loads(arguments.model.read_text())
    start = clock()
    model = program.build(description)
    built = clock()
    output = program.analyse(model, **options)
    figures = {
        "build_seconds": built - start,
        "seconds": clock() - built,
        "peak_bytes": _peak_memory(),
    }
    np.savez(arguments.output, **figures, **program.answers(output))


def _peak_memory() -> int:
    if sys.platform == "linux":  # where ru_maxrss starts from the peak of the parent process
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


if __name__ == "__main__":
    main()
