"""Regenerates docs/images/report.png: `python -m scripts.report_image`. Needs poppler-utils."""

import subprocess
import tempfile
from pathlib import Path

from structural_workbench import api
from structural_workbench.examples import building
from structural_workbench.examples.sketching import FreeCAD

IMAGE = Path(__file__).resolve().parents[1] / "docs" / "images" / "report"


def main() -> None:
    analysis = building.build(FreeCAD.newDocument())
    api.solve(analysis)
    with tempfile.TemporaryDirectory() as folder:
        (path,) = api.export(analysis, Path(folder, "building.pdf"))
        text = subprocess.run(["pdftotext", path, "-"], capture_output=True, check=True).stdout
        page = next(n for n, one in enumerate(text.split(b"\f"), 1) if b"Deformed shape" in one)
        only = ["-f", str(page), "-l", str(page), "-singlefile"]
        subprocess.run(["pdftoppm", "-png", "-r", "100", *only, path, IMAGE], check=True)


if __name__ == "__main__":
    main()
