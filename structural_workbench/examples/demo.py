"""Builds and solves the two-storey building: `python -m structural_workbench.examples.demo`."""

import argparse
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from structural_workbench import api
from structural_workbench.examples import building
from structural_workbench.examples.sketching import FreeCAD

NAME = "building"


def run(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    document = FreeCAD.newDocument("Building")
    try:
        analysis = building.build(document)
        started = time.perf_counter()
        results = api.solve(analysis)
        print(*summary(results, time.perf_counter() - started), sep="\n", flush=True)
        path = folder.resolve() / f"{NAME}.FCStd"
        document.saveAs(str(path))
        print(f"Saved {path}", flush=True)
        for suffix in ".pdf", ".html":
            print("Wrote", *api.export(analysis, path.with_suffix(suffix)), flush=True)
    finally:
        FreeCAD.closeDocument(document.Name)


def summary(results: api.AnalysisResults, seconds: float) -> Iterator[str]:
    counts = results.statistics
    yield (
        f"{results.analysis.Label}: {counts.members} members, {counts.plates} plate elements, "
        f"{counts.unknowns} unknowns, meshed and solved in {seconds:.1f} s"
    )
    yield ""
    headings = ("Sag", "Sway", "Largest My", "Loads X", "Loads Z", "Reactions X", "Reactions Z")
    yield _row("", (*headings, "Out of"))
    yield _row("Case", ("mm", "mm", "kN·m", "kN", "kN", "kN", "kN", "balance"))
    for name, case in results.items():
        yield _row(
            name, (*(f"{value:z.2f}" for value in _figures(case)), f"{case.balance.error:.0e}")
        )
    yield ""
    yield from (f"Warning: {warning}" for warning in results.warnings)


def _figures(case: Any) -> list[float]:
    moved, moments = case.raw.displacements, case.raw.members.extremes("My")
    largest = np.abs([moments.minimum, moments.maximum]).max()
    forces = [largest, *case.balance.loads[[0, 2]], *case.balance.reactions[[0, 2]]]
    movements = [-moved[:, 2].min(), np.hypot(moved[:, 0], moved[:, 1]).max()]
    return [*np.multiply(movements, 1e3), *np.divide(forces, 1e3)]


def _row(name: str, cells: Sequence[str]) -> str:
    return f"{name:<6}" + "".join(f"{cell:>{8 if n < 2 else 13}}" for n, cell in enumerate(cells))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Solve a building, and write its report.")
    parser.add_argument("--out", type=Path, default=Path("demo"), help="the folder for its files")
    folder = parser.parse_args(arguments).out
    try:
        run(folder)
    except (api.ModelError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
