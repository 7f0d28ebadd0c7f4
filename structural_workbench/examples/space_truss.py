"""A triangular truss girder, regenerated from the span, width, height and panels of "Truss".

Saved files name this module and the class `TrussPart`: keep both.
"""

from itertools import pairwise
from typing import Any

from structural_workbench import api
from structural_workbench.examples.sketching import FreeCAD, Part

_DIMENSIONS = (
    ("Span", "Between the bearings", "24 m"),
    ("Width", "Between the two bottom chords", "2.5 m"),
    ("Height", "Of the top chord above them", "2 m"),
)
_PANEL_RANGE = (2, 500, 1)  # least, most and step


class TrussPart:
    """Draws the part that `Draws` names. `Truss`, or the object itself, has the dimensions."""

    def execute(self, obj: Any) -> None:
        obj.Shape = Part.makeCompound(_shapes(getattr(obj, "Truss", obj), obj.Draws))

    def onDocumentRestored(self, obj: Any) -> None:
        _draw_as_part(obj)

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__ = dumps
    __setstate__ = loads


def _shapes(truss: Any, part: str) -> list[Any]:
    count, step, width = truss.Panels, truss.Span.Value / truss.Panels, truss.Width.Value
    near, far = ([FreeCAD.Vector(i * step, y, 0) for i in range(count + 1)] for y in (0, width))
    top = [FreeCAD.Vector((i + 0.5) * step, width / 2, truss.Height.Value) for i in range(count)]
    points = {
        "fixed bearings": [near[0], far[0]],
        "sliding bearings": [near[-1], far[-1]],
        "top joints": top,
    }
    if part in points:
        return [Part.Vertex(place) for place in points[part]]
    if part == "chords":
        bars = [bar for chord in (near, far, top) for bar in pairwise(chord)]
    else:
        bars = [(top[i], side[i + j]) for i in range(count) for side in (near, far) for j in (0, 1)]
        bars += zip(near, far, strict=True)
        bars += [(near[i + i % 2], far[i + 1 - i % 2]) for i in range(count)]
    return [Part.makeLine(*bar) for bar in bars]


def _draw_as_part(obj: Any) -> None:
    # FreeCAD draws a scripted shape only once its view has some proxy.
    if obj.ViewObject is not None and obj.ViewObject.Proxy is None:
        obj.ViewObject.Proxy = 0


def _add_part(document: Any, name: str, part: str, truss: Any = None) -> Any:
    obj = document.addObject("Part::FeaturePython", name)
    obj.Proxy = TrussPart()
    obj.addProperty(
        "App::PropertyString", "Draws", "Truss", "The part of the truss", 1
    ).Draws = part
    if truss is not None:
        obj.addProperty(
            "App::PropertyLink", "Truss", "Truss", "It has the dimensions"
        ).Truss = truss
        obj.Label = part.capitalize()
    _draw_as_part(obj)
    return obj


def build(document: Any) -> Any:
    truss = _add_part(document, "Truss", "chords")
    for name, tooltip, length in _DIMENSIONS:
        setattr(truss.addProperty("App::PropertyLength", name, "Truss", tooltip), name, length)
    truss.addProperty("App::PropertyIntegerConstraint", "Panels", "Truss", "Along the span")
    truss.Panels = (8, *_PANEL_RANGE)
    web, held, sliding, joints = (
        _add_part(document, "TrussPart", part, truss)
        for part in ("web", "fixed bearings", "sliding bearings", "top joints")
    )
    document.recompute()

    # Whole objects are referred to, so that the analysis follows any number of panels.
    girder = api.add_analysis(document, name="Space truss")
    steel = api.add_material(girder, "S355")
    chord = api.add_section(girder, "tube", d="139.7 mm", t="6.3 mm")
    brace = api.add_section(girder, "tube", d="76.1 mm", t="4 mm")
    api.add_members(girder, [truss], chord, steel, kind="truss", name="Chords")
    api.add_members(girder, [web], brace, steel, kind="truss", name="Web bars")
    api.add_support(girder, [held], "pinned")
    api.add_support(girder, [sliding], ["uy", "uz"], name="Sliding support")

    dead = api.add_load_case(girder, "Dead", self_weight=True)
    api.add_nodal_load(dead, [joints], fz="-8 kN", name="Roofing")
    snow = api.add_load_case(girder, "Snow")
    api.add_nodal_load(snow, [joints], fz="-15 kN", name="Snow on the roof")
    wind = api.add_load_case(girder, "Wind")
    api.add_nodal_load(wind, [joints], fy="3 kN", name="Wind on the side")
    api.add_combination(girder, "ULS", {dead: 1.35, snow: 1.5, wind: 0.9})
    api.add_combination(girder, "SLS", {dead: 1, snow: 1})
    document.recompute()
    return girder
