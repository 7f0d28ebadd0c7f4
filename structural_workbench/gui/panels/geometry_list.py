"""The geometry that an object points at: listed in its panel, and traced in the 3D view."""

from collections.abc import Callable, Sequence
from typing import Any

import Part
from pivy import coin

from structural_workbench.gui import compat, selection
from structural_workbench.gui.compat import QtWidgets
from structural_workbench.gui.panels import widgets

_PICKED, _CHOSEN_IN_LIST = (1.0, 0.55, 0.0), (0.1, 0.85, 0.2)
_MOST_TRACED = 2000


class GeometryList:
    def __init__(
        self, document: Any, change: Callable[[list[Any]], None], offers_all: bool
    ) -> None:
        self._change = change
        self._picked: list[selection.Reference] = []
        self._heading = QtWidgets.QLabel()
        self._heading.setMinimumWidth(40)
        self._list = QtWidgets.QListWidget()
        self._list.setObjectName("references")
        self._list.setSelectionMode(QtWidgets.QAbstractItemView.ExtendedSelection)
        self._list.itemSelectionChanged.connect(self._trace)
        self._remove = widgets.button("Remove", self._remove_chosen, "Remove the selected rows")
        self._all = widgets.button(
            "All",
            self._widen,
            "Take the whole of each listed sketch or shape, also what is added later",
        )
        self._all.setHidden(not offers_all)
        self._clear = widgets.button("Clear", lambda: change([]), "Remove all")
        self._heading.setSizePolicy(
            QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Preferred
        )
        self.widget = widgets.stack(
            widgets.row(self._heading, self._all, self._remove, self._clear), self._list
        )
        self.widget.setToolTip("Click geometry to add it, and click it again to remove it")
        self._node = coin.SoAnnotation()
        view = compat.active_view(document)
        self._scene = view.getSceneGraph() if view else coin.SoGroup()
        self._scene.ref()  # the view may be closed first
        self._scene.addChild(self._node)

    def close(self) -> None:
        self._list.blockSignals(True)
        self._scene.removeChild(self._node)
        self._scene.unref()

    def toggle(self, clicked: Sequence[selection.Reference]) -> None:
        """One click adds or removes. A box adds."""
        if len(clicked) == 1 and clicked[0] in self._picked:
            self._change([one for one in self._picked if one != clicked[0]])
        else:
            kept = [one for one in self._picked if not _is_covered(one, clicked)]
            self._change(list(dict.fromkeys([*kept, *clicked])))

    def show(self, picked: list[selection.Reference]) -> None:
        if picked != self._picked:
            self._picked = picked
            self._list.clear()
            self._list.addItems([_label(one) for one in picked])
        self._heading.setText(f"{len(picked)} picked" if picked else "Geometry")
        self._all.setEnabled(any(map(selection.kind_of, picked)))
        self._clear.setEnabled(bool(picked))
        widgets.limit_rows(self._list, 3)
        self._trace()

    def _chosen(self) -> list[selection.Reference]:
        rows = (index.row() for index in self._list.selectedIndexes())
        return [self._picked[row] for row in rows if row < len(self._picked)]

    def _widen(self) -> None:
        wholes = ((source, path[: path.rfind(".") + 1]) for source, path in self._picked)
        self._change(list(dict.fromkeys(wholes)))

    def _remove_chosen(self) -> None:
        chosen = self._chosen()
        self._change([one for one in self._picked if one not in chosen])

    def _trace(self) -> None:
        chosen = self._chosen()
        self._remove.setEnabled(bool(chosen))
        self._node.removeAllChildren()
        self._node.addChild(_tracing([one for one in self._picked if one not in chosen], _PICKED))
        self._node.addChild(_tracing(chosen, _CHOSEN_IN_LIST))


def _is_covered(old: selection.Reference, clicked: Sequence[selection.Reference]) -> bool:
    """A whole object and an element of it replace each other."""
    return any(new[0] is old[0] and bool(new[1]) != bool(old[1]) for new in clicked)


def _label(picked: selection.Reference) -> str:
    return selection.label(picked) + (" (lost)" if "?" in picked[1] else "")


def _tracing(picked: Sequence[selection.Reference], colour: tuple[float, ...]) -> Any:
    runs, dots = [], []
    for source, path in picked[:_MOST_TRACED]:
        shape = Part.Shape() if "?" in path else Part.getShape(source, path, needSubElement=True)
        if not shape.isNull():
            edges = [edge for edge in shape.Edges[:_MOST_TRACED] if edge.Length]
            runs += [edge.discretize(QuasiDeflection=edge.Length / 200) for edge in edges]
            dots += [] if edges else [vertex.Point for vertex in shape.Vertexes]
    node, style, places = coin.SoSeparator(), coin.SoDrawStyle(), coin.SoCoordinate3()
    style.lineWidth, style.pointSize = 4, 11
    unpickable, unlit, paint = coin.SoPickStyle(), coin.SoLightModel(), coin.SoBaseColor()
    unpickable.style, unlit.model = coin.SoPickStyle.UNPICKABLE, coin.SoLightModel.BASE_COLOR
    paint.rgb = colour
    points = [tuple(point) for run in (*runs, dots) for point in run]
    lines, marks = coin.SoLineSet(), coin.SoPointSet()
    if points:
        places.point.setValues(0, len(points), points)
    if runs:
        lines.numVertices.setValues(0, len(runs), list(map(len, runs)))
    marks.startIndex, marks.numPoints = len(points) - len(dots), len(dots)
    for part in (
        unpickable,
        unlit,
        paint,
        style,
        places,
        *[lines] * bool(runs),
        *[marks] * bool(dots),
    ):
        node.addChild(part)
    return node
