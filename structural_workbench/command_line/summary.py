"""The few lines that say what a solve has found."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from structural_workbench.command_line.destinations import is_standard_output
from structural_workbench.solver import CaseResult, Finding, Results


def announce(
    results: Results,
    warnings: Iterable[Finding],
    written: Sequence[Path],
    options: argparse.Namespace,
) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if not options.quiet and not is_standard_output(options.json):
        blocks = [
            [_sizes(results)],
            _cases(results),
            _modes(results),
            [f"Wrote {p}" for p in written],
        ]
        print("\n\n".join(filter(None, map("\n".join, blocks))))


def _sizes(results: Results) -> str:
    counts = results.statistics
    return (
        f"Solved in {counts.seconds:.2f} s. Nodes: {counts.nodes:,}, members: {counts.members:,}, "
        f"plate elements: {counts.plates:,}, unknowns: {counts.unknowns:,}."
    )


def _cases(results: Results) -> list[str]:
    units = results.model.units
    length, force = (f" [{units[key]}]" if key in units else "" for key in ("length", "force"))
    headings = ["Case", f"Largest movement{length}", *(f"Σ R{axis}{force}" for axis in "xyz")]
    headings += ["Out of balance", "Buckling factor"]
    rows = [[name, *_figures(case)] for name, case in results.items()]
    return _aligned([headings, *rows]) if rows else []


def _modes(results: Results) -> list[str]:
    rows = [
        [str(mode.number), f"{mode.frequency:.6g}", f"{mode.period:.6g}"] for mode in results.modes
    ]
    return _aligned([["Mode", "Frequency [Hz]", "Period [s]"], *rows]) if rows else []


def _figures(case: CaseResult) -> list[str]:
    moved = [case.displacements[:, :3]]
    if len(case.model.members):
        moved.append(case.members.diagram().displacements[:, :3])
    largest = np.linalg.norm(np.vstack(moved), axis=1).max()
    reactions = case.reactions[:, :3]
    totals = reactions.sum(axis=0)
    totals[np.abs(totals) < 1e-9 * np.abs(reactions).max()] = 0
    factors = np.empty(0) if case.buckling is None else case.buckling.factors
    return [
        *(f"{value:z.6g}" for value in (largest, *totals)),
        f"{case.balance.error:.0e}",
        f"{factors[0]:.6g}" if len(factors) else "",
    ]


def _aligned(rows: list[list[str]]) -> list[str]:
    """Names to the left and numbers to the right. A column with only a heading is left out."""
    names, *numbers = zip(*rows, strict=True)
    columns = [[name.ljust(max(map(len, names))) for name in names]]
    for cells in numbers:
        if any(cells[1:]):
            width = max(map(len, cells))
            columns.append([cell.rjust(width) for cell in cells])
    return ["   ".join(row).rstrip() for row in zip(*columns, strict=True)]
