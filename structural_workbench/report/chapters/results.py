"""The chapters of the static results: the envelope, each case, and buckling."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from structural_workbench.report.blocks import (
    HALF_WIDTH,
    Block,
    Chapter,
    Figure,
    Heading,
    Paragraph,
)
from structural_workbench.report.chapters.editor import FULL_SIZE, HALF_SIZE, Editor, in_view
from structural_workbench.report.chapters.fields import (
    member_figure,
    member_figures,
    plate_figures,
    source_of,
)
from structural_workbench.report.chapters.governing import governing_values
from structural_workbench.report.chapters.summary import counted, listing
from structural_workbench.report.figures.deformed import deformed_drawing, magnification
from structural_workbench.report.figures.forces import reaction_drawing
from structural_workbench.report.figures.plots import graph
from structural_workbench.report.figures.sheet import Size
from structural_workbench.report.figures.views import View
from structural_workbench.report.quantities import PLATE_RESULTS
from structural_workbench.report.subject import Cases
from structural_workbench.report.tables import stacked, tables_of
from structural_workbench.report.tables.loads import formula
from structural_workbench.report.tables.marked import (
    cut_table,
    note_table,
    section_cuts,
    support_table,
)
from structural_workbench.report.tables.peaks import Peaks
from structural_workbench.report.units import format_number
from structural_workbench.solver import CaseResult, Shape
from structural_workbench.solver.model import CABLE, THIN_WALLED

# The tables of a case, each with the share of the chosen rows that it keeps if it is too long.
_CASE_TABLES = {"reactions": 0.5, "displacements": 0.25, "member-forces": 1.0, "deflections": 0.25}
_CASE_TABLES |= {"member-stresses": 0.25, "warping": 0.5, "ties": 1.0, "cables": 1.0}
_CASE_TABLES |= {"plate-peaks": 1.0, "column-faces": 0.25}
_ENVELOPE_TABLES = ("reactions", "displacements", "member-forces", "deflections", "cables")
_MOST_DETAILED = 4
_MOST_MODES = 6


def envelope_chapter(editor: Editor) -> Iterator[Chapter]:
    cases = editor.subject.design_cases
    if len(cases) < 2:
        return
    source = source_of(cases)
    blocks: list[Block] = [
        Paragraph(f"The least and greatest values over {listing(list(cases), 40)}.")
    ]
    blocks += [*member_figures(editor, source), *plate_figures(editor, source)]
    remark = "Each row holds an extreme, with its case and the values that act together with it."
    peaks = Peaks(editor.model, source.bounds, editor.units)
    for key in (key for key in tables_of(source.cases[0]) if key in _ENVELOPE_TABLES):
        table = stacked(editor.case_tables(key, cases))
        extremes = table.extremes()
        if len(extremes) > editor.subject.options.rows // 2:
            extremes = table.extremes(per_object=False)
            title = f"{table.title}: extremes of the whole structure"
            blocks += editor.listed(replace(extremes, title=title, remark=remark))
            if key in ("reactions", "member-forces"):
                each = peaks.at_nodes(key) if key == "reactions" else peaks.in_members()
                is_short = len(each) <= 4 * editor.subject.options.rows
                blocks += editor.listed(each) if is_short else editor.governing(each)
        else:
            blocks += editor.governing(replace(extremes, remark=remark))
    yield Chapter("Envelope", blocks)


def detailed_cases(editor: Editor) -> Cases:
    """The chosen cases. Left to itself, a long report shows those that govern most often."""
    subject = editor.subject
    is_small = len(editor.model.members) <= 24 and not len(editor.model.plates)
    if subject.options.cases or len(subject.cases) <= (2 * _MOST_DETAILED if is_small else 3):
        return subject.cases
    if len(subject.design_cases) <= _MOST_DETAILED:
        return subject.design_cases
    votes = Counter(one.case for one in governing_values(editor, subject.design_cases))
    chosen = dict(votes.most_common(_MOST_DETAILED))
    return {name: case for name, case in subject.design_cases.items() if name in chosen}


def case_chapters(editor: Editor) -> Iterator[Chapter]:
    cases = detailed_cases(editor)
    others = [name for name in editor.subject.cases if name not in cases]
    for number, (name, case) in enumerate(cases.items()):
        text = _introduction(editor, case)
        if others and not number:
            text += f" Solved too, but given no chapter of their own: {listing(others)}."
        source = source_of({name: case})
        blocks: list[Block] = [Paragraph(text), *_deformed(editor, name, case)]
        view = editor.views.main
        size = editor.size(view) if view.is_square_on else FULL_SIZE
        canvas = reaction_drawing(editor.scene, view, size, case)
        symbols = f"{editor.units.symbol('force')}, {editor.units.symbol('moment')}"
        blocks.append(Figure(canvas, in_view(f"Reactions [{symbols}], {name}", view, editor)))
        blocks += [*member_figures(editor, source), *plate_figures(editor, source)]
        for table in note_table(editor.subject, case), support_table(editor.subject, case):
            blocks += editor.listed(table)
        for key in (key for key in tables_of(case) if key in _CASE_TABLES):
            blocks += editor.governing(editor.case_table(key, case), _CASE_TABLES[key])
        blocks += [*_cuts(editor, name, case), *_second_order(editor, name, case)]
        yield Chapter(f"Results: {name}", blocks)


def _introduction(editor: Editor, case: CaseResult) -> str:
    model, state = editor.model, editor.model.settings.state
    is_staged = state is not None and state != case.name
    if is_staged:
        (name,) = editor.subject.names("case", [str(state)])
        text = f"The total under {formula(editor.subject, case.factors)}, from the state {name}"
    elif case.name in model.combinations:
        text = f"The combination {formula(editor.subject, case.factors)}"
    else:
        text = "A load case"
    if is_staged and model.settings.kind != "second_order":
        return f"{text}, on that state's tangent stiffness."
    text += ", in second order" if case.first_order else ", in first order"
    text += ", with cables as catenaries" * (CABLE in model.members.kind)
    return text + (f", after {counted(case.iterations, 'iteration')}." if case.iterations else ".")


def deformed_figure(
    editor: Editor, title: str, shape: Shape, view: View, size: Size, is_to_scale: bool = False
) -> Figure:
    """A case is always to scale, and a mode never is."""
    is_to_scale |= isinstance(shape, CaseResult)
    factor = magnification(editor.scene, shape, is_to_scale)
    if is_to_scale:
        scale = f"magnified {format_number(factor, trim=True)} times"
        title = f"Deformed shape, {'at true scale' if factor == 1 else scale}, {title}"
    caption = in_view(title, view, editor)
    if isinstance(shape, CaseResult) and (editor.model.members.kind[view.members] == CABLE).any():
        caption += " Cables hang at their true sag."
    if THIN_WALLED in editor.model.members.kind[view.members]:
        caption += " Any strokes across a member show its twist, not to scale."
    return Figure(deformed_drawing(editor.scene, view, size, shape, factor, is_to_scale), caption)


def _deformed(editor: Editor, name: str, case: CaseResult) -> Iterator[Figure]:
    views = editor.views
    yield deformed_figure(editor, name, case, views.main, editor.size(views.main))
    for view in () if views.is_plane else views.square_on:
        width, height = np.ptp(editor.scene.positions @ view.axes[:2].T, axis=0)
        size = HALF_SIZE if width <= 2.5 * height else editor.size(view)
        if views.flat_axis is None or len(editor.model.plates):
            yield deformed_figure(editor, name, case, view, size)


def _cuts(editor: Editor, name: str, case: CaseResult) -> Iterator[Block]:
    cuts, units = section_cuts(editor.subject, case), editor.units
    if not cuts:
        return
    yield Heading("Section cuts")
    yield from editor.listed(cut_table(cuts, units))
    for title, cut in cuts.items():
        if not len(cut.distances):
            continue
        depth = editor.model.plates.thickness[cut.values.plate].mean()
        bending = np.abs(cut.values["mx"]).max() * 6 / depth
        sizes = {one: np.abs(cut.values[one]).max() for one in ("nx", "nxy")}
        sizes |= {"mx": bending, "vx": bending}
        # Across an opening the diagram drops to zero.
        gaps = 2 + 2 * np.flatnonzero(np.diff(cut.distances)[1::2] > 1e-6 * cut.length)
        edges = np.column_stack([cut.distances[gaps - 1], cut.distances[gaps]]).ravel()
        x = units.convert(np.insert(cut.distances, gaps.repeat(2), edges), "length")
        for quantity in (one for one, size in sizes.items() if size > 0.02 * max(sizes.values())):
            dimension = PLATE_RESULTS[quantity].dimension
            y = units.convert(np.insert(cut.values[quantity], gaps.repeat(2), 0), dimension)
            headings = units.heading("Along the cut", "length"), units.heading(quantity, dimension)
            caption = f"{quantity} along {title}, with x across the cut, {name}."
            yield Figure(graph(HALF_WIDTH, x, y, headings, is_filled=True), caption)


def _second_order(editor: Editor, name: str, case: CaseResult) -> Iterator[Block]:
    if case.first_order is None or not len(editor.model.members):
        return
    yield Heading("Second order beside first order")
    table = editor.case_table("second-order", case)
    moments = {q: np.abs(case.members.diagram(intervals=2)[q]).max() for q in ("My", "Mz")}
    quantity, view = max(moments, key=moments.__getitem__), editor.views.main
    if editor.units.number(moments[quantity], "moment") != "0" and len(table) <= 400:
        for order, one in ("first", case.first_order), ("second", case):
            source = replace(source_of({f"{name}, {order} order": one}), largest=moments[quantity])
            yield member_figure(editor, source, quantity, view, editor.size(view))
    yield from editor.governing(replace(table, title="Largest forces"), 0.5)


def buckling_chapter(editor: Editor) -> Iterator[Chapter]:
    found = {n: (c, c.buckling) for n, c in editor.subject.cases.items() if c.buckling is not None}
    if not found:
        return
    loads = (
        "what its case adds to the state"
        if editor.model.settings.state
        else "all loads of its case"
    )
    text = f"A critical factor multiplies {loads}, up to elastic buckling."
    blocks: list[Block] = [Paragraph(f"{text} The size of a mode is arbitrary.")]
    cases = {name: case for name, (case, _) in found.items()}
    blocks += editor.listed(stacked(editor.case_tables("critical-factors", cases)))
    if stable := [name for name, (_, buckling) in found.items() if not len(buckling.factors)]:
        blocks.append(Paragraph(f"Nothing buckles in {listing(stable)}."))
    ranked = sorted(
        (name for name in found if name not in stable), key=lambda n: found[n][1].factors[0]
    )
    view = editor.views.main
    for name in ranked if editor.subject.options.cases else ranked[:2]:
        case, buckling = found[name]
        blocks.append(Heading(name))
        for number, mode in enumerate(buckling.modes[:_MOST_MODES]):
            title = f"Buckling mode {number + 1}, factor {format_number(buckling.factors[number])}"
            blocks.append(deformed_figure(editor, title, mode, view, mode_size(editor)))
        if len(editor.model.members):
            blocks += editor.governing(editor.case_table("effective-lengths", case), 0.5)
    yield Chapter("Buckling", blocks)


def mode_size(editor: Editor) -> Size:
    width, height = np.ptp(editor.scene.positions @ editor.views.main.axes[:2].T, axis=0)
    return HALF_SIZE if width <= 2.5 * height else editor.size(editor.views.main)
