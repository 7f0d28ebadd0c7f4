"""A command for each declared kind of object: select, click it, confirm."""

from collections.abc import Callable, Mapping

import FreeCAD

from structural_workbench.document.declaration import Declaration
from structural_workbench.document.objects import DECLARATIONS
from structural_workbench.gui import active, framing, selection, starters, views
from structural_workbench.gui.command import Command, can_edit, no_panel
from structural_workbench.gui.panels import object_panel
from structural_workbench.gui.panels.combination_table import CombinationTable
from structural_workbench.gui.panels.draft import Draft

_FIRST_CASE = {"name": "Dead load", "self_weight": True}
_STRUCTURE = ("Members", "Plate")
# An object is of use only in an analysis that has one of these.
_NEEDS: Mapping[str, tuple[str, ...]] = {
    **dict.fromkeys(("Release", "NodeHinge", "PointLoad", "LoadPanel"), ("Members",)),
    **dict.fromkeys(("MeshRefinement", "ElasticBed", "LineHinge", "AreaLoad"), ("Plate",)),
    **dict.fromkeys(("DrawingPage", "ResultSheet", "Note"), ("Results",)),
    **dict.fromkeys((*_STRUCTURE, "Material", "Section", "LoadCase"), ()),
    "Settlement": ("Support",),
    "Combination": ("LoadCase",),
    "TimeHistory": ("Excitation",),
}


def when_it_has(*types: str) -> Callable[[], bool]:
    return lambda: can_edit() and (not types or not active.types().isdisjoint(types))


def _new_analysis() -> None:
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    plane = starters.plane(document, selection.geometry())

    def begin(draft: Draft) -> None:
        draft.change({"plane": plane})
        draft.add(DECLARATIONS["Material"], {"grade": starters.steel()})
        draft.add(DECLARATIONS["Section"], {"catalogue": starters.section()})
        draft.add(DECLARATIONS["LoadCase"], _FIRST_CASE)

    object_panel.add(DECLARATIONS["Analysis"], document, begin)
    if plane != "space":
        framing.face_plane(active.analysis())


def _add(declaration: Declaration) -> None:
    analysis = active.analysis()
    picked = [one for one in selection.geometry() if selection.fits(one, declaration.geometry)]

    def begin(draft: Draft) -> None:
        if declaration.parent == "LoadCase":
            case = views.active_load_case(analysis)
            draft.begin_in(case or draft.add(DECLARATIONS["LoadCase"], {}))
        if declaration.type == "Plate" and starters.wants_concrete(analysis):
            draft.add(DECLARATIONS["Material"], {"grade": starters.CONCRETE})
        if declaration.folder == "Dynamics" and analysis.Kind == "linear":
            draft.helpers.append(Draft.of(analysis))
            draft.helpers[-1].change({"kind": "modal"})
        draft.change(starters.arguments(declaration, analysis))
        if picked and declaration.takes_geometry(draft.values):
            draft.change({"references": picked})

    object_panel.add(declaration, analysis, begin)


def _command(declaration: Declaration) -> Command:
    enabled = when_it_has(*_NEEDS.get(declaration.type, _STRUCTURE))
    return Command(
        declaration.type, declaration.label, declaration.tooltip, lambda: _add(declaration), enabled
    )


COMMANDS: Mapping[str, Command] = {
    "Analysis": Command(
        "Analysis",
        "New analysis",
        "Start an analysis, with a material, a section and a load case for self-weight",
        _new_analysis,
        no_panel,
    ),
    **{
        declaration.type: _command(declaration)
        for declaration in DECLARATIONS.values()
        if declaration.function and declaration.parent
    },
}
COMBINATION_TABLE = Command(
    "CombinationTable",
    "Combination table",
    "Edit all combinations in one table of factors",
    lambda: CombinationTable(active.analysis()).open(),
    when_it_has("LoadCase"),
)
SETTINGS = Command(
    "Settings",
    "Analysis settings",
    "Choose linear, second order, buckling or vibration, the plane and the tolerances",
    lambda: object_panel.edit(active.analysis()),
    can_edit,
)
