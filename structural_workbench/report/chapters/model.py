"""The chapters that say what was analysed: the structure, and its loads."""

from collections.abc import Iterator

import numpy as np

from structural_workbench.report.blocks import (
    Block,
    Chapter,
    Figure,
    Heading,
    Paragraph,
)
from structural_workbench.report.chapters.editor import (
    FULL_SIZE,
    HALF_SIZE,
    LOW_SIZE,
    Editor,
    in_view,
)
from structural_workbench.report.chapters.summary import counted, listing
from structural_workbench.report.figures.loads import load_drawing
from structural_workbench.report.figures.model import model_drawing, numberings
from structural_workbench.report.figures.views import View
from structural_workbench.report.tables.inputs import input_tables
from structural_workbench.report.tables.loads import load_tables
from structural_workbench.solver.settings import Imperfection

_MOST_LOAD_FIGURES = 12
_MEMBER_SIGNS = (
    "A member's x runs from its start to its end. Its y is level (global Y in a column) and its z "
    "points upwards, before any roll. N is positive in tension. My is positive when the −z side is "
    "in tension, and Mz when the −y side is. Moments are drawn on the tension side, positive "
    "values in blue and negative ones in red."
)
_PLATE_SIGNS = (
    "A plate's x is global X projected onto it, or Y where it is normal to X. mx goes with the "
    "stress along x, and is positive when the −z face is in tension. nx is positive in tension. "
    "Contours show values averaged at the nodes."
)


def model_chapter(editor: Editor) -> Iterator[Chapter]:
    model, views, subject = editor.model, editor.views, editor.subject
    blocks: list[Block] = [Paragraph(_method(editor))]
    for view in (*[views.axonometric] * (not views.is_plane), *views.square_on):
        # In a view through the whole structure, numbers would stand on top of each other.
        is_clear = views.flat_axis is not None if view.is_square_on else views.flat_axis is None
        blocks += _figures(editor, view, is_clear)
    for view in views.chosen_planes:
        blocks += _figures(editor, view, True)
    for table in input_tables(subject, subject.key_nodes):
        blocks += editor.listed(table)
    blocks.append(Heading("Axes and signs"))
    blocks += [Paragraph(_MEMBER_SIGNS)] * bool(len(model.members))
    blocks += [Paragraph(_PLATE_SIGNS)] * bool(len(model.plates))
    blocks.append(
        Paragraph(
            "Displacements and reactions are in global axes. Tables of results leave out the "
            "columns that are zero throughout."
        )
    )
    yield Chapter("Model", blocks)


def _figures(editor: Editor, view: View, is_numbered: bool) -> Iterator[Figure]:
    size = FULL_SIZE if is_numbered else LOW_SIZE
    for numbers in numberings(editor.scene, view, size) if is_numbered else [()]:
        canvas, remark = model_drawing(editor.scene, view, size, numbers)
        yield Figure(canvas, f"{in_view('The structure', view, editor)} {remark}".strip())


def _method(editor: Editor) -> str:
    counts, settings = editor.subject.results.statistics, editor.model.settings
    sizes = (counts.nodes, counts.members, counts.plates, len(editor.model.supports))
    nouns = ("node", "member", "plate element", "supported node")
    text = ", ".join(counted(size, noun) for size, noun in zip(sizes, nouns, strict=True) if size)
    text += f" and {counted(counts.unknowns, 'unknown')}, solved by the stiffness method with "
    text += (
        f"{counted(counts.factorisations, 'factorisation')} in {max(counts.seconds, 0.01):.2f} s."
    )
    if counts.members:
        text += f" Members {'' if settings.shear_deformation else 'do not '}deform in shear."
    return text


def loads_chapter(editor: Editor) -> Iterator[Chapter]:
    model, subject, view = editor.model, editor.subject, editor.views.main
    if not model.loads.cases:
        return
    blocks: list[Block] = []
    names = subject.names("case", model.loads.cases)
    tables = [one for one in vars(model.loads).values() if hasattr(one, "case")]
    drawn = np.unique(np.concatenate([table.case for table in tables])).tolist()
    for case in drawn[:_MOST_LOAD_FIGURES]:
        text = f"Load case {names[case]}" + ", with self-weight" * bool(
            model.loads.gravity[case].any()
        )
        size = HALF_SIZE if len(drawn) > 4 and len(model.members) > 400 else editor.size(view)
        canvas = load_drawing(editor.scene, view, size, case)
        blocks.append(Figure(canvas, in_view(text, view, editor)))
    if others := [names[case] for case in drawn[_MOST_LOAD_FIGURES:]]:
        blocks.append(Paragraph(f"In the tables only: {listing(others)}."))
    for table in load_tables(subject):
        blocks += editor.listed(table)
    if model.settings.imperfections and model.settings.kind == "second_order":
        blocks.append(Heading("Imperfections"))
        blocks += [Paragraph(_imperfection(editor, one)) for one in model.settings.imperfections]
    yield Chapter("Loads", blocks or [Paragraph(f"No loads act in {listing(names)}.")])


def _imperfection(editor: Editor, given: Imperfection) -> str:
    def shares(values: tuple[float, float], axes: str) -> str:
        pairs = zip(values, axes, strict=True)
        return " and ".join(f"1/{1 / value:.4g} along {axis}" for value, axis in pairs if value)

    if given.kind == "sway":
        text = f"A lean of {shares(given.sway, 'XY')}"
    elif given.kind == "bow":
        members = listing([editor.model.members.names[row] for row in given.members])
        text = f"A bow of {shares(given.bow, 'yz')} of member {members}"
    else:
        size = editor.units.text(given.amplitude, "displacement", trim=True)
        text = f"Buckling mode {given.mode}, scaled to {size}"
    cases = listing(editor.subject.names("case", given.cases)) if given.cases else "every case"
    return f"{text}, in {cases}."
