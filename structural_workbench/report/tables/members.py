"""Tables of the members' results in one case."""

from collections.abc import Iterable

import numpy as np

from structural_workbench.report.quantities import MEMBER_QUANTITIES
from structural_workbench.report.tables.table import Column, Table, numbers, texts
from structural_workbench.report.units import Units
from structural_workbench.solver import CaseResult, Model
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.model import BARS, CABLE, FORCES, STRUT, THIN_WALLED, TIE
from structural_workbench.solver.model import MEMBER_KINDS as KINDS
from structural_workbench.solver.results.stations import WARPING_FORCES


def member_names(model: Model, rows: Ints) -> Column:
    return texts("Member", (model.members.names[row] for row in rows.tolist()))


def _column(quantity: str, values: Floats, units: Units) -> Column:
    described = MEMBER_QUANTITIES[quantity]
    return numbers(described.symbol, values, described.dimension, units)


def _at_ends_and_extremes(
    case: CaseResult, rows: Ints, quantities: Iterable[str], units: Units
) -> tuple[list[Column], Ints]:
    members, quantities = case.members, tuple(quantities)
    lengths = members.lengths[rows]
    found = [members.extremes(quantity) for quantity in quantities]
    at = [0 * lengths, lengths, *(e.minimum_at[rows] for e in found)]
    at += [e.maximum_at[rows] for e in found]
    member, x = np.tile(rows, len(at)), np.concatenate(at)
    _, kept = np.unique(member + (x / members.lengths[member]).round(7) / 2, return_index=True)
    sides = members.at(member[kept], x[kept], "left"), members.at(member[kept], x[kept], "right")
    both = np.array([[side[quantity] for quantity in quantities] for side in sides])
    noise = 1e-9 * np.nanmax(np.abs(both), initial=0)
    jumps = (np.abs(both[0] - both[1]) > 100 * noise).any(axis=0)
    place, side = np.nonzero(np.column_stack([np.ones_like(jumps), jumps]))
    member, x, values = member[kept][place], x[kept][place], both[side, :, place]
    # A member whose values are the same throughout needs one row.
    first = np.searchsorted(member, member)
    varies = np.bincount(member, (np.abs(values - values[first]) > noise).any(axis=1)) > 0
    listed = varies[member] | (first == np.arange(len(member)))
    member, x, values = member[listed], x[listed], values[listed]
    columns = [member_names(case.model, member), numbers("x", x, "length", units, "place")]
    columns += [_column(name, values[:, i], units) for i, name in enumerate(quantities)]
    return columns, member


def member_forces(case: CaseResult, units: Units) -> Table:
    columns, member = _at_ends_and_extremes(case, case.members.rows(None), FORCES, units)
    remark = "At ends and peaks, or once if constant. Two rows at one x are the sides of a jump."
    return Table("member-forces", "Member forces", columns, "member", member, remark)


def warping(case: CaseResult, units: Units) -> Table:
    rows = np.flatnonzero(case.model.members.kind == THIN_WALLED)
    columns, member = _at_ends_and_extremes(case, rows, (*WARPING_FORCES, "sigma_warping"), units)
    return Table("warping", "Warping torsion", columns, "member", member)


def deflections(case: CaseResult, units: Units) -> Table:
    members, found = case.members, case.members.deflections
    rows = np.flatnonzero(~np.isin(case.model.members.kind, BARS))
    bent = found.maximum[rows] > 1e-7 * members.lengths[rows]
    columns = [
        member_names(case.model, rows),
        numbers("Length", members.lengths[rows], "length", units, "place"),
        numbers("x", found.maximum_at[rows] * bent, "length", units, "place"),
        numbers("Deflection", found.maximum[rows], "displacement", units),
        numbers(
            "Length/deflection",
            np.where(bent, members.span_ratios()[rows], np.inf),
            "ratio",
            units,
            "input",
        ),
    ]
    remark = "From the line through the member's displaced ends."
    return Table("deflections", "Deflections of members", columns, "member", rows, remark)


def stresses(case: CaseResult, units: Units) -> Table:
    model, members = case.model, case.members
    least, most = members.extremes("sigma_min").minimum, members.extremes("sigma_max").maximum
    rows = np.flatnonzero(~np.isnan(most))
    strength = model.materials.yield_strength[model.members.material]
    columns = [
        member_names(model, rows),
        _column("sigma_min", least[rows], units),
        _column("sigma_max", most[rows], units),
        _column("tau", members.extremes("tau").maximum[rows], units),
        numbers("|σ|/fy", (np.maximum(most, -least) / strength)[rows], "ratio", units),
    ]
    remark = "Elastic stresses, each the extreme along the member. This is no design check."
    return Table("member-stresses", "Stresses in members", columns, "member", rows, remark)


def ties(case: CaseResult, units: Units) -> Table:
    model = case.model
    rows = np.flatnonzero(np.isin(model.members.kind, (TIE, STRUT)))
    columns = [
        member_names(model, rows),
        texts("Kind", (KINDS[kind] for kind in model.members.kind[rows])),
        texts("State", ("slack" if slack else "active" for slack in case.slack[rows])),
        _column("N", case.end_forces[rows, 0], units),
    ]
    return Table("ties", "Ties and struts", columns, "member", rows)


def cables(case: CaseResult, units: Units) -> Table:
    rows, members = np.flatnonzero(case.model.members.kind == CABLE), case.members
    tension = members.extremes("N")
    columns = [
        member_names(case.model, rows),
        numbers("Chord", members.lengths[rows], "length", units, "place"),
        numbers("N at start", case.end_forces[rows, 0], "force", units),
        numbers("N at end", case.end_forces[rows, 6], "force", units),
        numbers("Greatest N", tension.maximum[rows], "force", units),
        numbers("Sag", members.deflections.maximum[rows], "displacement", units),
    ]
    remark = "The sag is measured at right angles to the chord."
    return Table("cables", "Cables", columns, "member", rows, remark)


def second_order(case: CaseResult, units: Units) -> Table:
    rows, first = case.members.rows(None), case.first_order or case
    columns = [member_names(case.model, rows)]
    for quantity in "N", "My", "Mz":
        for order, one in ("1st", first), ("2nd", case):
            found = one.members.extremes(quantity)
            peak = np.where(found.maximum >= -found.minimum, found.maximum, found.minimum)
            dimension = MEMBER_QUANTITIES[quantity].dimension
            columns.append(numbers(f"{quantity} {order}", peak, dimension, units))
        if quantity != "N":
            ratio = case.amplification(quantity)
            counts = np.abs(columns[-2].values) > 1e-6 * max(c.largest for c in columns[1:])
            ratio = np.where(counts, ratio, np.nan)
            columns.append(numbers(f"{quantity} 2nd/1st", ratio, "ratio", units, "input"))
    remark = "The largest value along each member, in first and in second order."
    return Table("second-order", "Second order beside first order", columns, "member", rows, remark)


def effective_lengths(case: CaseResult, units: Units) -> Table:
    buckling, lengths = case.buckling, case.members.lengths
    found = buckling.effective_lengths if buckling else np.full((len(lengths), 2), np.nan)
    pieces = case.structure.pieces  # a plane analysis says nothing of buckling out of its plane
    found = np.where(pieces.may_deflect[pieces.first[:-1], ::-1], found, np.nan)
    rows = np.flatnonzero(~np.isnan(found).all(axis=1))
    columns = [
        member_names(case.model, rows),
        numbers("Length", lengths[rows], "length", units, "place"),
        _column("N", case.members.extremes("N").minimum[rows], units),
    ]
    for at, axis in enumerate("yz"):
        columns.append(numbers(f"Lcr,{axis}", found[rows, at], "length", units, "input"))
        ratio = found[rows, at] / lengths[rows]
        columns.append(numbers(f"Lcr,{axis}/L", ratio, "ratio", units, "input"))
    remark = "From the first mode. They overstate the length of members that play no part in it."
    return Table("effective-lengths", "Effective lengths", columns, "member", rows, remark)
