"""The commands that check, solve, import and export, and open the examples."""

import FreeCAD
import FreeCADGui

from structural_workbench.examples import EXAMPLES
from structural_workbench.gui import active, framing, preferences, recording
from structural_workbench.gui.command import Command, no_panel
from structural_workbench.gui.commands.objects import when_it_has
from structural_workbench.gui.panels.convergence import ConvergencePanel
from structural_workbench.gui.panels.files import ExportPanel, ImportPanel
from structural_workbench.gui.solving import live, outcome
from structural_workbench.gui.solving.runner import runner

_has_structure = when_it_has("Members", "Plate")


def _can_solve() -> bool:
    return _has_structure() and not runner().is_busy


def _open_example(name: str) -> None:
    example = EXAMPLES[name]
    document = FreeCAD.newDocument(name)
    document.Label = example.label
    with recording.undo_step(f"Build the {example.label.lower()}"):
        analysis = example.build(document)
    FreeCADGui.doCommand("from structural_workbench import examples")
    recording.record(f"examples.EXAMPLES[{name!r}].build(FreeCAD.newDocument({name!r}))")
    framing.look_at(analysis)
    outcome.solve(analysis, framing.look_at)


def _example(name: str) -> Command:
    title = "".join(word.capitalize() for word in name.split("_"))
    example = EXAMPLES[name]
    return Command(
        f"Example{title}", example.label, example.tooltip, lambda: _open_example(name), no_panel
    )


CHECK = Command(
    "Check",
    "Check the model",
    "List gaps, overlaps, loose parts and other faults, without solving",
    lambda: outcome.check(active.analysis()),
    _can_solve,
)
SOLVE = Command(
    "Solve",
    "Solve",
    "Mesh and solve every load case and combination, and show the results",
    lambda: outcome.solve(active.analysis()),
    _can_solve,
    shortcut="S, V",
)
CANCEL = Command(
    "CancelSolve",
    "Cancel the solve",
    "Stop at once. Earlier results are kept",
    lambda: runner().cancel(),
    lambda: runner().is_busy,
)
LIVE = Command(
    "Live",
    "Live results",
    "Solve a small model again whenever a dimension, a load or anything else changes",
    live.toggle,
    lambda: not active.types().isdisjoint(("Members", "Plate")),
    live.is_on,
)
CONVERGENCE = Command(
    "Convergence",
    "Convergence study",
    "Solve on three meshes, and estimate how far chosen values are from their limit",
    lambda: ConvergencePanel(active.analysis()).show(),
    lambda: _can_solve() and {"Plate", "LoadCase"} <= active.types(),
)
EXPORT = Command(
    "Export",
    "Export results…",
    "Write a PDF or HTML report, a drawing, tables or a VTK file",
    lambda: ExportPanel(active.analysis()).show(),
    when_it_has("Results"),
)
EXPORT_MODEL = Command(
    "ExportModel",
    "Export model file…",
    "Write the meshed model as a file that the solver reads without FreeCAD",
    lambda: ExportPanel(active.analysis(), is_model=True).show(),
    _has_structure,
)
IMPORT_MODEL = Command(
    "ImportModel",
    "Import model file…",
    "Draw a model file as geometry and objects that can be edited",
    lambda: ImportPanel(FreeCAD.ActiveDocument or FreeCAD.newDocument()).show(),
    no_panel,
)
US_UNITS = Command(
    "USUnits",
    "US units",
    "Show kip, ft and in, in place of kN, m and mm. Inputs take any unit either way",
    lambda: preferences.use_us_units(not preferences.uses_us_units()),
    no_panel,
    preferences.uses_us_units,
)
SKETCH = Command(
    "Sketch",
    "New sketch",
    "Draw the lines of a frame or the outline of a plate in the Sketcher",
    lambda: _new_sketch(),
    no_panel,
)
EXAMPLE_COMMANDS = [_example(name) for name in EXAMPLES]


def _new_sketch() -> None:
    import SketcherGui  # noqa: F401  (it registers the command)

    if FreeCAD.ActiveDocument is None:
        FreeCAD.newDocument()
    is_first = not FreeCAD.ActiveDocument.findObjects("Part::Feature")
    FreeCADGui.runCommand("Sketcher_NewSketch", 0)
    if is_first:
        framing.make_room_for_a_structure()
