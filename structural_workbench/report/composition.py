"""Gathers the chapters of a report, and the tables of a CSV export."""

from collections.abc import Iterator
from dataclasses import replace

from structural_workbench.report.blocks import TEXT_WIDTH, Report
from structural_workbench.report.chapters import dynamics, model, results, summary, working
from structural_workbench.report.chapters.editor import Editor
from structural_workbench.report.figures.model import model_drawing
from structural_workbench.report.subject import Subject
from structural_workbench.report.tables import RESULT_TABLES, Table, stacked, tables_of
from structural_workbench.report.tables.dynamics import mode_table, spectrum_table
from structural_workbench.report.tables.inputs import input_tables
from structural_workbench.report.tables.loads import load_tables
from structural_workbench.report.tables.marked import (
    cut_table,
    note_table,
    section_cuts,
    support_table,
)
from structural_workbench.report.tables.peaks import Peaks
from structural_workbench.solver import ModelError

_CHAPTERS = {
    "summary": summary.summary_chapter,
    "model": model.model_chapter,
    "loads": model.loads_chapter,
    "envelope": results.envelope_chapter,
    "results": results.case_chapters,
    "buckling": results.buckling_chapter,
    "dynamics": dynamics.dynamics_chapters,
    "working": working.working_chapter,
}
_BUCKLING_TABLES = ("critical-factors", "effective-lengths")


def compose(subject: Subject) -> Report:
    editor, contents = Editor(subject), subject.options.contents
    chapters = [one for key, write in _CHAPTERS.items() if key in contents for one in write(editor)]
    if not chapters:
        raise ModelError(f"These results have nothing for {', '.join(contents)}. Choose more.")
    cover, _ = model_drawing(editor.scene, editor.views.main, (TEXT_WIDTH, 250.0), dimensions=False)
    return Report(subject.label or "Analysis", subject.title_block, cover, chapters)


def whole_tables(subject: Subject) -> Iterator[Table]:
    """Every row of each table that the chosen contents have. Cases stand below each other."""
    contents, cases, units = subject.options.contents, subject.cases, subject.units
    if "model" in contents:
        yield from input_tables(subject)
    if "loads" in contents:
        yield from load_tables(subject)
    for key in dict.fromkeys(key for case in cases.values() for key in tables_of(case)):
        chapter = "buckling" if key in _BUCKLING_TABLES else "results"
        is_listed = chapter in contents or (key == "balance" and "summary" in contents)
        has_envelope = RESULT_TABLES[key].has_envelope and len(subject.design_cases) > 1
        if is_listed or (has_envelope and "envelope" in contents):
            tables = {name: RESULT_TABLES[key].build(case, units) for name, case in cases.items()}
            yield from [stacked(tables)] * is_listed
            if has_envelope and "envelope" in contents:
                envelope = stacked({name: tables[name] for name in subject.design_cases}).extremes()
                yield replace(envelope, key=f"envelope-{key}")
    if "results" in contents and cases:
        for build in note_table, support_table:
            yield stacked({name: build(subject, case) for name, case in cases.items()})
        yield stacked({n: cut_table(section_cuts(subject, c), units) for n, c in cases.items()})
    if "dynamics" in contents and subject.modes:
        yield from _dynamic_tables(subject)


def _dynamic_tables(subject: Subject) -> Iterator[Table]:
    modes, units = subject.modes, subject.units
    yield mode_table(modes, units)
    if subject.spectra:
        tables = {name: spectrum_table(modes, one, units) for name, one in subject.spectra.items()}
        yield stacked(tables, "Spectrum")
    for kind, responses in ("spectrum", subject.spectra), ("history", subject.histories):
        every = (
            Peaks(subject.model, one, units, kind == "history").of_response()
            for one in responses.values()
        )
        for alike in zip(*every, strict=True):
            table = stacked(dict(zip(responses, alike, strict=True)), kind.capitalize())
            yield replace(table, key=f"{kind}-{table.key}")
