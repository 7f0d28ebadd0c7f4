"""Tables of the plates' results in one case."""

import numpy as np

from structural_workbench.report.quantities import PLATE_RESULTS
from structural_workbench.report.tables.members import member_names
from structural_workbench.report.tables.table import Column, Table, numbers, places, texts
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult
from structural_workbench.solver.plates import PLATE_FORCES, PlateValues

_DESIGN_MOMENTS = ("mx_bottom", "my_bottom", "mx_top", "my_top")


def _columns(values: PlateValues, quantities: tuple[str, ...], units: Units) -> list[Column]:
    return [numbers(q, values[q].ravel(), PLATE_RESULTS[q].dimension, units) for q in quantities]


def plate_forces(case: CaseResult, units: Units) -> Table:
    centres = case.plates.centres
    columns = [texts("Element", case.model.plates.names), *places(centres.positions, units)]
    columns += _columns(centres, (*PLATE_FORCES, *_DESIGN_MOMENTS, "von_mises"), units)
    title = "Plate forces at the centres of elements"
    return Table("plate-forces", title, columns, "plate", np.arange(len(case.model.plates)))


def plate_peaks(case: CaseResult, units: Units) -> Table:
    corners = case.plates.corners()
    largest = float(np.abs(corners.forces).max(initial=0))
    quantities = [q for q in PLATE_FORCES if np.abs(corners[q]).max() > 1e-6 * largest]
    rows = [
        (quantity, word, peak)
        for quantity in (*quantities, "von_mises")
        for word, peak in zip(("min", "max"), case.plates.peaks(quantity) or (), strict=False)
        if (quantity, word) != ("von_mises", "min")
    ]
    dimensions = [PLATE_RESULTS[quantity].dimension for quantity, _, _ in rows]
    values = [units.convert(row[2].value, d) for row, d in zip(rows, dimensions, strict=True)]
    columns = [
        texts("Peak", (f"{word} {quantity}" for quantity, word, _ in rows)),
        numbers("Value", values, "ratio", units, "mixed"),
        texts("Unit", map(units.symbol, dimensions)),
        *places(np.array([peak.position for _, _, peak in rows]), units),
        texts("Grows with refinement at", (peak.singular for _, _, peak in rows)),
    ]
    plates = np.array([peak.plate for _, _, peak in rows], np.intp)
    return Table("plate-peaks", "Peaks in plates", columns, "plate", plates)


def column_faces(case: CaseResult, units: Units) -> Table:
    faces = case.plates.column_faces()
    columns = [
        member_names(case.model, faces.member),
        *places(faces.positions, units),
        numbers("Width", faces.widths, "size", units, "input"),
        numbers("Mean", faces.moments, "moment_per_length", units),
        numbers("Middle", faces.middle_moments, "moment_per_length", units),
        numbers("Axis", faces.axis_moments, "moment_per_length", units),
    ]
    remark = "The moment on the column's axis grows with refinement; those at its faces converge."
    title = "Slab moments at the faces of columns"
    return Table("column-faces", title, columns, "member", faces.member, remark)
