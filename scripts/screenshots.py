"""Makes the screenshots of the tutorial and the README again, in docs/images/.

    python3 scripts/screenshots.py

It drives the `freecad` on the PATH under Xvfb. The pictures in the repository are from FreeCAD 1.1.
"""

import os
import runpy
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TESTS = ROOT / "tests" / "gui"


def solved_building(gui: Any) -> None:
    """Runs inside FreeCAD."""
    import FreeCAD

    FreeCAD.closeDocument(gui.doc.Name)
    gui.run("ExampleBuilding")
    gui.wait_for_solver()
    gui.run("ShowContours")
    gui.view.getCameraNode().scaleHeight(0.78)
    gui.screenshot("workbench")


def main() -> int:
    os.environ["STRUCTURAL_SHOTS"] = str(ROOT / "docs" / "images")
    session = runpy.run_path(str(TESTS / "session.py"))["Session"]()
    try:
        for path, function in (
            (TESTS / "test_tutorial.py", "test_the_tutorial"),
            (Path(__file__).resolve(), "solved_building"),
        ):
            failure, _ = session.run(path, function, {})
            if failure:
                print(failure, file=sys.stderr)
                return 1
    finally:
        session.close()
    return 0


if __name__ == "__main__":
    sys.exit(main())
