"""What the tests of views and results share: models to look at, and what the 3D view shows."""

import FreeCAD
import numpy as np
from pivy import coin
from PySide import QtCore, QtGui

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
    gui.settle()
    views.look_at(analysis)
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


def caption(analysis):
    return "\n".join(picture(analysis).caption)


def frame(gui, *lines, **settings):
    """A plane analysis with one steel member for each pair of points, and their sketch."""
    sketch = sketching.new_sketch(gui.doc, "Frame", "XZ")
    for line in lines:
        sketching.polyline(sketch, *line)
    gui.doc.recompute()
    analysis = api.add_analysis(gui.doc, plane="XZ", **settings)
    material = api.add_material(
        analysis, "Steel", E="200 GPa", nu=0.3, density="8000 kg/m^3", alpha="1.2e-5 1/K"
    )
    return (
        analysis,
        sketch,
        api.add_section(analysis, "rectangle", b="100 mm", h="100 mm"),
        material,
    )


def column(gui, **settings):
    """A 4 m cantilever with EI = 1667 kN·m². P is 100 kN down and 1 kN sideways at its top."""
    analysis, sketch, section, material = frame(gui, ((0, 0), (0, 4)), **settings)
    api.add_members(analysis, [sketch], section, material)
    api.add_support(analysis, [(sketch, "Vertex1")], "fixed")
    case = api.add_load_case(analysis, "P")
    api.add_nodal_load(case, [(sketch, "Vertex2")], fx="1 kN", fz="-100 kN")
    return analysis


def solve(gui, analysis):
    api.solve(analysis)
    look(gui, analysis)
    return analysis


def pixel_of(gui, position):
    """Where Coin itself draws a place given in metres, from the lower left."""
    width, height = gui.view.getSize()
    volume = gui.view.getCameraNode().getViewVolume(width / height)
    x, y, _ = volume.projectToScreen(coin.SbVec3f(*(1000.0 * part for part in position))).getValue()
    return np.array([x * width, y * height])


def canvas(gui):
    window = gui.window.findChild(QtGui.QMdiArea).currentSubWindow()
    return window.findChild(QtGui.QGraphicsView).viewport()


def click(gui, position):
    """With the mouse, in the 3D view."""
    gui.settle(0.1)
    x, y = pixel_of(gui, position) / gui.window.devicePixelRatioF()
    widget, left, none = canvas(gui), QtCore.Qt.LeftButton, QtCore.Qt.NoButton
    at = QtCore.QPointF(x, widget.height() - y)
    on_screen = QtCore.QPointF(widget.mapToGlobal(at.toPoint()))
    for kind, button, held in (
        (QtCore.QEvent.MouseMove, none, none),
        (QtCore.QEvent.MouseButtonPress, left, left),
        (QtCore.QEvent.MouseButtonRelease, left, none),
    ):
        event = QtGui.QMouseEvent(kind, at, on_screen, button, held, QtCore.Qt.NoModifier)
        QtGui.QApplication.sendEvent(widget, event)
    gui.settle(0.1)


def rendered(gui, name=None):
    """The 3D view's pixels: rows from the bottom up, of red, green and blue."""
    corner = canvas(gui).mapToGlobal(QtCore.QPoint()) * gui.window.devicePixelRatioF()
    image = gui.screenshot(name).copy(corner.x(), corner.y(), *gui.view.getSize())
    image = image.convertToFormat(QtGui.QImage.Format_RGBA8888)
    pixels = np.frombuffer(bytes(image.constBits()), np.uint8)
    return pixels.reshape(image.height(), image.width(), 4)[::-1, :, :3].astype(int)


def painted(pixels, code):
    """The x and y of the pixels that have a colour."""
    return np.argwhere(np.abs(pixels - list(bytes.fromhex(code[1:]))).max(axis=2) <= 3)[:, ::-1]


def cells(view):
    """A table's texts, by heading."""
    model = view.model()
    return {
        model.headerData(column, QtCore.Qt.Horizontal): [
            model.index(row, column).data() for row in range(model.rowCount())
        ]
        for column in range(model.columnCount())
    }
