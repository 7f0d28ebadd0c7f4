"""The loads of each load case, as the model file gives them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from structural_workbench.document.job import Item, about
from structural_workbench.document.translation.distances import fitted, stations
from structural_workbench.document.translation.layout import Layout, node_name
from structural_workbench.document.translation.line_loads import line_loads, load_options
from structural_workbench.document.units import MM
from structural_workbench.solver.model import FREEDOMS

Entry = dict[str, Any]


def load_cases(layout: Layout, loose: Mapping[int, str]) -> dict[str, list[Entry]]:
    """`loose` gives the bar under each node that is left out of the model."""
    cases: dict[str, list[Entry]] = {}
    for case in layout.job.of_type("LoadCase"):
        accelerates = case.values["self_weight"] or any(_vector(case, "a"))
        cases[case.name] = [_self_weight(layout, case)] if accelerates else []
    for item in layout.job.items:
        if item.type in _TRANSLATORS:
            cases[layout.named[item.case]] += _TRANSLATORS[item.type](layout, item)
        elif item.type == "NodalLoad":
            cases[layout.named[item.case]] += _nodal(layout, item, loose)
    return cases


def _vector(item: Item, prefix: str) -> list[float]:
    return [item.values[prefix + axis] for axis in "xyz"]


def _self_weight(layout: Layout, case: Item) -> Entry:
    for material in layout.job.of_type("Material"):
        if not (material.values["density"] or material.values["unit_weight"]):
            message = f"it has no density, so it weighs nothing in {case.name}. Give it one."
            layout.warnings.append(about(material, message))
    parts = zip("xyz", gravity_vector(layout), strict=True)
    g = [case.values[f"a{axis}"] + part * case.values["self_weight"] for axis, part in parts]
    return {"type": "self_weight", "g": g}


def gravity_vector(layout: Layout) -> list[float]:
    values = layout.job.analysis.values
    down = values["down"]
    if down == "auto":
        down = "-Y" if values["plane"] == "XY" else "-Z"
    return [-values["gravity"] if axis in down else 0.0 for axis in "XYZ"]


def _concentrated(item: Item) -> Entry:
    moment = _vector(item, "m")
    return {"force": _vector(item, "f"), **({"moment": moment} if any(moment) else {})}


def _nodal(layout: Layout, item: Item, loose: Mapping[int, str]) -> Iterator[Entry]:
    if layout.job.elements:
        # Elements that are drawn gain no nodes. The solver refuses a place that is on none of them.
        for key in (key for key in item.points if layout.points[key] < 0):
            at = [part * MM for part in layout.places[key].position]
            yield {"type": "plate_point", "at": at, **_concentrated(item)}
        item = replace(item, points=[key for key in item.points if layout.points[key] >= 0])
    for node in layout.point_nodes(item):
        if node in loose:
            key = loose[node]
            x = float(stations(layout, key)[layout.paths[key].index(node)])
            yield {"type": "point", "member": layout.names[key], "at": x, **_concentrated(item)}
        else:
            yield {"type": "nodal", "node": node_name(node), **_concentrated(item)}


def _point(layout: Layout, item: Item) -> Iterator[Entry]:
    for key in item.lines:
        if not layout.paths[key]:
            layout.refuse_untouched(item, key)
            continue
        length = float(stations(layout, key)[-1])
        if item.values["relative"]:
            at = item.values["fraction"] * length
        else:
            at = fitted(layout, item, key, item.values["at"], length)
        place = {"member": layout.names[key], "at": at}
        yield {"type": "point", **place, **_concentrated(item), **load_options(item)}


def _area(layout: Layout, item: Item) -> Iterator[Entry]:
    extras = {key: item.values[key] for key in ("zero_at", "full_at", "patch") if item.values[key]}
    load = {"type": "pressure", "q": _vector(item, "q"), **extras, **load_options(item)}
    if plates := [layout.names[key] for key in item.faces if key in layout.plates]:
        yield load | {"plates": plates}
    for key in (key for key in item.faces if key not in layout.plates):
        outline = layout.job.outlines[key]
        corner = outline.loops[0][0]
        if not outline.hosts:
            message = f"{outline.label} lies on no plate. Move it onto one, or use a load panel."
            layout.refuse(item, message, corner, key)
        elif "patch" in extras:
            layout.refuse(item, f"{outline.label} is a patch already. Leave out the polygon.")
        elif outline.covered < 0.999:
            message = (
                f"only {outline.covered:.1%} of {outline.label} lies on plates. "
                "The rest carries no load."
            )
            layout.warnings.append(about(item, message, corner, key))
        hosts = [layout.names[host] for host in outline.hosts]
        yield load | {"plates": hosts, "patch": outline.loops[0]}
        for hole in outline.loops[1:]:
            yield load | {"plates": hosts, "patch": hole, "q": [-q for q in _vector(item, "q")]}


def _panel(layout: Layout, item: Item) -> Iterator[Entry]:
    span = {"span": item.values["span"]} if any(item.values["span"]) else {}
    for key in item.faces:
        outline = layout.job.outlines[key]
        if len(outline.loops) > 1:
            message = f"{outline.label} has a hole. Divide it into faces without holes."
            layout.refuse(item, message, outline.loops[1][0], key)
        pressure = {"q": _vector(item, "q"), **span, **load_options(item)}
        yield {"type": "panel", "outline": outline.loops[0], **pressure}


def _temperature(layout: Layout, item: Item) -> Iterator[Entry]:
    changes = {key: item.values[key] for key in ("uniform", "gradient_y", "gradient_z")}
    load = {"type": "temperature", **{key: value for key, value in changes.items() if value}}
    parts = [*map(layout.members.get, item.lines), *map(layout.plates.get, item.faces)]
    used = {part.values["material"] for part in parts if part}
    for material in layout.job.of_type("Material"):
        if material.id in used and not material.values["alpha"]:
            layout.refuse(item, f"{material.name} has no thermal expansion. Give it alpha.")
    yield from (load | {"member": layout.names[key]} for key in item.lines if layout.paths[key])
    if item.faces:
        yield load | {"plates": [layout.names[key] for key in item.faces]}


def _settlement(layout: Layout, item: Item) -> Iterator[Entry]:
    movements = {freedom: item.values[freedom] for freedom in FREEDOMS if item.values[freedom]}
    for node in layout.nodes_of(item):
        yield {"type": "settlement", "node": node_name(node), **movements}


_TRANSLATORS: Mapping[str, Callable[[Layout, Item], Iterator[Entry]]] = {
    "PointLoad": _point,
    "LineLoad": line_loads,
    "AreaLoad": _area,
    "LoadPanel": _panel,
    "Temperature": _temperature,
    "Settlement": _settlement,
}
