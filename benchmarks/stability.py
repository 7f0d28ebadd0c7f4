"""Second order and buckling of the 6,820-member frame: `python -m benchmarks.stability`."""

import sys

from benchmarks.models import Description, frame
from structural_workbench.solver import Results, build_model, solve

MOST_FOR_SECOND_ORDER, MOST_FOR_BUCKLING = 6, 15


def solved(analysis: Description, level: float = 1.0) -> Results:
    """One combination of gravity and wind, times `level`."""
    combinations = {"ULS": {"G": 1.35 * level, "W1": 1.5 * level}}
    settings = analysis | {"cases": ["ULS"]}
    return solve(build_model(frame() | {"combinations": combinations, "analysis": settings}))


def main() -> int:
    buckled = solved({"type": "buckling", "modes": 1})
    critical = buckled["ULS"].buckling.factors[0]
    rows = [(f"First critical factor, {critical:.2f}", buckled, MOST_FOR_BUCKLING)]
    for level in 1.0, critical / 2:
        title = f"Second order at {level / critical:.2f} of the critical load"
        rows.append((title, solved({"type": "second_order"}, level), MOST_FOR_SECOND_ORDER))
    print("| Analysis of one combination | Factorisations | At most | Time |\n|---|---|---|---|")
    for title, results, most in rows:
        counts = results.statistics
        print(f"| {title} | {counts.factorisations} | {most} | {counts.seconds:.2f} s |")
    return int(any(results.statistics.factorisations > most for _, results, most in rows))


if __name__ == "__main__":
    sys.exit(main())
