"""How our objects appear in the tree and in 3D. Saved files name this module and class."""

from typing import Any

from pivy import coin

from structural_workbench.gui import icons, removal
from structural_workbench.gui.compat import QtCore

_MODE = "Structural"


class ViewProvider:
    """Keeps no state in the file, and draws nothing: `views` does the drawing."""

    def attach(self, view: Any) -> None:
        self.view = view
        for mode in self.getDisplayModes(view):
            view.addDisplayMode(coin.SoGroup(), mode)

    def getDisplayModes(self, view: Any) -> list[str]:
        # A group that has a mode shows all its children again whenever it changes.
        return [] if view.Object.isDerivedFrom("App::DocumentObjectGroup") else [_MODE]

    def getDefaultDisplayMode(self) -> str:
        return _MODE

    def setDisplayMode(self, mode: str) -> str:
        return mode

    def getIcon(self) -> str:
        obj = self.view.Object
        stale = "Stale" if getattr(obj, "OutOfDate", False) else ""
        name = f"Structural_{getattr(obj, 'StructuralType', '')}{stale}"
        # Without Qt's SVG plugin, the tree shows only icons that were drawn before.
        icons.icon(name)
        return icons.path(name)

    def updateData(self, obj: Any, name: str) -> None:
        if name in ("OutOfDate", "StructuralType") and obj.ViewObject:
            obj.ViewObject.signalChangeIcon()

    def doubleClicked(self, view: Any) -> bool:
        # Opening a document needs none of the panels.
        from structural_workbench.gui.panels import object_panel

        return object_panel.open_for(view.Object)

    def setEdit(self, view: Any, mode: int) -> bool:
        """Our panels need no edit mode, which would keep a sketch from being picked."""
        if mode == 0:
            QtCore.QTimer.singleShot(0, lambda: self.doubleClicked(view))
        return False

    def setupContextMenu(self, view: Any, menu: Any) -> None:
        if view.Object.StructuralType != "Folder":
            action = menu.addAction(icons.icon("Structural_Settings"), "Edit")
            action.triggered.connect(lambda: self.doubleClicked(view))

    def onDelete(self, view: Any, elements: Any) -> bool:
        removal.remove_contents(view.Object)
        return True

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__ = dumps
    __setstate__ = loads


def attach(obj: Any) -> None:
    """Give a view provider to an object that is new, or that was saved without a GUI."""
    view = obj.ViewObject
    if view is None:
        return
    if not isinstance(view.Proxy, ViewProvider):
        view.Proxy = ViewProvider()
        view.Visibility = True
