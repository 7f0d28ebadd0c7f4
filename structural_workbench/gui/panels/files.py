"""The panels that write results and models to files, and read a model file."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import FreeCAD

from structural_workbench import api
from structural_workbench.document import tree, units
from structural_workbench.gui import active, framing, preferences, recording
from structural_workbench.gui.compat import Qt, QtCore, QtGui, QtWidgets
from structural_workbench.gui.panels import widgets
from structural_workbench.gui.panels.editors import caption, quantity_caption
from structural_workbench.gui.panels.task import TaskPanel
from structural_workbench.gui.solving.runner import say
from structural_workbench.report import options
from structural_workbench.solver.reading.format import METRES, NEWTONS

_MODEL_FILE = {".json": "Model file"}
_REPORTS = (".pdf", ".html")
# The formats to which each option applies.
_APPLIES = {
    "contents": _REPORTS,
    "cases": tuple(options.FORMATS),
    "units": (*_REPORTS, ".svg", ".csv"),
    "paper": (".pdf",),
    "view": (".svg",),
    "quantity": (".svg",),
    "mode": (".svg",),
    "magnification": (*_REPORTS, ".svg"),
    "rows": _REPORTS,
    "storeys": _REPORTS,
    "frames": _REPORTS,
    "decimal_comma": (".csv",),
}


@contextlib.contextmanager
def _waiting() -> Iterator[None]:
    QtWidgets.QApplication.setOverrideCursor(Qt.WaitCursor)
    try:
        yield
    finally:
        QtWidgets.QApplication.restoreOverrideCursor()


def _folder(document: Any) -> Path:
    last = preferences.parameters().GetString("Folder", str(Path.home()))
    return Path(document.FileName).parent if document.FileName else Path(last)


def _path_row(browse: Any) -> tuple[Any, Any]:
    line = QtWidgets.QLineEdit()
    line.setObjectName("path")
    return line, widgets.row(line, widgets.button("…", browse, "Choose the file", "browse"))


def _count(value: int) -> Any:
    box = widgets.guard_wheel(QtWidgets.QSpinBox())
    box.setRange(1, 100_000)
    box.setValue(value)
    return box


def _read(widget: Any) -> Any:
    if isinstance(widget, QtWidgets.QListWidget):
        return widgets.ticked(widget)
    if isinstance(widget, QtWidgets.QComboBox):
        return widget.currentData()
    if isinstance(widget, QtWidgets.QLineEdit):
        return units.parse_number(widget.text()) if widget.text().strip() else None
    return widget.value() if isinstance(widget, QtWidgets.QSpinBox) else widget.isChecked()


class ExportPanel(TaskPanel):
    """Exports results, or else the model file, which needs none."""

    def __init__(self, analysis: Any, is_model: bool = False) -> None:
        title, icon = ("Export model", "ExportModel") if is_model else ("Export", "Export")
        super().__init__(title, f"Structural_{icon}", analysis.Document)
        self._analysis, self._agreed = analysis, Path()
        self._formats = _MODEL_FILE if is_model else options.FORMATS
        self._format = widgets.combo_box(
            "format", [(text, key) for key, text in self._formats.items()]
        )
        self._format.activated.connect(lambda _: self._choose_format())
        self._path, path_row = _path_row(self._browse)
        self._path.textEdited.connect(self._follow_suffix)
        name = re.sub(r'[\\/:*?"<>|]', "_", tree.name_of(analysis))
        self._path.setText(str(_folder(self.document) / f"{name}{self._suffix}"))
        self._message, self._open = widgets.Message(), QtWidgets.QCheckBox("Open it afterwards")
        self._open.setChecked(preferences.parameters().GetBool("OpenExport", False))
        self._open.setHidden(is_model)
        layout = widgets.form_layout(self.form)
        for label, widget in (("Format", self._format), ("File", path_row), ("", self._message)):
            widgets.add_row(layout, label, widget)
        self._inputs: dict[str, tuple[Any, list[Any]]] = {}
        for keyword, label, widget in () if is_model else self._option_inputs():
            widget.setObjectName(keyword)
            is_wide = isinstance(widget, QtWidgets.QListWidget)
            self._inputs[keyword] = widget, widgets.add_row(layout, label, widget, is_wide)
        widgets.add_row(layout, "", self._open)
        self._show_options()

    @property
    def _suffix(self) -> str:
        return self._format.currentData()

    def depends_on(self, obj: Any) -> bool:
        return obj is self._analysis

    def _option_inputs(self) -> list[tuple[str, str, Any]]:
        results, step = (
            api.results(self._analysis, warn=False),
            -1 if preferences.uses_us_units() else 1,
        )
        if results.out_of_date:
            self._message.tell("The results are out of date. Solve first.")
        chapters = [
            (title, key, key in options.DEFAULT_CONTENTS) for key, title in options.CHAPTERS.items()
        ]
        magnification = QtWidgets.QLineEdit()
        magnification.setPlaceholderText("Automatic")
        magnification.setToolTip("Of deformed shapes")

        def choice(names: Any, text: Any = str) -> Any:
            return widgets.combo_box(entries=[(text(name), name) for name in names])

        return [
            ("contents", "Contents", widgets.check_list("", chapters)),
            ("cases", "Cases", widgets.check_list("", [(name, name, True) for name in results])),
            ("units", "Units", choice(("SI", "US")[::step])),
            ("paper", "Paper", choice(list(options.PAPERS)[::step])),
            ("view", "View", choice(options.VIEWS, caption)),
            ("quantity", "Quantity", choice(options.DRAWN_QUANTITIES, quantity_caption)),
            ("mode", "Mode", _count(1)),
            ("magnification", "Magnification", magnification),
            ("rows", "Rows in a table", _count(options.Options().rows)),
            ("storeys", "", QtWidgets.QCheckBox("Storey by storey")),
            ("frames", "", QtWidgets.QCheckBox("Frame by frame")),
            ("decimal_comma", "", QtWidgets.QCheckBox("Decimal commas and semicolons")),
        ]

    def _show_options(self) -> None:
        for keyword, (_, parts) in self._inputs.items():
            for part in parts:
                part.setHidden(self._suffix not in _APPLIES[keyword])

    def _target(self) -> Path:
        path = _folder(self.document) / Path(self._path.text().strip() or "Results").expanduser()
        if path.suffix.lower() in self._formats:
            return path.with_suffix(self._suffix)
        return Path(f"{path}{self._suffix}")

    def _choose_format(self) -> None:
        self._path.setText(str(self._target()))
        self._show_options()

    def _follow_suffix(self, text: str) -> None:
        if (index := self._format.findData(Path(text).suffix.lower())) >= 0:
            self._format.setCurrentIndex(index)
            self._show_options()

    def _browse(self) -> None:
        pattern = f"{self._format.currentText()} (*{self._suffix})"
        path, _ = QtWidgets.QFileDialog.getSaveFileName(self.form, "", str(self._target()), pattern)
        if path:
            self._path.setText(path)
            self._follow_suffix(path)
            self._agreed = Path(path)

    def _chosen_options(self) -> dict[str, Any]:
        usual = options.Options()
        chosen = {
            keyword: _read(widget)
            for keyword, (widget, _) in self._inputs.items()
            if self._suffix in _APPLIES[keyword]
        }
        if "cases" in chosen and len(chosen["cases"]) == self._inputs["cases"][0].count():
            del chosen["cases"]
        asked = options.Options(**chosen)
        return {
            key: value
            for key, value in chosen.items()
            if getattr(asked, key) != getattr(usual, key)
        }

    def accept(self) -> bool:
        path = self._target()
        # One table's file stands for all that a CSV export writes.
        first = path.with_stem(f"{path.stem}-reactions") if self._suffix == ".csv" else path
        try:
            if first.exists() and path != self._agreed:
                self._agreed = path
                self._message.tell(f"{first.name} exists. Press OK again to replace it.", "hint")
                return False
            with _waiting():
                arguments = {"path": str(path), **self._chosen_options()}
                written = recording.call("export", self._analysis, arguments)
        except (api.ModelError, OSError) as error:
            self._message.tell(str(error))
            return False
        preferences.parameters().SetString("Folder", str(path.parent))
        preferences.parameters().SetBool("OpenExport", self._open.isChecked())
        shown = written[0] if len(written) == 1 else path.parent
        if self._open.isChecked() and self._open.isVisible():
            QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(shown)))
        self.close()
        say(f"Wrote {shown}." if len(written) == 1 else f"Wrote {len(written)} files in {shown}.")
        return True


class ImportPanel(TaskPanel):
    def __init__(self, document: Any) -> None:
        super().__init__("Import model", "Structural_ImportModel", document)
        self._path, path_row = _path_row(self._browse)
        self._message = widgets.Message()
        self._message.tell("Choose units only for a file that does not state its own.", "hint")
        self._units = {
            name: widgets.combo_box(
                name, [("As in the file", ""), *((unit, unit) for unit in known)]
            )
            for name, known in (("length", METRES), ("force", NEWTONS))
        }
        layout = widgets.form_layout(self.form)
        widgets.add_row(layout, "File", path_row)
        for name, box in self._units.items():
            widgets.add_row(layout, name.capitalize(), box)
        widgets.add_row(layout, "", self._message)

    def _browse(self) -> None:
        start, patterns = str(_folder(self.document)), "Model files (*.json);;All files (*)"
        path, _ = QtWidgets.QFileDialog.getOpenFileName(self.form, "", start, patterns)
        if path:
            self._path.setText(path)

    def accept(self) -> bool:
        if not self._path.text().strip():
            self._message.tell("Choose a model file.")
            return False
        path = _folder(self.document) / Path(self._path.text().strip()).expanduser()
        given = {name: box.currentData() for name, box in self._units.items() if box.currentData()}
        FreeCAD.setActiveDocument(self.document.Name)
        try:
            with _waiting(), recording.undo_step("Import model"):
                analysis = recording.call(
                    "import_model", self.document, {"path": str(path), **given}
                )
                self.document.recompute()
        except api.ModelError as error:
            self._message.tell("\n".join(str(error).splitlines()[:8]))
            return False
        self.close()
        active.activate(analysis)
        framing.look_at(analysis)
        return True
