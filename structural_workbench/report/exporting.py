"""Writes results in the format that a file's name asks for."""

import os
from pathlib import Path
from typing import Any

from structural_workbench.report import vtk
from structural_workbench.report.files import write_files
from structural_workbench.report.options import FORMATS, MM_PER_POINT, PAPERS, options_from
from structural_workbench.report.subject import Subject
from structural_workbench.solver import ModelError, Results


def export(
    results: Results,
    path: str | os.PathLike[str],
    *,
    project: str = "",
    label: str = "",
    author: str = "",
    **options: Any,
) -> list[Path]:
    """Write a report, a drawing, tables or a VTK grid, and return the files. See docs/reports.md.

    Raises ModelError, and leaves earlier files as they were, if that cannot be done.
    """
    subject = Subject(results, options_from(options), str(project), str(label), str(author))
    return export_subject(subject, Path(path))


def suffix_of(path: Path, others: tuple[str, ...] = ()) -> str:
    suffix = path.suffix.lower()
    if suffix not in (*FORMATS, *others):
        known = ", ".join((*FORMATS, *others))
        raise ModelError(f"{path.name}: its ending names no format. Use one of {known}.")
    return suffix


def export_subject(subject: Subject, path: Path) -> list[Path]:
    suffix = suffix_of(path)
    if suffix == ".vtu":
        return write_files({path: vtk.vtu_bytes(vtk.result_grid(subject.model, _shapes(subject)))})
    # Drawing needs matplotlib's fonts, which those who only solve should not wait for.
    from structural_workbench.report import composition, csv_files, drawing, paging, web_page
    from structural_workbench.report.canvas.svg import svg_text

    options = subject.options
    if suffix == ".csv":
        files = {
            path.with_stem(f"{path.stem}-{table.key}"): csv_files.csv_bytes(
                table, options.decimal_comma
            )
            for table in composition.whole_tables(subject)
            if len(table)
        }
        if not files:
            raise ModelError(f"There is no table in {', '.join(options.contents)}. Choose more.")
        return write_files(files)
    if suffix == ".pdf":
        content = paging.report_pdf(composition.compose(subject), PAPERS[options.paper])
    elif suffix == ".html":
        content = web_page.report_html(composition.compose(subject), options.paper).encode()
    else:
        text = svg_text(*drawing.drawing_sheet(subject), max(PAPERS[options.paper]) * MM_PER_POINT)
        content = f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()
    return write_files({path: content})


def _shapes(subject: Subject) -> dict[str, Any]:
    shapes: dict[str, Any] = dict(subject.cases)
    for name, case in subject.cases.items():
        if case.buckling and "buckling" in subject.options.contents:
            shapes |= {
                f"{name}, buckling mode {n}": m for n, m in enumerate(case.buckling.modes, 1)
            }
    if "dynamics" in subject.options.contents:
        shapes |= {f"Vibration mode {mode.number}": mode for mode in subject.modes}
    if not shapes:
        raise ModelError("There are no results to write. Add a load case, and solve.")
    return shapes
