"""Runs every benchmark, each in a process of its own. `make benchmark` calls this."""

import argparse
import os
import subprocess
import sys

PARTS = {
    "peers": "Beside OpenSees and Pynite",
    "stability": "Second order and buckling",
    "modes": "Vibration modes",
    "whole_way": "From geometry to stored results",
    "display": "Showing results",
    "reporting": "Reports and exports",
}
THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
# Where a machine sets these for an old OpenBLAS, they would slow one program and not the other.
KERNEL_SETTINGS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--peers", default=sys.executable, help="a Python that has them installed")
    parser.add_argument("--threads", type=int, default=os.cpu_count(), help="of BLAS, for all")
    arguments = parser.parse_args()
    environment = {name: text for name, text in os.environ.items() if name not in KERNEL_SETTINGS}
    environment |= dict.fromkeys(THREAD_SETTINGS, str(arguments.threads))
    print(f"BLAS threads: {arguments.threads}")
    failed = []
    for part in arguments.only:
        print(f"\n## {PARTS[part]}\n", flush=True)
        python = arguments.peers if part == "modes" else sys.executable
        options = ["--peers", arguments.peers] if part == "peers" else []
        command = [python, "-m", f"benchmarks.{part}", *options]
        if subprocess.run(command, env=environment, check=False).returncode:
            failed.append(part)
    if failed:
        print(f"\nFailed, or missed a target: {', '.join(failed)}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
