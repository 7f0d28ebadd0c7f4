"""Every command, in its toolbar and menu."""

from typing import Any

import FreeCADGui

from structural_workbench.gui import preferences
from structural_workbench.gui.command import Bar, Command, Group
from structural_workbench.gui.commands import analysing, objects
from structural_workbench.gui.compat import QtWidgets
from structural_workbench.gui.results.commands import MODEL_VIEW_COMMANDS, RESULT_COMMANDS

_MODEL, _LOADS, _RESULTS = "Mo&del", "&Loads", "&Results"


def _bars() -> list[Bar]:
    unplaced = dict(objects.COMMANDS)

    def take(*types: str) -> list[Command]:
        return [unplaced.pop(name) for name in types]

    structure: list[Command | Group] = [
        analysing.SKETCH,
        *take("Analysis", "Material", "Section", "Members", "Plate", "Support", "Release"),
        Group(
            "Connections", "Connections", take("NodeHinge", "LineHinge", "RigidLink", "Diaphragm")
        ),
    ]
    more = take("ElasticBed", "PointMass", "MeshRefinement")
    loads: list[Command | Group] = [
        *take("LoadCase", "NodalLoad", "LineLoad", "AreaLoad"),
        Group(
            "OtherLoads",
            "Other loads",
            take("PointLoad", "LoadPanel", "Temperature", "Settlement", "Imperfection"),
        ),
        Group("Dynamics", "Dynamics", take("ResponseSpectrum", "Excitation", "TimeHistory")),
        objects.COMBINATION_TABLE,
    ]
    combination = take("Combination")
    outputs = take("SectionCut", "Note", "DrawingPage", "ResultSheet")
    solving = [objects.SETTINGS, analysing.CHECK, analysing.SOLVE, analysing.LIVE]
    files = [analysing.IMPORT_MODEL, analysing.EXPORT_MODEL]
    return [
        # A newly declared object turns up among "More".
        Bar(
            "Structural model",
            _MODEL,
            [*structure, Group("More", "More", [*more, *unplaced.values()])],
        ),
        Bar("Structural loads", _LOADS, loads, combination),
        Bar("Structural solving", _RESULTS, solving, [analysing.CANCEL, analysing.CONVERGENCE]),
        Bar("Structural results", _RESULTS, RESULT_COMMANDS),
        Bar(
            "Structural output",
            _RESULTS,
            [Group("Annotations", "Cuts, notes and drawings", outputs), analysing.EXPORT],
            [analysing.US_UNITS],
        ),
        Bar("Structural display", _MODEL, MODEL_VIEW_COMMANDS),
        Bar("Structural files", _MODEL, (), files),
        Bar("Structural examples", "E&xamples", (), analysing.EXAMPLE_COMMANDS),
    ]


def install(workbench: Any) -> None:
    menus: set[str] = set()
    for bar in _bars():
        if bar.menu in menus:
            workbench.appendMenu(bar.menu, ["Separator"])
        menus.add(bar.menu)
        for entry in (*bar.entries, *bar.menu_only):
            members = entry.commands if isinstance(entry, Group) else (entry,)
            for command in members:
                FreeCADGui.addCommand(command.full_name, command)
            workbench.appendMenu(bar.menu, [command.full_name for command in members])
        for entry in bar.entries:
            if isinstance(entry, Group):
                FreeCADGui.addCommand(entry.full_name, entry)
        if bar.entries:
            workbench.appendToolbar(bar.title, [entry.full_name for entry in bar.entries])


def arrange_toolbars() -> None:
    """Once, give the results a row of their own. After that the arrangement is the user's."""
    if not preferences.parameters().GetBool("ToolbarsArranged", False):
        preferences.parameters().SetBool("ToolbarsArranged", True)
        window = FreeCADGui.getMainWindow()
        for title in ("Structural model", "Structural results"):
            if bar := window.findChild(QtWidgets.QToolBar, title):
                window.insertToolBarBreak(bar)
