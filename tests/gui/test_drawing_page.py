"""The TechDraw page as FreeCAD itself shows and prints it."""

import re
import subprocess
import tempfile
from pathlib import Path

import TechDrawGui

from structural_workbench import api
from structural_workbench.examples import portal_frame


def test_an_open_page_follows_a_solve_and_fills_its_paper(gui):
    portal = portal_frame.build(gui.doc)
    (page,) = api.add_drawing_page(portal).Group
    api.solve(portal)
    page.ViewObject.doubleClicked()
    gui.settle(0.3)
    api.update(portal, kind="second_order")
    api.solve(portal)
    gui.settle(0.3)
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "page.pdf"))
        TechDrawGui.exportPageAsPdf(page, path)
        import shutil

        import FreeCAD

        shutil.copy(path, f"/work/scratch/rep_td{FreeCAD.Version()[0]}.pdf")
        text = subprocess.run(
            ["pdftotext", "-bbox", path, "-"], capture_output=True
        ).stdout.decode()
    page.ViewObject.hide()
    assert ">-41.44<" in text
    width = float(re.search(r'<page width="([\d.]+)"', text)[1])
    left = float(re.search(r'xMin="([\d.]+)"[^>]*>Project<', text)[1])
    assert abs(width - 842) < 2
    assert 25 < left < 45
