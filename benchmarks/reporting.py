"""The time to export the demo building's results: `python -m benchmarks.reporting`."""

import sys
import tempfile
import time
from pathlib import Path

from structural_workbench import api
from structural_workbench.examples import building
from structural_workbench.examples.sketching import FreeCAD
from structural_workbench.report.options import FORMATS

TARGET = 10.0  # seconds for the PDF, which comes first and so pays for the imports too


def main() -> int:
    analysis, seconds = building.build(FreeCAD.newDocument()), {}
    print("| Format | Seconds | CPU seconds | Size, kB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix in FORMATS:
            api.solve(analysis)  # so that no export finds extremes that another has worked out
            start, cpu_start = time.perf_counter(), time.process_time()
            files = api.export(analysis, Path(folder, f"building{suffix}"))
            seconds[suffix], cpu = time.perf_counter() - start, time.process_time() - cpu_start
            size = sum(file.stat().st_size for file in files) / 1000
            print(f"| `{suffix}` | {seconds[suffix]:.1f} | {cpu:.1f} | {size:,.0f} |", flush=True)
    is_met = seconds[".pdf"] < TARGET
    print(f"\nThe target of {TARGET:g} s for the report is {'met' if is_met else 'missed'}.")
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
