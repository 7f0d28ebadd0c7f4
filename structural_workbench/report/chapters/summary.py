"""The one page that a checker reads first."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from structural_workbench.report.blocks import Block, Chapter, Heading, Paragraph
from structural_workbench.report.chapters.editor import Editor
from structural_workbench.report.chapters.governing import governing_table, governing_values
from structural_workbench.report.maxima import largest_displacement
from structural_workbench.report.tables.table import Column, Table, numbers, texts
from structural_workbench.report.units import format_number

_KINDS = {
    "linear": "First-order",
    "second_order": "Second-order",
    "buckling": "Buckling",
    "modal": "Vibration",
}
_MOST_CASES = 8


def summary_chapter(editor: Editor) -> Iterator[Chapter]:
    subject = editor.subject
    blocks: list[Block] = [Paragraph(_introduction(editor))]
    if values := governing_values(editor, subject.design_cases):
        remark = f"Over {listing(list(subject.design_cases))}."
        blocks.append(replace(governing_table(editor, values), remark=remark))
    blocks += map(Paragraph, (*_stability(editor), *_vibration(editor)))
    if subject.cases:
        blocks.append(_balance(editor))
    given = subject.results.warnings if subject.warnings is None else subject.warnings
    blocks.append(Heading("Warnings"))
    blocks += [Paragraph(str(warning), is_warning=True) for warning in given] or [
        Paragraph("None.")
    ]
    yield Chapter("Summary", blocks, has_own_page=True)


def listing(names: list[str], most: int = 8) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _introduction(editor: Editor) -> str:
    model, counts = editor.model, editor.subject.results.statistics
    parts = [counted(counts.members, "member")] * bool(counts.members)
    parts += [counted(counts.plates, "plate element")] * bool(counts.plates)
    text = f"{_KINDS[model.settings.kind]} analysis of {' and '.join(parts) or 'supported nodes'}"
    text += f" in the {model.plane} plane" if model.plane else ""
    text += f", with {counted(counts.nodes, 'node')} and {counted(counts.unknowns, 'unknown')}."
    text += f" Solved in {max(counts.seconds, 0.01):.2f} s."
    if model.settings.state:
        (state,) = editor.subject.names("case", [model.settings.state])
        text += f" Every case starts from the state {state}, and its results include that state."
    if not editor.units.are_known:
        text += " The model names no units: F stands for its unit of force, and L for its length."
    return text


def _stability(editor: Editor) -> Iterator[str]:
    cases = editor.subject.cases
    buckling = {name: case.buckling.factors for name, case in cases.items() if case.buckling}
    lowest = sorted((float(found[0]), name) for name, found in buckling.items() if len(found))
    if buckling:
        texts = [f"{format_number(factor)} for {name}" for factor, name in lowest]
        yield f"Lowest critical load factors: {listing(texts) or 'none, as nothing can buckle'}."
    slack = [
        f"{int(case.slack.sum())} in {name}" for name, case in cases.items() if case.slack.any()
    ]
    if slack:
        yield f"Slack ties and struts: {listing(slack)}."


def _vibration(editor: Editor) -> Iterator[str]:
    subject, units = editor.subject, editor.units
    if subject.modes:
        frequencies = [f"{format_number(one)} Hz" for one in subject.modes.frequencies]
        yield f"Natural frequencies: {listing(frequencies, 5)}."
    for kind, responses in ("Spectrum", subject.spectra), ("Time history", subject.histories):
        for name, response in responses.items():
            base, moved = response.base_reactions, response.displacements
            forces = np.maximum(base.maximum, -base.minimum)[:3]
            shown = ", ".join(units.number(one, "force", forces.max()) for one in forces)
            most = np.maximum(moved.maximum, -moved.minimum)[:, :3].max()
            yield (
                f"{kind} {name}: peak base forces along X, Y and Z of {shown} "
                f"{units.symbol('force')}; nodes move by up to {units.text(most, 'displacement')}. "
                "Static results are not added."
            )


def _balance(editor: Editor) -> Table:
    cases, units = editor.subject.cases, editor.units
    names = list(cases)
    remark = "The misfit covers moments too, as a share of all that acts."
    if len(names) > _MOST_CASES:
        names = sorted(names, key=lambda name: -cases[name].balance.error)[:_MOST_CASES]
        remark += f" Of {len(cases)} cases, those that balance least well."
    found = [cases[name].balance for name in names]
    columns: list[Column] = [texts("Case", names)]
    for at, axis in enumerate("XYZ"):
        columns.append(numbers(f"Loads {axis}", [one.loads[at] for one in found], "force", units))
        supported = [one.reactions[at] for one in found]
        columns.append(numbers(f"Reactions {axis}", supported, "force", units))
    misfits = (format_number(100 * one.error) if one.error > 1e-6 else "< 0.0001" for one in found)
    columns.append(texts("Misfit [%]", misfits))
    moved = [largest_displacement(cases[name]).value for name in names]
    columns.append(numbers("Largest displacement", moved, "displacement", units))
    table = Table("balance", "Balance of loads and reactions", columns, remark=remark)
    return table.without_empty_columns()
