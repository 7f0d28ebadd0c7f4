import TechDrawGui

from structural_workbench import api
from structural_workbench.examples import portal_frame


def test_x(gui):
    portal = portal_frame.build(gui.doc)
    (page,) = api.add_drawing_page(portal).Group
    api.solve(portal)
    page.ViewObject.doubleClicked()
    gui.settle(0.5)
    v = page.Views[0]

    def shot(n):
        gui.settle(0.5)
        TechDrawGui.exportPageAsPdf(page, f"/work/scratch/rep_x{n}.pdf")

    log = [
        v.X,
        v.Y,
        v.Scale,
        v.ScaleType,
        v.Visibility,
        page.Visibility,
        page.KeepUpdated,
        page.Template.Width,
        page.Template.Template,
        len(v.Symbol),
    ]
    open("/work/scratch/rep_x.log", "w").write(str(log))
    import FreeCADGui

    FreeCADGui.getMainWindow().grab().save("/work/scratch/rep_x.png")
    shot(0)
    v.touch()
    gui.doc.recompute()
    shot(1)
    v.Visibility = True
    shot(2)
    api.update(portal, kind="second_order")
    api.solve(portal)
    shot(3)
