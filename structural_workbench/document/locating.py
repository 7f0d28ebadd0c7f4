"""Finds in a solution what the user points at: a place, a member, or the line of a section cut."""

from typing import Any

import FreeCAD
import numpy as np
import Part

from structural_workbench.document import properties, references, tree
from structural_workbench.document.findings import place_text
from structural_workbench.document.kinds import parse_position
from structural_workbench.document.running import Solution
from structural_workbench.document.units import MM
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.errors import Finding, ModelError


def position_of(given: Any) -> Floats:
    """In metres, from a FreeCAD vector, three lengths with units or a reference to a vertex."""
    if not _is_reference(given):
        return np.array(parse_position(given))
    return np.array(_only(given, "Vertex").Point) * MM


def _is_reference(given: Any) -> bool:
    source = given[0] if isinstance(given, tuple) and len(given) == 2 else given
    return isinstance(source, FreeCAD.DocumentObject)


def _only(reference: Any, kind: references.Kind) -> Any:
    source, name = reference if isinstance(reference, tuple) else (reference, "")
    label = f"{source.Label}.{name}" if name else source.Label
    found = references.elements_of(source, str(name), kind)
    if len(found) != 1:
        raise ModelError(f"{label} is not exactly one {kind.lower()}. Name one, as in a selection.")
    return found[0].shape


def member_row(solution: Solution, given: Any) -> int:
    """From a member's name, or from a reference to its line as it lay when it was solved."""
    model = solution.results.model
    names = model.members.names
    if not _is_reference(given):
        if not isinstance(given, str) or given not in names:
            hint = f", or a name such as {names[0]!r}" if names else ""
            raise ModelError(f'{given!r} is no member. Give a pair like (sketch, "Edge2"){hint}.')
        return names.index(given)
    edge = _only(given, "Edge")
    ends = np.array([edge.valueAt(at) for at in (edge.FirstParameter, edge.LastParameter)]) * MM
    members, positions = model.members, model.nodes.positions
    # Joining may have moved an end by a few tolerances.
    gaps = np.minimum(
        *(
            np.linalg.norm(positions[members.ends] - way, axis=2).max(1)
            for way in (ends, ends[::-1])
        )
    )

    def stray(row: int) -> float:
        path = positions[members.path[members.path_start[row] : members.path_start[row + 1]]]
        middle = (path[len(path) // 2] + path[(len(path) - 1) // 2]) / 2
        return edge.distToShape(Part.Vertex(*(middle / MM)))[0] * MM

    rows = np.flatnonzero(gaps <= 3 * solution.tolerance).tolist()
    if len(rows) > 1:
        strays = [stray(row) for row in rows]
        rows = [
            r for r, s in zip(rows, strays, strict=True) if s <= min(strays) + solution.tolerance
        ]
    if len(rows) > 1:
        listed = " and ".join(repr(names[row]) for row in rows)
        raise ModelError(f"{listed} lie on this line. Give one of these names.")
    if not rows:
        raise ModelError(
            f"No member ran from {place_text(ends[0])} to {place_text(ends[1])} when this was "
            "solved. Pick the line of a member, or solve again."
        )
    return rows[0]


def cut_points(cut: Any) -> Floats:
    """The corners of a section cut, in metres: from its object, from a line or from places."""
    if tree.type_of(cut) != "SectionCut":
        if _is_reference(cut):
            return _chain([_only(cut, "Edge")], "The section cut")
        return np.array([position_of(place) for place in cut])
    shapes = [one.shape for one in references.resolve_picked(cut)] if cut.References else []
    points = [np.array(shape.Point) * MM for shape in shapes if shape.ShapeType == "Vertex"]
    points += properties.read_values(cut)["points"]
    lines = [shape for shape in shapes if shape.ShapeType != "Vertex"]
    if lines and not points:
        return _chain(lines, cut.Label)
    if lines or len(points) < 2:
        raise ModelError(tree.fault(cut, "it needs either lines or two points. Pick those."))
    return np.array(points)


def _chain(edges: list[Any], label: str) -> Floats:
    chains = Part.sortEdges([edge for shape in edges for edge in shape.Edges])
    if len(chains) != 1:
        raise ModelError(f"{label}: its lines do not join end to end. Make one cut for each.")
    wire = Part.Wire(chains[0])
    return np.array(wire.discretize(Deflection=1e-4 * wire.Length)) * MM


def support_nodes(solution: Solution, support: Any) -> Ints:
    """The nodes that a support object holds, those that it shares with another included."""
    held = set(solution.index.held.get(support.Name, ()))
    if not held:
        raise ModelError(tree.fault(support, "it was not there when this was solved. Solve again."))
    return np.flatnonzero([name in held for name in solution.results.model.nodes.names])


def displacement(solution: Solution, shape: Any, position: Floats) -> Floats:
    found = shape.displacement_at(position, solution.tolerance)
    return _found(found, position, "is not on the structure. Give a place on a member or a plate")


def reaction(solution: Solution, case: Any, position: Floats) -> Floats:
    found = case.reaction_at(position, solution.tolerance)
    return _found(found, position, "has no support. Give the place of one, or a support object")


def plate_values(solution: Solution, case: Any, position: Floats, averaged: bool = True) -> Any:
    values = None
    if len(solution.results.model.plates.names):
        values = case.plates.at(position[None], solution.tolerance, averaged)
    is_on = values is not None and values.plate[0] >= 0
    return _found(values if is_on else None, position, "is on no plate. Give a place on one")


def _found(value: Any, position: Floats, fault: str) -> Any:
    if value is None:
        raise ModelError(Finding(f"{place_text(position)} {fault}.", position=tuple(position)))
    return value
