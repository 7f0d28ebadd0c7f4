"""The command line."""

import argparse
import json
import sys
from pathlib import Path

from structural_workbench import solver

REFUSED = 2


def main() -> int:
    parser = argparse.ArgumentParser(prog="structural-workbench")
    command = parser.add_subparsers(required=True).add_parser("solve")
    command.add_argument("model", type=Path)
    command.add_argument("--json", type=Path, required=True)
    arguments = parser.parse_args()
    try:
        results = solver.solve(solver.read_model(arguments.model))
    except solver.ModelError as error:
        print(error, file=sys.stderr)
        return REFUSED
    for warning in results.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    arguments.json.write_text(json.dumps(solver.results_json(results)), encoding="utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main())
