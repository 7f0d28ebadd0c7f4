"""A Gerber beam: two side spans with cantilevers, which carry a suspended span on hinges."""

from typing import Any

from structural_workbench import api
from structural_workbench.examples import sketching

_PARTS = ("LeftSpan", "LeftCantilever", "SuspendedSpan", "RightCantilever", "RightSpan")


def build(document: Any) -> Any:
    sketch = sketching.new_sketch(document, "Beam line", "XZ")
    lines = sketching.polyline(sketch, *((x, 0) for x in (0, 6, 7.5, 12.5, 14, 20)))
    sketching.start_at_origin(sketch, lines[0])
    for line, name in zip(lines, _PARTS, strict=True):
        sketching.dimension(sketch, line, name)
    document.recompute()

    beam = api.add_analysis(document, plane="XZ", name="Hinged beam")
    steel, profile = api.add_material(beam, "S355"), api.add_section(beam, "IPE 360")
    api.add_members(beam, [sketch], profile, steel, name="Beam")
    api.add_support(beam, [(sketch, "Vertex1")], "pinned")
    api.add_support(beam, [(sketch, ["Vertex2", "Vertex5", "Vertex6"])], "roller")
    api.add_release(beam, [(sketch, "Edge3")], start=["My"], end=["My"], name="Hinges")

    dead = api.add_load_case(beam, "Dead", self_weight=True)
    api.add_line_load(dead, [sketch], qz="-12 kN/m", name="Deck")
    sides = api.add_load_case(beam, "Live on side spans")
    api.add_line_load(sides, [(sketch, ["Edge1", "Edge5"])], qz="-15 kN/m", name="Crowd on sides")
    middle = api.add_load_case(beam, "Live on middle span")
    between_piers = [(sketch, ["Edge2", "Edge3", "Edge4"])]
    api.add_line_load(middle, between_piers, qz="-15 kN/m", name="Crowd in middle")
    api.add_point_load(middle, [(sketch, "Edge3")], fz="-30 kN", fraction=0.5, name="Vehicle")
    api.add_combination(beam, "ULS all spans", {dead: 1.35, sides: 1.5, middle: 1.5})
    api.add_combination(beam, "ULS side spans", {dead: 1.35, sides: 1.5})
    api.add_combination(beam, "ULS middle span", {dead: 1.35, middle: 1.5})
    document.recompute()
    return beam
