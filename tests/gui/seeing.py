"""What the tests of views and results share: models to look at, and what the 3D view shows."""

import FreeCAD
import numpy as np

from structural_workbench import api
from structural_workbench.examples import EXAMPLES, sketching
from structural_workbench.gui import views
from structural_workbench.gui.views import palette
from structural_workbench.gui.views.choice import Source
from structural_workbench.gui.views.scene.camera import viewpoint_of

_BACKGROUNDS = {"light": 0xF7F7F7FF, "dark": 0x2B303AFF}


def background(tone):
    view = FreeCAD.ParamGet(palette.VIEW_PREFERENCES)
    view.SetBool("Gradient", False)
    view.SetBool("Simple", True)
    view.SetUnsigned("BackgroundColor", _BACKGROUNDS[tone])


def example(gui, name, solved=True):
    analysis = EXAMPLES[name].build(gui.doc)
    if solved:
        api.solve(analysis)
    look(gui, analysis)
    return analysis


def simple_beam(gui, solved=True):
    """6 m between a pin and a roller. G is 10 kN/m, and Q is 30 kN at 2 m."""
    sketch = sketching.new_sketch(gui.doc, "Beam", "XZ")
    sketching.polyline(sketch, (0, 0), (6, 0))
    gui.doc.recompute()
    analysis = api.add_analysis(gui.doc, plane="XZ")
    material = api.add_material(analysis, "Steel", E="200 GPa", nu=0.3, density="7850 kg/m^3")
    section = api.add_section(analysis, "rectangle", b="100 mm", h="300 mm")
    api.add_members(analysis, [sketch], section, material)
    api.add_support(analysis, [(sketch, "Vertex1")], "pinned")
    api.add_support(analysis, [(sketch, "Vertex2")], ["uz"])
    api.add_line_load(api.add_load_case(analysis, "G"), [sketch], qz="-10 kN/m", name="Floor")
    api.add_point_load(api.add_load_case(analysis, "Q"), [sketch], at="2 m", fz="-30 kN")
    gui.doc.recompute()
    if solved:
        api.solve(analysis)
    look(gui, analysis)
    return analysis


def named(gui, label):
    return gui.doc.getObjectsByLabel(label)[0]


def look(gui, analysis):
    """At the whole structure: square on to a plane one."""
    views.redraw(analysis)
    {"XZ": gui.view.viewFront, "XY": gui.view.viewTop}.get(
        analysis.Plane, gui.view.viewAxonometric
    )()
    gui.view.fitAll()
    gui.settle()
    views.redraw(analysis)


def show(analysis, case, quantity, **more):
    views.show_results(analysis, source=Source("case", case), quantity=quantity, **more)


def picture(analysis):
    return views.act_of(analysis).main.picture


def labels(analysis):
    """The texts that are in the 3D view."""
    return sorted(label.text for label in views.act_of(analysis).main.labels)


def vertices(gui, analysis, colour, layer="main"):
    """Where everything of one colour is drawn, in metres."""
    batches = getattr(views.act_of(analysis), layer).picture.batches
    view = viewpoint_of(gui.view)
    found = [one.spots.placed(view).reshape(-1, 3) for one in batches if one.colour == colour]
    return np.vstack([np.zeros((0, 3)), *found])
