"""docs/tutorial.md, click by click. scripts/screenshots.py keeps its pictures."""

from pathlib import Path

import FreeCAD
import FreeCADGui
import pytest
import Sketcher
from hand import Hand
from PySide import QtGui

from structural_workbench import api

SPAN, HEIGHT = 6, 4


def draw_the_frame(gui, hand):
    def choose_plane(dialog):
        hand.click(dialog.findChild(QtGui.QRadioButton, "XZ_radioButton"))
        hand.press("OK")

    hand.in_next_dialog(choose_plane)
    hand.tool("Sketch")
    gui.wait(lambda: gui.has_panel)
    gui.settle(0.5)
    FreeCADGui.runCommand("Sketcher_CreatePolyline", 0)
    for x, z in ((0, 0), (0, HEIGHT), (SPAN, HEIGHT), (SPAN, 0)):
        hand.click_place(x, 0, z)
    hand.do("click", 3)
    # Dimensioning differs from host to host, and is the Sketcher's own affair.
    sketch = gui.doc.Sketch
    for _ in range(sketch.ConstraintCount):
        sketch.delConstraint(0)
    corners = ((0, 0), (0, HEIGHT), (SPAN, HEIGHT), (SPAN, 0))
    for line in range(3):
        for end in (1, 2):
            for kind, size in zip(("DistanceX", "DistanceY"), corners[line + end - 1], strict=True):
                sketch.addConstraint(Sketcher.Constraint(kind, line, end, size * 1000.0))
    hand.press(
        "Leave"
        if any(b.text() == "&Leave" for b in gui.window.findChildren(QtGui.QPushButton))
        else "Close"
    )
    gui.wait(lambda: not gui.has_panel, 20)
    gui.settle(0.3)


def knee_moment(analysis):
    """Of the symmetric frame on fixed feet, and what the column's shear makes of it."""
    foot = api.results(analysis, warn=False)["Dead load"].reaction(FreeCAD.Vector())
    return abs(foot[0] * HEIGHT) - abs(foot[4])


def test_the_tutorial(gui):
    hand = Hand(gui)
    draw_the_frame(gui, hand)

    hand.tool("Analysis")
    gui.screenshot("tutorial-analysis")
    hand.press("OK")

    hand.tool("Members")
    for x, z in ((0, HEIGHT / 2), (SPAN / 2, HEIGHT), (SPAN, HEIGHT / 2)):
        hand.click_place(x, 0, z)
    hand.click(gui.widget("edit section"))
    hand.type("heb 200")
    gui.screenshot("tutorial-members")
    hand.press("OK")
    hand.press("OK")
    assert gui.doc.Members.Section.Label == "HEB 200"

    hand.tool("Support")
    for x in (0, SPAN):
        hand.click_place(x, 0, 0)
    hand.press("Fixed")
    gui.screenshot("tutorial-supports")
    hand.press("OK")

    hand.click_place(SPAN / 2, 0, HEIGHT)
    hand.tool("LineLoad")
    hand.type("-12,5")
    gui.settle(0.6)
    gui.screenshot("tutorial-load")
    hand.do("key", "Return")
    assert not gui.has_panel

    hand.tool("Solve")
    analysis = gui.doc.Analysis
    gui.wait(lambda: api.has_results(analysis))
    gui.screenshot("tutorial-moments")
    # Kleinlogel: qL² / 6(k + 2), with k = h / L. The beam weighs 61.3 kg/m; shortening is left out.
    per_load = SPAN**2 / (6 * (HEIGHT / SPAN + 2))
    assert knee_moment(analysis) == pytest.approx((12.5e3 + 601) * per_load, rel=0.005)

    hand.tool("Live")
    hand.double_click_in_tree("Line load")
    hand.type("-20")
    gui.wait(lambda: knee_moment(analysis) == pytest.approx(20601 * per_load, rel=0.005), 60)
    gui.screenshot("tutorial-live")
    hand.press("OK")

    hand.tool("Export")
    hand.click(gui.widget("path"))
    hand.do("key", "ctrl+a")
    hand.type("frame.pdf")
    gui.screenshot("tutorial-export")
    hand.press("OK")
    gui.wait(lambda: not gui.has_panel)
    assert (Path.home() / "frame.pdf").read_bytes().startswith(b"%PDF")
