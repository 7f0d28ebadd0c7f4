"""Time, memory and answers beside OpenSees and Pynite: `python -m benchmarks.peers --help`."""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import agreement, models
from benchmarks.agreement import Answers

TITLES = {"workbench": "Structural Workbench", "opensees": "OpenSees", "pynite": "Pynite"}
# The best ordering of MUMPS depends on the model, so its runs try PORD, AMF and its own choice.
ORDERINGS = (4, 2, 7)


@dataclass(frozen=True)
class Row:
    title: str
    model: Callable[[], models.Description]
    target: float | None = None  # our time, at most, as a share of OpenSees's
    peers: tuple[str, ...] = ("opensees",)


def _demo_building() -> models.Description:
    from benchmarks.demo_building import demo_building  # the other models need no FreeCAD

    return demo_building()


ROWS = {
    "frame": Row("Frame, 6,820 members, 10 cases", models.frame, 0.7, ("opensees", "pynite")),
    "tower": Row("Tower, 38,430 members, 10 cases", models.tower, 0.7),
    "slab": Row("Slab, 100 × 100 shells", models.slab, 0.7, ("opensees", "pynite")),
    "large-slab": Row("Slab, 300 × 300 shells", lambda: models.slab(300), 0.5),
    "demo": Row("Demo building, 100 mm mesh, 3 cases", _demo_building),
    "triangles": Row("Five floors of irregular triangles, 4 cases", models.building),
}


def measured(python: str, program: str, model: Path, repeat: int, cpu: bool) -> Answers:
    output = model.with_suffix(".npz")
    command = [python, "-m", "benchmarks.measure", program, model, output, *["--cpu"] * cpu]
    if program == "opensees":
        command += ["--ordering", str(ORDERINGS[repeat % len(ORDERINGS)])]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode:
        sys.exit(f"{TITLES[program]} failed under {python}:\n{run.stderr}")
    with np.load(output) as arrays:
        return dict(arrays)


def fastest_runs(row: Row, peer_python: str, repeats: int, cpu: bool = False) -> dict[str, Answers]:
    """The programs take turns, so that a slow spell of the machine hits them alike."""
    runs: dict[str, list[Answers]] = {program: [] for program in ("workbench", *row.peers)}
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.json")
        model.write_text(json.dumps(row.model()))
        for repeat in range(repeats):
            for program, done in runs.items():
                if program != "pynite" or not repeat:  # it is too slow for noise to matter
                    python = sys.executable if program == "workbench" else peer_python
                    done.append(measured(python, program, model, repeat, cpu))
    return {program: min(done, key=lambda run: run["seconds"]) for program, done in runs.items()}


def misses(row: Row, peer: str, ours: Answers, theirs: Answers) -> Iterator[str]:
    if not agreement.agree(found := agreement.differences(ours, theirs)):
        yield f"the answers differ from {TITLES[peer]}'s: {found}"
    if peer == "opensees" and row.target:
        if ours["seconds"] > row.target * theirs["seconds"]:
            yield f"slower than {row.target} of OpenSees"
        if ours["peak_bytes"] > theirs["peak_bytes"]:
            yield "more memory than OpenSees"


def cells(ours: Answers, theirs: Answers) -> Iterator[str]:
    for figure, text in ("seconds", "{:.2f} s"), ("peak_bytes", "{:.0f} MB"):
        scale = 1e-6 if figure == "peak_bytes" else 1
        yield from (text.format(scale * run[figure]) for run in (theirs, ours))
        yield f"{ours[figure] / theirs[figure]:.2g}"
    yield " / ".join(f"{run['build_seconds']:.2f} s" for run in (theirs, ours))
    yield f"{max(agreement.differences(ours, theirs).values()):.0e}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", choices=ROWS, default=list(ROWS))
    parser.add_argument("--peers", default=sys.executable, help="a Python that has them installed")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest of so many runs counts")
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    arguments = parser.parse_args()
    print(
        "| Model | Peer | Its time | Ours | Ratio | Its memory | Ours | Ratio "
        "| Building the model: it / we | Answers differ by |\n" + "|---" * 10 + "|"
    )
    missed = []
    for row in map(ROWS.__getitem__, arguments.models):
        runs = fastest_runs(row, arguments.peers, arguments.repeats, arguments.cpu)
        for peer in row.peers:
            both = runs["workbench"], runs[peer]
            print("|", " | ".join([row.title, TITLES[peer], *cells(*both)]), "|", flush=True)
            missed += [f"MISSED: {row.title}: {miss}" for miss in misses(row, peer, *both)]
    print("", *missed or ["The answers agree, and every target is met."], sep="\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
