"""From geometry to stored results in FreeCAD, stage by stage: `python -m benchmarks.whole_way`."""

import argparse
import statistics
import time
from collections.abc import Callable
from itertools import product
from typing import Any

from structural_workbench import api, solver
from structural_workbench.document import running, snapshot, storing
from structural_workbench.document.translation import mesh_of, translate
from structural_workbench.examples.sketching import FreeCAD, Part, point

Clock = Callable[[], float]

BAY, STOREY, CASES = 6.0, 3.5, 10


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


def stages(analysis: Any, clock: Clock) -> dict[str, float]:
    seconds = {}

    def timed(stage: str, work: Callable[[], Any]) -> Any:
        started = clock()
        outcome = work()
        seconds[stage] = clock() - started
        return outcome

    job = timed("Reading geometry", lambda: snapshot.take_job(analysis))
    mesh = timed("Joining and meshing", lambda: mesh_of(job))
    translation = timed("Translating", lambda: translate(job, mesh))
    model = timed("Checking the input", lambda: running.build(translation))
    results = timed("Solving", lambda: solver.solve(model))
    solution = running.Solution(results, translation.index, (), job.digest, 1e-3)
    timed("Storing and FEM views", lambda: storing.store(analysis, solution))
    return {**seconds, "All": sum(seconds.values()), "Members": len(model.members)}


def solve_after_an_edit(analysis: Any, load: int, clock: Clock) -> float:
    api.update(analysis.Document.LineLoad, qz=f"{-load} kN/m")
    started = clock()
    api.solve(analysis)
    return clock() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    clock = time.process_time if parser.parse_args().cpu else time.perf_counter
    small = frame(2, 5)
    members = api.solve(small).statistics.members
    again = statistics.median(solve_after_an_edit(small, load, clock) for load in range(1, 12))
    print(f"A frame of {members} members solves again after an edit in {again:.3f} s\n")
    tenth, whole = stages(frame(5, 7), clock), stages(frame(10, 20), clock)
    print(f"| Stage | {tenth.pop('Members')} members | {whole.pop('Members')} members | Growth |")
    print("|---|---|---|---|")
    for stage, seconds in whole.items():
        print(
            f"| {stage} | {tenth[stage]:.2f} s | {seconds:.2f} s | {seconds / tenth[stage]:.0f} |"
        )


if __name__ == "__main__":
    main()
