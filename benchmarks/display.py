"""How long the 3D view takes to switch results on a large frame: `python -m benchmarks.display`.

It starts FreeCAD's GUI under Xvfb, as the tests do, so a software renderer draws the picture.
"""

import argparse
import json
import runpy
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
QUANTITIES = ("Vz", "My", "Mz", "N", "Mx", "u", "reactions", "My")


def measure(gui: Any, model: str, output: str) -> None:
    """Runs inside FreeCAD. Each time is from the choice to the finished frame."""
    from structural_workbench import api
    from structural_workbench.gui import results, views
    from structural_workbench.gui.views.choice import sources_of

    analysis = api.import_model(gui.doc, model)
    solved = api.solve(analysis)
    results.open_panel(analysis)
    views.look_at(analysis)
    gui.settle(0.5)
    first, second, *_, envelope = sources_of(solved)
    steps = [(first, name) for name in QUANTITIES] + [(second, "My"), (envelope, "My")]
    rows = []
    for source, quantity in steps:
        start, processor = time.perf_counter(), time.process_time()
        views.show_results(analysis, source=source, quantity=quantity)
        gui.view.redraw()
        gui.settle()
        seconds = time.perf_counter() - start, time.process_time() - processor
        rows.append([sources_of(solved)[source], quantity, *seconds])
    gui.screenshot("benchmark-display")
    Path(output).write_text(json.dumps({"members": len(solved.model.members), "rows": rows}))


def main() -> None:
    from benchmarks import models

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--storeys", type=int, default=21, help="of 341 members each")
    arguments = parser.parse_args()
    session = runpy.run_path(str(ROOT / "tests" / "gui" / "session.py"))["Session"]()
    with tempfile.TemporaryDirectory() as folder:
        model, output = Path(folder, "frame.json"), Path(folder, "times.json")
        model.write_text(json.dumps(models.frame(storeys=arguments.storeys, cases=3)))
        try:
            paths = {"model": str(model), "output": str(output)}
            failure, printed = session.run(Path(__file__).resolve(), "measure", paths)
        finally:
            session.close()
        if failure:
            sys.exit(f"{failure}\n{printed}")
        found = json.loads(output.read_text())
    print(f"{found['members']} members\n{'Case':30}{'Quantity':12}{'Clock, s':>10}{'CPU, s':>10}")
    for case, quantity, clock, processor in found["rows"]:
        print(f"{case:30}{quantity:12}{clock:10.2f}{processor:10.2f}")


if __name__ == "__main__":
    main()
