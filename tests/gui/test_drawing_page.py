"""The TechDraw page as FreeCAD itself shows and prints it."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import TechDrawGui

from structural_workbench import api
from structural_workbench.examples import portal_frame


def printed_ink(gui, page):
    gui.settle(0.3)
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "page.pdf"))
        TechDrawGui.exportPageAsPdf(page, path)
        image = subprocess.run(["pdftoppm", "-gray", "-r", "50", path], capture_output=True).stdout
    _, size, _, pixels = image.split(b"\n", 3)
    return np.frombuffer(pixels, np.uint8).reshape(-1, int(size.split()[0])) < 240


def test_an_open_page_fills_its_paper_and_follows_a_solve(gui):
    portal = portal_frame.build(gui.doc)
    (page,) = api.add_drawing_page(portal).Group
    api.solve(portal)
    page.ViewObject.doubleClicked()
    first = printed_ink(gui, page)
    columns = np.flatnonzero(first.any(axis=0)) / first.shape[1]
    assert 0.02 < columns[0] < 0.08
    assert 0.92 < columns[-1] < 0.98
    api.update(portal, kind="second_order")
    api.solve(portal)
    second = printed_ink(gui, page)
    assert (first != second).sum() > 200
    assert second.sum() > 0.7 * first.sum()
    page.ViewObject.hide()
