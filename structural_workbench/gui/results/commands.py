"""A command for each view. They change the picture and not the model, so are no undo steps."""

from functools import partial

from structural_workbench.document import tree
from structural_workbench.gui import active, results, views
from structural_workbench.gui.command import Command, Group
from structural_workbench.gui.results import current, docks, fem_tools
from structural_workbench.gui.views import offers, switches
from structural_workbench.gui.views.choice import DEFORMED, REACTIONS, Source, sources_of
from structural_workbench.solver.plates import PLATE_QUANTITIES

_PLATE = "mx"


def _is_offered(*quantities: str) -> bool:
    """Here, or in the static case that a mode gives way to."""
    display = current.display()
    if display is None or display.results is None:
        return False
    return any(name in display.offers(_showing(quantities)) for name in quantities)


def _showing(quantities: tuple[str, ...]) -> Source:
    """The source on show or, if that is a mode and forces are wanted, the nearest static one."""
    display = current.display()
    assert display is not None and display.choice is not None and display.results is not None
    source = display.choice.source
    if not source.number or DEFORMED in quantities:
        return source
    static = [one for one in sources_of(display.results) if not one.number]
    return next((one for one in static if one.name == source.name), next(iter(static), source))


def _show(*quantities: str) -> None:
    """The one that matters most; asked again, the next."""
    display = views.display_of(active.analysis())
    assert display.choice is not None and display.results is not None
    was_shown, before = display.shows_results, display.choice.quantity
    display.choose(source=_showing(quantities))
    subject, model = display.subject(), display.results.model
    offered = tuple(name for name in quantities if name in display.offers())
    if DEFORMED in quantities:
        quantity = offered[0]
    elif quantities == (_PLATE,):
        quantity = (
            before if before in PLATE_QUANTITIES else offers.leading_plate_force(subject, model)
        )
    elif before in offered:
        quantity = offered[(offered.index(before) + was_shown) % len(offered)]
    else:
        quantity = offers.leading(subject, model, offered) if len(offered) > 1 else offered[0]
    current.choose(quantity=quantity)


def _view(name: str, label: str, tooltip: str, *quantities: str) -> Command:
    run, enabled = partial(_show, *quantities), partial(_is_offered, *quantities)
    return Command(name, label, tooltip, run, enabled)


def _is_animated() -> bool:
    display = current.display()
    return bool(display and display.choice and display.choice.animated and display.shows_results)


def _can_animate() -> bool:
    display = current.display()
    is_history = bool(display and display.choice and display.choice.source.kind == "history")
    return is_history or _is_offered(DEFORMED)


def _animate() -> None:
    current.choose(animated=not _is_animated())


def _load_cases() -> list[object]:
    analysis = active.analysis()
    return tree.contents(analysis, "LoadCase") if analysis is not None else []


def _next_case() -> None:
    """The next load case of the model or, while results are shown, the next of those."""
    analysis = active.analysis()
    display = views.display_of(analysis)
    if display.shows_results and display.choice and display.results:
        sources = list(sources_of(display.results))
        current.choose(source=sources[(sources.index(display.choice.source) + 1) % len(sources)])
    elif cases := _load_cases():
        views.set_active_load_case(cases[(cases.index(display.load_case) + 1) % len(cases)])


def _switch(name: str) -> Command:
    label, tooltip, _ = switches.SWITCHES[name]
    flip, is_on = partial(switches.flip, name), partial(switches.is_on, name)
    return Command(f"Show{name}", label, tooltip, flip, checked=is_on)


MODEL_VIEW_COMMANDS: list[Command | Group] = [
    Command(
        "ShowModel",
        "Model and loads",
        "Show the model with the loads of the active load case, in place of results",
        lambda: views.show_model(active.analysis()),
    ),
    Command(
        "NextCase",
        "Next case",
        "Show the loads or the results of the next case",
        _next_case,
        lambda: len(_load_cases()) > 1 or current.has_results(),
    ),
    *map(_switch, switches.SWITCHES),
]

RESULT_COMMANDS: list[Command | Group] = [
    Command(
        "ResultsPanel",
        "Results panel",
        "Choose the case, combination, envelope or mode, and the quantity",
        lambda: results.open_panel(active.analysis()),
        current.has_results,
    ),
    _view("ShowDeformed", "Deformed shape", "Show the deformed shape", DEFORMED, "uz"),
    _view("ShowAxial", "Axial force", "Show N, which is positive in tension", "N"),
    _view("ShowShear", "Shear force", "Show Vz or Vy; click again for the other", "Vz", "Vy"),
    _view("ShowMoment", "Bending moment", "Show My or Mz; click again for the other", "My", "Mz"),
    _view("ShowTorsion", "Torsion", "Show the torsional moment Mx", "Mx"),
    _view("ShowContours", "Plate contours", "Show the forces in plates", _PLATE),
    _view("ShowReactions", "Reactions", "Show what the supports exert", REACTIONS),
    Command(
        "Animate",
        "Animate",
        "Move the deformed shape or mode, or play the time history",
        _animate,
        _can_animate,
        _is_animated,
    ),
    Command(
        "Tables",
        "Tables",
        "List the results in tables that sort, copy and point into the 3D view",
        lambda: docks.reveal(docks.tables()),
        current.has_results,
    ),
    Group(
        "FemTools",
        "FreeCAD's result tools",
        [
            Command(
                "FemPipeline",
                "Show in FreeCAD's pipeline",
                "Hand this case to FreeCAD's result pipeline, for its clip, cut and warp filters",
                fem_tools.show_pipeline,
                fem_tools.is_possible,
            ),
            Command(
                "FemResult",
                "Show in FreeCAD's result panel",
                "Hand this case to the result panel of FreeCAD's FEM workbench",
                fem_tools.open_result_panel,
                fem_tools.is_possible,
            ),
        ],
    ),
]
