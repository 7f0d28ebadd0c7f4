"""From geometry to stored results in FreeCAD, stage by stage: `python -m benchmarks.whole_way`."""

import argparse
import multiprocessing
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from typing import Any

from structural_workbench import api, solver
from structural_workbench.document import running, snapshot, storing
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.examples import building
from structural_workbench.examples.sketching import FreeCAD, Part, point

Clock = Callable[[], float]

BAY, STOREY, CASES = 6.0, 3.5, 10
WHOLE_WAY, AFTER_AN_EDIT = 5.0, 0.1  # seconds, at most


def frame(bays: int, storeys: int) -> Any:
    """The frame of `models.frame`: one case loads every beam, and nine are wind."""
    document = FreeCAD.newDocument()

    def drawn(shapes: Any) -> list[Any]:
        obj = document.addObject("Part::Feature", "Shape")
        obj.Shape = Part.makeCompound(list(shapes))
        return [obj]

    def at(i: int, j: int, level: int) -> Any:
        return point(BAY * i, BAY * j, STOREY * level)

    grid, levels = range(bays + 1), range(1, storeys + 1)
    joints = list(product(grid, grid, levels))
    columns = drawn(Part.makeLine(at(i, j, k - 1), at(i, j, k)) for i, j, k in joints)
    along_x = [Part.makeLine(at(i - 1, j, k), at(i, j, k)) for i, j, k in joints if i]
    beams = drawn(
        [*along_x, *(Part.makeLine(at(i, j - 1, k), at(i, j, k)) for i, j, k in joints if j)]
    )
    feet = drawn(Part.Vertex(at(i, j, 0)) for i, j in product(grid, grid))
    facade = drawn(Part.Vertex(at(0, j, k)) for j, k in product(grid, levels))

    analysis = api.add_analysis(document)
    steel = api.add_material(analysis, "S355")
    api.add_members(analysis, columns, api.add_section(analysis, "HEB 400"), steel)
    api.add_members(analysis, beams, api.add_section(analysis, "IPE 450"), steel)
    api.add_support(analysis, feet, "fixed")
    api.add_line_load(api.add_load_case(analysis), beams, qz="-20 kN/m")
    for case in range(1, CASES):
        api.add_nodal_load(api.add_load_case(analysis), facade, fx=f"{case} kN", fy="2 kN")
    return analysis


def demo(mesh_size: str) -> Any:
    return building.build(FreeCAD.newDocument(), mesh_size)


# Each pair is a model, and one of about ten times the size.
PAIRS = {
    "frame": (frame, (5, 7), (10, 20)),
    "demo": (demo, ("320 mm",), ("100 mm",)),
    "large-frame": (frame, (10, 20), (25, 35)),
}


def stages(draw: Callable[..., Any], size: tuple[Any, ...], traced: bool) -> dict[str, float]:
    """The seconds of each stage or, if `traced`, the most bytes that Python and NumPy add in it."""
    api.solve(demo("2 m"))  # pays for the imports
    analysis, figures = draw(*size), {}

    def measured(stage: str, work: Callable[[], Any]) -> Any:
        if traced:
            tracemalloc.start()
        started = time.perf_counter()
        outcome = work()
        seconds = time.perf_counter() - started
        figures[stage] = tracemalloc.get_traced_memory()[1] if traced else seconds
        tracemalloc.stop()
        return outcome

    job = measured("Reading geometry", lambda: snapshot.take_job(analysis))
    mesh = measured("Joining and meshing", lambda: mesh_of(job))
    translation = measured("Translating", lambda: translate(job, mesh))
    model = measured("Checking the input", lambda: running.build(translation))
    results = measured("Solving", lambda: solver.solve(model))
    solution = running.Solution(results, translation.index, (), job.digest, 1e-3)
    measured("Storing and FEM views", lambda: storing.store(analysis, solution))
    return figures | {"elements": len(model.members) + len(model.plates)}


def in_new_process(*arguments: Any) -> dict[str, float]:
    """So that no stage finds what an earlier run has left in a cache."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(stages, *arguments).result()


def print_growth(pair: str) -> float:
    """Returns the seconds that the larger model takes in all."""
    draw, *sizes = PAIRS[pair]
    small, large = (in_new_process(draw, size, False) for size in sizes)
    small_memory, large_memory = (in_new_process(draw, size, True) for size in sizes)
    counts = " | ".join(f"{run.pop('elements'):,} elements" for run in (small, large))
    print(f"\n| {pair} | {counts} | Growth | Memory of the larger | Growth |\n" + "|---" * 6 + "|")
    for stage, seconds in large.items():
        memory = large_memory[stage]
        print(
            f"| {stage} | {small[stage]:.2f} s | {seconds:.2f} s | {seconds / small[stage]:.0f} "
            f"| {memory / 1e6:.1f} MB | {memory / small_memory[stage]:.0f} |"
        )
    part, whole = sum(small.values()), sum(large.values())
    print(f"| All | {part:.2f} s | {whole:.2f} s | {whole / part:.0f} | | |", flush=True)
    return whole


def solve_after_an_edit(analysis: Any, load: int) -> float:
    api.update(analysis.Document.LineLoad, qz=f"{-load} kN/m")
    started = time.perf_counter()
    api.solve(analysis)
    return time.perf_counter() - started


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", nargs="+", choices=PAIRS, default=["frame", "demo"])
    pairs = parser.parse_args().models
    small = frame(2, 5)
    members = api.solve(small).statistics.members
    again = statistics.median(solve_after_an_edit(small, load) for load in range(1, 12))
    print(f"A frame of {members} members solves again after an edit in {again:.3f} s")
    seconds = {pair: print_growth(pair) for pair in pairs}
    if again < AFTER_AN_EDIT and seconds.get("frame", 0) < WHOLE_WAY:
        return 0
    print(f"\nMISSED: {AFTER_AN_EDIT} s after an edit, or {WHOLE_WAY:g} s for the whole frame.")
    return 1


if __name__ == "__main__":
    sys.exit(main())
